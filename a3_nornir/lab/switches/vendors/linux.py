"""A simulated Cumulus Linux switch, which runs lldpd."""

import json
from datetime import timedelta
from typing import Any

from a3_nornir.lab.switches.frames import Frame, PortId, View
from a3_nornir.lab.switches.vendors.ports import LINUX
from a3_nornir.lab.switches.vendors.vendor import Vendor

_RULE = "-" * 79
_PORT_IDS = {PortId.NAME: "ifname", PortId.MAC: "mac", PortId.INDEX: "local"}


def _age(frame: Frame) -> str:
    return f"0 day, {timedelta(seconds=frame.age)!s:0>8}"


def _port(frame: Frame) -> list[dict[str, Any]]:
    port_id = [{"type": _PORT_IDS[frame.port_id], "value": frame.port}]
    described = {"descr": [{"value": frame.description}]} if frame.description else {}
    return [{"id": port_id, **described, "ttl": [{"value": "120"}]}]


def _chassis(mac: bytes, name: str, system: str) -> list[dict[str, Any]]:
    return [
        {
            "id": [{"type": "mac", "value": mac.hex(":")}],
            "name": [{"value": name} if name else {}],
            "descr": [{"value": system}],
            "capability": [{"type": kind, "enabled": True} for kind in ("Bridge", "Router")],
        }
    ]


def _json0(view: View) -> str:
    interfaces = [
        {
            "name": frame.local_port,
            "via": "LLDP",
            "rid": str(index),
            "age": _age(frame),
            "chassis": _chassis(frame.chassis, frame.name, frame.system),
            "port": _port(frame),
        }
        for index, frame in enumerate(view.frames, 1)
    ]
    return json.dumps({"lldp": [{"interface": interfaces} if interfaces else {}]}, indent=2)


def _plain(view: View) -> str:
    entries = [
        f"""\
Interface:    {frame.local_port}, via: LLDP, RID: {index}, Time: {_age(frame)}
  Chassis:
    ChassisID:    mac {frame.chassis.hex(":")}
    SysName:      {frame.name}
    SysDescr:     {frame.system}
  Port:
    PortID:       {_PORT_IDS[frame.port_id]} {frame.port}
    PortDescr:    {frame.description}
    TTL:          120
{_RULE}"""
        for index, frame in enumerate(view.frames, 1)
    ]
    return "\n".join([_RULE, "LLDP neighbors:", _RULE, *entries])


def _table(view: View) -> str:
    header = ("Interface", "Speed", "Type", "Remote Host", "Remote Port")
    rows = [(frame.local_port, "100G", "swp", frame.name, frame.port) for frame in view.frames]
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    lines = [header, ["-" * width for width in widths], *rows]
    return "\n".join("  ".join(map(str.ljust, line, widths)) for line in lines)


def _local_chassis(view: View) -> str:
    chassis = _chassis(view.chassis, view.name, "Simulated linux")
    return json.dumps({"local-chassis": [{"chassis": chassis}]}, indent=2)


VENDOR = Vendor(
    port=lambda number: f"swp{number + 1}",
    management_port="eth0",
    # As from bash: a window title first, and at times padding after it.
    prompt="\x1b]0;{user}@{name}: ~\a{user}@{name}:mgmt:~$ \0\0",
    settings={},
    neighbors={
        "lldpctl -f json0": _json0,
        "lldpctl": _plain,
        "nv show interface --view=lldp": _table,
    },
    identity={"lldpcli -f json0 show chassis": _local_chassis},
    ports=LINUX,
    refusal=lambda command: f"-bash: {command.split()[0]}: command not found",
    lldp_off="[WARN/control] unable to connect to socket /run/lldpd.socket: Connection refused",
)
