"""Which argument, if any, holds for an assignment, and the bound that counting gives."""

from functools import cached_property

import numpy as np

from a3_nornir.model import Code
from a3_nornir.solver.prepared import Assignment, PreparedProblem
from a3_nornir.solver.proofs.detours import has_too_few_detours


class Bounds:
    def __init__(self, prepared: PreparedProblem) -> None:
        self.prepared = prepared

    def proof(self, assignment: Assignment) -> Code | None:
        if assignment.cost.disconnected == 0:
            return Code.NOTHING_TO_DISCONNECT
        if (
            not self.prepared.movable.any()
            and self.prepared.is_fixed[self.prepared.degree > 0].all()
        ):
            return Code.ALL_HELD
        if assignment.cost.disconnected == self.least_disconnected:
            return Code.COUNTED
        return Code.DETOURS if has_too_few_detours(self.prepared, assignment) else None

    @cached_property
    def least_disconnected(self) -> int:
        """The cables that are wrong wherever the movable devices go."""
        prepared, cells = self.prepared, self.prepared.cells
        first, second = prepared.first, prepared.second
        settled = np.flatnonzero(~prepared.movable[first] & ~prepared.movable[second])
        links = cells.links_between(prepared.start[first[settled]], prepared.start[second[settled]])
        count = prepared.count.copy()
        count[settled] = np.minimum(count[settled], links)

        ports = (prepared.problem.allowed * cells.role_degree).max(axis=1)
        ports = np.where(
            prepared.movable, ports, np.r_[cells.role_degree, 0][cells.role[prepared.start]]
        )
        surplus = np.maximum(prepared.per_device(count) - ports, 0)
        # One disconnection eases two devices only if the cable joins two that have a surplus.
        shared = np.minimum(count, np.minimum(surplus[first], surplus[second])).sum()
        needed = max(surplus.sum() - shared, (surplus.sum() + 1) // 2, surplus.max(initial=0))
        return prepared.total - int(count.sum()) + int(needed)
