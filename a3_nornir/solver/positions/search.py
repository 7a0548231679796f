"""The best of a few starts, each polished, and the doubts that it leaves."""

from collections.abc import Iterator

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.model import Code
from a3_nornir.solver.cells import Cells
from a3_nornir.solver.positions.align import Alignment
from a3_nornir.solver.positions.ballot import Ballot, Tally
from a3_nornir.solver.positions.bare import MOST_DEVICES, bare_starts
from a3_nornir.solver.positions.marks import Marker, kinds_of_position
from a3_nornir.solver.positions.polish import Table, moved_to, polish, ties
from a3_nornir.solver.positions.spread import from_lookalikes, spread
from a3_nornir.solver.problem import NOWHERE, Cost, Problem, SolverResult, descents

MOST_SPREAD = 5_000
# Up to this many movable devices, a second start is cheap. Past it, few misfits are enough.
_FEW_DEVICES, _FEW_MISFITS = 300, 0.05
_AGREEING = 2
_HOPS = 4


def around_gaps(problem: Problem, cells: Cells, positions: Ints) -> Ints:
    """For rules that state no exact port: leaves empty the positions whose ports are empty."""
    assert problem.wiring
    marks = Marker(Ballot(problem.wiring, len(positions)), positions).gaps()
    return Alignment(problem, cells, positions, marks).positions if marks[0].nnz else positions


