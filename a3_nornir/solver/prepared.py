"""A problem prepared for searching, and the measure of an assignment: a cell for each device."""

import copy
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, Floats, Ints, entry_rows, row_entries
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.solver.cells import Cells
from a3_nornir.solver.problem import NOWHERE, Cost, Problem

# A switch in a server's empty position lacks few cables, and would else look at home there.
OVERFILL_CHARGE = 2
# Past these numbers of entries, tidying a matrix first makes its product faster.
_WORTH_SUMMING, _WORTH_FILTERING = 2_000, 50_000


@dataclass(frozen=True, eq=False)
class Assignment:
    """A cell for each device, and how well the cables fit.

    Attributes:
        pair_kept: The cables kept between each of the fabric's pairs.
        kept: Each device's kept cables.
        missing: The cables that each device lacks to devices that are present.
        trouble: Each device's cables to disconnect, and half of those that it lacks.
    """

    cell: Ints
    pair_kept: Ints
    kept: Ints
    missing: Ints
    trouble: Floats
    cost: Cost


class PreparedProblem:
    """The cables that some placement could keep, and the constraints, in terms of cells.

    Attributes:
        cables: Cable counts without loops, and cut off at the most that any rule allows.
        first, second, count: The same, as a list of pairs.
        hopeless: How many cables that leaves out.
        start: The assignment with only the fixed devices placed.
        movable: Devices for the search to place. Those with no cable are placed afterwards.
        unreserved: How many of each cell's positions are not vacated.
        overfills: Devices by roles: the role is passive, and the device has too many cables for it.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        assert isinstance(problem.design, RuleDesign)
        self.cells = cells = Cells(problem.design)
        self.size = len(problem.fixed)

        self.cables = cables = sparse.csr_array(problem.cables, dtype=np.int64, copy=True)
        cables.sum_duplicates()
        total = int(cables.sum() + cables.diagonal().sum()) // 2
        is_cabled = cables.sum(axis=1) > 0
        cables.data[entry_rows(cables) == cables.indices] = 0
        np.minimum(cables.data, cells.links.data.max(initial=0), out=cables.data)
        cables.eliminate_zeros()
        rows = entry_rows(cables)
        upper = rows < cables.indices
        self.first: Ints = rows[upper]
        self.second: Ints = cables.indices[upper].astype(np.int64)
        self.count: Ints = cables.data[upper]
        self.total = total
        self.hopeless = total - int(self.count.sum())
        self.degree: Ints = self.per_device(self.count)
        self.neighbours: Ints = np.diff(cables.indptr).astype(np.int64)

        self.is_fixed: Bools = problem.fixed != NOWHERE
        self.start: Ints = np.where(self.is_fixed, cells.of_position[problem.fixed], cells.nowhere)
        self.allowed: Bools = np.column_stack([problem.allowed, np.ones(self.size, bool)])
        self.movable: Bools = ~self.is_fixed & is_cabled & problem.allowed.any(axis=1)
        self.vacated: Ints = np.setdiff1d(problem.vacated, problem.fixed).astype(np.int64)
        self.unreserved: Ints = cells.capacity - cells.occupancy(cells.of_position[self.vacated])

        # A bundle of n cables keeps min(n, links), so each bundle size has its own table.
        sizes = np.flatnonzero(np.bincount(self.count, minlength=2))
        self._table_start = np.searchsorted(sizes, cables.data) * cells.size
        tables = [cells.links.minimum(size) for size in sizes.tolist() or [1]]
        self._keeps = sparse.csr_array(sparse.vstack(tables, format="csr"), dtype=np.float64)
        is_active = ~cells.passive[cells.role]
        self._active = is_active.astype(np.int64)
        self._active_links = cells.links @ (cells.capacity * is_active)
        most = np.where(cells.passive, np.r_[cells.role_degree, 0], total)
        self.overfills: Bools = (self.degree[:, None] > most) & self.movable[:, None]

    def overfilling(self, cell: Ints) -> Bools:
        """The devices that have too many cables for the passive role of their cell."""
        return self.overfills[np.arange(self.size), self.cells.role[cell]]

    def freeing(self, cell: Ints, devices: Bools) -> Self:
        """The same fabric, with all but `devices` settled in `cell`."""
        part = copy.copy(self)
        part.start, part.movable = np.where(devices, self.cells.nowhere, cell), devices
        return part

    def per_device(self, amounts: Ints) -> Ints:
        """For an amount on each pair, each device's sum."""
        sums = np.bincount(self.first, amounts, self.size)
        return (sums + np.bincount(self.second, amounts, self.size)).astype(np.int64)

    def keeps(self, devices: Ints, cell: Ints, only: Bools | None = None) -> sparse.csr_array:
        """Devices by cells: the cables that each would keep there, if no other device moved.

        `only` names the cells of interest.
        """
        entries, bounds = row_entries(self.cables, devices)
        columns = self._table_start[entries] + cell[self.cables.indices[entries]]
        data, table = np.ones(len(entries)), self._keeps
        heard = sparse.csr_array((data, columns, bounds), shape=(len(devices), table.shape[0]))
        if len(entries) > _WORTH_SUMMING:
            heard.sum_duplicates()
        if only is not None and len(entries) > _WORTH_FILTERING:
            table = table.copy()
            table.data *= only[table.indices]
            table.eliminate_zeros()
        return heard @ table

    def measure(self, cell: Ints) -> Assignment:
        cells = self.cells
        links = cells.links_between(cell[self.first], cell[self.second])
        pair_kept = np.minimum(self.count, links)
        kept = self.per_device(pair_kept)
        occupancy = cells.occupancy(cell)
        missing = (cells.links @ occupancy - cells.links.diagonal())[cell] - kept
        is_unfinished = cells.links @ (occupancy * self._active) < self._active_links
        cost = Cost(
            disconnected=self.total - int(pair_kept.sum()),
            unplaced=int((self.movable & (cell == cells.nowhere)).sum()),
            vacated=int(np.maximum(occupancy - self.unreserved, 0).sum()),
            missing=int(missing.sum() // 2 + OVERFILL_CHARGE * self.overfilling(cell).sum()),
            absent=int((cells.capacity - occupancy) @ ~cells.may_stay_empty[cells.role]),
            passive=int((self.degree + 1) @ cells.passive[cells.role[cell]]),
            unfinished=int(occupancy @ is_unfinished),
        )
        return Assignment(cell, pair_kept, kept, missing, self.degree - kept + missing / 2, cost)
