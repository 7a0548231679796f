"""Numbering groups and positions so that most devices get a position planned for their rack."""

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, Ints, ranks
from a3_nornir.solver.cells import Axis
from a3_nornir.solver.prepared import PreparedProblem


def _marks(prepared: PreparedProblem, cell: Ints) -> tuple[Ints, Ints]:
    """A number for each pair of role and rack, by device and by position; -1 with no rack."""
    assert prepared.problem.racks is not None
    found, planned = prepared.problem.racks
    roles = prepared.cells.role_count + 1
    return (
        np.where(found < 0, -1, found * roles + prepared.cells.role[cell]),
        np.where(planned < 0, -1, planned * roles + prepared.cells.design.role_of),
    )


def roles_as_planned(prepared: PreparedProblem, cell: Ints) -> int:
    """How many devices have a role that their rack is planned to hold."""
    if prepared.problem.racks is None:
        return 0
    found, planned = _marks(prepared, cell)
    return int(np.isin(found[found >= 0], planned).sum())


def groups_as_planned(
    prepared: PreparedProblem, cell: Ints, axis: Axis, target: Ints, loose: Ints
) -> Ints:
    """`target`, the new number of each group, changed where that puts more devices in place."""
    from scipy.optimize import linear_sum_assignment  # Slow to import, and seldom needed.

    found, planned = _marks(prepared, cell)
    shape = axis.groups, int(np.r_[found, planned, 0].max()) + 1

    def census(group: Ints, marks: Ints) -> sparse.csr_array:
        known = (group >= 0) & (marks >= 0)
        return sparse.csr_array((np.ones(known.sum()), (group[known], marks[known])), shape=shape)

    ours = census(axis.group[cell], found)
    theirs = census(axis.group[prepared.cells.of_position], planned).astype(bool)
    overlap = ours @ theirs.T
    target = target.copy()
    for run in np.unique(loose // axis.size):
        groups = loose[loose // axis.size == run]
        # Wider groups have been renumbered already, so siblings are compared among themselves.
        score = overlap[groups][:, groups].toarray() * (len(groups) + 1)
        if score.any():
            score += target[groups, None] == groups
            target[groups] = groups[linear_sum_assignment(score, maximize=True)[1]]
    return target


def positions_as_planned(
    prepared: PreparedProblem, cell: Ints, waiting: Bools, is_free: Bools
) -> tuple[Ints, Ints]:
    """Devices, and the free positions of their own cells that are planned for their racks."""
    assert prepared.problem.racks is not None
    found, planned = prepared.problem.racks
    devices, offered = (
        np.flatnonzero(waiting & (found >= 0)),
        np.flatnonzero(is_free & (planned >= 0)),
    )
    size = prepared.cells.size
    wanted = found[devices] * size + cell[devices]
    keys = planned[offered] * size + prepared.cells.of_position[offered]
    order = np.argsort(keys, kind="stable")
    at = np.searchsorted(keys[order], wanted) + ranks(wanted)
    fits = at < np.searchsorted(keys[order], wanted, side="right")
    return devices[fits], offered[order[at[fits]]]
