"""Growing an assignment outwards from the devices that are placed, the surest first."""

import numpy as np

from a3_nornir.arrays import Bools, Floats, Ints, entry_rows, ranks, row_entries, run_maxima
from a3_nornir.solver.prepared import PreparedProblem

# Evidence is counted in kept cables.
_MISSING, _SURPLUS, _VACATED = 0.35, 0.5, 0.2
_MISSING_LEVELS_OFF = 0.25
_SURE = 0.9
# Beside its margin, what puts a device first: its score up to a cap, its role's fit, and chance.
_FOR_SCORE, _SCORE_CAP, _FOR_MISFIT, _FOR_CHANCE = 0.05, 4, 0.3, 0.02
# What picks a seed, beside the logarithm of its cables.
_SEED_MISFIT, _SEED_CHANCE = 3, 0.1
_SETTLED_PER_GUESS = 8
_REVISITED = 96
_NO_CHOICE = -1e9


class Growth:
    """One pass that places every movable device that can keep a cable.

    Each wave scores the unplaced neighbours of placed devices. Those whose best cell leads
    their second best by a clear margin are placed together; if none does, one is guessed.
    Of empty sibling groups only the first is offered, as the others are the same by symmetry.
    """

    def __init__(
        self, prepared: PreparedProblem, cell: Ints, misfit: Floats, random: np.random.Generator
    ) -> None:
        self.prepared, self.cells = prepared, prepared.cells
        self.misfit, self.random = misfit, random
        self.cell = cell.copy()
        self.occupancy = self.cells.occupancy(cell)
        self.load = self.cells.links @ self.occupancy
        self.members = [axis.members(self.occupancy) for axis in self.cells.axes]
        self.role_degree = np.r_[self.cells.role_degree, 0]
        self.waves = 0

    def run(self, seed: tuple[int, int] | None = None) -> Ints:
        """`seed` is a device and the role to try it in."""
        prepared = self.prepared
        if seed is not None:
            self._seed(np.array([seed[0]]), seed[1])
        # A device with one neighbour says nothing about any other, so it can wait.
        for stage, is_last in (prepared.neighbours > 1, False), (prepared.neighbours > 0, True):
            devices = np.flatnonzero(stage & prepared.movable & (self.cell == self.cells.nowhere))
            self._spread(devices, is_last)
        return self.cell

    def _spread(self, devices: Ints, is_last: bool) -> None:
        cables, nowhere = self.prepared.cables, self.cells.nowhere
        if not len(devices):
            return
        priority = np.full(self.prepared.size, _NO_CHOICE)
        is_stale = cables @ (self.cell != nowhere) > 0
        while len(devices := devices[self.cell[devices] == nowhere]):
            stale = is_stale[devices]
            known = devices[~stale & (priority[devices] > _NO_CHOICE)]
            if len(known) > _REVISITED and not is_last:
                known = known[np.argpartition(-priority[known], _REVISITED)[:_REVISITED]]
            wave = np.concatenate([devices[stale], known])
            self.waves += 1
            if len(wave):
                is_stale[wave] = False
                priority[wave] = _NO_CHOICE
                placed = self._wave(wave, priority, is_last)
            elif not len(placed := self._seed(devices)):
                return
            is_stale[cables.indices[row_entries(cables, placed)[0]]] = True

    def _wave(self, wave: Ints, priority: Floats, take_all: bool) -> Ints:
        prepared = self.prepared
        is_open = self._open_cells()
        keeps = prepared.keeps(wave, self.cell, is_open)
        device, cell, kept = wave[entry_rows(keeps)], keeps.indices, keeps.data
        possible = is_open[cell] & prepared.allowed[device, self.cells.role[cell]] & (kept > 0)
        device, cell, kept = device[possible], cell[possible], kept[possible]
        if not len(device):
            return wave[:0]
        role = self.cells.role[cell]
        surplus = np.maximum(prepared.degree[device] - self.role_degree[role], 0)
        # Capped, so that a half-cabled device is not driven away from its good cables.
        missing = np.maximum(self.load[cell] - kept, 0)
        evidence = (
            kept - _MISSING * missing / (1 + _MISSING_LEVELS_OFF * missing) - _SURPLUS * surplus
        )
        evidence -= _VACATED * (self.occupancy[cell] >= prepared.unreserved[cell])
        score = evidence - self.misfit[device, role]

        run = np.zeros(len(device), np.int64)
        np.cumsum(device[1:] != device[:-1], out=run[1:])
        best = run_maxima(score + 1e-6 * self.random.random(len(run)), run)
        lead = evidence[best]
        evidence[best] = lead - kept[best]
        margin = (
            lead - evidence[run_maxima(evidence, run)] - _SURPLUS * np.minimum(surplus[best], 1)
        )
        device, cell = device[best], cell[best].astype(np.int64)
        precedence = (
            margin
            + _FOR_SCORE * np.minimum(score[best], _SCORE_CAP)
            - _FOR_MISFIT * self.misfit[device, role[best]]
        )
        priority[device] = precedence
        order = np.argsort(-(precedence + _FOR_CHANCE * self.random.random(len(precedence))))
        if not take_all:
            is_sure = margin[order] >= max(_SURE, 0.5 * margin.max())
            # Where nothing is sure, guess; where guesses have long stood, guess more at once.
            guesses = 1 + self.occupancy[cell[order[0]]] // _SETTLED_PER_GUESS
            order = (
                order[is_sure] if is_sure.any() else order[cell[order] == cell[order[0]]][:guesses]
            )
        return self._admit(device[order], cell[order])

    def _admit(self, device: Ints, cell: Ints) -> Ints:
        """Place the devices that have room, and that do not each claim the same empty group."""
        cells = self.cells
        rank = ranks(cell)
        fits = rank < (cells.capacity - self.occupancy)[cell]
        target = cell.copy()
        new = [
            (axis.group[cell] >= 0) & (members[axis.group[cell]] == 0)
            for axis, members in zip(cells.axes, self.members, strict=True)
        ]
        is_single = (np.sum(new, axis=0) == 1) & (cells.capacity[cell] == 1)
        for axis, members, is_new in zip(cells.axes, self.members, new, strict=True):
            if not is_new.any():
                continue
            opening = np.flatnonzero(is_new)
            group = axis.group[cell[opening]]
            _, first, same = np.unique(group, return_index=True, return_inverse=True)
            leads = cell[opening] == cell[opening[first]][same]
            # Rivals for a cell that holds one device belong to different groups: open one each.
            step = rank[opening] * is_single[opening]
            has_group = group % axis.size + step < axis.size
            has_group &= members[np.where(has_group, group + step, group)] == 0
            takes = leads & has_group & (step == rank[opening])
            fits[opening] = takes & (fits[opening] | is_single[opening])
            target[opening] += step * axis.stride[cell[opening]]
        self._place(device[fits], target[fits])
        return device[fits]

    def _seed(self, waiting: Ints, role: int | None = None) -> Ints:
        """Start on a part of the fabric that no placed device leads to."""
        prepared, cells = self.prepared, self.cells
        is_open = self._open_cells()
        has_room = np.bincount(cells.role, is_open)[:-1] > 0
        if role is not None:
            has_room &= np.arange(cells.role_count) == role
        loose = (prepared.cables @ (prepared.movable & (self.cell == cells.nowhere)))[waiting]
        possible = prepared.problem.allowed[waiting] & has_room & (loose > 0)[:, None]
        if not possible.any():
            return waiting[:0]
        size = np.log(np.maximum(loose, 1)) + _SEED_CHANCE * self.random.random(len(waiting))
        score = np.where(possible, size[:, None] - _SEED_MISFIT * self.misfit[waiting], -np.inf)
        row, chosen = np.unravel_index(score.argmax(), score.shape)
        offered = np.flatnonzero(is_open & (cells.role == chosen))
        self._place(waiting[[row]], offered[[self.load[offered].argmin()]])
        return waiting[[row]]

    def _open_cells(self) -> Bools:
        is_open = self.occupancy < self.cells.capacity
        for axis, members in zip(self.cells.axes, self.members, strict=True):
            is_open &= axis.is_offered(members)
        return is_open

    def _place(self, device: Ints, cell: Ints) -> None:
        links = self.cells.links
        self.cell[device] = cell
        added = np.bincount(cell, minlength=self.cells.size)
        self.occupancy += added
        touched = np.flatnonzero(added)
        entries, bounds = row_entries(links, touched)
        amounts = links.data[entries] * np.repeat(added[touched], bounds[1:] - bounds[:-1])
        np.add.at(self.load, links.indices[entries], amounts)
        for axis, members in zip(self.cells.axes, self.members, strict=True):
            group = axis.group[cell]
            np.add.at(members, group[group >= 0], 1)


def fill(prepared: PreparedProblem, cell: Ints, waiting: Bools) -> Ints:
    """Give the free positions to devices that keep no cable wherever they go."""
    cells = prepared.cells
    cell = cell.copy()
    devices = np.flatnonzero(waiting & (cell == cells.nowhere))
    if not len(devices):
        return cell
    kinds, kind_of = np.unique(prepared.problem.allowed[devices], axis=0, return_inverse=True)
    for kind in np.argsort(kinds.sum(axis=1), kind="stable"):
        occupancy = cells.occupancy(cell)
        free = (cells.capacity - occupancy) * np.append(kinds[kind], False)[cells.role]
        slots = np.repeat(np.arange(cells.size), free)
        is_vacated = occupancy[slots] + ranks(slots) >= prepared.unreserved[slots]
        role = cells.role[slots]
        load = (cells.links @ occupancy)[slots]
        order = np.lexsort((cells.optional[role], load, is_vacated, cells.passive[role]))
        takers = devices[kind_of.ravel() == kind][: len(slots)]
        cell[takers] = slots[order[: len(takers)]]
    return cell
