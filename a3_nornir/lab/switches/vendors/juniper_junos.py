"""A simulated Juniper Junos switch."""

import json
from html import escape

from a3_nornir.lab.switches.frames import Frame, PortId, View
from a3_nornir.lab.switches.vendors.ports import JUNOS
from a3_nornir.lab.switches.vendors.vendor import Vendor

_PORT_IDS = {
    PortId.NAME: "Interface name",
    PortId.MAC: "Mac address",
    PortId.INDEX: "Locally assigned",
}


def _remote(frame: Frame) -> dict[str, str]:
    fields = {
        "lldp-local-parent-interface-name": "-",
        "lldp-remote-chassis-id-subtype": "Mac address",
        "lldp-remote-chassis-id": frame.chassis.hex(":"),
        "lldp-remote-port-id-subtype": _PORT_IDS[frame.port_id],
        "lldp-remote-port-id": frame.port,
        "lldp-remote-port-description": frame.description,
        "lldp-remote-system-name": frame.name,
    }
    return {key: value for key, value in fields.items() if value}


def _detail_json(view: View) -> str:
    entries = []
    for index, frame in enumerate(view.frames, 1):
        fields = {
            "lldp-index": str(index),
            "lldp-ttl": "120",
            "lldp-age": str(frame.silence),
            "lldp-local-interface": frame.local_port,
            "lldp-local-port-id": str(512 + index),
            **_remote(frame),
        }
        entries.append({key: [{"data": value}] for key, value in fields.items()})
    table: dict[str, object] = {"attributes": {"junos:style": "detail"}}
    if entries:
        table["lldp-neighbor-information"] = entries
    return json.dumps({"lldp-neighbors-information": [table]}, indent=4, separators=(",", " : "))


def _xml_entry(frame: Frame) -> str:
    fields = {"lldp-local-port-id": frame.local_port, **_remote(frame)}
    lines = "".join(f"{'':12}<{key}>{escape(value)}</{key}>\n" for key, value in fields.items())
    return f"{'':8}<lldp-neighbor-information>\n{lines}{'':8}</lldp-neighbor-information>\n"


def _xml(view: View) -> str:
    return f"""\
<rpc-reply xmlns:junos="http://xml.juniper.net/junos/18.4R2/junos">
    <lldp-neighbors-information junos:style="brief">
{"".join(map(_xml_entry, view.frames))}    </lldp-neighbors-information>
    <cli>
        <banner>{{master:0}}</banner>
    </cli>
</rpc-reply>"""


def _table(view: View) -> str:
    header = ("Local Interface", "Parent Interface", "Chassis Id", "Port info", "System Name")
    rows = [(f.local_port, "-", f.chassis.hex(":"), f.port, f.name) for f in view.frames]
    lines = ["{:<18} {:<19} {:<19} {:<18} {}".format(*row) for row in [header, *rows]]
    return "\n".join(lines) if rows else ""


def _local_information(view: View) -> str:
    return f"""
LLDP Local Information details

Chassis ID   : {view.chassis.hex(":")}
System name  : {view.name}
System descr : Simulated juniper_junos

System Capabilities
    Supported       : Bridge Router
    Enabled         : Bridge Router"""


VENDOR = Vendor(
    port=lambda number: f"et-0/0/{number}",
    management_port="em0",
    prompt="\n{{master:0}}\n{user}@{name}> ",
    settings={
        "set cli screen-width 511": "Screen width set to 511",
        "set cli complete-on-space off": "Disabling complete-on-space",
        "set cli screen-length 0": "Screen length set to 0",
    },
    neighbors={
        "show lldp neighbors detail | display json": _detail_json,
        "show lldp neighbors | display xml": _xml,
        "show lldp neighbors": _table,
    },
    identity={"show lldp local-information": _local_information},
    ports=JUNOS,
    refusal=lambda command: "             ^\nsyntax error, expecting <command>.",
    lldp_off="warning: l2cpd-service subsystem not running - not needed by configuration.",
    pager="---(more)---",
    erasure="\r" + " " * 40 + "\r",
)
