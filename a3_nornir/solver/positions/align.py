"""Renumbers groups, and the positions within each cell, as the marks on the devices say.

That is one of the blocks' own symmetries, so the same devices stay joined.
"""

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, Floats, Ints, distinct_rows, ranks
from a3_nornir.solver.cells import Axis, Cells
from a3_nornir.solver.positions.marks import Marks
from a3_nornir.solver.positions.polish import assignment
from a3_nornir.solver.problem import NOWHERE, Problem

# A name that fits only some positions outweighs any ports.
_NAMED = 1_000
_MOST_IN_A_TABLE = 5_000


class Alignment:
    """Where the marks say nothing, the order that was given stays.

    Attributes:
        is_tied: Devices whose marks would fit another position as well, though the two differ.
    """

    def __init__(
        self,
        problem: Problem,
        cells: Cells,
        positions: Ints,
        marks: Marks,
        kinds: Ints | None = None,
    ) -> None:
        """Without the `kinds` of position, all that may change is which positions stay empty."""
        self._problem, self._cells, self._keeps_order = problem, cells, kinds is None
        ours, theirs = marks
        self._kind = theirs @ np.random.default_rng(0).integers(2**40, size=theirs.shape[1])
        self._kind += 0 if kinds is None else kinds >> 24
        if problem.named is not None:
            ours = sparse.hstack([ours, _NAMED * problem.named], format="csr")
            theirs = sparse.hstack([theirs, sparse.eye_array(cells.design.size)], format="csr")
        self._ours, self._theirs = ours.tocoo(), theirs.tocoo()
        self.is_tied = np.zeros(len(positions), bool)
        self._is_fixed = problem.fixed != NOWHERE
        cell = np.r_[cells.of_position, cells.nowhere][positions]
        for axis in cells.axes:
            cell = self._renumber(cell, axis)
        self.positions = self._within_cells(cell, positions)

    def _renumber(self, cell: Ints, axis: Axis) -> Ints:
        group, planned = axis.group[cell], axis.group[self._cells.of_position]
        ours, theirs = (
            _census(marks, owner, axis.groups)
            for marks, owner in ((self._ours, group), (self._theirs, planned))
        )
        theirs = theirs.astype(bool)
        kinds = np.zeros(axis.groups + 1, np.int64)
        present = np.column_stack([planned, self._kind])[self._cells.design.exists]
        np.add.at(kinds, *present[distinct_rows(present)[0]].T)
        is_free = ~np.isin(np.arange(axis.groups), group[self._is_fixed])
        is_used = np.isin(np.arange(axis.groups), group)
        target, is_tied = np.arange(axis.groups), np.zeros(axis.groups + 1, bool)
        for siblings in np.arange(axis.groups).reshape(-1, axis.size):
            offered = siblings[is_free[siblings]]
            groups = offered[is_used[offered]]
            if len(groups) and 1 < len(offered) <= _MOST_IN_A_TABLE:
                score = (ours[groups] @ theirs[offered].T).toarray()
                chosen, is_tied[groups] = self._choose(
                    score, np.flatnonzero(is_used[offered]), kinds[offered]
                )
                target[groups] = offered[chosen]
        self.is_tied |= is_tied[group]
        return np.where(group >= 0, cell + (target[group] - group) * axis.stride[cell], cell)

    def _within_cells(self, cell: Ints, given: Ints) -> Ints:
        cells, design = self._cells, self._cells.design
        positions = self._problem.fixed.copy()
        devices = np.flatnonzero(~self._is_fixed & (given != NOWHERE))
        devices = devices[np.lexsort((given[devices], cell[devices]))]
        free = np.setdiff1d(np.flatnonzero(design.exists), positions)
        free = free[np.argsort(cells.of_position[free], kind="stable")]
        turn = ranks(cells.of_position)[given[devices]]
        ours, theirs = self._ours.tocsr()[devices], self._theirs.tocsr()[free]
        starts, stops = (
            np.searchsorted(cells.of_position[free], cell[devices], side)
            for side in ("left", "right")
        )
        # Each keeps its turn in the cell, unless marks or exceptions give a reason to choose.
        by_cell = np.argsort(cells.of_position, kind="stable")
        positions[devices] = by_cell[
            np.searchsorted(cells.of_position[by_cell], cell[devices]) + turn
        ]
        for own in np.split(np.arange(len(devices)), np.flatnonzero(np.diff(cell[devices])) + 1):
            if not len(own):
                continue
            rows, columns = slice(own[0], own[-1] + 1), slice(starts[own[0]], stops[own[0]])
            offered, now = free[columns], positions[devices[rows]]
            is_marked = theirs.indptr[columns.stop] > theirs.indptr[columns.start]
            has_choice = is_marked and 1 < len(offered) <= _MOST_IN_A_TABLE
            if not has_choice and design.exists[now].all():
                continue
            score = (ours[rows] @ theirs[columns].T).toarray()
            chosen, is_tied = self._choose(
                score, np.searchsorted(offered, now), self._kind[offered]
            )
            self.is_tied[devices[rows]] |= is_tied
            positions[devices[rows]] = np.r_[offered, NOWHERE][chosen]
        return positions

    def _choose(self, score: Floats, now: Ints, kinds: Ints) -> tuple[Ints, Bools]:
        """A column for each row, or -1 if there are too few, and the rows with an equal choice."""
        # Squared distances keep the given order wherever the scores are equal.
        distance = (now[:, None] - np.arange(score.shape[1])) ** 2.0
        rows, columns = assignment(score - distance / (2 * distance.max(initial=1) * len(score)))
        chosen = np.full(len(score), -1)
        chosen[rows] = columns
        is_tied = np.zeros(len(score), bool)
        if self._keeps_order:
            return (chosen if (np.diff(chosen) > 0).all() else now), is_tied
        gains = score[rows] - score[rows, columns][:, None]
        gains[:, columns] += gains[:, columns].T
        is_tied[rows] = ((gains >= 0) & (kinds[columns][:, None] != kinds)).any(axis=1)
        return chosen, is_tied


def _census(marks: sparse.coo_array, group: Ints, groups: int) -> sparse.csr_array:
    inside = group[marks.row] >= 0
    entries = 1.0 * marks.data[inside], (group[marks.row[inside]], marks.col[inside])
    return sparse.csr_array(entries, shape=(groups, marks.shape[1]))
