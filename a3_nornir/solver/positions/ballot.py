"""Each cable to a placed device is a vote for where its other end belongs.

With exact ports a fabric is nearly rigid, and a wrong cable is outvoted. docs/method.md has the
method.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, Floats, Ints, ranks, row_entries
from a3_nornir.blueprint.comparison import NO_LINK, Comparison
from a3_nornir.blueprint.link_ports import ANY_PORT
from a3_nornir.model.ports import PortRange
from a3_nornir.solver.problem import NOWHERE

# A cable has one vote for its pair of devices, one for each right port, and these if it can stay.
KEPT = 12
_WEIGHTS = np.array([1, 1, 1, KEPT])
# A wider range says more about a role than about a position.
_WIDEST_RANGE = 16
_PRIME = 1_000_003

Facts = tuple[Ints, Ints]
"""Devices or positions, and for each a number that stands for something true of it."""


class Ballot:
    """Counts what a device's cables have in common with the links of a position.

    Attributes:
        ports: By slot, a cable's port. One that is not known, or of no planned style, is `unknown`.
    """

    def __init__(self, wiring: Comparison, size: int) -> None:
        self.wiring, self.design, self.size = wiring, wiring.design, size
        self.any, self.unknown = len(wiring.port_names), len(wiring.port_names) + 1
        planned = PortRange(port for each in wiring.allowed.ranges for port in each.ports)
        known = [
            n if planned.compares_with([p]) else self.unknown
            for n, p in enumerate(wiring.port_names)
        ]
        self.ports: Ints = np.array([*known, self.unknown])[wiring.ports.ravel()]
        self.devices, self.positions = wiring.ends.ravel(), self.design.links.ravel()

    @cached_property
    def _options(self) -> sparse.csr_array:
        """Ranges by the ports that satisfy them. The last row is that of `ANY_PORT`."""
        is_narrow = np.array(
            [len(r.ports) <= _WIDEST_RANGE for r in self.wiring.allowed.ranges], bool
        )
        rows, ports = self.wiring.in_range.nonzero()
        rows, ports = rows[is_narrow[rows]], ports[is_narrow[rows]]
        wide = np.flatnonzero(np.r_[~is_narrow, True])
        open_ = np.flatnonzero(is_narrow & (self.ports == self.unknown).any())
        rows = np.r_[rows, wide, open_]
        ports = np.r_[ports, np.full(len(wide), self.any), np.full(len(open_), self.unknown)]
        shape = len(is_narrow) + 1, self.unknown + 1
        return sparse.csr_array((np.ones(len(rows), bool), (rows, ports)), shape=shape)

    @cached_property
    def _open_ends(self) -> set[int]:
        """How many of a link's ends may use any port. Cables cast no vote that none could take."""
        is_open = self._options[:, [self.any]].toarray().ravel()[self.wiring.allowed.of_end]
        return set(np.unique(is_open[:, 0] + 1 * is_open[:, 1]).tolist())

    def planned_ports(self, slots: Ints) -> tuple[Ints, Ints]:
        """Indexes into some of the design's slots, each with a port that it may use."""
        ranges = self.wiring.allowed.of_end.ravel()[slots] % self._options.shape[0]
        entries, bounds = row_entries(self._options, ranges)
        rows = np.repeat(np.arange(len(slots)), np.diff(bounds))
        return rows, self._options.indices[entries].astype(np.int64)

    def _planned_pairs(self, slots: Ints) -> tuple[Ints, Ints, Ints]:
        rows, near = self.planned_ports(slots)
        again, far = self.planned_ports(slots[rows] ^ 1)
        return slots[rows[again]], near[again], far

    def _facts(self, owners: Ints, far: Ints, parts: list[tuple[int, Ints, Ints]]) -> Facts:
        """`parts` has a kind of vote, the slots that give it, and a number for their ports."""
        slots = np.concatenate([part[1] for part in parts])
        facts = np.concatenate([ports * len(_WEIGHTS) + kind for kind, _, ports in parts])
        facts = facts + len(_WEIGHTS) * (self.unknown + 1) ** 2 * far[slots]
        # Equal facts are numbered, so that two parallel cables need two links.
        again = ranks(facts * _PRIME + owners[slots])
        return owners[slots], facts + len(_WEIGHTS) * (
            self.unknown + 1
        ) ** 2 * self.design.size * again

    def _seen(self, slots: Ints, positions: Ints) -> Facts:
        near, far, width = self.ports[slots], self.ports[slots ^ 1], self.unknown + 1
        parts = [(0, slots, 0 * slots)]
        parts += [(n, slots[p < self.any], p[p < self.any]) for n, p in ((1, near), (2, far))]
        open_ = np.full(len(slots), self.any)
        pairs = [(near, far), (near, open_), (open_, far), (open_, open_)]
        for (a, b), open_ends in zip(pairs, (0, 1, 1, 2), strict=True):
            parts += [(3, slots, a * width + b)] * (open_ends in self._open_ends)
        return self._facts(self.devices, positions[self.wiring.ends[:, ::-1]].ravel(), parts)

    def _planned(self, slots: Ints) -> Facts:
        parts = [(0, slots, 0 * slots)]
        for kind, side in (1, slots), (2, slots ^ 1):
            rows, ports = self.planned_ports(side)
            parts.append((kind, slots[rows[ports < self.any]], ports[ports < self.any]))
        whole, near, far = self._planned_pairs(slots)
        parts.append((3, whole, near * (self.unknown + 1) + far))
        return self._facts(self.positions, self.design.links[:, ::-1].ravel(), parts)

    def votes(self, positions: Ints, devices: Ints, offered: Ints) -> sparse.csr_array:
        """Some devices by some positions, from the cables whose far ends are placed."""
        far = positions[self.wiring.ends[:, ::-1]].ravel()
        slots = np.flatnonzero(_among(self.devices, devices, self.size) & (far != NOWHERE))
        is_reached = _among(self.design.links[:, ::-1].ravel(), far[slots], self.design.size)
        planned = np.flatnonzero(_among(self.positions, offered, self.design.size) & is_reached)
        ours, theirs = self.shared(self._seen(slots, positions), self._planned(planned), _WEIGHTS)
        return ours[devices] @ theirs[offered].T

    def hints(self, devices: Ints, offered: Ints) -> Floats:
        """Devices by positions: the cables that have a link's ports, wherever they lead."""
        width = self.unknown + 1
        slots, near, far = self._planned_pairs(np.flatnonzero(np.isin(self.positions, offered)))
        is_stated = (np.minimum(near, far) < self.any) & (np.maximum(near, far) < self.unknown)
        planned = self.positions[slots[is_stated]], (near * width + far)[is_stated]
        near, far = self.ports, self.ports.reshape(-1, 2)[:, ::-1].ravel()
        facts = np.r_[near * width + far, near * width + self.any, self.any * width + far]
        ours, theirs = self.shared((np.tile(self.devices, 3), facts), planned)
        return np.asarray((ours[devices] @ theirs[offered].astype(bool).T).toarray())

    def shared(
        self, seen: Facts, planned: Facts, weights: Ints | None = None
    ) -> tuple[sparse.csr_array, sparse.csr_array]:
        """Devices by facts, and positions by the same. A fact's remainder picks its weight."""
        facts, numbers = np.unique(np.r_[seen[1], planned[1]], return_inverse=True)
        ours, theirs = np.split(numbers, [len(seen[1])])
        counts = np.ones(len(ours)) if weights is None else 1.0 * weights[seen[1] % len(weights)]
        return (
            sparse.csr_array((counts, (seen[0], ours)), (self.size, len(facts))),
            sparse.csr_array(
                (np.ones(len(theirs)), (planned[0], theirs)), (self.design.size, len(facts))
            ),
        )

    def count(self, positions: Ints) -> "Tally":
        return Tally(self, positions)


