"""Puts a graph and its constraints to the solver, and decides which silent devices are missing."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.model import DeviceRecord, Location
from a3_nornir.model.report import Saving
from a3_nornir.placement.limits import Constraints
from a3_nornir.placement.logical_ids import assign_logical_ids
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.port_ranges import count_misfits
from a3_nornir.placement.port_roles import narrowed_roles
from a3_nornir.placement.savings import best_release
from a3_nornir.placement.server_moves import server_moves, stand_ins
from a3_nornir.solver import NOWHERE, Problem, SolverResult, solve
from a3_nornir.topology.graph import PhysicalGraph


def place(
    design: RuleDesign,
    constraints: Constraints,
    records: Mapping[str, DeviceRecord],
    locations: Sequence[Location],
    algorithm: str,
) -> PlacedTopology:
    placer = _Placer(design, constraints, records, locations)
    problem, result = placer.solve(algorithm)
    placed = placer.with_missing_devices(placer.placed(result))
    is_free = placer.held == NOWHERE
    if moves := server_moves(placed, is_free):
        positions = placed.positions.copy()
        positions[list(moves)] = list(moves.values())
        placed = replace(placed, positions=positions)
    saving, alike = placer.saving(problem, result), stand_ins(placed, is_free)
    return replace(placed, saving=saving, stand_ins=alike) if saving or alike else placed


class _Placer:
    """The solver's devices are those that take part, in order, and then any dummies.

    Attributes:
        away: By position, the held devices that do not take part.
    """

    def __init__(
        self,
        design: RuleDesign,
        constraints: Constraints,
        records: Mapping[str, DeviceRecord],
        locations: Sequence[Location],
    ) -> None:
        self.design, self.records, self.locations = design, records, locations
        self.graph, self.holds = graph, holds = constraints.graph, constraints.holds
        self.allowed = constraints.allowed
        is_passive = _among(graph, graph.evidence.passive)
        self.is_read = (
            self.allowed.any(axis=1) & ~is_passive & ~_among(graph, graph.evidence.unread)
        )
        self.is_seen = self.is_read.copy()
        self.is_seen[graph.ends.ravel()] = True
        self.held = np.full(len(graph.names), NOWHERE)
        if holds.positions:
            self.held[:] = [holds.positions.get(name, NOWHERE) for name in graph.names]
        # A passive device's silence says nothing, so it stays where it is held.
        self.takes_part = self.is_seen | (is_passive & (self.held != NOWHERE))
        staying = set(self.held[self.takes_part].tolist()) if holds.positions else set()
        self.away = {
            number: name for name, number in holds.positions.items() if number not in staying
        }

    def solve(self, algorithm: str) -> tuple[Problem, SolverResult]:
        """The solver sees no ports, so it is first asked with only the roles that they suit."""
        tried = []
        for allowed in narrowed_roles(self.design, self.graph, self.allowed, self.holds.positions):
            result = solve(problem := self._problem(allowed), algorithm)
            tried.append((count_misfits(self.placed(result)), problem, result))
            if not tried[-1][0] and not result.cost.missing:
                return problem, result
        plain = solve(problem := self._problem(self.allowed), algorithm)
        if not tried:
            return problem, plain
        tried.append((count_misfits(self.placed(plain)), problem, plain))
        _, problem, best = min(tried, key=lambda each: (each[0], each[2].cost.work))
        # Only the plain proof covers every placement.
        return problem, replace(
            best, proof=plain.proof if best.disconnected == plain.disconnected else None
        )

    def _problem(self, allowed: Bools) -> Problem:
        cables, takes_part = self.graph.adjacency(), self.takes_part
        if not takes_part.all():
            cables = cables[takes_part][:, takes_part]
        # Nothing takes over a pinned position: a dummy with no cables fills it.
        dummies = np.array(
            [n for n, name in self.away.items() if name in self.holds.pinned], np.int64
        )
        cables.resize((cables.shape[0] + len(dummies),) * 2)
        return Problem(
            design=self.design,
            cables=cables,
            allowed=np.vstack(
                [allowed[takes_part], np.ones((len(dummies), allowed.shape[1]), bool)]
            ),
            fixed=np.r_[self.held[takes_part], dummies],
            vacated=np.setdiff1d(np.array(list(self.away), dtype=np.int64), dummies),
            racks=self._racks(cables.shape[0]),
        )

    def _racks(self, devices: int) -> tuple[Ints, Ints] | None:
        codes: dict[str | None, int] = {}
        planned = np.full(self.design.size, -1)
        for location in self.locations:
            if location.rack and (number := self.design.number(location.position)) is not None:
                planned[number] = codes.setdefault(location.rack, len(codes))
        if not codes:
            return None
        found = np.full(devices, -1)
        for at, name in enumerate(compress(self.graph.names, self.takes_part)):
            found[at] = codes.get(self.records[name].rack, -1) if name in self.records else -1
        return found, planned

    def placed(self, result: SolverResult) -> PlacedTopology:
        """The solver's result, numbered as the graph is."""
        takes_part, count = self.takes_part, int(self.takes_part.sum())
        positions = np.full(len(takes_part), NOWHERE)
        unsupported, role_open = np.zeros((2, len(takes_part)), dtype=bool)
        positions[takes_part] = result.positions[:count]
        unsupported[takes_part] = result.unsupported[:count]
        role_open[takes_part] = result.role_open[:count]
        given = self.design, self.graph, self.records, self.holds
        states = self.is_read, self.is_seen, unsupported, role_open
        return PlacedTopology(*given, positions, *states, result.disconnected, result.proof)

    def with_missing_devices(self, placed: PlacedTopology) -> PlacedTopology:
        """Each held device that is away has been replaced, cannot be verified, or is missing."""
        away, positions = dict(self.away), placed.positions.copy()
        is_taker = np.isin(positions, list(away)) & ~(placed.unsupported | placed.role_open)
        replaced = {
            away.pop(int(positions[n])): self.graph.names[n] for n in np.flatnonzero(is_taker)
        }
        for device in self._unverifiable(positions, list(away)):
            positions[device] = self.held[device]
            del away[int(self.held[device])]
        vacant = np.array(list(away), dtype=np.int64)
        ids = assign_logical_ids(self.design, vacant, self.holds.published)
        vacated = {at: (away[at], str(name)) for at, name in zip(away, ids, strict=True)}
        return replace(placed, positions=positions, vacated=vacated, replaced=replaced)

    def _unverifiable(self, positions: Ints, away: list[int]) -> Ints:
        """Held devices that are silent, but that no switch which was read would have heard."""
        graph, held = self.graph, self.held
        silent = np.isin(held, away) & _among(graph, graph.evidence.unread)
        silent[silent] = ~np.isin(held[silent], positions)
        if silent.any():
            unsure = _among(graph, {port.end.device for port in graph.evidence.unverified_ports})
            is_witness = np.zeros(self.design.size, dtype=bool)
            is_witness[positions[self.is_read & ~unsure & (positions != NOWHERE)]] = True
            silent &= ~self.design.beside(is_witness)[held] | _among(graph, graph.evidence.lldp_off)
        return np.flatnonzero(silent)

    def saving(self, problem: Problem, result: SolverResult) -> Saving | None:
        if not self.holds.positions:
            return None
        names = list(compress(self.graph.names, self.takes_part))
        may_release = np.zeros(len(problem.fixed), bool)
        may_release[: len(names)] = [name not in self.holds.pinned for name in names]
        released, cables = best_release(problem, result, may_release & (problem.fixed != NOWHERE))
        return Saving(list(compress(names, released)), cables) if cables else None


def _among(graph: PhysicalGraph, names: Collection[str]) -> Bools:
    if not names:
        return np.zeros(len(graph.names), dtype=bool)
    return np.array([name in names for name in graph.names], dtype=bool)
