"""A first placement from votes alone, in waves from the devices whose places are known."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from a3_nornir.arrays import Bools, Floats, Ints
from a3_nornir.solver.positions.ballot import KEPT, Ballot, Tally
from a3_nornir.solver.positions.polish import best_assignment, troubled
from a3_nornir.solver.problem import NOWHERE, Problem

# The weight of a cable's port names alone, which count before its far end is placed.
_HINT = KEPT / 3
# With ports, a guess or two settles a fabric. Many mean that this is the wrong method for it.
_MOST_GUESSES = 50
_MOST_LOOKALIKES = 6


def spread(problem: Problem, ballot: Ballot) -> tuple[Ints, Bools]:
    """The positions, the clearest first, and which of them rest on a guess."""
    positions, ends = problem.fixed.copy(), ballot.wiring.ends
    devices = np.intersect1d(np.flatnonzero(positions == NOWHERE), ends)
    free = np.setdiff1d(np.flatnonzero(problem.design.exists), positions)
    is_guessed, guesses = np.zeros(len(positions), bool), 0
    hints, may = _HINT * ballot.hints(devices, free), problem.may_fill(devices, free)
    while may.any():
        votes = ballot.votes(positions, devices, free).toarray() * may
        score = votes + hints * may
        rows, columns = _clear_winners(score)
        is_open = np.isin(devices, ends[(positions[ends] == NOWHERE).all(axis=1)])
        if not len(rows):
            # No more votes will come for a device whose neighbours are all placed.
            rows, columns = best_assignment(votes * ~is_open[:, None])
        if not len(rows):
            if not may[is_open].any() or (guesses := guesses + 1) > _MOST_GUESSES:
                break
            best = np.where(is_open[:, None] & may, score, -1).argmax()
            rows, columns = np.divmod(np.array([best]), len(free))
        positions[devices[rows]], is_guessed[devices[rows]] = free[columns], guesses > 0
        devices, free = np.delete(devices, rows), np.delete(free, columns)
        hints = np.delete(np.delete(hints, rows, axis=0), columns, axis=1)
        may = np.delete(np.delete(may, rows, axis=0), columns, axis=1)
    return positions, is_guessed


def from_lookalikes(problem: Problem, ballot: Ballot, tally: Tally) -> Iterator[tuple[Ints, Bools]]:
    """Spreads anew from each badly fitting device whose ports suit another position as well.

    One wrong cable can start the waves in the wrong half of a nearly symmetric fabric, and no
    move of one device leads out of that.
    """
    devices = troubled(problem, tally)
    free = np.setdiff1d(np.flatnonzero(problem.design.exists), problem.fixed)
    hints = ballot.hints(devices, free) * problem.may_fill(devices, free)
    is_own = tally.positions[devices, None] == free
    gains = hints - (hints * is_own).sum(axis=1, keepdims=True)
    rows, columns = np.nonzero((gains >= 0) & (hints > 0) & ~is_own)
    best = np.lexsort((-hints[rows, columns], -gains[rows, columns]))[:_MOST_LOOKALIKES]
    for device, position in zip(devices[rows[best]], free[columns[best]], strict=True):
        fixed = problem.fixed.copy()
        fixed[device] = position
        positions, is_guessed = spread(replace(problem, fixed=fixed), ballot)
        yield positions, is_guessed | (positions != tally.positions)


def _clear_winners(score: Floats) -> tuple[Ints, Ints]:
    """Devices and positions that are each other's only best, by half of the widest lead or more."""
    rows, columns = np.arange(len(score)), score.argmax(axis=1)
    best, rivals = score[rows, columns], score.copy()
    rivals[rows, columns] = 0
    lead = best - np.maximum(rivals.max(axis=1), rivals.max(axis=0)[columns])
    # Others may have the same best position, and are then not among the rivals.
    order = np.lexsort((-best, columns))
    for first, second in (order[:-1], order[1:]), (order[1:], order[:-1]):
        is_shared = columns[first] == columns[second]
        lead[first[is_shared]] = np.minimum(lead[first], best[first] - best[second])[is_shared]
    is_clear = (lead > 0) & (2 * lead >= lead.max())
    return rows[is_clear], columns[is_clear]
