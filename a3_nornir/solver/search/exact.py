"""Branch and bound, for the few devices of a small fabric or the few new ones of a large one."""

import numpy as np

from a3_nornir.arrays import Floats, Ints
from a3_nornir.solver.prepared import PreparedProblem

_MOST_DEVICES = 100
_MOST_DOUBT = 170
_MOST_CELLS = 400
_MOST_TIES = 24
_BARRED = 1e9


def is_affordable(prepared: PreparedProblem, unexplained: int) -> bool:
    """The search grows with the devices, and faster with the faults that no bound explains."""
    is_small = prepared.movable.sum() <= _MOST_DEVICES and has_few_free_cells(
        prepared, prepared.start
    )
    branching = int((prepared.movable & (prepared.neighbours > 1)).sum())
    return bool(is_small and branching * max(unexplained, 1) <= _MOST_DOUBT)


def has_few_free_cells(prepared: PreparedProblem, cell: Ints) -> bool:
    """The search's tables are dense in the cells that have room."""
    return int((prepared.cells.occupancy(cell) < prepared.cells.capacity).sum()) <= _MOST_CELLS


class ExactSearch:
    """Tries every assignment that is not ruled out by a bound, within a budget of steps.

    Attributes:
        found: The assignments that the last search found.
    """

    def __init__(self, prepared: PreparedProblem) -> None:
        self.prepared, cells = prepared, prepared.cells
        self.devices = devices = np.flatnonzero(prepared.movable)
        occupancy = cells.occupancy(prepared.start)
        self.offered = offered = np.r_[np.flatnonzero(occupancy < cells.capacity), cells.nowhere]
        self.links = cells.links[offered][:, offered].toarray().astype(np.float64)
        self.cables = prepared.cables[devices][:, devices].toarray().astype(np.float64)
        self.room = (cells.capacity - occupancy)[offered]
        self.room[-1] = len(devices)
        self.members = [np.append(axis.members(occupancy), 1) for axis in cells.axes]
        self.groups = [axis.group[offered] for axis in cells.axes]
        self.column_of = np.full(len(devices), -1)
        role = cells.role[offered]
        self.degree = self.cables.sum(axis=1)
        self._closed_by_state: dict[bytes, Floats] = {}

        to_settled = prepared.degree[devices] - self.degree
        self.disconnects = (
            to_settled[:, None] - prepared.keeps(devices, prepared.start)[:, offered].toarray()
        )
        self.disconnects[~prepared.allowed[devices][:, role]] = _BARRED
        undecided = to_settled.sum() + self.cables.sum() // 2
        self.certain = int(prepared.measure(prepared.start).cost.disconnected - undecided)
        self.found: list[Ints] = []

    def below(self, known: int, steps: int) -> bool:
        """Look for the best that disconnects fewer than `known`. Says if the search ended."""
        self.found, self.steps, self.wants_ties = [], steps, False
        # A low limit prunes hard, so a far better assignment is found before the steps run out.
        excess = 1
        while True:
            self.limit = limit = min(self.certain + excess, known)
            if not self._branch(self.disconnects, self.certain):
                return False
            if self.found or limit == known:
                return True
            excess *= 2

    def all_ties(self, least: int, steps: int) -> bool:
        """Look for all assignments that disconnect `least`. Says if the search ended."""
        self.found, self.steps, self.wants_ties, self.limit = [], steps, True, least + 1
        return self._branch(self.disconnects, self.certain)

    def _record(self, disconnected: int) -> bool:
        cell = self.prepared.start.copy()
        cell[self.devices] = self.offered[self.column_of]
        if self.wants_ties:
            self.found.append(cell)
        else:
            self.found, self.limit = [cell], disconnected
        return len(self.found) < _MOST_TIES

    def _branch(self, disconnects: Floats, disconnected: float) -> bool:
        """`disconnects`: what each waiting device loses in each cell, of cables to placed ones."""
        waiting = np.flatnonzero(self.column_of < 0)
        if not len(waiting):
            return self._record(int(disconnected))
        self.steps -= 1
        if self.steps < 0:
            return False
        is_waiting = self.column_of < 0
        pending = self.cables @ is_waiting
        free = self.links @ self.room
        if disconnected + np.maximum(pending - free[self.column_of], 0) @ ~is_waiting >= self.limit:
            return True
        # Cables to waiting devices beyond a cell's free links are lost too. Each has two ends.
        costs = (
            disconnects[waiting]
            + 0.5 * np.maximum(pending[waiting, None] - free, 0)
            + self._closed()
        )
        least = costs.min(axis=1)
        bound = disconnected + least.sum()
        if bound > self.limit - 1:
            return True
        bounds = costs + (bound - least)[:, None]
        options = (bounds <= self.limit - 1).sum(axis=1)
        urgency = (4 * self.degree - 3 * pending)[waiting] + 1e6 * (options < 2) - 0.5 * options
        row = urgency.argmax()
        device = waiting[row]
        for column in bounds[row].argsort(kind="stable").tolist():
            if bounds[row, column] > self.limit - 1:
                break
            added = np.maximum(self.cables[device, :, None] - self.links[column], 0)
            self._occupy(device, column, 1)
            has_ended = self._branch(
                disconnects + added, disconnected + disconnects[device, column]
            )
            self._occupy(device, column, -1)
            if not has_ended:
                return False
        return True

    def _closed(self) -> Floats:
        """Bars full cells, and all empty sibling groups but the first, which are its equals."""
        key = (self.room > 0).tobytes() + b"".join((m > 0).tobytes() for m in self.members)
        if key not in self._closed_by_state:
            is_open = self.room > 0
            for axis, members in zip(self.prepared.cells.axes, self.members, strict=True):
                is_open &= axis.is_offered(members[:-1])[self.offered]
            self._closed_by_state[key] = np.where(is_open, 0, _BARRED)
        return self._closed_by_state[key]

    def _occupy(self, device: int, column: int, change: int) -> None:
        self.column_of[device] = column if change > 0 else -1
        self.room[column] -= change
        for members, group in zip(self.members, self.groups, strict=True):
            members[group[column]] += change
