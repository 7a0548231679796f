"""Places devices by rules: puts a graph and its constraints to the solver."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.model import DeviceRecord, Location
from a3_nornir.model.report import Saving
from a3_nornir.placement.limits import Constraints
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.port_ranges import count_misfits
from a3_nornir.placement.port_roles import narrowed_roles
from a3_nornir.placement.presence import Presence
from a3_nornir.placement.savings import best_release
from a3_nornir.placement.server_moves import server_moves, stand_ins
from a3_nornir.solver import NOWHERE, Problem, SolverResult, solve


def place(
    design: RuleDesign,
    constraints: Constraints,
    records: Mapping[str, DeviceRecord],
    locations: Sequence[Location],
    algorithm: str,
) -> PlacedTopology:
    placer = _Placer(design, constraints, records, locations)
    problem, result = placer.solve(algorithm)
    placed = placer.with_missing_devices(placer.solved(result))
    is_free = placer.held == NOWHERE
    if moves := server_moves(placed, is_free):
        positions = placed.positions.copy()
        positions[list(moves)] = list(moves.values())
        placed = replace(placed, positions=positions)
    saving, alike = placer.saving(problem, result), stand_ins(placed, is_free)
    return replace(placed, saving=saving, stand_ins=alike) if saving or alike else placed


class _Placer(Presence):
    """The solver's devices are those that take part, in order, and then any dummies."""

    design: RuleDesign

    def __init__(
        self,
        design: RuleDesign,
        constraints: Constraints,
        records: Mapping[str, DeviceRecord],
        locations: Sequence[Location],
    ) -> None:
        super().__init__(design, constraints, records)
        self.locations = locations

    def solve(self, algorithm: str) -> tuple[Problem, SolverResult]:
        """The solver sees no ports, so it is first asked with only the roles that they suit."""
        tried = []
        for allowed in narrowed_roles(self.design, self.graph, self.allowed, self.holds.positions):
            result = solve(problem := self._problem(allowed), algorithm)
            tried.append((count_misfits(self.solved(result)), problem, result))
            if not tried[-1][0] and not result.cost.missing:
                return problem, result
        plain = solve(problem := self._problem(self.allowed), algorithm)
        if not tried:
            return problem, plain
        tried.append((count_misfits(self.solved(plain)), problem, plain))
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

    def solved(self, result: SolverResult) -> PlacedTopology:
        """The solver's result, numbered as the graph is."""
        takes_part, count = self.takes_part, int(self.takes_part.sum())
        positions = np.full(len(takes_part), NOWHERE)
        unsupported, role_open = np.zeros((2, len(takes_part)), dtype=bool)
        positions[takes_part] = result.positions[:count]
        unsupported[takes_part] = result.unsupported[:count]
        role_open[takes_part] = result.role_open[:count]
        return self.placed(positions, unsupported, role_open, result.disconnected, result.proof)

    def saving(self, problem: Problem, result: SolverResult) -> Saving | None:
        if not self.holds.positions:
            return None
        names = list(compress(self.graph.names, self.takes_part))
        may_release = np.zeros(len(problem.fixed), bool)
        may_release[: len(names)] = [name not in self.holds.pinned for name in names]
        released, cables = best_release(problem, result, may_release & (problem.fixed != NOWHERE))
        return Saving(list(compress(names, released)), cables) if cables else None
