"""The cables that have to go and the cables that have to come, by the rules of evidence."""

from collections import Counter
from dataclasses import dataclass
from functools import partial

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.comparison import NO_LINK
from a3_nornir.model import End, Finding
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.port_ranges import PortRanges
from a3_nornir.repair.differences.conventions import PortConventions
from a3_nornir.repair.differences.crowding import make_room
from a3_nornir.repair.differences.excuses import find_excuses
from a3_nornir.repair.differences.faults import MissingLink, UnexpectedLink
from a3_nornir.repair.differences.held_ports import hold_ports, off_held_ports, standing_holds
from a3_nornir.repair.differences.link_states import diagnose
from a3_nornir.repair.differences.matching import Matching
from a3_nornir.repair.differences.previous import PreviousRun
from a3_nornir.repair.differences.quotas import drop_excess, owed_links


@dataclass(frozen=True)
class Difference:
    """How a placed graph differs from its design.

    Attributes:
        is_right: Which of the graph's cables stay.
        unverified: Absent cables that nothing which was read could have shown, with the reason.
        unheard: Rows of two devices, one of them passive, whose cable was not heard.
        shut: Absent cables whose ports are shut, with the reason for each such port.
        unchecked: Cabled ports whose names could not be compared with the design's exact ones.
    """

    is_right: Bools
    unexpected: list[UnexpectedLink]
    missing: list[MissingLink]
    unverified: list[tuple[MissingLink, Finding]]
    unheard: Ints
    unchecked: list[End]
    shut: dict[MissingLink, dict[End, Finding]]


def find_difference(
    placed: PlacedTopology, ranges: PortRanges, conventions: PortConventions, previous: PreviousRun
) -> Difference:
    held = standing_holds(placed, ranges, previous)
    matching = Matching(placed, ranges, conventions, previous, off_held_ports(placed, held))
    absent = _absent(placed, matching, previous)
    pairs = np.sort(placed.occupants[placed.design.links[absent]], axis=1)
    is_due = _is_due(placed, pairs, placed.graph.ends[matching.link_of == NO_LINK])
    lacking = partial(_lacking, placed, ranges)
    missing = list(map(lacking, absent[is_due].tolist()))
    hold_ports(missing, held, placed, matching.link_of != NO_LINK)
    excuses = find_excuses(missing, list(matching.unexpected()), placed)
    missing = [link for link in missing if link not in excuses]
    make_room(placed, ranges, matching, missing, held, lacking)
    unexpected = list(matching.unexpected())
    unsettled = [link for link in (*missing, *excuses) if not link.is_held]
    _recall_ports(unsettled, unexpected, placed, previous)
    diagnosis = diagnose(missing, unexpected, placed)
    excuses |= diagnosis.silent
    missing = [link for link in missing if link not in excuses and link not in diagnosis.shut]
    # The cables of two devices in each other's places need no work, but must get no address.
    exchanged = [placed.numbers[name] for pair in placed.exchanged for name in pair]
    is_right = matching.link_of != NO_LINK
    if exchanged:
        is_right &= ~np.isin(placed.graph.ends, exchanged).any(axis=1)
    return Difference(
        is_right=is_right,
        unexpected=unexpected,
        missing=missing,
        unverified=list(excuses.items()),
        unheard=pairs[~is_due],
        unchecked=list(ranges.unchecked),
        shut=diagnosis.shut,
    )


def _absent(placed: PlacedTopology, matching: Matching, previous: PreviousRun) -> Ints:
    """The links between placed devices that no cable serves, in the order of those devices."""
    design = placed.design
    ends = placed.occupants[design.links]
    is_absent = (ends[:, 0] >= 0) & (ends[:, 1] >= 0) & ~design.is_spare
    for quota in design.quotas:
        drop_excess(placed, quota, matching)
        is_absent[list(owed_links(placed, quota, matching, previous))] = True
    is_absent[matching.link_of[matching.link_of != NO_LINK]] = False
    absent = np.flatnonzero(is_absent)
    return absent[np.argsort(placed.pair_keys(ends[absent]), kind="stable")]


def _lacking(placed: PlacedTopology, ranges: PortRanges, link: int) -> MissingLink:
    devices = placed.occupants[placed.design.links[link]].tolist()
    names = [placed.graph.names[device] for device in devices]
    first, second = (0, 1) if devices[0] <= devices[1] else (1, 0)
    ports = [ranges.of_end(names[side], 2 * link + side) for side in (0, 1)]
    quotas = ((names[q.side], q.least) for q in placed.design.quotas if link in q.links)
    return MissingLink(
        names[first], names[second], (ports[first], ports[second]), quota=next(quotas, None)
    )


def _is_due(placed: PlacedTopology, absent: Ints, freed_ends: Ints) -> Bools:
    """Unless it must be complete, a passive device is owed only the cables that it loses."""
    is_due: Bools = ~placed.may_lack_cables[absent].any(axis=1)
    is_due &= ~placed.is_passive[absent].all(axis=1)
    credit = Counter(freed_ends[placed.is_passive[freed_ends]].tolist())
    for row in np.flatnonzero(np.isin(absent, list(credit)).any(axis=1)).tolist():
        for device in absent[row].tolist():
            if credit[device] > 0 and not is_due[row]:
                credit[device] -= 1
                is_due[row] = True
    return is_due


def _recall_ports(
    missing: list[MissingLink],
    unexpected: list[UnexpectedLink],
    placed: PlacedTopology,
    previous: PreviousRun,
) -> None:
    if not previous.cables and not previous.tickets:
        return
    freed = {end for link in unexpected for end in link.ends}
    in_use: set[End] = set()
    for device in {device for link in missing for device in link.pair}:
        in_use.update(near for near, _ in placed.cables_at(device) if near not in freed)
    for link in missing:
        known = previous.cables_between(link.a, link.b)
        for cable in previous.connects_between(link.a, link.b) + known:
            if all(link.fits(end) and not (end.port and end in in_use) for end in cable):
                in_use.update(cable)
                link.ports = {end.device: end.port for end in cable}
                link.was_known = cable in known
                break
