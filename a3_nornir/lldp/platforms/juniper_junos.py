"""Juniper Junos."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

from a3_nornir.lldp.forms.blocks import Block, labelled_identity, split_blocks
from a3_nornir.lldp.forms.screen import CommandRefusedError, is_prompt, quoted
from a3_nornir.lldp.forms.tables import Table
from a3_nornir.lldp.forms.trees import (
    children,
    documents,
    entries,
    leaf,
    leaves,
    required,
    tree_parser,
)
from a3_nornir.lldp.forms.values import ip_addresses, seconds
from a3_nornir.lldp.neighbor import Identity, Neighbor
from a3_nornir.lldp.platform import Platform

_ECHOED_COMMAND = re.compile(r"> *show lldp nei\w*(?: detail)?(?: *\| *no-more)? *$")
_AFTER_NAME = re.compile(r"^ *+(?:System Description|System capabilities|Management)", re.MULTILINE)
_NAME_WIDTH = 20
_PADDED_ROW = re.compile(rf"^ *+[a-z]\S*\d  .* (?=.{{{_NAME_WIDTH}}}$)\S.* $", re.MULTILINE)
_PORT_NUMBER = re.compile(r"\d+(?:/[\d/:.]+)?")


def _read_tree(tree: Any) -> list[Neighbor] | None:
    tables = entries(tree, "lldp-neighbors-information")
    rows = children(tables, "lldp-neighbor-information")
    if not rows and (complaint := leaf(entries(tree, "message"))):
        raise CommandRefusedError(f"the command was refused: {quoted(complaint)}")
    return [_entry(entry) for entry in rows] if tables else None


def _entry(entry: Any) -> Neighbor:
    return Neighbor(
        # Where both are printed, the local port ID is an index.
        local_port=required(entry, "lldp-local-interface", "lldp-local-port-id"),
        remote_name=leaf(entry, "lldp-remote-system-name"),
        remote_port=leaf(entry, "lldp-remote-port-id"),
        remote_port_description=leaf(entry, "lldp-remote-port-description"),
        remote_chassis_id=leaf(entry, "lldp-remote-chassis-id"),
        remote_addresses=ip_addresses(leaves(entries(entry, "lldp-remote-management-address"))),
        silence=seconds(leaf(entry, "lldp-age")),
    )


def _read_detail(text: str) -> list[Neighbor] | None:
    blocks = split_blocks(text, "Local Information *:") or split_blocks(text, "Local Interface *:")
    return [_detail_block(block) for block in blocks] or None


def _detail_block(block: Block) -> Neighbor:
    block.refuse_repeated("local interface")
    # A management address has a port ID too, and Junos omits the real one where it is an alias.
    head = Block(_AFTER_NAME.split(block.text)[0])
    head.require("local interface", "chassis id")
    if "port description" not in head and "system name" not in head:
        head.require("port id")
    age = re.search(r"Age: (\d+) secs", block.text)
    return Neighbor(
        local_port=block.get("local interface"),
        remote_name=block.get("system name"),
        remote_port=head.get("port id"),
        remote_port_description=block.get("port description"),
        remote_chassis_id=block.get("chassis id"),
        remote_addresses=ip_addresses(block.all("address", "management address")),
        silence=seconds(age[1]) if age else None,
    )


def _read_none(text: str) -> list[Neighbor] | None:
    """Junos prints nothing for no neighbours. Only a prompt on each side shows that it did."""
    lines = [line for line in text.split("\n") if line.strip()]
    for number, line in enumerate(lines[:-1]):
        if _ECHOED_COMMAND.search(line[:200]):
            return [] if all(map(is_prompt, lines[number:])) else None
    return None


_TABLE = Table(
    columns={
        "local_port": "Local ?Interface",
        "remote_chassis_id": "Chassis ?I[Dd]",
        "remote_port": "Port ?[Ii]nfo",
        "remote_name": "System ?[Nn]ame",
    },
    cells={"local_port": r"[a-z][\w:/.-]*\d|vme", "remote_chassis_id": ".+", "remote_port": ".+"},
)


def _read_table(text: str) -> list[Neighbor] | None:
    if not re.search(_TABLE.columns["remote_name"], text):
        return None
    lines = text.rstrip().split("\n")
    # Saving may have trimmed the last line, or all of them.
    is_padded = any(_PADDED_ROW.match(line) for line in lines if len(line) < 1000)
    return replace(_TABLE, spills=partial(_port_and_name, is_padded, lines[-1]))(text)


def _port_and_name(
    is_padded: bool, last_line: str, cells: str, width: int
) -> tuple[str, str] | None:
    """Part a long port description from the name, if there is one, that follows it by a space.

    Junos pads a name to 20 characters and prints nothing for none. Where that padding is lost,
    the name is taken to be the last word.
    """
    text = cells.rstrip()
    if len(text) <= width or re.match(r"  \S", text[width - 2 :]):
        return None
    padded = cells[-_NAME_WIDTH - 1 :]
    if is_padded and len(cells) >= width + _NAME_WIDTH and re.fullmatch(r" \S.* ", padded):
        return cells[:-_NAME_WIDTH], padded
    port, _, name = text.rpartition(" ")
    if port.endswith(" "):  # Out of line, not pushed along.
        return None
    if len(port) < width - 1:  # A name never starts before its column.
        return text, ""
    lacks_padding = is_padded and text == cells and not last_line.endswith(text)
    if (lacks_padding and len(name) < _NAME_WIDTH) or _PORT_NUMBER.fullmatch(name):
        return text, ""
    return port, name


def _read_identity(text: str) -> Identity:
    for tree in documents(text):
        return Identity(
            leaf(entries(tree, "lldp-local-system-name")),
            leaf(entries(tree, "lldp-local-chassis-id")),
            ip_addresses(leaves(entries(tree, "lldp-local-management-address-address"))),
        )
    return labelled_identity(text)


PLATFORM = Platform(
    name="juniper_junos",
    aliases=(
        "junos",
        "juniper",
        "junos_evo",
        "junos_evolved",
        "junos_os",
        "juniper_junos_evo",
        "juniper_junos_evolved",
        "junipernetworks.junos.junos",
        *("juniper_vjunosswitch", "juniper_vjunosrouter", "juniper_vjunosevolved"),
        *("juniper_cjunosevolved", "juniper_vmx", "juniper_vqfx", "juniper_vsrx"),
    ),
    device_type="juniper_junos",
    settings=(
        "set cli screen-width 511",
        "set cli complete-on-space off",
        "set cli screen-length 0",
    ),
    enter_cli="cli",
    commands=(
        "show lldp neighbors detail | display json",
        # Unlike the table, XML tells a port ID from a description and is never empty.
        "show lldp neighbors | display xml",
        "show lldp neighbors",
    ),
    parsers=(_read_table, _read_detail, tree_parser(_read_tree), _read_none),
    identity_command="show lldp local-information",
    identity_parser=_read_identity,
    state_command="show interfaces terse",
    optics_commands=("show interfaces diagnostics optics",),
    management_ports=r"(?:fxp|em|me)\d+|vme|re\d:mgmt-\d+",
    aggregate_ports=r"(?:ae|reth)\d+",
)
