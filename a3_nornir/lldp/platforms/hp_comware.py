"""HPE and H3C Comware 5 and 7."""

import re
from dataclasses import replace

from a3_nornir.lldp.forms.blocks import Block, labelled_identity, split_blocks
from a3_nornir.lldp.forms.screen import LldpOffError, check_last_line, cut_off, quoted
from a3_nornir.lldp.forms.tables import Table
from a3_nornir.lldp.forms.values import ip_addresses, present
from a3_nornir.lldp.neighbor import Neighbor
from a3_nornir.lldp.platform import Platform

_PORT_NAME = re.compile(r"\[([^\s\[\]]+?):?\]")
_WRAP = re.compile(r"\n {20,}+(?=\S)")


def _read_detail(text: str) -> list[Neighbor] | None:
    ports = split_blocks(text, "(?:LLDP|CDP) neighbor-information of port")
    if not ports:
        return None
    check_last_line(text, r".*:.*|\w+(?:  +\w+)+")
    neighbors = []
    for port in ports:
        if port.heading.upper().startswith("CDP"):
            continue
        name = _PORT_NAME.search(port.heading)
        entries = split_blocks(_WRAP.sub("", port.text), "(?:LLDP )?neighbor index *:")
        if not name or not entries:
            raise cut_off(f"{quoted(port.heading)} has no entry")
        neighbors += [_detail_block(name[1], entry) for entry in entries]
    return neighbors


def _detail_block(port: str, block: Block) -> Neighbor:
    if "chassisid/subtype" in block:  # Comware 7 without `verbose`.
        block.require("portid/subtype", "capabilities")
    else:
        block.require("chassis id", "port id")
    return Neighbor(
        local_port=port,
        remote_name=block.get("system name"),
        remote_port=block.get("port id") or _without_type(block.get("portid/subtype")),
        remote_port_description=block.get("port description"),
        remote_chassis_id=block.get("chassis id") or _without_type(block.get("chassisid/subtype")),
        remote_addresses=ip_addresses(block.all("management address")),
    )


def _without_type(value: str | None) -> str | None:
    return present((value or "").rpartition("/")[0])


_TABLE = Table(
    columns={
        "remote_name": "System Name",
        "local_port": "Local Interface",
        "remote_chassis_id": "Chassis ID",
        "remote_port": "Port ID",
    },
    cells={"local_port": r"\d*[A-Za-z]\S*\d", "remote_chassis_id": ".+", "remote_port": ".+"},
    cuts_names=True,
    wraps=True,
)


def _read_list(text: str) -> list[Neighbor] | None:
    rows = _TABLE(text)
    # A mark after the chassis ID says which of the port's LLDP agents heard it.
    return rows and [
        replace(row, remote_chassis_id=present((row.remote_chassis_id or "").strip("*#")))
        for row in rows
    ]


def _read_status(text: str) -> list[Neighbor] | None:
    """The lists are blank both with no neighbours and with LLDP off. The status tells which."""
    block = Block(text)
    status = (block.get("global status of lldp") or "").lower()
    if status.startswith("disable"):
        raise LldpOffError("LLDP is not running: its global status is disabled")
    is_alone = block.get("the current number of lldp neighbors") == "0"
    return [] if status.startswith("enable") and is_alone else None


PLATFORM = Platform(
    name="hp_comware",
    aliases=(
        *("comware", "comware5", "comware7", "hp_comware7", "hpe_comware", "hpe_comware7"),
        *("h3c", "h3c_comware", "h3c_comware7"),
    ),
    device_type="hp_comware",
    settings=("screen-length disable",),
    commands=(
        "display lldp neighbor-information verbose",
        # Comware 5 has no `verbose`, and prints everything without it.
        "display lldp neighbor-information",
        "display lldp neighbor-information list",
        "display lldp status",
    ),
    parsers=(_read_detail, _read_list, _read_status),
    identity_command="display lldp local-information",
    identity_parser=labelled_identity,
    port_types={
        "Eth": "Ethernet",
        "GE": "GigabitEthernet",
        "XGE": "Ten-GigabitEthernet",
        "WGE": "Twenty-FiveGigE",
        "FGE": "FortyGigE",
        "HGE": "HundredGigE",
        "MGE": "M-GigabitEthernet",
        "BAGG": "Bridge-Aggregation",
        "RAGG": "Route-Aggregation",
    },
    state_command="display interface brief",
    management_ports=r"M-(?:Gigabit)?Ethernet[\d/]+",
    aggregate_ports=r"(?:Bridge|Route)-Aggregation\d+",
)
