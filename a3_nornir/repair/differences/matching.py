"""Which cable serves which of the design's links. Of too many, the best supported stay."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.comparison import NO_LINK
from a3_nornir.model import Code
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.port_ranges import PortRanges
from a3_nornir.repair.differences.conventions import PortConventions
from a3_nornir.repair.differences.faults import UnexpectedLink
from a3_nornir.repair.differences.previous import PreviousRun


class Matching:
    """`link_of` has each cable's link, or `NO_LINK`. A cable that `is_barred` serves none."""

    def __init__(
        self,
        placed: PlacedTopology,
        ranges: PortRanges,
        conventions: PortConventions,
        previous: PreviousRun,
        is_barred: Bools,
    ) -> None:
        self._placed, self._conventions, self._previous = placed, conventions, previous
        self._pairings, self._is_barred = ranges.pairings, is_barred
        cables, links = self._pairings.cables, self._pairings.links
        fits = self._pairings.fits & ~is_barred[cables]
        self.link_of: Ints = ranges.comparison.match(cables[fits], links[fits])
        self._faults: dict[int, UnexpectedLink] = {}

        # Parallel cables share their first link, which names their bundle.
        bundle = np.full(len(self.link_of), len(placed.design.links))
        np.minimum.at(bundle, cables, links)
        is_open = np.isin(bundle[cables], bundle[self.link_of == NO_LINK])
        rows: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for row in np.flatnonzero(is_open).tolist():
            rows[bundle[cables[row]]][int(cables[row])].append(row)
        for own in rows.values():
            self._settle(own, links, fits)

    def unexpected(self) -> Iterator[UnexpectedLink]:
        for cable in np.flatnonzero(self.link_of == NO_LINK).tolist():
            yield self._faults.get(cable) or UnexpectedLink(*self._placed.ends_of(cable))

    def drop(self, cable: int, fault: UnexpectedLink) -> None:
        self.link_of[cable], self._faults[cable] = NO_LINK, fault

    def support(self, cable: int) -> tuple[int, ...]:
        """What speaks for a cable, the weightiest first."""
        a, b = self._placed.ends_of(cable)
        conventions, previous = self._conventions, self._previous
        both_ways = (a, b.device), (b, a.device)
        return (
            frozenset((a, b)) not in previous.disconnects,
            (a, b) in previous.cables_between(a.device, b.device),
            sum(end.port in conventions.usual_ports(end.device, far) for end, far in both_ways),
            sum(conventions.others_using(end, far) for end, far in both_ways),
        )

    def _settle(self, rows: dict[int, list[int]], links: Ints, fits: Bools) -> None:
        """Matches one bundle anew, best cable first. `rows` has each cable's pairings."""
        choices = {cable: links[own][fits[own]].tolist() for cable, own in rows.items()}
        wanted = len(set(links[next(iter(rows.values()))].tolist()))
        claims = [link for own in choices.values() for link in own]
        ranked, is_contested = sorted(rows), len(rows) > wanted or len(set(claims)) < len(claims)
        support = {cable: self.support(cable) if is_contested else () for cable in rows}
        if is_contested:
            in_order = self._conventions.in_order
            ranked.sort(key=lambda c: (bool(choices[c]), support[c], in_order(c)), reverse=True)
        holders: dict[int, int] = {}
        left = [cable for cable in ranked if not _seat(cable, choices, holders, set())]
        self.link_of[left], self.link_of[list(holders.values())] = NO_LINK, list(holders)
        lacking = wanted - len(holders)
        for cable in left[:lacking]:
            self._faults[cable] = self._on_wrong_ports(cable, rows[cable])
        for cable in left[lacking:]:
            equals = (holders[n] for n in choices[cable] if support[holders[n]] == support[cable])
            ends = self._placed.ends_of(cable)
            others = (self._placed.ends_of(other) for other in equals)
            rival = next((each for each in others if each != ends), None)
            self._faults[cable] = UnexpectedLink(*ends, rival=rival)

    def _on_wrong_ports(self, cable: int, rows: list[int]) -> UnexpectedLink:
        slots, is_outside = self._pairings.cable_slots[rows], self._pairings.is_outside[rows]
        culprits = tuple(map(self._placed.end, np.setdiff1d(slots, slots[~is_outside]).tolist()))
        paired = (
            Code.PORTS_HELD_OTHERWISE if self._is_barred[cable] else Code.PORTS_PAIRED_OTHERWISE
        )
        why = Code.PORT_NOT_ALLOWED if culprits else paired
        return UnexpectedLink(*self._placed.ends_of(cable), why, culprits)


def _seat(
    cable: int, choices: dict[int, list[int]], holders: dict[int, int], tried: set[int]
) -> bool:
    """Gives a cable a link, moving others along to theirs if it must."""
    for link in sorted(choices[cable], key=holders.__contains__):
        if link not in tried:
            tried.add(link)
            if link not in holders or _seat(holders[link], choices, holders, tried):
                holders[link] = cable
                return True
    return False
