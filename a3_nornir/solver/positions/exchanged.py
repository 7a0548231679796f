"""Devices that are racked in each other's places, though their names say where each belongs."""

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.comparison import Comparison
from a3_nornir.solver.positions.ballot import KEPT, Ballot
from a3_nornir.solver.problem import NOWHERE


def exchanged(wiring: Comparison, positions: Ints, may_move: Bools) -> Ints:
    """Rows of two devices, each with several cables, that are plainly cabled as the other."""
    ballot = Ballot(wiring, len(positions))
    tally = ballot.count(positions)
    kept, misfits = tally.per_device(tally.is_kept), tally.per_device(~tally.is_kept)
    devices = np.flatnonzero(
        may_move & (positions != NOWHERE) & (misfits > 0) & (kept + misfits > 1)
    )
    if len(devices) < 2:
        return np.zeros((0, 2), np.int64)
    votes = ballot.votes(positions, devices, positions[devices])
    rows = np.arange(len(devices))
    best = np.asarray(votes.argmax(axis=1))
    is_mutual = (best[best] == rows) & (rows < best) & (votes[rows, best] > KEPT)
    pairs = np.column_stack([devices[is_mutual], devices[best[is_mutual]]])
    moved = positions.copy()
    moved[pairs] = positions[pairs[:, ::-1]]
    after = ballot.count(moved)
    there = after.per_device(after.is_kept)
    is_plain = (there > kept) & (4 * there > 3 * (kept + misfits))
    return np.asarray(pairs[is_plain[pairs].all(axis=1)])
