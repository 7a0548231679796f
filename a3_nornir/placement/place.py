"""Puts a graph and its constraints to the solver, and makes one placement of the answer."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import compress

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, Ints, entry_rows
from a3_nornir.blueprint.comparison import NO_LINK, Comparison
from a3_nornir.blueprint.design import Design
from a3_nornir.model import DeviceRecord, History
from a3_nornir.model.report import Saving
from a3_nornir.placement.by_plan import with_planned_names, without_mere_names
from a3_nornir.placement.limits import Constraints
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.port_ranges import PortRanges
from a3_nornir.placement.port_roles import narrowed_roles
from a3_nornir.placement.presence import Presence
from a3_nornir.placement.savings import best_release
from a3_nornir.placement.server_moves import server_moves, stand_ins
from a3_nornir.solver import NOWHERE, Problem, SolverResult, solve
from a3_nornir.solver.positions.exchanged import exchanged

# With exact ports, so few misfits show that the roles are right.
_FEW_MISFITS = 0.05


def place(
    design: Design,
    constraints: Constraints,
    records: Mapping[str, DeviceRecord],
    history: History,
    algorithm: str,
) -> PlacedTopology:
    if design.is_plan:
        constraints = with_planned_names(design, constraints, records)
    placer = _Placer(design, constraints, records, history)
    problem, result = placer.solve(algorithm)
    placed = placer.with_missing_devices(placer.with_unread_switches(placer.solved(result)))
    is_free = (placer.held == NOWHERE) & np.r_[design.is_interchangeable, True][placed.positions]
    if moves := server_moves(placed, is_free):
        positions = placed.positions.copy()
        positions[list(moves)] = list(moves.values())
        placed = replace(placed, positions=positions)
    saving, alike = placer.saving(problem, result), stand_ins(placed, is_free)
    placed = replace(placed, saving=saving, stand_ins=alike) if saving or alike else placed
    placed = placer.with_exchanges(placed, problem, result)
    return without_mere_names(placed) if design.is_plan else placed


class _Placer(Presence):
    """The solver's devices are those that take part, in order, and then any dummies."""

    def __init__(
        self,
        design: Design,
        constraints: Constraints,
        records: Mapping[str, DeviceRecord],
        history: History,
    ) -> None:
        super().__init__(design, constraints, records)
        self.history, self.named = history, constraints.named

    def solve(self, algorithm: str) -> tuple[Problem, SolverResult]:
        """Blocks have no ports, so the solver is first asked with only the roles that they suit."""
        tried = []
        for allowed in narrowed_roles(self.design, self.graph, self.allowed, self.holds.positions):
            result = solve(problem := self._problem(allowed), algorithm)
            tried.append((misfits := self._misfits(result), problem, result))
            if not misfits and not result.cost.missing:
                return problem, result
            if self.design.is_detailed and misfits <= _FEW_MISFITS * len(self.graph.ends):
                return problem, replace(result, proof=None if misfits else result.proof)
        plain = solve(problem := self._problem(self.allowed), algorithm)
        if not tried:
            return problem, plain
        tried.append((self._misfits(plain), problem, plain))
        _, problem, best = min(tried, key=lambda each: (each[0], each[2].cost.work))
        # Only the plain proof covers every placement.
        return problem, replace(
            best, proof=plain.proof if best.disconnected == plain.disconnected else None
        )

    def _misfits(self, result: SolverResult) -> int:
        if self.design.is_detailed:
            return result.disconnected
        return int((PortRanges(self.solved(result)).match() == NO_LINK).sum())

    def _problem(self, allowed: Bools) -> Problem:
        graph, takes_part = self.graph, self.takes_part
        cables, ends = graph.adjacency(), graph.ends
        if not takes_part.all():
            cables, ends = cables[takes_part][:, takes_part], (np.cumsum(takes_part) - 1)[ends]
        # Nothing takes over a pinned position: a dummy with no cables fills it.
        dummies = np.array(
            [n for n, name in self.away.items() if name in self.holds.pinned], np.int64
        )
        size = cables.shape[0] + len(dummies)
        cables.resize((size, size))
        allowed = np.vstack([allowed[takes_part], np.ones((len(dummies), allowed.shape[1]), bool)])
        fixed, named = np.r_[self.held[takes_part], dummies], None
        if self.named is not None:
            (named := self.named[takes_part]).resize((size, self.design.size))
            fixed = _with_named(self.design, fixed, allowed, named)
        return Problem(
            design=self.design,
            cables=cables,
            allowed=allowed,
            fixed=fixed,
            vacated=np.setdiff1d(np.array(list(self.away), dtype=np.int64), dummies),
            racks=self._racks(size),
            wiring=Comparison(self.design, self.design.ports, ends, graph.ports, graph.port_names),
            named=named,
            was_known=self._was_known(fixed),
        )

    def _was_known(self, fixed: Ints) -> Bools | None:
        if not self.history.cables or (fixed != NOWHERE).all():
            return None
        known = {*self.history.cables, *((*row[2:], *row[:2]) for row in self.history.cables)}
        return np.array([row in known for row in self.graph.rows()], bool)

    def _racks(self, devices: int) -> tuple[Ints, Ints] | None:
        codes: dict[str | None, int] = {}
        planned = np.full(self.design.size, -1)
        for location in self.history.locations:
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
        if not self.holds.positions or self.design.is_plan:
            return None
        names = list(compress(self.graph.names, self.takes_part))
        may_release = np.zeros(len(problem.fixed), bool)
        may_release[: len(names)] = [
            name in self.holds.positions and name not in self.holds.pinned for name in names
        ]
        released, cables = best_release(problem, result, may_release)
        return Saving(list(compress(names, released)), cables) if cables else None

    def with_exchanges(
        self, placed: PlacedTopology, problem: Problem, result: SolverResult
    ) -> PlacedTopology:
        """Only where names say whose place is whose. Elsewhere it is a matter of releasing IDs."""
        is_named = np.full(len(problem.fixed), self.design.is_plan)
        if problem.named is not None:
            is_named = np.diff(problem.named.indptr) == 1
        if not result.disconnected or not is_named.any() or problem.wiring is None:
            return placed
        pairs = exchanged(problem.wiring, result.positions, is_named & (problem.fixed != NOWHERE))
        if not len(pairs := np.flatnonzero(self.takes_part)[pairs]):
            return placed
        positions, names = placed.positions.copy(), self.graph.names
        positions[pairs] = positions[pairs[:, ::-1]]
        by_name = [(names[a], names[b]) for a, b in pairs.tolist()]
        return replace(placed, positions=positions, exchanged=by_name)


def _with_named(design: Design, fixed: Ints, allowed: Bools, named: sparse.csr_array) -> Ints:
    """Also fixes each device that its name leaves one position, if no other has that claim."""
    devices, positions = entry_rows(named), named.indices
    is_open = allowed[devices, design.role_of[positions]] & ~np.isin(positions, fixed)
    is_sole = (np.bincount(devices, minlength=len(fixed)) == 1) & (allowed.sum(axis=1) == 1)
    is_claim = is_open & (is_sole & (fixed == NOWHERE))[devices]
    is_claim &= np.bincount(positions[is_claim], minlength=design.size)[positions] == 1
    fixed = fixed.copy()
    fixed[devices[is_claim]] = positions[is_claim]
    return fixed
