"""The cables that have to go and the cables that have to come, by the rules of evidence."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import compress

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.model import Code, End, Finding
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.port_ranges import PortRanges
from a3_nornir.repair.differences.conventions import PortConventions
from a3_nornir.repair.differences.exact_ports import ExactPorts
from a3_nornir.repair.differences.previous import Pair, PreviousRun


@dataclass(frozen=True, eq=False)
class UnexpectedLink:
    """A cable that is there and should not be, or not on those ports.

    Attributes:
        wrong_ports: Its devices should be cabled, but the design or an address says how.
    """

    a: End
    b: End
    wrong_ports: bool = False

    @property
    def ends(self) -> frozenset[End]:
        return frozenset((self.a, self.b))

    def both_ways(self) -> tuple[tuple[End, End], tuple[End, End]]:
        return (self.a, self.b), (self.b, self.a)


@dataclass(eq=False)
class MissingLink:
    """A cable that the rules ask for and that is not there.

    Attributes:
        ports: By device, the ports that it once had or that a ticket has already named.
        was_known: It was once there, on those ports.
        is_held: Those ports carry its addresses, so no others will do.
        planned: The design's own ends for it, if it names a port. No others will do either.
    """

    a: str
    b: str
    ports: dict[str, str | None] = field(default_factory=dict)
    was_known: bool = False
    is_held: bool = False
    planned: tuple[End, ...] = ()

    @property
    def pair(self) -> Pair:
        return frozenset((self.a, self.b))

    def fits_plan(self, end: End) -> bool:
        return not self.planned or end in self.planned or End(end.device, None) in self.planned

    def other(self, device: str) -> str:
        return self.b if device == self.a else self.a


@dataclass(frozen=True)
class Difference:
    """How a placed graph differs from its blueprint.

    Attributes:
        is_right: Which of the graph's cables stay.
        unverified: Absent cables that nothing which was read could have shown, with the reason.
        unheard: Rows of two devices, one of them passive, whose cable was not heard.
        unchecked: Cabled ports whose names could not be compared with the design's exact ones.
    """

    is_right: Bools
    unexpected: list[UnexpectedLink]
    missing: list[MissingLink]
    unverified: list[tuple[MissingLink, Finding]]
    unheard: Ints
    unchecked: list[End]


def find_difference(
    placed: PlacedTopology, ranges: PortRanges, conventions: PortConventions, previous: PreviousRun
) -> Difference:
    held = _standing_holds(placed, previous)
    exact = ExactPorts(placed)
    stray = ranges.cables_outside() | exact.is_off | _off_held_ports(placed, held)
    surplus = _surplus(placed, stray, conventions, previous)
    is_right = ~(surplus | stray)
    unexpected = [
        UnexpectedLink(*placed.ends_of(cable), wrong_ports=not surplus[cable])
        for cable in np.flatnonzero(~is_right).tolist()
    ]
    absent = _absent(placed, is_right)
    is_due = _is_due(placed, absent, placed.graph.ends[~is_right])
    names = placed.graph.names
    missing = [MissingLink(names[a], names[b]) for a, b in absent[is_due].tolist()]
    _hold_ports(missing, held, placed, is_right)
    _plan_ports(missing, exact, previous)
    unsettled = [link for link in missing if not link.is_held and not link.planned]
    _recall_ports(unsettled, unexpected, placed, previous)
    excuses = _excuses(missing, unexpected, placed)
    return Difference(
        is_right=is_right,
        unexpected=unexpected,
        missing=[link for link in missing if link not in excuses],
        unverified=list(excuses.items()),
        unheard=absent[~is_due],
        unchecked=list(exact.unchecked),
    )


def _standing_holds(placed: PlacedTopology, previous: PreviousRun) -> dict[End, End]:
    """The held cables between devices that are present, and that the rules still join."""
    ends = [pair for pair in previous.held.items() if all(e.device in placed.numbers for e in pair)]
    numbers = np.array([[placed.numbers[end.device] for end in pair] for pair in ends], np.int64)
    wanted = placed.design.links_between(*placed.positions[numbers.reshape(-1, 2)].T)
    return dict(compress(ends, wanted))


def _off_held_ports(placed: PlacedTopology, held: dict[End, End]) -> Bools:
    """Cables that take a held port, or that stand in for a held cable on other ports."""
    is_off = np.zeros(len(placed.graph.ends), bool)
    if not held:
        return is_off
    holds = Counter((near.device, far.device) for near, far in held.items())
    for cable, (a, a_port, b, b_port) in enumerate(placed.graph.rows()):
        near, far = End(a, a_port), End(b, b_port)
        if held.get(near) != far and a_port and b_port:
            is_all_held = 0 < placed.links_allowed[cable] <= holds[a, b]
            is_off[cable] = near in held or far in held or is_all_held
    return is_off


def _hold_ports(
    missing: list[MissingLink], held: dict[End, End], placed: PlacedTopology, is_right: Bools
) -> None:
    absent = defaultdict(list)
    for near, far in held.items() if missing else ():
        absent[near.device, far.device].append((near, far))
    for link in missing if held else ():
        staying = {placed.end(s) for s in placed.slots_at(link.a).tolist() if is_right[s // 2]}
        choices = absent[link.a, link.b]
        if cable := next((each for each in choices if each[0] not in staying), None):
            choices.remove(cable)
            link.ports = {end.device: end.port for end in cable}
            link.was_known = link.is_held = True


def _plan_ports(missing: list[MissingLink], exact: ExactPorts, previous: PreviousRun) -> None:
    left = {pair: iter(cables) for pair, cables in exact.absent.items()}
    for link in missing:
        if (
            link.pair in left
            and (cable := next(left[link.pair], ()))
            and any(e.port for e in cable)
        ):
            link.planned, link.ports = cable, {end.device: end.port for end in cable}
            link.was_known = cable in previous.cables_between(cable[0].device, cable[1].device)


def _surplus(
    placed: PlacedTopology, out_of_range: Bools, conventions: PortConventions, previous: PreviousRun
) -> Bools:
    """Cables beyond what the rules put between their devices."""
    ends = placed.graph.ends
    wanted = placed.links_allowed
    _, pair_of, counts = np.unique(placed.pair_keys(ends), return_inverse=True, return_counts=True)
    surplus: Bools = wanted == 0
    bundles = defaultdict(list)
    for cable in np.flatnonzero(~surplus & (counts[pair_of] > wanted)).tolist():
        bundles[pair_of[cable]].append(cable)

    def claim_to_stay(cable: int) -> tuple[bool, bool, bool, int]:
        a, b = placed.ends_of(cable)
        return (
            not out_of_range[cable],
            frozenset((a, b)) not in previous.disconnects,
            (a, b) in previous.cables_between(a.device, b.device),
            (a.port in conventions.usual_ports(a.device, b.device))
            + (b.port in conventions.usual_ports(b.device, a.device)),
        )

    for bundle in bundles.values():
        surplus[sorted(bundle, key=claim_to_stay, reverse=True)[wanted[bundle[0]] :]] = True
    return surplus


def _absent(placed: PlacedTopology, is_right: Bools) -> Ints:
    """One row of two placed devices for each cable that they lack."""
    wanted = placed.occupants[placed.design.links]
    wanted = wanted[(wanted[:, 0] >= 0) & (wanted[:, 1] >= 0)]
    if len(wanted) == is_right.sum():
        return wanted[:0]
    pairs, lacking = np.unique(placed.pair_keys(wanted), return_counts=True)
    right = np.sort(placed.pair_keys(placed.graph.ends[is_right]))
    lacking -= np.bincount(np.searchsorted(pairs, right), minlength=len(pairs))
    return np.column_stack(np.divmod(np.repeat(pairs, lacking), len(placed.graph.names)))


def _is_due(placed: PlacedTopology, absent: Ints, freed_ends: Ints) -> Bools:
    """A passive device is owed a cable only in place of one that is disconnected from it."""
    is_due: Bools = ~placed.is_passive[absent].any(axis=1)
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
            if not any(end.port and end in in_use for end in cable):
                in_use.update(cable)
                link.ports = {end.device: end.port for end in cable}
                link.was_known = cable in known
                break


def _excuses(
    missing: list[MissingLink], unexpected: list[UnexpectedLink], placed: PlacedTopology
) -> dict[MissingLink, Finding]:
    """The absent cables that may be there all the same."""
    reasons = {}
    by_device = defaultdict(list)
    replaced = {
        frozenset(end.device for end in link.ends) for link in unexpected if link.wrong_ports
    }
    for link in missing:
        if link.pair in replaced:
            continue
        by_device[link.a].append(link)
        by_device[link.b].append(link)
        if not placed.was_read(link.a) and not placed.was_read(link.b):
            reasons[link] = Code.BOTH_UNREAD()
        for device in sorted(link.pair & placed.inaudible):
            reasons[link] = Code.NO_LLDP(device=device)
    for port in placed.graph.evidence.unverified_ports:
        device = port.end.device
        candidates = {end.device for end in port.candidates}
        likely = [link for link in by_device[device] if link.other(device) in candidates]
        # A doubtful cable that fits nowhere may be a miscabled one; any absence could be its.
        for link in likely or by_device[device]:
            reasons.setdefault(link, Code.MAY_BE_DOUBTFUL_CABLE(end=port.end))
    return {link: reasons[link] for link in missing if link in reasons}
