"""Which devices take part, which roles each may fill, and which keep their positions."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from a3_nornir.arrays import Bools
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.model import Code, DeviceRecord, End, History
from a3_nornir.placement.bystanders import without_bystanders
from a3_nornir.placement.holds import Holds, resolve_holds
from a3_nornir.topology.graph import PhysicalGraph


@dataclass(frozen=True, eq=False)
class Constraints:
    """What a placement must respect.

    Attributes:
        graph: Without bystanders, and without the cables of devices that no role admits.
        allowed: Devices by roles: which roles each device may fill.
        switches: How many devices should have been read.
    """

    graph: PhysicalGraph
    allowed: Bools
    holds: Holds
    switches: int

    @property
    def are_enough_read(self) -> bool:
        return self.switches > 0 and 2 * len(self.graph.evidence.unread) <= self.switches


def find_constraints(
    design: RuleDesign,
    graph: PhysicalGraph,
    records: Mapping[str, DeviceRecord],
    history: History,
    release: Collection[str],
) -> Constraints:
    graph = without_bystanders(graph, records, design.blueprint, history.holds)
    holds = resolve_holds(design, history, set(graph.names) if history.holds else (), release)
    allowed = _allowed_roles(design, graph, records)
    for device in np.flatnonzero(~allowed.any(axis=1)):
        allowed[device] = graph.names[device] in holds.positions
    is_outsider = ~allowed.any(axis=1)
    outsiders = {graph.names[device] for device in np.flatnonzero(is_outsider)}
    switches = len(graph.names) - len(graph.evidence.passive | outsiders)
    return Constraints(_set_aside(graph, is_outsider), allowed, holds, switches)


def _allowed_roles(
    design: RuleDesign, graph: PhysicalGraph, records: Mapping[str, DeviceRecord]
) -> Bools:
    """Devices by roles. One that nobody logs in to is no switch, unless a role claims it."""
    allowed = np.ones((len(graph.names), len(design.roles)), dtype=bool)
    is_passive = np.zeros(len(graph.names), dtype=bool)
    if graph.evidence.passive and any(role.passive for role in design.roles):
        is_passive[:] = [name in graph.evidence.passive for name in graph.names]
    for number, role in enumerate(design.roles):
        may_be_passive = np.full(len(graph.names), role.passive)
        if role.is_limited:
            devices = [(n, records[n].device_role if n in records else None) for n in graph.names]
            allowed[:, number] = [role.admits(*device) for device in devices]
            may_be_passive |= np.array([role.claims(*device) for device in devices], dtype=bool)
        allowed[:, number] &= may_be_passive | ~is_passive
    return allowed


def _set_aside(graph: PhysicalGraph, is_outsider: Bools) -> PhysicalGraph:
    """The graph without the cables of devices that no role admits.

    Such a device is more likely a firewall, or a switch with a wrong name, than something
    to unplug.
    """
    if not is_outsider.any():
        return graph
    leaves = is_outsider[graph.ends].any(axis=1)
    occupied = {
        End(device, port)
        for a, a_port, b, b_port in graph.rows(np.flatnonzero(leaves))
        for device, port in ((a, a_port), (b, b_port))
    }
    names = [graph.names[number] for number in np.flatnonzero(is_outsider)]
    outsiders, evidence = set(names), graph.evidence
    evidence = replace(
        evidence,
        unread={name: why for name, why in evidence.unread.items() if name not in outsiders},
        unverified_ports=tuple(
            port for port in evidence.unverified_ports if port.end.device not in outsiders
        ),
        occupied=evidence.occupied | occupied,
        notes=(*evidence.notes, Code.NO_ROLE_ADMITS(devices=names)),
    )
    return replace(graph, ends=graph.ends[~leaves], ports=graph.ports[~leaves], evidence=evidence)
