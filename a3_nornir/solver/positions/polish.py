"""Moves the devices that fit badly to where their cables vote for, and finds what is a tie."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from a3_nornir.arrays import Bools, Floats, Ints
from a3_nornir.solver.positions.ballot import KEPT, Ballot, Tally
from a3_nornir.solver.problem import NOWHERE, Problem

_MOST_ROUNDS = 12
_MOST_DEVICES, _MOST_FREE = 2_000, 3_000
_MOST_TRIALS = 40
# Less than one vote: what a device gets for staying, and pays for a missing device's position.
_STAYING, _VACATED = 0.01, 0.1


def assignment(value: Floats) -> tuple[Ints, Ints]:
    """The rows and columns of the greatest sum."""
    if value.size and len(np.unique(best := value.argmax(axis=1))) == len(value):
        return np.arange(len(value)), best
    from scipy.optimize import linear_sum_assignment  # Slow to import, and often not needed.

    rows, columns = linear_sum_assignment(value, maximize=True)
    return rows, columns


def best_assignment(votes: Floats) -> tuple[Ints, Ints]:
    """Without the rows that have no vote."""
    rows, columns = assignment(votes)
    has_votes = votes[rows, columns] > 0
    return rows[has_votes], columns[has_votes]


@dataclass(frozen=True, eq=False)
class Table:
    """Some devices by their own positions and the free ones. A barred position has -1 votes."""

    devices: Ints
    offered: Ints
    votes: Floats
    is_own: Bools

    @classmethod
    def of(cls, problem: Problem, ballot: Ballot, positions: Ints, devices: Ints) -> "Table":
        own = positions[devices][positions[devices] != NOWHERE]
        offered = np.r_[own, np.setdiff1d(np.flatnonzero(problem.design.exists), positions)]
        votes = ballot.votes(positions, devices, offered)
        interest = np.zeros(len(offered))
        np.maximum.at(interest, votes.indices, votes.data)
        interest[: len(own)] = np.inf
        chosen = np.argsort(-interest, kind="stable")[
            : min(len(own) + _MOST_FREE, (interest > 0).sum())
        ]
        offered = offered[chosen]
        table = np.where(problem.may_fill(devices, offered), votes[:, chosen].toarray(), -1)
        return cls(devices, offered, table, positions[devices, None] == offered)

    @property
    def gains(self) -> Floats:
        """What each device alone would gain at each position."""
        own = (self.votes * self.is_own).sum(axis=1, keepdims=True)
        return np.where(self.votes < 0, -np.inf, self.votes - own)


def troubled(problem: Problem, tally: Tally) -> Ints:
    """The movable devices that have a cable to disconnect or lack one, the worst if many."""
    cables = tally.per_device(np.ones(len(tally.votes), np.int64))
    share = (tally.per_device(~tally.is_kept) + tally.lacking / 2) / (cables + 1)
    devices = np.flatnonzero((share > 0) & (problem.fixed == NOWHERE))
    return np.sort(devices[np.argsort(-share[devices], kind="stable")[:_MOST_DEVICES]])


def polish(problem: Problem, ballot: Ballot, positions: Ints) -> tuple[Tally, Table]:
    """Gives the last table too, of the devices that are still troubled."""
    tally = ballot.count(positions)
    for _ in range(_MOST_ROUNDS):
        table = Table.of(problem, ballot, tally.positions, troubled(problem, tally))
        trials = map(ballot.count, _reassignments(problem, tally.positions, table))
        if (better := next((t for t in trials if t.total > tally.total), None)) is None:
            return tally, table
        tally = better
    return tally, Table.of(problem, ballot, tally.positions, troubled(problem, tally))


def _reassignments(problem: Problem, positions: Ints, table: Table) -> Iterator[Ints]:
    """All at once, which misjudges neighbours that both move; then each role; then one device."""
    gains = table.gains
    if not (gains > 0).any():
        return
    value = (
        table.votes + _STAYING * table.is_own - _VACATED * np.isin(table.offered, problem.vacated)
    )
    value = np.where(table.is_own, np.maximum(value, _STAYING), np.maximum(value, 0))
    roles = np.r_[problem.design.role_of, -1][positions[table.devices]]
    keen = np.unique(roles[gains.max(axis=1) > 0])
    for chosen in (np.ones(len(roles), bool), *(roles == role for role in keen)):
        is_open = ~table.is_own[~chosen].any(axis=0)
        rows, columns = best_assignment(value[chosen][:, is_open])
        moved = positions.copy()
        moved[table.devices[chosen]] = NOWHERE
        moved[table.devices[chosen][rows]] = table.offered[is_open][columns]
        if not np.array_equal(moved, positions):
            yield moved
    gains = _with_exchanges(table)
    for at in np.argsort(-gains, axis=None, kind="stable")[: min((gains > 0).sum(), _MOST_TRIALS)]:
        row, column = divmod(at, gains.shape[1])
        yield moved_to(positions, table.devices[row], table.offered[column])


def _with_exchanges(table: Table) -> Floats:
    """The gains, with what a position's occupant would gain by taking the mover's in return."""
    gains = table.gains
    rows, columns = np.nonzero(table.is_own)
    back = np.zeros(gains.shape)
    back[:, columns] = -(table.votes * table.is_own).sum(axis=1)[rows]
    back[np.ix_(rows, columns)] = gains[np.ix_(rows, columns)].T
    return np.where(table.is_own, -np.inf, gains + back)


def moved_to(positions: Ints, device: int, position: int) -> Ints:
    """Its occupant, if it has one, takes the device's position."""
    moved = np.where(positions == position, positions[device], positions)
    moved[device] = position
    return moved


def ties(ballot: Ballot, tally: Tally, table: Table) -> tuple[Ints, Ints]:
    """Placed devices, and positions that they could move to or trade for at no loss."""
    gains = np.where(table.is_own.any(axis=1)[:, None], _with_exchanges(table), -np.inf)
    # Neighbours that trade places keep the cables between them, which the table cannot see.
    ends = ballot.wiring.ends
    ends = ends[np.isin(ends, table.devices[table.is_own.any(axis=1)]).all(axis=1)]
    pairs, cables = np.unique(np.searchsorted(table.devices, ends), axis=0, return_counts=True)
    rows, columns = (
        pairs[:, 0],
        table.is_own[pairs[:, 1]].argmax(axis=1) if len(pairs) else pairs[:, 1],
    )
    near = np.flatnonzero(gains[rows, columns] >= -2 * (KEPT + 3) * cables)
    for at in near[np.argsort(-gains[rows, columns][near], kind="stable")][:_MOST_TRIALS]:
        moved = moved_to(tally.positions, table.devices[rows[at]], table.offered[columns[at]])
        back = pairs[at, 1], table.is_own[rows[at]].argmax()
        gains[rows[at], columns[at]] = gains[back] = ballot.count(moved).total - tally.total
    rows, columns = np.nonzero(gains >= 0)
    return table.devices[rows], table.offered[columns]
