"""NVIDIA Onyx, formerly Mellanox MLNX-OS."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from a3_nornir.lldp.forms.blocks import labelled_identity, split_blocks
from a3_nornir.lldp.forms.screen import check_last_line, cut_off, is_prompt, quoted
from a3_nornir.lldp.forms.tables import Table
from a3_nornir.lldp.forms.trees import (
    children,
    each,
    find,
    leaf,
    leaves,
    respelled,
    tree_parser,
)
from a3_nornir.lldp.forms.values import present
from a3_nornir.lldp.neighbor import Neighbor
from a3_nornir.lldp.platform import Platform

# A port's bundle follows it in brackets.
_PORT_HEADING = r"(Eth(?:ernet ?)?\d[\d/]*+|mgmt\d)(?: ?\(\w+\))?:? *+$"
_NO_NEIGHBORS = "no lldp remote information"
_SUBTYPE = re.compile(r"; *+(?:chassis|port) id subtype.*", re.IGNORECASE)


def _neighbor(port: str, value: Callable[[str], str | None]) -> Neighbor:
    """The text and the JSON have the same labels. Old releases put the subtype after an ID."""
    return Neighbor(
        local_port=port,
        remote_name=value("remote system name"),
        remote_port=present(_SUBTYPE.sub("", value("remote port-id") or "")),
        remote_port_description=value("remote port description"),
        remote_chassis_id=present(_SUBTYPE.sub("", value("remote chassis id") or "")),
    )


def _read_detail(text: str) -> list[Neighbor] | None:
    ports = split_blocks(text, _PORT_HEADING)
    if not any("remote index" in port for port in ports):
        return None
    check_last_line(text, r".*:.*|No .*|[\w:. ]+  [\w:. ]+")
    neighbors = []
    for port in ports:
        entries = split_blocks(port.text, "Remote Index *:")
        if not entries and _NO_NEIGHBORS not in port.text.lower():
            raise cut_off(f"{quoted(port.heading)} has no entry")
        name = re.findall(_PORT_HEADING, port.heading, re.IGNORECASE)[0]
        for entry in entries:
            entry.require("remote chassis id", "remote port-id", "remote system name")
            neighbors.append(_neighbor(name, entry.get))
    return neighbors


def _read_tree(tree: Any) -> list[Neighbor] | None:
    tree = respelled(tree, lambda key: key if key.startswith("Eth") else key.lower())
    nodes = [node for node in children(tree, "data") or each(tree) if isinstance(node, dict)]
    neighbors = [
        _neighbor(port[1], partial(leaf, entry))
        for node in nodes
        for key, entries in node.items()
        if (port := re.match(_PORT_HEADING, key))
        for entry in each(entries)
        if find(entry, "remote chassis id") or find(entry, "remote port-id")
    ]
    return neighbors or _read_none("\n".join(filter(None, leaves(nodes, "lines"))))


def _read_none(text: str) -> list[Neighbor] | None:
    lines = [line.strip() for line in text.split("\n") if line.strip() and not is_prompt(line)]
    said = {line.lower().rstrip(".") for line in lines if not re.match(_PORT_HEADING, line)}
    return [] if said == {_NO_NEIGHBORS} else None


_TABLE = Table(
    columns={
        "local_port": "Local Interface",
        "remote_chassis_id": "Device ID",
        "remote_port": "Port ID",
        "remote_name": "System Name",
    },
    cells={"remote_chassis_id": ".+", "remote_port": ".+", "remote_name": ".+"},
)


PLATFORM = Platform(
    name="mellanox_mlnxos",
    aliases=("mellanox", "mlnxos", "onyx", "mellanox_onyx", "nvidia_onyx", "mellanox.onyx.onyx"),
    device_type="mellanox_mlnxos",
    settings=("no cli session paging enable",),
    commands=("show lldp remote", "show lldp interfaces ethernet remote"),
    parsers=(_TABLE, _read_detail, tree_parser(_read_tree), _read_none),
    identity_command="show lldp local",
    identity_parser=labelled_identity,
    port_types={"Et": "Eth", "Ethernet": "Eth", "Po": "Po", "port-channel": "Po"},
    state_command="show interfaces ethernet status",
    management_ports=r"mgmt\d+",
    aggregate_ports=r"(?:M?po|mlag-port-channel) ?\d+",
)
