"""Nokia SR Linux."""

import re
from contextlib import suppress
from datetime import datetime
from typing import Any

from a3_nornir.lldp.forms.boxes import Row, boxed_rows
from a3_nornir.lldp.forms.braces import load_braces
from a3_nornir.lldp.forms.screen import LldpOffError, cut_off
from a3_nornir.lldp.forms.trees import (
    children,
    documents,
    each,
    find,
    leaf,
    required,
    respelled,
    tree_parser,
)
from a3_nornir.lldp.forms.values import ip_addresses, present
from a3_nornir.lldp.neighbor import Identity, Neighbor
from a3_nornir.lldp.platform import Platform

_STATE = "info from state /system lldp | as json"
_BRACES = re.compile(r"^ *+(?:lldp|interface \S{1,80}) \{$", re.MULTILINE)
_MAC = re.compile(r"\w\w(?::\w\w){5}")


def _roots(tree: Any) -> list[Any]:
    """The LLDP container, which the CLI, JSON-RPC and gNMI each wrap in their own way."""
    tree = respelled(tree, lambda key: key.rpartition(":")[2].rpartition("/")[2])
    found = find(tree, "lldp") or find(tree, "result") or [tree]
    return [root for roots in found for root in each(roots)]


def _read_tree(tree: Any) -> list[Neighbor] | None:
    roots = _roots(tree)
    if leaf(roots, "admin-state") == "disable":
        raise LldpOffError("LLDP is not running: its admin-state is disable")
    ports = children(roots, "interface")
    entries = [(port, entry) for port in ports for entry in children(port, "neighbor")]
    if not entries:
        # The configuration has the same shape, but no chassis ID and never a neighbour.
        return [] if leaf(roots, "chassis-id") else None
    # The output does not say when it was made. The newest frame is near.
    now = max(_moment(entry, "last-update") or 0 for _, entry in entries)
    return [_entry(required(port, "name"), entry, now) for port, entry in entries]


def _moment(entry: Any, key: str) -> float | None:
    with suppress(ValueError, OverflowError):
        return datetime.fromisoformat((leaf(entry, key) or "").partition(" ")[0]).timestamp()
    return None


def _entry(port: str, entry: Any, now: float) -> Neighbor:
    first, last = _moment(entry, "first-message"), _moment(entry, "last-update")
    addresses = children(entry, "management-address")
    return Neighbor(
        local_port=port,
        remote_name=leaf(entry, "system-name"),
        remote_port=leaf(entry, "port-id"),
        remote_port_description=leaf(entry, "port-description"),
        remote_chassis_id=leaf(entry, "chassis-id"),
        remote_addresses=ip_addresses(leaf(at, "address") or leaf(at, "name") for at in addresses),
        age=None if first is None else max(now - first, 0),
        silence=None if last is None else now - last,
    )


def _read_braces(text: str) -> list[Neighbor] | None:
    return _read_tree(load_braces(text)) if _BRACES.search(text) else None


def _read_table(text: str) -> list[Neighbor] | None:
    rows = boxed_rows(text, "neighborsystemname", _starts_row)
    return None if rows is None else _from_rows(rows)


def _read_report(tree: Any) -> list[Neighbor] | None:
    """The table as JSON."""
    tables = find(tree, "LLDP-Interface")
    rows = [
        {label.replace(" ", "").lower(): leaf(row, label) or "" for label in row}
        for table in tables
        for row in each(table)
        if isinstance(row, dict)
    ]
    return _from_rows(rows) if tables else None


def _from_rows(rows: list[Row]) -> list[Neighbor]:
    neighbors = []
    port = None
    for row in rows:
        if not (port := row.get("name") or port):
            raise cut_off("a row has no interface")
        neighbors.append(
            Neighbor(
                local_port=port,
                remote_name=present(row.get("neighborsystemname")),
                remote_port=present(row.get("neighborport")),
                remote_chassis_id=present(row.get("neighborchassisid")),
            )
        )
    return [heard for heard in neighbors if heard != Neighbor(heard.local_port)]


def _starts_row(row: Row) -> bool:
    is_port = row.get("name", "").startswith(("eth", "mgmt"))
    return is_port or bool(_MAC.fullmatch(row.get("neighbor", "")))


def _read_identity(text: str) -> Identity:
    roots = _roots(load_braces(text) if _BRACES.search(text) else next(documents(text), None))
    return Identity(leaf(roots, "system-name"), leaf(roots, "chassis-id"))


PLATFORM = Platform(
    name="nokia_srl",
    aliases=("srl", "srlinux", "nokia_srlinux", "nokia.srlinux.srlinux"),
    device_type="nokia_srl",
    commands=(_STATE, "show system lldp neighbor"),
    parsers=(_read_braces, _read_table, tree_parser(_read_tree), tree_parser(_read_report)),
    identity_command=_STATE,
    identity_parser=_read_identity,
    port_types={"e": "ethernet-"},
    state_command="show interface brief",
    management_ports=r"mgmt\d+(?:-standby|[AB])?",
    aggregate_ports=r"lag\d+",
)
