"""Tells which device stands at which position of a design with exact ports, from its cables alone.

With exact ports a fabric is nearly rigid. Each cable to a placed device is a vote for where its
other end belongs, and a wrong cable is outvoted. docs/plans.md has the method.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment

from a3_nornir.arrays import Bools, Floats, Ints, ranks
from a3_nornir.solver.problem import NOWHERE

# A cable votes once for its pair of devices, and once for each of its ports.
_VOTES_OF_A_CABLE = 3
# The weight of a cable's two port names alone, which count before its far end is placed.
_HINT = 0.75
_MOST_POLISHES = 10


@dataclass(frozen=True)
class Cabling:
    """Rows of two ends. A port has one number in both cablings, and -1 is no known port."""

    size: int
    ends: Ints
    ports: Ints


@dataclass(frozen=True)
class Identified:
    """Each device's position.

    Attributes:
        unsupported: The cables do not bear its position out, or do not single it out.
        is_guessed: Its position follows from a choice that no cable spoke for.
    """

    positions: Ints
    unsupported: Bools
    is_guessed: Bools


def identify(seen: Cabling, planned: Cabling, known: Ints) -> Identified:
    """Give free positions to the cabled devices for which `known` has `NOWHERE`."""
    devices = np.intersect1d(np.flatnonzero(known == NOWHERE), seen.ends)
    free = np.setdiff1d(np.arange(planned.size), known)
    positions, unsupported = known.copy(), np.zeros(seen.size, bool)
    if not len(devices) or not len(free):
        return Identified(positions, unsupported, unsupported)
    ballot = Ballot(seen, planned)
    is_guessed = _spread(ballot, positions, devices, free)
    votes = _polish(ballot, positions, devices, free)
    unsupported[devices] = _is_doubtful(ballot, votes, positions[devices], devices, free)
    return Identified(positions, unsupported | is_guessed, is_guessed)


class Ballot:
    """Counts what a device's cables have in common with those planned for a position."""

    def __init__(self, seen: Cabling, planned: Cabling) -> None:
        self.seen, self.planned = seen, planned
        self._ports = max(seen.ports.max(initial=0), planned.ports.max(initial=0)) + 1
        self._planned_facts = self._facts(planned, np.arange(planned.size))

    def _facts(self, cabling: Cabling, positions: Ints) -> tuple[Ints, Ints]:
        """Devices, and for each a number that says: cabled to that position, by that port."""
        device, far = cabling.ends.ravel(), positions[cabling.ends[:, ::-1].ravel()]
        parallel = ranks(device * cabling.size + cabling.ends[:, ::-1].ravel())
        details = np.stack([parallel, cabling.ports.ravel(), cabling.ports[:, ::-1].ravel()])
        kinds = np.arange(_VOTES_OF_A_CABLE)[:, None]
        facts = (details * _VOTES_OF_A_CABLE + kinds) * self.planned.size + far
        is_known = (details >= 0) & (far != NOWHERE)
        return np.broadcast_to(device, facts.shape)[is_known], facts[is_known]

    def _shared(
        self, seen: tuple[Ints, Ints], planned: tuple[Ints, Ints]
    ) -> tuple[sparse.csr_array, sparse.csr_array]:
        """Devices by facts, and facts by positions."""
        facts, numbers = np.unique(np.r_[seen[1], planned[1]], return_inverse=True)
        ours, theirs = np.split(numbers, [len(seen[1])])
        return (
            sparse.csr_array((np.ones(len(ours)), (seen[0], ours)), (self.seen.size, len(facts))),
            sparse.csr_array(
                (np.ones(len(theirs)), (theirs, planned[0])), (len(facts), self.planned.size)
            ),
        )

    def all_votes(self, positions: Ints) -> sparse.csr_array:
        """Devices by positions, from the cables whose far ends are placed."""
        ours, theirs = self._shared(self._facts(self.seen, positions), self._planned_facts)
        return ours @ theirs

    def votes(self, positions: Ints, devices: Ints, free: Ints) -> Floats:
        return np.asarray(self.all_votes(positions)[devices][:, free].toarray())

    def hints(self, devices: Ints, free: Ints) -> Floats:
        """Devices by positions: the cables that have the same two ports, wherever they lead."""
        pairs = []
        for cabling in (self.seen, self.planned):
            near, far = cabling.ports.ravel(), cabling.ports[:, ::-1].ravel()
            is_known = (near >= 0) & (far >= 0)
            pairs.append((cabling.ends.ravel()[is_known], (near * self._ports + far)[is_known]))
        ours, theirs = self._shared(*pairs)
        return np.asarray((ours[devices] @ theirs[:, free]).toarray())

    def most_votes(self, devices: Ints, positions: Ints) -> Ints:
        """What each device would get at its position if the cabling of one of them were right."""
        ours = self._facts(self.seen, np.zeros(self.seen.size, np.int64))[0]
        return np.minimum(
            np.bincount(ours, minlength=self.seen.size)[devices],
            np.bincount(self._planned_facts[0], minlength=self.planned.size)[positions],
        )


