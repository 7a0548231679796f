"""Arista EOS."""

import re
from typing import Any

from a3_nornir.lldp.forms.blocks import Block, counted, split_blocks
from a3_nornir.lldp.forms.screen import CommandRefusedError, check_last_line, cut_off, quoted
from a3_nornir.lldp.forms.tables import Table
from a3_nornir.lldp.forms.trees import (
    children,
    documents,
    find,
    leaf,
    leaves,
    required,
    tree_parser,
)
from a3_nornir.lldp.forms.values import ip_addresses, seconds, unquoted
from a3_nornir.lldp.neighbor import Identity, Neighbor
from a3_nornir.lldp.platform import Platform

_PORT_HEADING = r"Interface (\S+(?: \d\S*)?) detected (\d{1,6}) LLDP neighbors?"
_WHOLE_LINE = r'.*(?:"|neighbors:|OID String *:)|[^"]*: +[^"\s][^"]*|(?:\w\w ?){2,}'


def _read_json(tree: Any) -> list[Neighbor] | None:
    if errors := leaves(tree, "errors"):
        raise CommandRefusedError(f"the command was refused: {quoted(errors[0] or '')}")
    tables = find(tree, "lldpNeighbors")
    if not tables:
        return None
    table = tables[-1]
    if isinstance(table, list):
        return [_brief_entry(entry) for entry in table]
    if not isinstance(table, dict) or not all(find(t, "lldpNeighborInfo") for t in table.values()):
        raise cut_off("a port has no lldpNeighborInfo")
    entries = [
        (port, entry) for port in table for entry in children(table[port], "lldpNeighborInfo")
    ]
    # Times are dates, and the output does not say when it was made. The newest frame is near.
    now = max((seconds(leaf(entry, "lastContactTime")) or 0 for _, entry in entries), default=0)
    return [_detail_entry(port, entry, now) for port, entry in entries]


def _brief_entry(entry: Any) -> Neighbor:
    return Neighbor(
        local_port=required(entry, "port"),
        remote_name=leaf(entry, "neighborDevice"),
        remote_port=leaf(entry, "neighborPort"),
    )


def _detail_entry(port: str, entry: Any, now: float) -> Neighbor:
    def since(key: str) -> float | None:
        moment = seconds(leaf(entry, key))
        return None if moment is None else max(now - moment, 0)

    far = children(entry, "neighborInterfaceInfo")
    return Neighbor(
        local_port=port,
        remote_name=leaf(entry, "systemName"),
        remote_port=leaf(far, "interfaceId_v2") or unquoted(leaf(far, "interfaceId")),
        remote_port_description=leaf(far, "interfaceDescription"),
        remote_chassis_id=unquoted(leaf(entry, "chassisId")),
        remote_addresses=ip_addresses(leaves(entry, "managementAddresses", "address")),
        age=since("lastChangeTime"),
        silence=since("lastContactTime"),
    )


def _read_detail(text: str) -> list[Neighbor] | None:
    ports = split_blocks(text, _PORT_HEADING)
    if not ports:
        return None
    check_last_line(text, _WHOLE_LINE)
    return [_detail_block(*entry) for entry in counted(ports, _PORT_HEADING, "Neighbor .*, age ")]


def _detail_block(port: str, block: Block) -> Neighbor:
    block.require("chassis id", "port id", "time to live")
    block.refuse_repeated("chassis id")
    name = block.get("system name")
    if name and name.startswith('"') and not name[1:].endswith('"'):
        raise cut_off(f"the system name {quoted(name[1:])} has no end")
    changed = re.search(r"Last changed (.{1,40}) ago", block.text)
    return Neighbor(
        local_port=port,
        remote_name=unquoted(name),
        remote_port=unquoted(block.get("port id")),
        remote_port_description=unquoted(block.get("port description")),
        remote_chassis_id=unquoted(block.get("chassis id")),
        remote_addresses=ip_addresses(block.all("management address")),
        age=seconds(changed[1]) if changed else None,
        silence=seconds(block.heading.rpartition(", age ")[2]),
    )


_TABLE = Table(
    columns={
        "remote_name": "Neighbor Device ID",
        "remote_port": "Neighbor Port ID",
        "local_port": "Port",
        "ttl": "TTL",
    },
    cells={"ttl": r"\d+", "remote_port": ".+"},
    cuts_names=True,
)


def _read_identity(text: str) -> Identity:
    for tree in documents(text):
        addresses = leaves(find(tree, "address"))
        return Identity(leaf(tree, "systemName"), leaf(tree, "chassisId"), ip_addresses(addresses))
    block = Block(text)
    addresses = block.all("management address")
    return Identity(
        unquoted(block.get("system name")), block.get("chassis id"), ip_addresses(addresses)
    )


PLATFORM = Platform(
    name="arista_eos",
    aliases=("eos", "arista", "ceos", "veos", "arista_ceos", "arista_veos", "arista.eos.eos"),
    device_type="arista_eos",
    settings=("terminal width 511", "terminal length 0"),
    commands=("show lldp neighbors detail | json", "show lldp neighbors detail"),
    parsers=(_read_detail, _TABLE, tree_parser(_read_json)),
    identity_command="show lldp local-info | json",
    identity_parser=_read_identity,
    port_types={"Et": "Ethernet", "Ma": "Management", "Po": "Port-Channel"},
    state_command="show interfaces status",
    optics_commands=("show interfaces transceiver",),
    management_ports=r"Management[\d/]+",
    aggregate_ports=r"Port-Channel\d+",
)
