"""Pairs unexpected links with missing ones, so that the fewest cable ends are touched.

If a wrong cable and a missing one share a switch, the wrong cable is reused and only its other end
moves. Where the two kinds alternate round a cycle, they need no spare port and are one mistake.
"""

from collections import defaultdict, deque
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_bipartite_matching

from a3_nornir.model import End
from a3_nornir.repair.differences.faults import MissingLink, UnexpectedLink
from a3_nornir.repair.differences.previous import Pair

# Past this many links tried from one start, a cycle is left to be found as a chain of moves.
_SEARCH_BUDGET = 500


@dataclass(eq=False)
class Change:
    """A move, or with only one of its links, a removal or a new cable.

    Attributes:
        old: The unexpected cable's ends; in a move the first one stays.
        new: The new cable's ends. Those that are still None wait for a port.
    """

    unexpected: UnexpectedLink | None
    missing: MissingLink | None
    old: tuple[End, End] | None = None
    new: tuple[End | None, End | None] = (None, None)


Job = list[Change]
"""Changes that have to be made together."""

_Leg = tuple[UnexpectedLink, End, End, MissingLink]
"""An unexpected link, the ends by which a cycle enters and leaves it, and the next missing one."""


def pair_up(unexpected: list[UnexpectedLink], missing: list[MissingLink]) -> list[Job]:
    pool = _Pool(unexpected, missing)
    # A cycle through a cable that has only gone silent would merge two mistakes, so it comes last.
    jobs = pool.take_cycles(avoiding=pool.silent)
    if pool.silent:
        jobs += pool.take_cycles(avoiding=set())
    jobs += [[move] for move in pool.take_moves()]
    jobs += [[Change(link, None, (link.a, link.b))] for link in pool.unexpected]
    return jobs + [[Change(None, link)] for link in pool.missing]


def _is_open(missing: MissingLink, path: list[_Leg], avoiding: set[MissingLink]) -> bool:
    return missing not in avoiding and all(missing is not leg[3] for leg in path)


class _Pool:
    """The links that are not yet in a job. Dictionaries serve as ordered sets."""

    def __init__(self, unexpected: list[UnexpectedLink], missing: list[MissingLink]) -> None:
        self.unexpected = dict.fromkeys(unexpected)
        self.missing = dict.fromkeys(missing)
        self._unexpected_at: dict[str, list[tuple[UnexpectedLink, End, End]]] = defaultdict(list)
        self._missing_at: dict[str, dict[MissingLink, None]] = defaultdict(dict)
        self._missing_between: dict[Pair, dict[MissingLink, None]] = defaultdict(dict)
        for cable in unexpected:
            for near, far in cable.both_ways():
                self._unexpected_at[near.device].append((cable, near, far))
        for link in missing:
            self._missing_at[link.a][link] = self._missing_at[link.b][link] = None
            self._missing_between[link.pair][link] = None
        self.silent = {link for link in missing if self._has_only_gone_silent(link)}

    def _take(self, unexpected: UnexpectedLink, missing: MissingLink) -> None:
        del self.unexpected[unexpected], self.missing[missing]
        del self._missing_between[missing.pair][missing]
        for device in missing.pair:
            del self._missing_at[device][missing]

    def take_cycles(self, avoiding: set[MissingLink]) -> list[Job]:
        """Swaps first, then rotations of three, then longer ones."""
        jobs = []
        for longest in (2, 3, len(self.unexpected)):
            for unexpected in list(self.unexpected):
                if unexpected in self.unexpected and (
                    cycle := self._shortest_cycle(unexpected, longest, avoiding)
                ):
                    jobs.append(self._take_cycle(cycle))
        return jobs

    def _shortest_cycle(
        self, start: UnexpectedLink, longest: int, avoiding: set[MissingLink]
    ) -> list[_Leg] | None:
        """Breadth first from `start`'s second end back to its first, through `longest` cables."""
        seen = {(start, start.a), (start, start.b)}
        queue: deque[tuple[list[_Leg], UnexpectedLink, End, End]] = deque(
            [([], start, start.a, start.b)]
        )
        while queue and len(seen) < _SEARCH_BUDGET:
            path, unexpected, entry, exit_ = queue.popleft()
            for missing in self._missing_at[exit_.device]:
                if not _is_open(missing, path, avoiding) or not missing.fits(exit_):
                    continue
                longer = [*path, (unexpected, entry, exit_, missing)]
                for following, near, far in self._unexpected_at[missing.other(exit_.device)]:
                    if (following, near) in seen or not self._extends(longer, following, near):
                        continue
                    seen.add((following, near))
                    if closing := self._closing_link(longer, far, avoiding):
                        return [*longer, (following, near, far, closing)]
                    if len(longer) + 1 < longest:
                        queue.append((longer, following, near, far))
        return None

    def _extends(self, path: list[_Leg], unexpected: UnexpectedLink, entry: End) -> bool:
        is_unused = unexpected in self.unexpected and all(unexpected is not leg[0] for leg in path)
        return is_unused and path[-1][3].fits(entry)

    def _closing_link(
        self, path: list[_Leg], last: End, avoiding: set[MissingLink]
    ) -> MissingLink | None:
        first = path[0][1]
        for missing in self._missing_between.get(frozenset((last.device, first.device)), ()):
            is_open = _is_open(missing, path, avoiding)
            if is_open and missing.fits(last) and missing.fits(first):
                return missing
        return None

    def _take_cycle(self, cycle: list[_Leg]) -> Job:
        """Each cable keeps one end, and its other end moves to the port that the next frees."""
        job = []
        for (unexpected, entry, exit_, missing), following in zip(
            cycle, cycle[1:] + cycle[:1], strict=True
        ):
            self._take(unexpected, missing)
            job.append(Change(unexpected, missing, (exit_, entry), (exit_, following[1])))
        return job

    def take_moves(self) -> list[Change]:
        """As many moves as there can be, after those that put a known cable back."""
        moves = []
        for link in [link for link in self.missing if link.ports]:
            for unexpected, staying, leaving in self._sources(link):
                if link.ports[staying.device] == staying.port:
                    moves.append(self._move(unexpected, staying, leaving, link))
                    break
        missing = [link for link in self.missing if link not in self.silent]
        numbers = {link: number for number, link in enumerate(self.unexpected)}
        options = {
            (row, numbers[source[0]]): source
            for row, link in enumerate(missing)
            for source in self._sources(link)
        }
        if not options:
            return moves
        rows, columns = np.array(list(options), dtype=np.int32).T
        shape = (len(missing), len(numbers))
        choices = sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=shape)
        matched = maximum_bipartite_matching(choices, perm_type="column").tolist()
        return moves + [
            self._move(*options[row, column], missing[row])
            for row, column in enumerate(matched)
            if column >= 0
        ]

    def _sources(self, missing: MissingLink) -> list[tuple[UnexpectedLink, End, End]]:
        return [
            (link, staying, leaving)
            for device in (missing.a, missing.b)
            for link, staying, leaving in self._unexpected_at[device]
            if link in self.unexpected and missing.fits(staying)
        ]

    def _has_only_gone_silent(self, missing: MissingLink) -> bool:
        """A known cable with nothing in either port is its own fault, whatever is nearby."""
        return missing.was_known and not any(
            near.port == port or link.wrong_ports
            for device, port in missing.ports.items()
            for link, near, _ in self._unexpected_at[device]
        )

    def _move(
        self, unexpected: UnexpectedLink, staying: End, leaving: End, missing: MissingLink
    ) -> Change:
        self._take(unexpected, missing)
        return Change(unexpected, missing, (staying, leaving), (staying, None))
