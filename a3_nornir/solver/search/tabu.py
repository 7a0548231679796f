"""Tabu search over single moves and exchanges, among a bounded number of devices."""

import numpy as np

from a3_nornir.arrays import Floats, Ints, entry_rows, ranks
from a3_nornir.solver.prepared import OVERFILL_CHARGE, Assignment, PreparedProblem

MOST_DEVICES = 160
_MOST_ROWS = 48
_FREE_CELLS_EACH = 4
_BANNED_STEPS = 4, 12
# Chance scales each device's trouble by this to 1, so that searches differ in whom they take.
_LEAST_LUCK = 0.7

# `Cost` as one number, near enough for single steps. Results are measured exactly.
_KEPT, _PLACED, _VACATED, _LINK, _SPARE, _PASSIVE = 1e9, 1e7, 1e5, 10.0, 2.0, 1 / 32
_BARRED = -1e15


class Table:
    """Some devices, the cells that they could take, and what each would keep in each.

    Attributes:
        offered: The cells. `column_of` and all columns are indexes into it.
        kept: Devices by cells: the cables kept there if no other device moved.
        load: The cables that a newcomer to each cell should have to present devices.
    """

    def __init__(self, prepared: PreparedProblem, cell: Ints, devices: Ints) -> None:
        cells = prepared.cells
        occupancy = cells.occupancy(cell)
        load = cells.links @ occupancy
        keeps = prepared.keeps(devices, cell)
        is_free = occupancy < cells.capacity
        free = np.flatnonzero(is_free)
        if len(free) > MOST_DEVICES:
            wanted = np.flatnonzero(is_free[keeps.indices])
            wanted = wanted[np.lexsort((load[keeps.indices[wanted]], -keeps.data[wanted]))]
            wanted = wanted[ranks(entry_rows(keeps)[wanted]) < _FREE_CELLS_EACH]
            free = free[np.argsort(load[free], kind="stable")]
            free = np.r_[keeps.indices[wanted], free[ranks(cells.role[free]) < _FREE_CELLS_EACH]]
        self.offered = offered = np.unique(np.r_[cell[devices], free, cells.nowhere])
        self.column_of: Ints = np.searchsorted(offered, cell[devices])
        self.kept: Floats = keeps[:, offered].toarray()
        self.links: Floats = cells.links[offered][:, offered].toarray().astype(np.float64)
        self.cables: Floats = prepared.cables[devices][:, devices].toarray().astype(np.float64)
        self.load: Floats = load[offered].astype(np.float64)
        self.degree = prepared.degree[devices]
        self.room = (cells.capacity - occupancy)[offered]
        self.unreserved = (prepared.unreserved - occupancy)[offered]
        self.room[-1] = self.unreserved[-1] = prepared.size
        role = cells.role[offered]
        score = _PLACED - _LINK * OVERFILL_CHARGE * prepared.overfills[devices][:, role]
        score -= _SPARE * cells.may_stay_empty[role]
        score -= _PASSIVE * np.outer(self.degree + 1, cells.passive[role])
        score[:, -1] = 0
        self.score = np.where(prepared.allowed[devices][:, role], score, _BARRED)

    def troubled(self) -> Ints:
        """The devices with a cable to disconnect or to add, or on a vacated position."""
        column_of = self.column_of
        kept = self.kept[np.arange(len(column_of)), column_of]
        wanted = np.maximum(self.degree, (self.load - self.links.diagonal())[column_of])
        return np.flatnonzero((kept < wanted) | (self.unreserved[column_of] < 0))

    def gains(self, rows: Ints) -> tuple[Floats, Floats]:
        """What some devices gain by moving to each cell, and by exchanging with each device."""
        column_of, links = self.column_of, self.links
        value = _KEPT * self.kept + self.score + _LINK * (links[column_of] - self.load)
        value -= value[np.arange(len(column_of)), column_of][:, None]
        own = column_of[rows]
        entering = np.where(self.room > 0, -_VACATED * (self.unreserved <= 0), _BARRED)
        moves = value[rows] + entering + _VACATED * (self.unreserved[own] < 0)[:, None]
        moves[np.arange(len(rows)), own] = _BARRED

        # Each value assumed that the other device stays, so the pair's own links are put right.
        cables, inner = self.cables[rows], links.diagonal()[column_of]
        across = links[own][:, column_of]
        kept = 2 * np.minimum(cables, across) - np.minimum(cables, inner)
        kept -= np.minimum(cables, inner[rows, None])
        swaps = value[rows][:, column_of] + value[:, own].T + _KEPT * kept
        swaps -= _LINK * (2 * across - inner - inner[rows, None])
        swaps[own[:, None] == column_of] = _BARRED
        return moves, swaps

    def move(self, device: int, target: int) -> None:
        source = self.column_of[device]
        near = np.flatnonzero(self.cables[device])
        cables = self.cables[device, near, None]
        self.kept[near] += np.minimum(cables, self.links[target])
        self.kept[near] -= np.minimum(cables, self.links[source])
        self.load += self.links[target] - self.links[source]
        for spare in (self.room, self.unreserved):
            spare[source] += 1
            spare[target] -= 1
        self.column_of[device] = target


