"""Whether renumbering some held devices would save recabling. A person decides."""

from dataclasses import replace

import numpy as np

from a3_nornir.arrays import Bools
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.solver import NOWHERE, Problem, SolverResult, solve
from a3_nornir.solver.cells import Cells


def best_release(problem: Problem, result: SolverResult, may_release: Bools) -> tuple[Bools, int]:
    """The devices to release, and how many fewer cables would then be disconnected."""
    nothing = np.zeros_like(may_release), 0
    if not result.disconnected or not may_release.any():
        return nothing
    design, degree, misfits = problem.design, problem.cables.sum(axis=1), result.misfits
    # A device that keeps most of its cables is better off where it is. Servers follow a switch.
    is_suspect = may_release & (misfits > 0) & (3 * misfits >= degree)
    is_suspect |= may_release & (degree > 0) & (problem.cables @ is_suspect.astype(int) == degree)
    best = nothing
    while is_suspect.any():
        freed = solve(replace(problem, fixed=np.where(is_suspect, NOWHERE, problem.fixed)))
        if freed.disconnected >= result.disconnected - best[1] + bool(best[1]):
            break
        best = is_suspect, result.disconnected - freed.disconnected
        # Hold again those that fit their own position as well, and see if the saving stays.
        cell = np.arange(design.size + 1)
        if isinstance(design, RuleDesign) and not design.is_detailed:
            cell[:-1] = Cells(design).of_position
        moved = is_suspect & (cell[problem.fixed] != cell[freed.positions])
        if moved.sum() == is_suspect.sum():
            break
        is_suspect = moved
    return best
