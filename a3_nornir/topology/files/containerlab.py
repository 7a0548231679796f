"""containerlab topology files."""

from typing import Any

import numpy as np
from pydantic import BaseModel, ValidationError

from a3_nornir.documents import explain
from a3_nornir.errors import InputError
from a3_nornir.model import Code
from a3_nornir.text import suggestion
from a3_nornir.topology.files.table import CableTable, Kind, paired_columns

_HOST_SIDE = ("host", "macvlan", "mgmt-net")
_BRIDGE_KINDS = ("bridge", "ovs-bridge", "host")
_TOOL_KINDS = ("linux", "ext-container", "k8s-kind")


class _Node(BaseModel):
    kind: str | None = None
    group: str | None = None


class _Endpoint(BaseModel):
    node: str
    interface: str


class _Link(BaseModel):
    endpoints: list[_Endpoint | str] | None = None
    endpoint: _Endpoint | str | None = None


class _Topology(BaseModel):
    defaults: _Node | None = None
    groups: dict[str, _Node | None] | None = None
    nodes: dict[str, _Node | None] | None = None
    links: list[_Link] | None = None

    def kind_of(self, node: _Node | None) -> str | None:
        group = (self.groups or {}).get(node.group or "") if node else None
        return next(
            (each.kind for each in (node, group, self.defaults) if each and each.kind), None
        )


class _Lab(BaseModel):
    topology: _Topology


def read_containerlab(document: Any, source: str) -> CableTable:
    """The links between nodes. The host and its bridges are outside the fabric."""
    try:
        topology = _Lab.model_validate(document).topology
    except ValidationError as error:
        raise InputError(f"{source}: not a containerlab file: {explain(error)}") from None
    kinds = {name: topology.kind_of(node) for name, node in (topology.nodes or {}).items()}
    outside = {"", *_HOST_SIDE} - kinds.keys()
    outside |= {name for name, kind in kinds.items() if kind in _BRIDGE_KINDS}
    rows = []
    for number, link in enumerate(topology.links or (), 1):
        rows.append(_row(link, f"{source}, link {number}"))
        for name in rows[-1][::2]:
            if kinds and name not in kinds and name not in outside:
                hint = suggestion(name[:100], kinds)
                raise InputError(f"{source}, link {number}: there is no node {name!r}; {hint}")
    linked = {name for row in rows if outside.isdisjoint(row[::2]) for name in row[::2]}
    tools = [name for name, kind in kinds.items() if kind in _TOOL_KINDS and name not in linked]
    left_out = outside.union(tools)
    is_outside = np.array([[name in outside for name in row[::2]] for row in rows], bool)
    devices, ports = paired_columns(rows)
    return CableTable(
        source=source,
        devices=devices,
        ports=ports,
        place=lambda row: f"link {row + 1}",
        kinds=np.where(is_outside, Kind.OUTSIDE, Kind.FABRIC).reshape(-1, 2),
        declared=[name.strip() for name in kinds if name not in left_out],
        notes=[Code.UNLINKED_CONTAINERS(names=list(tools))] if tools else [],
    )


def _row(link: _Link, place: str) -> tuple[str, ...]:
    if link.endpoint and not link.endpoints:
        return (*_end(link.endpoint, place), "", "")
    if not link.endpoints or len(link.endpoints) != 2:
        raise InputError(f"{place}: a link needs two endpoints")
    return tuple(part for end in link.endpoints for part in _end(end, place))


def _end(end: _Endpoint | str, place: str) -> tuple[str, str]:
    node, port = end.partition(":")[::2] if isinstance(end, str) else (end.node, end.interface)
    if not node.strip() or not port.strip():
        raise InputError(f"{place}: an endpoint needs a node and an interface, as in leaf1:eth1")
    return node.strip(), port
