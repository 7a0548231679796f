"""Cisco NX-OS."""

import re
from dataclasses import replace
from typing import Any

from a3_nornir.lldp.forms.blocks import Block, split_blocks
from a3_nornir.lldp.forms.screen import cut_off, is_prompt
from a3_nornir.lldp.forms.trees import children, documents, find, leaf, required, tree_parser
from a3_nornir.lldp.forms.values import ip_addresses
from a3_nornir.lldp.neighbor import Identity, Neighbor
from a3_nornir.lldp.platform import Platform
from a3_nornir.lldp.platforms import cisco_ios

_FOOTER = "Total entries displayed"
_NO_NEIGHBORS = re.compile(r"^ *(?:ERROR: )?No neighbou?r information", re.MULTILINE)
_NAME_WIDTH = 20


def _read_tree(tree: Any) -> list[Neighbor] | None:
    if tables := find(tree, "TABLE_nbor_detail"):
        return [_detail_entry(row) for row in _rows(tables, "ROW_nbor_detail")]
    if tables := find(tree, "TABLE_nbor"):
        return [_brief_entry(row) for row in _rows(tables, "ROW_nbor")]
    return [] if leaf(find(tree, "neigh_count")) == "0" else None


def _rows(tables: list[Any], key: str) -> list[Any]:
    rows = [row for table in tables for row in children(table, key)]
    if not rows and any(tables):
        raise cut_off(f"a table has no {key}")
    return rows


def _addresses(row: Any) -> tuple[str, ...]:
    return ip_addresses([leaf(row, "mgmt_addr"), leaf(row, "mgmt_addr_ipv6")])


def _detail_entry(row: Any) -> Neighbor:
    return Neighbor(
        local_port=required(row, "l_port_id"),
        remote_name=leaf(row, "sys_name"),
        remote_port=leaf(row, "port_id"),
        remote_port_description=leaf(row, "port_desc"),
        remote_chassis_id=leaf(row, "chassis_id"),
        remote_addresses=_addresses(row),
    )


def _brief_entry(row: Any) -> Neighbor:
    # Here `chassis_id` is the table's Device ID, which is the system name where there is one.
    name = leaf(row, "chassis_id")
    return Neighbor(
        local_port=required(row, "l_port_id"),
        remote_name=name,
        remote_port=leaf(row, "port_id"),
        remote_addresses=_addresses(row),
        name_may_be_cut=len(name or "") == _NAME_WIDTH,
    )


def _read_detail(text: str) -> list[Neighbor] | None:
    blocks = split_blocks(text, "Chassis id *:")
    if not blocks:
        return None
    if _FOOTER not in blocks[-1].text:
        raise cut_off(f'it does not end with "{_FOOTER}"')
    return [_detail_block(block) for block in blocks]


def _detail_block(block: Block) -> Neighbor:
    block.require("port id", "local port id")
    block.refuse_repeated("local port id")
    return Neighbor(
        local_port=block.get("local port id"),
        remote_name=block.get("system name"),
        remote_port=block.get("port id"),
        remote_port_description=block.get("port description"),
        remote_chassis_id=block.get("chassis id"),
        remote_addresses=ip_addresses(block.all("management address", "management address ipv6")),
    )


def _read_none(text: str) -> list[Neighbor] | None:
    return [] if _NO_NEIGHBORS.search(text) else None


_TABLE = replace(
    cisco_ios.TABLE,
    cells={
        **cisco_ios.TABLE.cells,
        "local_port": r"(?i:eth|mgmt|po)[A-Za-z-]*\d[\d/.]*",
        "capability": "[A-Z, ]*",
    },
    footer=_FOOTER,
    cuts_at=_NAME_WIDTH,
)


def _read_identity(text: str) -> Identity:
    for tree in documents(text):
        return Identity(leaf(find(tree, "hostname")))
    lines = [line.strip() for line in text.split("\n") if line.strip() and not is_prompt(line)]
    is_name = len(lines) == 1 and re.fullmatch(r"\w[\w.-]*", lines[0])
    return Identity(lines[0] if is_name else None)


PLATFORM = Platform(
    name="cisco_nxos",
    aliases=("nxos", "nexus", "cisco_nexus", "nxosv", "cisco_n9kv", "cisco.nxos.nxos"),
    device_type="cisco_nxos",
    settings=("terminal width 511", "terminal length 0"),
    commands=("show lldp neighbors detail | json", "show lldp neighbors detail"),
    parsers=(_read_detail, _TABLE, tree_parser(_read_tree), _read_none),
    identity_command="show hostname",
    identity_parser=_read_identity,
    port_types={"E": "Ethernet", "mgmt": "mgmt", "Po": "port-channel"},
    state_command="show interface status",
    optics_commands=("show interface transceiver details",),
    management_ports=r"mgmt\d+",
    aggregate_ports=r"port-channel\d+",
)