class PositionSearch:
    """`blocks` is the answer for the rules' complete blocks, where the design has any."""

    def __init__(self, problem: Problem, blocks: SolverResult | None) -> None:
        assert problem.wiring
        self.problem, self.design, self.blocks = problem, problem.design, blocks
        self.ballot = ballot = Ballot(problem.wiring, len(problem.fixed))
        self.is_cabled = np.isin(np.arange(ballot.size), ballot.devices)
        self.is_movable = (problem.fixed == NOWHERE) & self.is_cabled
        self.is_bare = not self.design.ports.ranges and (problem.fixed == NOWHERE).all()
        self.is_tied = np.zeros(ballot.size, bool)

    def run(self) -> SolverResult:
        found: list[Tally] = []
        for start, guesses in self._starts(found):
            polished, own = polish(self.problem, self.ballot, start)
            if not found or self._merit(polished) > max(map(self._merit, found)):
                tally, table, is_guessed = polished, own, guesses
            found.append(polished)
        if self.design.is_plan:
            for rival in found if not self.is_bare else ():
                if rival.total == tally.total:
                    is_guessed = is_guessed | (rival.positions != tally.positions)
            tally, unsupported = self._in_plan(tally, is_guessed)
            role_open = np.zeros(self.ballot.size, bool)
        else:
            tally, unsupported, role_open = self._in_rules(tally, table)
        cost = self.blocks.cost if self.blocks else Cost(*[0] * len(Cost._fields))
        return SolverResult(
            tally.positions,
            cost._replace(disconnected=tally.misfits),
            self._proof(tally),
            unsupported & (self.problem.fixed == NOWHERE),
            role_open,
            tally.per_device(~tally.is_kept),
        )

    def _starts(self, found: list[Tally]) -> Iterator[tuple[Ints, Bools]]:
        """Each with the devices that it had to guess. `found` has what the earlier ones came to."""
        problem, ballot, movable = self.problem, self.ballot, int(self.is_movable.sum())
        none, few = np.zeros(ballot.size, bool), _FEW_MISFITS * len(ballot.wiring.ends)
        if self.blocks:
            yield self._aligned(self.blocks.positions), none
        if not found or (
            found[0].misfits > few * (movable > _FEW_DEVICES) and 0 < movable <= MOST_SPREAD
        ):
            yield (
                (problem.fixed, none)
                if self.is_bare and ballot.size <= MOST_DEVICES
                else spread(problem, ballot)
            )
        if not movable or self.design.blueprint.is_regular:
            return
        if movable <= _FEW_DEVICES:
            yield from from_lookalikes(problem, ballot, max(found, key=self._merit))
        if not (strays := min(int((~tally.is_joined).sum()) for tally in found)):
            return
        if strays > few or (not self.design.ports.ranges and 2 * movable > ballot.size):
            for positions in bare_starts(problem, ballot.wiring.ends):
                # With no name to go by, each of a bare graph's symmetries is as right as another.
                yield positions, self.is_movable & (not self.is_bare)
                totals = [tally.total for tally in found]
                best = found[totals.index(max(totals))]
                if not best.misfits or (
                    totals.count(best.total) >= _AGREEING and best.is_joined.mean() > 0.8
                ):
                    return

    def _aligned(self, positions: Ints) -> Ints:
        assert isinstance(self.design, RuleDesign)
        marks = Marker(self.ballot, positions).stated()
        alignment = Alignment(
            self.problem, Cells(self.design), positions, marks, kinds_of_position(self.ballot, 1)
        )
        self.is_tied, positions = alignment.is_tied, alignment.positions
        for device in self._against_their_names(positions):
            positions[device] = NOWHERE
        return positions

    def _against_their_names(self, positions: Ints) -> Iterator[int]:
        named = self.problem.named
        if named is not None:
            devices = np.flatnonzero((np.diff(named.indptr) > 0) & (self.problem.fixed == NOWHERE))
            devices = devices[positions[devices] != NOWHERE]
            for device in devices[~named[devices, positions[devices]]] if len(devices) else ():
                if not self.problem.may_fill(np.array([device]), positions[[device]]).item():
                    yield device

    def _merit(self, tally: Tally) -> tuple[int, int]:
        return tally.total, -descents(self.design, tally.positions)

    def _is_weak(self, tally: Tally) -> Bools:
        """Devices with most cables to wrong neighbours, or with a wrong one among very few."""
        joined, strays = tally.per_device(tally.is_joined), tally.per_device(~tally.is_joined)
        is_thin = (tally.per_device(~tally.is_kept) > 0) & (tally.lacking > 3 * joined)
        return np.asarray((joined == 0) | (joined < strays) | is_thin)

    def _in_plan(self, tally: Tally, is_guessed: Bools) -> tuple[Tally, Bools]:
        """A planned name means one box, so any equal choice is a doubt, unless none has a name."""
        is_lost = self.is_movable & (tally.per_device(tally.is_joined) == 0)
        tally = self.ballot.count(np.where(is_lost, NOWHERE, tally.positions))
        table = Table.of(
            self.problem, self.ballot, tally.positions, np.flatnonzero(self.is_movable)
        )
        devices, _ = ties(self.ballot, tally, table)
        if self.is_bare:
            devices = devices[(tally.per_device(~tally.is_kept) + tally.lacking)[devices] > 0]
        return tally, is_guessed | self._is_weak(tally) | np.isin(
            np.arange(self.ballot.size), devices
        )

    def _in_rules(self, tally: Tally, table: Table) -> tuple[Tally, Bools, Bools]:
        """Of two equal fixes the one in name order is taken, and its devices are flagged."""
        ballot, design = self.ballot, self.design
        kinds = np.r_[kinds_of_position(ballot, _HOPS), 0]
        devices, targets = ties(ballot, tally, table)
        is_real = kinds[tally.positions[devices]] != kinds[targets]
        devices, targets = devices[is_real], targets[is_real]
        for device, target in list(zip(devices, targets, strict=True))[: _FEW_DEVICES // 10]:
            other = ballot.count(moved_to(tally.positions, device, target))
            if self._merit(other) > self._merit(tally):
                tally = other
        unsupported = self.is_tied | self._is_weak(tally) | np.isin(np.arange(ballot.size), devices)
        role_open = np.zeros(ballot.size, bool)
        if self.blocks:
            _, kind, alike = np.unique(kinds, return_inverse=True, return_counts=True)
            is_sure = (alike[kind] == 1)[tally.positions] & (
                tally.per_device(tally.is_kept) >= tally.lacking
            )
            role_open = self.blocks.role_open & ~is_sure
            unsupported |= self.blocks.unsupported & ~is_sure & design.blueprint.is_regular
        return self._filled(tally), self._with_followers(tally, unsupported), role_open

    def _with_followers(self, tally: Tally, unsupported: Bools) -> Bools:
        """A passive device is no surer of its place than the switches that it hangs on."""
        ends = self.ballot.wiring.ends[tally.is_joined]
        is_passive = np.r_[self.design.has_role("passive"), False][tally.positions]
        is_sure = ~unsupported | (self.problem.fixed != NOWHERE)
        has_sure_switch = np.isin(np.arange(len(is_sure)), ends[is_sure[ends][:, ::-1]])
        return np.asarray(unsupported | (is_passive & ~has_sure_switch))

    def _filled(self, tally: Tally) -> Tally:
        """Devices that no cable speaks for take what is left, as they do with plain blocks."""
        problem, positions = self.problem, tally.positions.copy()
        waiting = np.flatnonzero((positions == NOWHERE) & problem.allowed.any(axis=1))
        free = np.setdiff1d(np.flatnonzero(self.design.exists), positions)
        free = free[
            np.lexsort((self.design.has_role("passive")[free], np.isin(free, problem.vacated)))
        ]
        for device in (
            waiting if self.blocks is None else waiting[self.blocks.positions[waiting] >= 0]
        ):
            for at in np.flatnonzero(problem.may_fill(np.array([device]), free))[:1]:
                positions[device], free = free[at], np.delete(free, at)
        return self.ballot.count(positions) if len(waiting) else tally

    def _proof(self, tally: Tally) -> Code | None:
        """The blocks allow all that the design does, single cables aside, so their bound holds."""
        if not tally.misfits:
            return Code.NOTHING_TO_DISCONNECT
        if not self.is_movable.any():
            return Code.ALL_HELD
        blocks = None if self.design.blueprint.cables else self.blocks
        return blocks.proof if blocks and blocks.disconnected == tally.misfits else None
