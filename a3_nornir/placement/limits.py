"""Which devices take part, which roles each may fill, and which keep their positions."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, entry_rows
from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.model import Code, DeviceRecord, End, Finding, History
from a3_nornir.placement.bystanders import without_bystanders
from a3_nornir.placement.holds import Holds, resolve_holds
from a3_nornir.placement.names import named_positions
from a3_nornir.topology.graph import PhysicalGraph


@dataclass(frozen=True, eq=False)
class Constraints:
    """What a placement must respect.

    Attributes:
        graph: Without bystanders, and without the cables of devices that no role admits.
        allowed: Devices by roles: which roles each device may fill.
        switches: How many devices should have been read.
        named: Devices by positions, in the roles where their names allow only some.
    """

    graph: PhysicalGraph
    allowed: Bools
    holds: Holds
    switches: int
    named: sparse.csr_array | None = None

    @property
    def why_too_few_are_read(self) -> Finding | None:
        read = self.switches - len(self.graph.evidence.unread)
        if not self.switches:
            return Code.NO_SWITCH()
        return (
            Code.TOO_FEW_READ(read=read, switches=self.switches)
            if 2 * read < self.switches
            else None
        )


def find_constraints(
    design: Design,
    graph: PhysicalGraph,
    records: Mapping[str, DeviceRecord],
    history: History,
    release: Collection[str],
) -> Constraints:
    graph = without_bystanders(graph, records, design.blueprint, history.holds)
    holds = resolve_holds(design, history, set(graph.names) if history.holds else (), release)
    named = named_positions(design, graph.names) if isinstance(design, RuleDesign) else None
    admitted = _admitted_roles(design, graph, records)
    # A name can fit a role's template and count past its last position.
    allowed = admitted & _has_position(design, graph, named)
    for device in np.flatnonzero(~allowed.any(axis=1)):
        allowed[device] = graph.names[device] in holds.positions
    is_outsider = ~(allowed | admitted).any(axis=1)
    outsiders = {graph.names[device] for device in np.flatnonzero(is_outsider)}
    switches = len(graph.names) - len(graph.evidence.passive | outsiders)
    return Constraints(_set_aside(graph, is_outsider), allowed, holds, switches, named)


def _admitted_roles(
    design: Design, graph: PhysicalGraph, records: Mapping[str, DeviceRecord]
) -> Bools:
    """Devices by roles. One that nobody logs in to is no switch, unless a role claims it."""
    allowed = np.ones((len(graph.names), len(design.roles)), dtype=bool)
    is_passive = np.zeros(len(graph.names), dtype=bool)
    if graph.evidence.passive and any(role.passive for role in design.roles):
        is_passive[:] = [name in graph.evidence.passive for name in graph.names]
    for number, role in enumerate(design.roles):
        needs_claim = is_passive & (not role.passive)
        if role.is_limited:
            slugs = (records[n].device_role if n in records else None for n in graph.names)
            allowed[:, number] = [
                role.claims(name, slug) if must else role.admits(name, slug)
                for name, slug, must in zip(graph.names, slugs, needs_claim.tolist(), strict=True)
            ]
        else:
            allowed[:, number] = ~needs_claim
    return allowed


def _has_position(design: Design, graph: PhysicalGraph, named: sparse.csr_array | None) -> Bools:
    """Devices by roles."""
    has_position = np.ones((len(graph.names), len(design.roles)), dtype=bool)
    for number, role in enumerate(design.roles):
        if role.name_templates and named is not None:
            has_position[:, number] = list(map(role.matches_anywhere, graph.names))
            has_position[entry_rows(named)[design.role_of[named.indices] == number], number] = True
    return has_position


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