class Tally:
    """How one placement fares.

    Attributes:
        link_of: Each cable's link, if it can stay.
        votes: Each cable's votes.
    """

    def __init__(self, ballot: Ballot, positions: Ints) -> None:
        self._ballot, self.positions, wiring = ballot, positions, ballot.wiring
        found = wiring.pairings(positions)
        is_known = ballot.ports[found.cable_slots] != ballot.unknown
        is_wrong = found.is_outside & is_known
        fits = ~(is_wrong[:, 0] | is_wrong[:, 1])
        self.link_of = wiring.match(found.cables[fits], found.links[fits])
        is_right = (
            is_known & ~is_wrong & (wiring.allowed.of_end.ravel()[found.link_slots] != ANY_PORT)
        )
        ports = np.zeros(len(wiring.ends), np.int64)
        np.maximum.at(ports, found.cables, is_right[:, 0] + 1 * is_right[:, 1])
        self.is_kept: Bools = self.link_of != NO_LINK
        self.is_joined = wiring.is_joined(positions)
        self.votes: Ints = KEPT * self.is_kept + self.is_joined + ports
        self.total, self.misfits = int(self.votes.sum()), int((~self.is_kept).sum())

    def per_device(self, amounts: Ints | Bools) -> Ints:
        """For an amount on each cable, each device's sum."""
        sums = np.bincount(self._ballot.devices, np.repeat(amounts, 2), self._ballot.size)
        return sums.astype(np.int64)

    @cached_property
    def lacking(self) -> Ints:
        """Each device's links that no cable serves, bar those to positions that may be empty."""
        design = self._ballot.design
        is_due = ~(design.has_role("passive") | design.has_role("optional"))
        is_due[self.positions[self.positions != NOWHERE]] = True
        is_absent = is_due[design.links[:, 0]] & is_due[design.links[:, 1]] & ~design.is_spare
        is_absent[self.link_of[self.is_kept]] = False
        counts = np.bincount(design.links[is_absent].ravel(), minlength=design.size + 1)
        return np.asarray(counts[self.positions])


def _among(values: Ints, chosen: Ints, size: int) -> Bools:
    is_chosen = np.zeros(size, bool)
    is_chosen[chosen] = True
    return is_chosen[values]
