"""Choosing among placements that are the same by the blueprint's symmetry."""

import numpy as np

from a3_nornir.arrays import Bools, Ints, ranks
from a3_nornir.solver.cells import Axis
from a3_nornir.solver.numbering.rack_preferences import groups_as_planned, positions_as_planned
from a3_nornir.solver.prepared import Assignment, PreparedProblem
from a3_nornir.solver.problem import NOWHERE


def order_twins(prepared: PreparedProblem, assignment: Assignment) -> Assignment:
    """Of devices with the same cables, give the earlier ones the cells where they keep most."""
    # Equal rows have equal sums, and unequal rows all but never do.
    marks = np.random.default_rng(0).integers(2**63, size=prepared.size + prepared.cells.role_count)
    rows = (
        prepared.cables @ marks[: prepared.size] + prepared.problem.allowed @ marks[prepared.size :]
    )
    devices = np.flatnonzero(prepared.movable)
    devices = devices[np.argsort(rows[devices], kind="stable")]
    old = assignment.cell[devices]
    is_twin = rows[devices[1:]] == rows[devices[:-1]]
    role, kept = prepared.cells.role[old], assignment.kept[devices]
    if not (is_twin & ((role[1:] != role[:-1]) | (kept[1:] != kept[:-1]))).any():
        return assignment
    cell = assignment.cell.copy()
    cell[devices] = old[np.lexsort((role, -kept, rows[devices]))]
    return min(prepared.measure(cell), assignment, key=lambda found: found.cost)


def canonical_positions(prepared: PreparedProblem, cell: Ints) -> Ints:
    """Positions for an assignment, such that earlier devices get the lower free numbers."""
    cells = prepared.cells
    for axis in cells.axes:
        cell = _renumber(prepared, cell, axis)
    positions = prepared.problem.fixed.astype(np.int64)
    is_free = np.ones(cells.design.size, bool)
    is_free[positions[prepared.is_fixed]] = False
    if prepared.problem.racks is not None:
        devices, planned = positions_as_planned(prepared, cell, ~prepared.is_fixed, is_free)
        positions[devices], is_free[planned] = planned, False
    is_vacated = np.zeros(cells.design.size, bool)
    is_vacated[prepared.vacated] = True
    free = np.flatnonzero(is_free)
    free = free[np.argsort(2 * cells.of_position[free] + is_vacated[free], kind="stable")]
    devices = np.flatnonzero((positions == NOWHERE) & (cell != cells.nowhere))
    first = np.searchsorted(cells.of_position[free], cell[devices])
    positions[devices] = free[first + ranks(cell[devices])]
    return positions


def _renumber(prepared: PreparedProblem, cell: Ints, axis: Axis) -> Ints:
    """Sort the sibling groups that hold no fixed device by their earliest device."""
    group = axis.group[cell]
    inside = np.flatnonzero(group >= 0)
    # Servers come after switches. Devices with no cable are last, so as to push no built pod aside.
    is_passive = prepared.cells.passive[prepared.cells.role[cell[inside]]]
    earliest = np.full(axis.groups, 4 * prepared.size)
    turn = is_passive + 2 * (prepared.degree[inside] == 0)
    np.minimum.at(earliest, group[inside], inside + prepared.size * turn)
    is_pinned = np.zeros(axis.groups, bool)
    is_pinned[group[inside[prepared.is_fixed[inside]]]] = True

    loose = np.flatnonzero(~is_pinned)
    target = np.arange(axis.groups)
    target[loose[np.lexsort((earliest[loose], loose // axis.size))]] = loose
    is_reserved = axis.members(prepared.cells.capacity - prepared.unreserved) > 0
    for siblings in np.unique(np.flatnonzero(is_reserved & ~is_pinned) // axis.size):
        groups = loose[loose // axis.size == siblings]
        groups = groups[np.argsort(earliest[groups], kind="stable")]
        target[groups] = _around_vacated(prepared, cell, axis, groups, is_reserved)
    if prepared.problem.racks is not None:
        target = groups_as_planned(prepared, cell, axis, target, loose)
    return np.where(group >= 0, cell + (target[group] - group) * axis.stride[cell], cell)


def _around_vacated(
    prepared: PreparedProblem, cell: Ints, axis: Axis, groups: Ints, is_reserved: Bools
) -> Ints:
    """Numbers for `groups`, rising as far as that takes the fewest vacated positions."""
    from scipy.optimize import linear_sum_assignment  # Slow to import, and seldom needed.

    numbers = np.sort(groups)
    occupancy = prepared.cells.occupancy(cell)
    used = groups[axis.members(occupancy)[groups] > 0]
    cost = np.outer(np.arange(len(used), 0, -1), np.arange(len(numbers))).astype(np.float64)
    weight = cost.sum() + 1
    reserved = np.flatnonzero(is_reserved[numbers])
    for row, group in enumerate(used):
        own = np.flatnonzero((axis.group == group) & (occupancy > 0))
        there = own + np.outer(numbers[reserved] - group, axis.stride[own])
        taken = np.maximum(occupancy[own] - prepared.unreserved[there], 0).sum(axis=1)
        cost[row, reserved] += weight * taken
    chosen = numbers[linear_sum_assignment(cost)[1]]
    return np.concatenate([chosen, np.setdiff1d(numbers, chosen)])