def _spread(ballot: Ballot, positions: Ints, devices: Ints, free: Ints) -> Bools:
    """Place devices in waves, the clearest first. Says which of them rest on a guess."""
    is_guessed, has_guessed = np.zeros(len(positions), bool), False
    hints = _HINT * ballot.hints(devices, free)
    while len(devices) and len(free):
        votes = ballot.votes(positions, devices, free)
        score = votes + hints
        rows, columns = _clear_winners(score)
        if not len(rows):
            rows, columns = _last_ones(ballot.seen, positions, devices, votes)
        if not len(rows):
            ends = ballot.seen.ends
            is_open = np.isin(devices, ends[(positions[ends] == NOWHERE).all(axis=1)])
            if not is_open.any():
                break
            best = np.where(is_open[:, None], score, -1).argmax()
            rows, columns = np.divmod(np.array([best]), len(free))
            has_guessed = True
        positions[devices[rows]], is_guessed[devices[rows]] = free[columns], has_guessed
        devices, free = np.delete(devices, rows), np.delete(free, columns)
        hints = np.delete(np.delete(hints, rows, axis=0), columns, axis=1)
    return is_guessed


def _clear_winners(score: Floats) -> tuple[Ints, Ints]:
    """Devices and positions that are each other's only best, by half of the widest lead or more."""
    rows, columns = np.arange(len(score)), score.argmax(axis=1)
    best, rivals = score[rows, columns], score.copy()
    rivals[rows, columns] = 0
    lead = best - np.maximum(rivals.max(axis=1), rivals.max(axis=0)[columns])
    # Others may have the same best position, and are then not among the rivals.
    order = np.lexsort((-best, columns))
    for first, second in (order[:-1], order[1:]), (order[1:], order[:-1]):
        is_shared = columns[first] == columns[second]
        lead[first[is_shared]] = np.minimum(lead[first], best[first] - best[second])[is_shared]
    is_clear = (lead > 0) & (2 * lead >= lead.max())
    return rows[is_clear], columns[is_clear]


def _last_ones(seen: Cabling, positions: Ints, devices: Ints, votes: Floats) -> tuple[Ints, Ints]:
    """The best for the devices whose neighbours are all placed, as no more votes will come."""
    waiting = seen.ends[(positions[seen.ends] == NOWHERE).all(axis=1)]
    last = np.flatnonzero(~np.isin(devices, waiting))
    rows, columns = _best_assignment(votes[last])
    return last[rows], columns


def _best_assignment(votes: Floats) -> tuple[Ints, Ints]:
    rows, columns = linear_sum_assignment(votes, maximize=True)
    has_votes = votes[rows, columns] > 0
    return rows[has_votes], columns[has_votes]


def _polish(ballot: Ballot, positions: Ints, devices: Ints, free: Ints) -> Floats:
    """Reassign all the devices at once for as long as that helps. Gives their last votes."""

    def total(places: Ints) -> float:
        placed = np.flatnonzero(places != NOWHERE)
        return float(ballot.all_votes(places)[placed, places[placed]].sum()) if len(placed) else 0

    for _ in range(_MOST_POLISHES):
        rows, columns = _best_assignment(ballot.votes(positions, devices, free))
        better = positions.copy()
        better[devices] = NOWHERE
        better[devices[rows]] = free[columns]
        if total(better) <= total(positions):
            break
        positions[:] = better
    votes = ballot.votes(positions, devices, free)
    # A hint or a guess alone gives no device a place.
    positions[devices[(votes * (positions[devices, None] == free)).sum(axis=1) == 0]] = NOWHERE
    return votes


def _is_doubtful(ballot: Ballot, votes: Floats, at: Ints, devices: Ints, free: Ints) -> Bools:
    """Devices with a third of their votes lacking, or that could move or trade at no loss."""
    rows = np.flatnonzero(at != NOWHERE)
    columns = np.searchsorted(free, at[rows])
    own = votes[rows, columns]
    gain = votes[rows] - own[:, None]
    gain[:, columns] += gain[:, columns].T
    gain[np.arange(len(rows)), columns] = -1
    is_doubtful = np.zeros(len(devices), bool)
    is_weak = 3 * own <= 2 * ballot.most_votes(devices[rows], at[rows])
    is_doubtful[rows] = is_weak | (gain >= 0).any(axis=1)
    return is_doubtful


def exchanged(seen: Cabling, planned: Cabling, positions: Ints, may_move: Bools) -> Ints:
    """Rows of two devices, each with several cables, that are plainly cabled as the other."""
    ballot = Ballot(seen, planned)
    votes = ballot.all_votes(positions)
    devices = np.flatnonzero(may_move & (positions != NOWHERE))
    if not len(devices):
        return np.zeros((0, 2), np.int64)
    best = votes[devices].argmax(axis=1)
    there, here = votes[devices, best], votes[devices, positions[devices]]
    has_several = np.bincount(seen.ends.ravel(), minlength=seen.size)[devices] > 1
    is_plain = has_several & (there > here) & (4 * there > 3 * ballot.most_votes(devices, best))
    occupant, other = np.full(planned.size, NOWHERE), np.full(seen.size + 1, NOWHERE)
    occupant[positions[devices]] = devices
    other[devices[is_plain]] = occupant[best[is_plain]]
    first = devices[(other[other[devices]] == devices) & (devices < other[devices])]
    return np.column_stack([first, other[first]])
