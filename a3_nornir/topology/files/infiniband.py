"""What `ibnetdiscover` and `iblinkinfo` print."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from a3_nornir.errors import InputError
from a3_nornir.model.hosts import is_anonymous
from a3_nornir.topology.files.table import CableTable, Kind, paired_columns

_HEAD_CHARACTERS, _LONGEST_LINE = 1 << 16, 600

_NODE = re.compile(r'^(Switch|Ca|Rt)\s+\d+ "(\w-[0-9a-f]+)"(?:\s+# "(.*)")?', re.MULTILINE)
_PORT = re.compile(r'\[(\d+)\](?:\[ext \d+\])?(?:\(\w+\))?\s+"(\w-[0-9a-f]+)"\[(\d+)\]')
_HEADING = re.compile(r"(?:Switch:? (0x[0-9a-f]+)|CA:) ?(.*):$")
_LINK = re.compile(
    r'(?P<guid>0x[0-9a-f]+)?\s*(?:"(?P<name>.*)")?\s*(?P<lid>\d+)?\s+(?P<port>\d+)\[[ \d]*\] +'
    r"==\((?P<state>[^)]*)\)==>\s*(?P<far_guid>0x[0-9a-f]+)?\s*"
    r'(?:(?P<far_lid>\d+)\s+(?P<far_port>\d+))?\[[ \d]*\] "(?P<far_name>.*)"'
)
_MANAGED = re.compile(r"MF\d;([^:]+):[^/]*(?:/U1$)?(.*)")
_ADAPTER = re.compile(r"(\S+) +((?:HCA-|[a-z]+\d*_)\d+|ib\w+)")
_VENDOR = re.compile(r"Mellanox|NVIDIA|ConnectX|Technologies|QLogic|Intel|^$")


@dataclass
class _Node:
    description: str
    is_switch: bool


class _Link(NamedTuple):
    """Between two nodes, each known by its GUID."""

    line: int
    ends: tuple[tuple[str, str], tuple[str, str]]


def read_infiniband(text: str, source: str) -> CableTable | None:
    """None for a text of another kind."""
    head = text[:_HEAD_CHARACTERS]
    read = _discovered if _NODE.search(head) else _link_info if ")==>" in head else None
    if read is None:
        return None
    nodes: dict[str, _Node] = {}
    links = list(read([line[:_LONGEST_LINE].strip() for line in text.split("\n")], nodes, source))
    for link in links:
        if not all(guid in nodes for guid, _ in link.ends):
            problem = "the far end is not described; is the dump cut short, or of a part only?"
            raise InputError(f"{source}, line {link.line}: {problem}")
    names = _names(nodes)
    # A switch's own aggregation node sits on a port that has no socket.
    links = [
        k for k in links if not any("Aggregation Node" in nodes[g].description for g, _ in k.ends)
    ]
    links = list({frozenset(link.ends): link for link in reversed(links)}.values())[::-1]
    rows = [
        [cell for guid, port in link.ends for cell in _end(names[guid], port)] for link in links
    ]
    devices, ports = paired_columns(rows)
    return CableTable(
        source=source,
        devices=devices,
        ports=ports,
        place=lambda row: f"line {links[row].line}",
        kinds=np.where(
            [[not name for name in row[::2]] for row in rows], Kind.NAMELESS, Kind.FABRIC
        ).reshape(-1, 2),
    )


def _discovered(lines: list[str], nodes: dict[str, _Node], source: str) -> Iterator[_Link]:
    guid = ""
    for number, line in enumerate(lines, 1):
        if node := _NODE.match(line):
            guid = node[2]
            nodes[guid] = _Node((node[3] or "").partition('" ')[0].strip(), node[1] == "Switch")
        elif guid and (port := _PORT.match(line)):
            yield _Link(number, ((guid, port[1]), (port[2], port[3])))
        elif re.match(r"\[\d", line):
            raise InputError(f"{source}, line {number}: this is not a whole link")


def _link_info(lines: list[str], nodes: dict[str, _Node], source: str) -> Iterator[_Link]:
    """The usual form knows a far end only by its LID, and `--line` by its GUID."""
    heading, found, by_lid = None, [], {}
    for number, line in enumerate(lines, 1):
        heading = _HEADING.match(line) or heading
        if "==(" not in line:
            continue
        link = _LINK.match(f" {line}" if line[0].isdecimal() and line[:2] != "0x" else line)
        guid = link and (link["guid"] or (heading and heading[1]))
        if not link or not guid:
            raise InputError(f"{source}, line {number}: this is not a whole link")
        name = link["name"] if link["name"] is not None else heading[2] if heading else ""
        nodes.setdefault(guid, _Node(name.strip(' "'), not link["guid"]))
        nodes[guid].is_switch |= int(link["port"]) > 2 or bool(_MANAGED.match(name.strip()))
        by_lid[link["lid"]] = guid
        if link["far_port"] and "Down" not in link["state"]:
            found.append((number, guid, link))
    for number, guid, link in found:
        if not link["far_guid"] and link["far_lid"] in ("0", "65535"):
            problem = "a port has no LID; start the subnet manager, or use `iblinkinfo --line`"
            raise InputError(f"{source}, line {number}: {problem}")
        far = link["far_guid"] or by_lid.get(link["far_lid"]) or f"lid-{link['far_lid']}"
        name = link["far_name"].strip()
        nodes.setdefault(far, _Node(name, int(link["far_port"]) > 2 or bool(_MANAGED.match(name))))
        yield _Link(number, ((guid, link["port"]), (far, link["far_port"])))


def _names(nodes: dict[str, _Node]) -> dict[str, tuple[str, str]]:
    """By GUID, the device and, for an adapter, its card. A nameless adapter has neither."""
    names = {}
    for guid, node in nodes.items():
        managed, adapter = _MANAGED.match(node.description), _ADAPTER.fullmatch(node.description)
        if adapter and not node.is_switch:
            names[guid] = ("", "") if is_anonymous(adapter[1].lower()) else (adapter[1], adapter[2])
        elif managed or not _VENDOR.search(node.description):
            names[guid] = (managed[1] + managed[2] if managed else node.description), ""
        else:
            names[guid] = "", ""
    uses = Counter(names.values())
    for guid, node in nodes.items():
        if node.is_switch and (not names[guid][0] or uses[names[guid]] > 1):
            names[guid] = f"switch-{guid.removeprefix('S-').removeprefix('0x')}", ""
        elif not node.is_switch and not names[guid][1] and uses[names[guid]] > 1:
            names[guid] = names[guid][0], guid[-4:]  # Its cards have one description.
    return _with_one_style(names)


def _with_one_style(names: dict[str, tuple[str, str]]) -> dict[str, tuple[str, str]]:
    """One driver's `mlx5_0` is another's `HCA-1`, and like hosts of one cluster can run either."""

    def kind(host: str) -> str:
        return re.sub(r"\d+|^[a-z]\d+", "", host.lower())

    counted_from_one = {kind(host) for host, card in names.values() if card.startswith("HCA-")}
    for guid, (host, card) in names.items():
        if (number := re.fullmatch(r"mlx\d_(\d+)", card)) and kind(host) in counted_from_one:
            names[guid] = host, f"HCA-{int(number[1]) + 1}"
    return names


def _end(name: tuple[str, str], port: str) -> tuple[str, str]:
    device, card = name
    return (
        device,
        "" if not device else port if not card else card if port == "1" else f"{card}/{port}",
    )
