"""A simulated Arista EOS switch."""

import json
import time
from datetime import timedelta
from typing import Any

from a3_nornir.lab.switches.frames import Frame, PortId, View
from a3_nornir.lab.switches.vendors.ports import EOS
from a3_nornir.lab.switches.vendors.vendor import Vendor

_PORT_IDS = {
    PortId.NAME: ("interfaceName", "Interface name (5)"),
    PortId.MAC: ("macAddress", "MAC address (3)"),
    PortId.INDEX: ("locallyAssigned", "Locally assigned (7)"),
}


def _by_port(view: View) -> dict[str, list[Frame]]:
    ports: dict[str, list[Frame]] = {port: [] for port in view.switch.ports}
    for frame in view.frames:
        ports.setdefault(frame.local_port, []).append(frame)
    return ports


def _json_entry(frame: Frame) -> dict[str, Any]:
    return {
        "chassisIdType": "macAddress",
        "chassisId": frame.chassis.hex(".", 2),
        **({"systemName": frame.name} if frame.name else {}),
        "systemDescription": frame.system,
        "systemCapabilities": {"bridge": True, "router": True},
        "lastContactTime": time.time() - frame.silence,
        "neighborDiscoveryTime": time.time() - frame.age,
        "lastChangeTime": time.time() - frame.age,
        "ttl": 120,
        "managementAddresses": [],
        "neighborInterfaceInfo": {
            "interfaceIdType": _PORT_IDS[frame.port_id][0],
            "interfaceId": f'"{frame.port}"',
            "interfaceId_v2": frame.port,
            "interfaceDescription": frame.description,
            "maxFrameSize": 9236,
        },
    }


def _detail_json(view: View) -> str:
    ports = {
        port: {"lldpNeighborInfo": [_json_entry(frame) for frame in frames]}
        for port, frames in _by_port(view).items()
    }
    return json.dumps({"lldpNeighbors": ports}, indent=4)


def _text_entry(frame: Frame) -> str:
    chassis = frame.chassis.hex(".", 2)
    age = timedelta(seconds=frame.age)
    optional = (("Port Description", frame.description), ("System Name", frame.name))
    sent = "".join(f'  - {label}: "{value}"\n' for label, value in optional if value)
    return f"""
  Neighbor {chassis}/"{frame.port}", age {frame.silence} seconds
  Discovered {age} ago; Last changed {age} ago
  - Chassis ID type: MAC address (4)
    Chassis ID     : {chassis}
  - Port ID type: {_PORT_IDS[frame.port_id][1]}
    Port ID     : "{frame.port}"
  - Time To Live: 120 seconds
{sent}  - System Description: "{frame.system}"
  - IEEE802.3 Maximum Frame Size: 9236 bytes
"""


def _detail(view: View) -> str:
    return "\n".join(
        f"Interface {port} detected {len(frames)} LLDP neighbors:\n"
        + "".join(map(_text_entry, frames))
        for port, frames in _by_port(view).items()
    )


def _table(view: View) -> str:
    rows = [
        "Last table change time   : 0:10:00 ago",
        f"Number of table inserts  : {len(view.frames)}",
        *(f"Number of table {counter:<8} : 0" for counter in ("deletes", "drops", "age-outs")),
        "",
        "Port          Neighbor Device ID       Neighbor Port ID    TTL",
        "---------- ------------------------ ---------------------- ---",
    ]
    for frame in view.frames:
        port = frame.local_port.replace("Ethernet", "Et").replace("Management", "Ma")
        rows.append(f"{port:<13} {view.table_name(frame):<24} {frame.port:<19} 120")
    return "\n".join(rows)


def _local_info(view: View) -> str:
    info = {
        "chassisIdType": "macAddress",
        "chassisId": view.chassis.hex(".", 2),
        "systemName": view.name,
        "managementAddresses": [],
    }
    return json.dumps(info, indent=4)


VENDOR = Vendor(
    port=lambda number: f"Ethernet{number + 1}",
    management_port="Management1",
    prompt="{name}>",
    settings={
        "terminal width 511": "Width set to 511 columns.",
        "terminal length 0": "Pagination disabled.",
    },
    neighbors={
        "show lldp neighbors detail | json": _detail_json,
        "show lldp neighbors detail": _detail,
        "show lldp neighbors": _table,
    },
    identity={"show lldp local-info | json": _local_info},
    ports=EOS,
    refusal=lambda command: "% Invalid input",
    lldp_off="% LLDP is not enabled",
    pager="\x1b[7m --More-- \x1b[27m\x1b[K",
    erasure="\r\x1b[K",
)
