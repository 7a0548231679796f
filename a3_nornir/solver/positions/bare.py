"""Starts for a design with no ports to go by: devices are matched by how near they are to others.

Unlike a shortest path, nearness is disturbed by a wrong cable only close to it. docs/method.md
has the method.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, Floats, Ints
from a3_nornir.solver.problem import NOWHERE, Problem

MOST_DEVICES = 3_000
_MOST_STARTS, _FEWEST_STARTS, _WORK = 60, 3, 4e10
_DAMPING, _FLOOR = 0.6, 0.002
# A match is clear if every rival's mismatch is this many times its own, and a little more.
_CLEAR, _NOISE = 2.0, 0.01
_PROJECTIONS, _MOST_CHOICES = 6, 48


def bare_starts(problem: Problem, ends: Ints) -> Iterator[Ints]:
    """Seeded placements, fewer for a larger design. Devices that hang on others are left out."""
    size = max(len(problem.fixed), problem.design.size)
    if size > MOST_DEVICES:
        return
    seen, planned = (
        _Graph(ends, len(problem.fixed)),
        _Graph(problem.design.links, problem.design.size),
    )
    may = problem.may_fill(np.arange(len(problem.fixed)), np.arange(problem.design.size))
    random = np.random.default_rng(0)
    for _ in range(int(np.clip(_WORK // size**3, _FEWEST_STARTS, _MOST_STARTS))):
        yield _Growth(seen, planned, may, problem.fixed, random).run()


class _Graph:
    def __init__(self, ends: Ints, size: int) -> None:
        cables = sparse.csr_array((np.ones(len(ends)), ends.T), shape=(size, size))
        self.cables = (cables + cables.T).astype(np.float32)
        scale = np.maximum(self.cables.sum(axis=1), 1) ** -0.5
        walk = np.eye(size) - _DAMPING * self.cables.toarray() * scale * scale[:, None]
        self.nearness = np.log(np.linalg.inv(walk) + _FLOOR).astype(np.float32)


class _Growth:
    """Places clear matches in waves. Where symmetry or noise leaves none, it looks ahead."""

    def __init__(
        self, seen: _Graph, planned: _Graph, may: Bools, fixed: Ints, random: np.random.Generator
    ) -> None:
        self.seen, self.planned, self.may, self.random = seen, planned, may, random
        self.positions = np.full(len(fixed), NOWHERE)
        self.is_free = np.ones(may.shape[1], bool)
        self.mismatch = np.zeros(may.shape, np.float32)
        self._place(np.flatnonzero(fixed != NOWHERE), fixed[fixed != NOWHERE])

    def _place(self, devices: Ints, positions: Ints) -> None:
        """Adds the squared differences in nearness to the new pairs, as one product."""
        self.positions[devices], self.is_free[positions] = positions, False
        ours, theirs = self.seen.nearness[devices], self.planned.nearness[positions]
        left = np.vstack([-2 * ours, (ours**2).sum(axis=0), np.ones(ours.shape[1], np.float32)])
        right = np.vstack([theirs, np.ones(theirs.shape[1], np.float32), (theirs**2).sum(axis=0)])
        self.mismatch += left.T @ right

    def run(self) -> Ints:
        is_stuck = ~self.may.any(axis=1)
        while self.is_free.any():
            is_waiting = (self.positions == NOWHERE) & ~is_stuck
            is_open = is_waiting & (self.seen.cables @ is_waiting > 0)
            if not is_open.any():
                break
            devices, positions, mismatch = self._frontier(is_waiting)
            is_clear = _is_clear(devices, positions, mismatch)
            if is_clear.any():
                self._place(devices[is_clear], positions[is_clear])
                continue
            if is_open[devices].any():
                best = np.where(is_open[devices], mismatch, np.inf).argmin()
                is_close = (devices == devices[best]) & (
                    mismatch <= _CLEAR * mismatch[best] + _NOISE
                )
                device, choices = devices[best], positions[is_close]
            else:
                device = self.random.choice(np.flatnonzero(is_open))
                choices = np.flatnonzero(self.may[device] & self.is_free)
            if len(choices):
                self._place(np.array([device]), np.array([self._look_ahead(device, choices)]))
            is_stuck[device] = True
        return self.positions

    def _frontier(self, is_waiting: Bools) -> tuple[Ints, Ints, Floats]:
        """The waiting devices and free positions where they would keep a cable."""
        placed = np.flatnonzero(self.positions != NOWHERE)
        kept = (self.seen.cables[placed].T @ self.planned.cables[self.positions[placed]]).tocoo()
        is_possible = is_waiting[kept.row] & self.is_free[kept.col] & self.may[kept.row, kept.col]
        devices, positions = kept.row[is_possible], kept.col[is_possible]
        return devices, positions, np.maximum(self.mismatch[devices, positions], 0)

    def _look_ahead(self, device: int, choices: Ints) -> int:
        """The position from which the rest of the design looks most as the fabric does from here.

        Each side is a cloud of points: every device's nearness to this one and to those placed.
        The clouds are compared along random directions, by their sorted values.
        """
        if len(choices) == 1:
            return int(choices[0])
        placed = np.flatnonzero(self.positions != NOWHERE)
        ours, theirs = self.seen.nearness, self.planned.nearness
        common, distance = min(len(ours), len(theirs)), np.zeros(len(choices))
        for _ in range(_PROJECTIONS if len(placed) else 1):
            direction = self.random.normal(size=len(placed)) / np.sqrt(max(len(placed), 1))
            here = np.sort(ours[device] + direction @ ours[placed])[-common:]
            there = np.sort(theirs[choices] + direction @ theirs[self.positions[placed]])
            distance += np.abs(there[:, -common:] - here).sum(axis=1)
        return int(choices[(distance * self.random.uniform(1, 1.0001, len(choices))).argmin()])


def _is_clear(devices: Ints, positions: Ints, mismatch: Floats) -> Bools:
    """The pairs with no close rival for the device or for the position."""
    is_clear = np.ones(len(mismatch), bool)
    for owner in devices, positions:
        least = np.full(owner.max(initial=0) + 1, np.inf)
        np.minimum.at(least, owner, mismatch)
        is_close = mismatch <= _CLEAR * least[owner] + _NOISE
        is_clear &= is_close & (np.bincount(owner, is_close)[owner] == 1)
    # A device's only choice may come of a wrong cable, so those that fit far better go first.
    return (
        np.asarray(is_clear & (mismatch <= 4 * np.median(mismatch[is_clear]) + _NOISE))
        if is_clear.any()
        else is_clear
    )
