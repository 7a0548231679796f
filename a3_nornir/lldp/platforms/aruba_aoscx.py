"""HPE Aruba AOS-CX."""

import re

from a3_nornir.lldp.forms.blocks import Block, labelled_identity, split_blocks
from a3_nornir.lldp.forms.screen import check_last_line, cut_off, quoted
from a3_nornir.lldp.forms.tables import Table
from a3_nornir.lldp.forms.values import ip_addresses
from a3_nornir.lldp.neighbor import Neighbor
from a3_nornir.lldp.platform import Platform

_TOTAL = re.compile(r"^ *+Total Neighbor Entries *: *(\d{1,9}) *$", re.MULTILINE | re.IGNORECASE)
_COLUMNS = {
    "local_port": "LOCAL-PORT",
    "remote_chassis_id": "CHASSIS-ID",
    "remote_port": "PORT-ID",
    "ttl": "TTL",
    "remote_name": "SYS-NAME",
}
_CELLS = {"local_port": r"\d+/[\d/:.]+|mgmt", "remote_port": ".+", "ttl": r"\d+"}
_TABLE = Table(columns=_COLUMNS | {"remote_port_description": "PORT-DESCR?"}, cells=_CELLS)
_TABLE_WITHOUT_DESCRIPTIONS = Table(columns=_COLUMNS, cells=_CELLS)


def _read(text: str) -> list[Neighbor] | None:
    """Both forms start with the number of entries, and have no end mark."""
    total = _TOTAL.search(text)
    answers = (parser(text) for parser in (_read_detail, _TABLE, _TABLE_WITHOUT_DESCRIPTIONS))
    neighbors = next((answer for answer in answers if answer is not None), None)
    if not total:
        return neighbors
    neighbors = neighbors or []
    if len(neighbors) < int(total[1]):
        raise cut_off(f"it announces {total[1]} neighbours and lists {len(neighbors)}")
    return neighbors


def _read_detail(text: str) -> list[Neighbor] | None:
    ports = [port for port in split_blocks(text, r"Port *: *\S") if "neighbor entries" in port]
    if not ports:
        return None
    check_last_line(text, r".*:.*|-{70,}")
    neighbors = []
    for port in ports:
        port.refuse_repeated("neighbor entries")
        entries = split_blocks(port.text, "Neighbor (?:Chassis|System)-Name *:")
        if not entries and port.get("neighbor entries") != "0":
            raise cut_off(f"{quoted(port.heading)} has no entry")
        if port.get("neighbor entries") != "0":
            neighbors += [_detail_block(port.get("port"), entry) for entry in entries]
    return neighbors


def _detail_block(port: str | None, block: Block) -> Neighbor:
    block.require("neighbor chassis-id", "neighbor port-id", "ttl")
    if not port:
        raise cut_off("an entry has no port")
    addresses = block.get("neighbor management-address") or ""
    return Neighbor(
        local_port=port,
        remote_name=block.get("neighbor system-name", "neighbor chassis-name"),
        remote_port=block.get("neighbor port-id"),
        remote_port_description=block.get("neighbor port-desc"),
        remote_chassis_id=block.get("neighbor chassis-id"),
        remote_addresses=ip_addresses(re.split("[, ]", addresses)),
    )


PLATFORM = Platform(
    name="aruba_aoscx",
    aliases=(
        *("aoscx", "aruba_cx", "arubaos_cx", "aruba_arubaos_cx", "hpe_aoscx", "hpe_aruba_cx"),
        *("vr_aoscx", "arubanetworks.aoscx.aoscx"),
    ),
    device_type="aruba_aoscx",
    settings=("no page",),
    commands=("show lldp neighbor-info detail", "show lldp neighbor-info"),
    parsers=(_read,),
    identity_command="show lldp local-device",
    identity_parser=labelled_identity,
    state_command="show interface brief",
    management_ports=r"mgmt",
    aggregate_ports=r"lag ?\d+",
)
