"""Dell SmartFabric OS10."""

import base64
import ipaddress
import re
from contextlib import suppress
from typing import Any

from a3_nornir.errors import OutputError
from a3_nornir.lldp.forms.blocks import Block, split_blocks
from a3_nornir.lldp.forms.screen import cut_off, quoted
from a3_nornir.lldp.forms.tables import Table
from a3_nornir.lldp.forms.trees import children, documents, each, find, leaf, required
from a3_nornir.lldp.forms.values import ip_addresses, present, seconds
from a3_nornir.lldp.neighbor import Neighbor
from a3_nornir.lldp.platform import Platform

_ENTRIES = "lldp-rem-neighbor-info"
_RULE = re.compile(r"^ *+-{20,} *$", re.MULTILINE)


def _read_xml(text: str) -> list[Neighbor] | None:
    """A switch with many ports answers in several documents."""
    tables = find(list(documents(text)), "interface")
    ports = [port for table in tables for port in each(table) if children(port, _ENTRIES)]
    names = [required(port, "name") for port in ports]
    if len(set(names)) < len(names):
        raise OutputError("the output holds more than one list of neighbours")
    neighbors = [
        _entry(name, entry)
        for name, port in zip(names, ports, strict=True)
        for entry in children(port, _ENTRIES, "info")
    ]
    return neighbors if ports else None


def _entry(port: str, entry: Any) -> Neighbor:
    hold, left = (seconds(leaf(entry, key)) for key in ("rem-ttl", "rem-info-valid-time"))
    return Neighbor(
        local_port=port,
        remote_name=leaf(entry, "rem-system-name"),
        remote_port=_decoded(entry, "rem-lldp-port-id", "rem-lldp-port-subtype"),
        remote_port_description=leaf(entry, "rem-port-desc"),
        remote_chassis_id=_decoded(entry, "rem-lldp-chassis-id", "rem-lldp-chassis-id-subtype"),
        silence=None if hold is None or left is None else max(hold - left, 0),
    )


def _decoded(entry: Any, key: str, subtype_key: str) -> str | None:
    """An ID, which the XML gives as the frame's bytes in base64."""
    encoded, subtype = required(entry, key), leaf(entry, subtype_key)
    try:
        raw = base64.b64decode("".join(encoded.split()), validate=True)
    except ValueError:
        raise cut_off(f"the ID {quoted(encoded)} is not base64") from None
    if subtype == "network-address":
        with suppress(ValueError):
            return str(ipaddress.ip_address(raw[1:]))  # The first byte is the address family.
    text = raw.decode(errors="replace").rstrip("\0")
    is_mac = subtype == "mac-address" and len(raw) == 6
    return raw.hex(":") if is_mac or "\ufffd" in text or not text.isprintable() else present(text)


def read_detail(text: str) -> list[Neighbor] | None:
    blocks = split_blocks(text, "Remote Chassis ID Subtype *:")
    if not blocks:
        return None
    rule = _RULE.search(blocks[-1].text)
    if not rule or blocks[-1].text[rule.end() :].lstrip().startswith("Remote"):
        raise cut_off("the last entry has no closing line")
    return [_detail_block(block) for block in blocks]


def _detail_block(block: Block) -> Neighbor:
    block.require("remote chassis id", "remote port id")
    block.refuse_repeated("local port id")
    if not (port := block.get("local port id")):
        raise cut_off("an entry has no local port id")
    addresses = block.all("remote management address (ipv4)", "remote management address (ipv6)")
    hold = seconds(block.get("remote ttl"))
    left = re.search(r"Information valid for next (\d{1,12}) sec", block.text)
    return Neighbor(
        local_port=port,
        remote_name=block.get("remote system name"),
        remote_port=block.get("remote port id"),
        remote_port_description=block.get("remote port description"),
        remote_chassis_id=block.get("remote chassis id"),
        remote_addresses=ip_addresses(addresses),
        age=seconds(block.get("time since last information change of this neighbor")),
        silence=None if hold is None or left is None else max(hold - int(left[1]), 0),
    )


TABLE = Table(
    columns={
        "local_port": "Loc PortID",
        "remote_name": "Rem Host Name",
        "remote_port": "Rem Port Id",
        "remote_chassis_id": "Rem Chassis Id",
    },
    cells={"local_port": r"[A-Za-z]\S*\d", "remote_port": ".+", "remote_chassis_id": ".+"},
    cuts_names=True,
)

PLATFORM = Platform(
    name="dell_os10",
    aliases=(
        *("os10", "dellos10", "dell_emc_os10", "dell_networking_os10", "smartfabric_os10"),
        *("dell_smartfabric_os10", "dell_ftosv", "dellemc.os10.os10"),
    ),
    device_type="dell_os10",
    settings=("terminal length 0",),
    commands=(
        "show lldp neighbors | display-xml",
        "show lldp neighbors detail",
        "show lldp neighbors",
    ),
    parsers=(read_detail, TABLE, _read_xml),
    port_types={"Eth": "ethernet", "mgmt": "mgmt", "Po": "port-channel"},
    state_command="show ip interface brief",
    management_ports=r"mgmt[\d/]+",
    aggregate_ports=r"port-channel\d+",
)
