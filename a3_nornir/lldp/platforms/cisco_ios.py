"""Cisco IOS, whose forms IOS XE and IOS XR print too."""

import re
from dataclasses import replace

from a3_nornir.lldp.forms.blocks import Block, split_blocks
from a3_nornir.lldp.forms.screen import cut_off
from a3_nornir.lldp.forms.tables import Table
from a3_nornir.lldp.forms.values import ip_addresses, seconds
from a3_nornir.lldp.neighbor import Neighbor
from a3_nornir.lldp.platform import Platform

_FOOTER = "Total entries displayed"
_NO_NEIGHBORS = re.compile(rf"^ *+{_FOOTER}: *0 *$", re.MULTILINE)
_EXCERPT_START = re.compile(r"\s*+(?:-{20}|Local Int|Chassis id)")
_EXCERPT_END = re.compile(
    r"(?:Vlan ID:?|Location) - not advertised|Vlan ID: \d+|Power Allocated: \d+ mW"
    r"|Peer (?:Source MAC: [\w.]{14}|MAC Address: [\w:]{17})"
)

TABLE = Table(
    columns={
        "remote_name": "Device ID",
        "local_port": "Local Intf",
        "ttl": "Hold-time",
        "capability": "Capability",
        "remote_port": "Port ID",
    },
    cells={
        "local_port": r"[A-Z][A-Za-z-]*\d[\w/.:]*",
        "ttl": r"\d+",
        "capability": "[A-Z, ]*|N/A",
        "remote_port": ".+",
    },
    footer=_FOOTER,
    cuts_names=True,
    cuts_at=20,
)


def _read_detail(text: str) -> list[Neighbor] | None:
    by_chassis = split_blocks(text, "Chassis id *:")
    blocks = split_blocks(text, "Local Int(?:f|erface) *:") or by_chassis
    if not blocks:
        return None
    if len(by_chassis) > len(blocks):
        raise cut_off("an entry has no local interface")
    if _FOOTER not in blocks[-1].text and not _is_whole_excerpt(text):
        raise cut_off(f'it does not end with "{_FOOTER}"')
    neighbors = [_detail_block(block) for block in blocks]
    if not all(each.local_port for each in neighbors) and (rows := TABLE(text)) is not None:
        return _with_local_ports(neighbors, rows)
    return neighbors


def _is_whole_excerpt(text: str) -> bool:
    """Whether the text is entries alone, with no legend or prompt, and the last one is whole."""
    last = text.rstrip().rpartition("\n")[2].strip()
    return bool(_EXCERPT_START.match(text) and _EXCERPT_END.fullmatch(last))


def _detail_block(block: Block) -> Neighbor:
    block.require("chassis id", "port id")
    # What follows is the neighbour's own text, over several lines.
    head = Block(block.text.partition("System Description")[0])
    hold, left = seconds(block.get("hold time")), seconds(block.get("time remaining"))
    port = head.get("local intf", "local interface")
    if not port and block.heading.lower().startswith("local"):
        raise cut_off("an entry has no local interface")
    return Neighbor(
        local_port=port,
        remote_name=head.get("system name"),
        remote_port=head.get("port id"),
        remote_port_description=head.get("port description"),
        remote_chassis_id=head.get("chassis id"),
        remote_addresses=ip_addresses(block.all("ip", "ipv6", "ipv4 address", "ipv6 address")),
        age=seconds(block.get("age")),
        silence=None if hold is None or left is None else max(hold - left, 0),
    )


def _with_local_ports(entries: list[Neighbor], rows: list[Neighbor]) -> list[Neighbor]:
    """Old releases name the local port only in the table, which is in the same order.

    If the two disagree, a neighbour came or went between them, and the table stands alone.
    """
    if len(entries) != len(rows) or not all(map(_is_row_of, entries, rows)):
        return rows
    pairs = zip(entries, rows, strict=True)
    return [replace(entry, local_port=row.local_port) for entry, row in pairs]


def _is_row_of(entry: Neighbor, row: Neighbor) -> bool:
    device = entry.remote_name or entry.remote_chassis_id or ""
    port = entry.remote_port or ""
    return device.startswith(row.remote_name or "") and port.startswith(row.remote_port or "")


def _read_none(text: str) -> list[Neighbor] | None:
    return [] if _NO_NEIGHBORS.search(text) else None


PLATFORM = Platform(
    name="cisco_ios",
    aliases=("ios", "cisco_iol", "cisco_vios", "iosv", "iosvl2", "cisco.ios.ios"),
    device_type="cisco_ios",
    settings=("terminal width 511", "terminal length 0"),
    commands=("show lldp neighbors detail", "show lldp neighbors"),
    parsers=(_read_detail, TABLE, _read_none),
    ports_command="show lldp neighbors",
    port_types={
        "Et": "Ethernet",
        "Fa": "FastEthernet",
        "Gi": "GigabitEthernet",
        "Tw": "TwoGigabitEthernet",
        "Fi": "FiveGigabitEthernet",
        "Te": "TenGigabitEthernet",
        "Twe": "TwentyFiveGigE",
        "TwentyFiveGigabitEthernet": "TwentyFiveGigE",
        "Fo": "FortyGigabitEthernet",
        "Fif": "FiftyGigE",
        "Hu": "HundredGigE",
        "HundredGigabitEthernet": "HundredGigE",
        "TwoH": "TwoHundredGigE",
        "Fou": "FourHundredGigE",
        "Ap": "AppGigabitEthernet",
        "Po": "Port-channel",
    },
    # GigabitEthernet0/0 is a front port on IOS routers.
    state_command="show interfaces status",
    optics_commands=("show interfaces transceiver",),
    management_ports=r"FastEthernet0",
    aggregate_ports=r"Port-channel\d+",
)
