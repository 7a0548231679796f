"""Keeps switches out of the many empty positions of a passive role whose devices are not heard."""

from dataclasses import replace

import numpy as np

from a3_nornir.arrays import Bools
from a3_nornir.solver.prepared import Assignment, PreparedProblem
from a3_nornir.solver.problem import Problem
from a3_nornir.solver.search.growth import fill


def without_false_servers(
    prepared: PreparedProblem, assignment: Assignment
) -> tuple[Problem, int] | None:
    """Where a switch is missing and most servers look like switches, a problem that bars those.

    Also gives the cables that they keep as servers, which is the most that barring them can cost.
    """
    is_server = prepared.cells.passive[prepared.cells.role[assignment.cell]] & (assignment.kept > 0)
    is_false = is_server & prepared.overfilling(assignment.cell)
    if not assignment.cost.absent or not is_false.any() or 2 * is_false.sum() < is_server.sum():
        return None
    is_barred = prepared.overfills[:, :-1] & _may_be_switch(prepared)[:, None]
    problem = replace(prepared.problem, allowed=prepared.problem.allowed & ~is_barred)
    return problem, int(assignment.kept[is_false].sum())


def without_spare_switches(prepared: PreparedProblem, assignment: Assignment) -> Assignment:
    """Where no server is heard, room for one is no reason to take a switch for one."""
    cells = prepared.cells
    role = cells.role[assignment.cell]
    is_unheard = np.bincount(role, assignment.kept) == 0
    is_spare = is_unheard[role] & prepared.overfilling(assignment.cell) & _may_be_switch(prepared)
    if not is_spare.any():
        return assignment
    cell = fill(prepared, np.where(is_spare, cells.nowhere, assignment.cell), is_spare)
    return prepared.measure(
        np.where(is_spare & cells.passive[cells.role[cell]], cells.nowhere, cell)
    )


def _may_be_switch(prepared: PreparedProblem) -> Bools:
    return np.asarray(prepared.problem.allowed @ ~prepared.cells.passive[:-1])