def worst_fitting(
    prepared: PreparedProblem, assignment: Assignment, random: np.random.Generator
) -> Ints:
    """All movable devices of a small fabric; of a large one, those that fit worst."""
    devices = np.flatnonzero(prepared.movable)
    if len(devices) <= MOST_DEVICES:
        return devices
    is_vacated = prepared.cells.occupancy(assignment.cell) > prepared.unreserved
    trouble = assignment.trouble + is_vacated[assignment.cell]
    devices = devices[trouble[devices] > 0]
    share = (
        trouble[devices]
        / (prepared.degree[devices] + 2)
        * random.uniform(_LEAST_LUCK, 1, len(devices))
    )
    return devices[np.argsort(-share)[:MOST_DEVICES]]


def exchange(
    prepared: PreparedProblem, assignment: Assignment, patience: int, random: np.random.Generator
) -> Assignment:
    """The best assignment met before `patience` steps in a row bring no improvement."""
    if assignment.cost.work == (prepared.hopeless, 0, 0, 0):
        return assignment
    devices = worst_fitting(prepared, assignment, random)
    if not len(devices):
        return assignment
    table = Table(prepared, assignment.cell, devices)
    banned_until = np.zeros(table.kept.shape, np.int64)
    best, behind, step, last_gain = table.column_of.copy(), 0.0, 0, 0
    while step - last_gain <= patience and len(rows := table.troubled()):
        step += 1
        if len(rows) > _MOST_ROWS:
            rows = random.permutation(rows)[:_MOST_ROWS]
        gains = np.hstack(table.gains(rows))
        is_banned = banned_until > step
        no_swap = is_banned[rows][:, table.column_of] | is_banned[:, table.column_of[rows]].T
        gains[np.hstack([is_banned[rows], no_swap]) & (gains <= behind)] = _BARRED
        ties = np.flatnonzero(gains == gains.max())
        row, column = divmod(int(ties[random.integers(len(ties))]), gains.shape[1])
        if gains[row, column] < _BARRED / 2:
            break
        behind -= gains[row, column]
        device, other = int(rows[row]), column - len(table.offered)
        steps = [(device, column)]
        if other >= 0:
            steps = [(device, table.column_of[other]), (other, table.column_of[device])]
        for mover, target in steps:
            banned_until[mover, table.column_of[mover]] = step + random.integers(*_BANNED_STEPS)
            table.move(mover, target)
        if behind < 0:
            best, behind, last_gain = table.column_of.copy(), 0.0, step
    if not last_gain:
        return assignment
    cell = assignment.cell.copy()
    cell[devices] = table.offered[best]
    return min(assignment, prepared.measure(cell), key=lambda found: found.cost)
