"""A simulated Cisco NX-OS switch."""

import json

from a3_nornir.lab.switches.frames import Frame, PortId, View
from a3_nornir.lab.switches.vendors.ports import NXOS
from a3_nornir.lab.switches.vendors.vendor import Vendor

_HEADER = """\
Capability codes:
  (R) Router, (B) Bridge, (T) Telephone, (C) DOCSIS Cable Device
  (W) WLAN Access Point, (P) Repeater, (S) Station, (O) Other
Device ID            Local Intf      Hold-time  Capability  Port ID"""
_PORT_IDS = {
    PortId.NAME: "Interface Name",
    PortId.MAC: "Mac Address",
    PortId.INDEX: "Locally Assigned",
}
_NO_NEIGHBORS = "ERROR: No neighbour information"
_REFUSAL = "             ^\n% Invalid command at '^' marker."


def _local_port(frame: Frame) -> str:
    return frame.local_port.replace("Ethernet", "Eth")


def _detail_json(view: View) -> str:
    rows = [
        {
            "chassis_type": "Mac Address",
            "chassis_id": frame.chassis.hex(".", 2),
            "port_type": _PORT_IDS[frame.port_id],
            "port_id": frame.port,
            "l_port_id": _local_port(frame),
            "port_desc": frame.description or "null",
            "sys_name": frame.name or "null",
            "sys_desc": frame.system,
            "ttl": str(120 - frame.silence),
            "mgmt_addr_type": "Address not advertised",
            "mgmt_addr": "not advertised",
            "vlan_id": "not advertised",
        }
        for frame in view.frames
    ]
    answer = {
        "neigh_hdr": "neigh_hdr",
        "TABLE_nbor_detail": {"ROW_nbor_detail": rows[0] if len(rows) == 1 else rows},
        "neigh_count": str(len(rows)),
    }
    return json.dumps(answer) if rows else ""


def _listing(entries: list[str]) -> str:
    lines = [_HEADER, *entries, f"Total entries displayed: {len(entries)}"]
    return "\n".join(lines) if entries else _NO_NEIGHBORS


def _text_entry(frame: Frame) -> str:
    return f"""
Chassis id: {frame.chassis.hex(".", 2)}
Port id: {frame.port}
Local Port id: {_local_port(frame)}
Port Description: {frame.description or "null"}
System Name: {frame.name or "null"}
System Description: {frame.system}
Time remaining: {120 - frame.silence} seconds
System Capabilities: B, R
Enabled Capabilities: B, R
Management Address: not advertised
Vlan ID: not advertised
"""


def _table(view: View) -> str:
    rows = []
    for frame in view.frames:
        name = view.table_name(frame)
        name = name.ljust(21) if len(name) <= 20 else f"{name}\n{'':21}"
        rows.append(f"{name}{_local_port(frame):<15} 120        BR          {frame.port}")
    return _listing(rows)


VENDOR = Vendor(
    port=lambda number: f"Ethernet1/{number + 1}",
    management_port="mgmt0",
    prompt="{name}# ",
    settings={"terminal width 511": "", "terminal length 0": ""},
    neighbors={
        "show lldp neighbors detail | json": _detail_json,
        "show lldp neighbors detail": lambda view: _listing(list(map(_text_entry, view.frames))),
        "show lldp neighbors": _table,
    },
    identity={"show hostname": lambda view: f"{view.name} "},
    ports=NXOS,
    refusal=lambda command: _REFUSAL,
    # Without `feature lldp` the commands do not exist.
    lldp_off=_REFUSAL,
)
