"""Makes room in a full port range, so that its ticket can be carried out.

If a peer link may use only ports 53 and 54 and an uplink that may use any is in 53, the uplink
has to give way, though no rule is against it.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from itertools import islice

from a3_nornir.blueprint.comparison import NO_LINK
from a3_nornir.model import Code, End
from a3_nornir.model.ports import PortRange, same_style
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.port_ranges import PortRanges
from a3_nornir.repair.differences.faults import MissingLink, UnexpectedLink
from a3_nornir.repair.differences.matching import Matching


def make_room(
    placed: PlacedTopology,
    ranges: PortRanges,
    matching: Matching,
    missing: list[MissingLink],
    held: Collection[End],
    lacking: Callable[[int], MissingLink],
) -> None:
    """Adds to `missing` the links of the cables that give way. `lacking` makes one by number."""
    known = 0
    while known < len(missing):
        known, at_device = len(missing), defaultdict(list)
        for link in missing:
            link.barred.clear()
            for device in sorted(link.pair):
                at_device[device].append(link)
        for device, links in at_device.items():
            for needed, cables in Counter(
                r for each in links for r in each.ranges_at(device)
            ).items():
                holders = _holders(placed, matching, device, needed)
                spare = len(_usable(needed, ranges.own_ports(device))) - len(holders) - cables
                yielding = (
                    (slot, link)
                    for slot in holders
                    if placed.end(slot) not in held
                    and _can_do_without(
                        link := lacking(matching.link_of[slot // 2]), device, needed
                    )
                )
                for slot, link in islice(yielding, max(-spare, 0)):
                    ends, culprit = placed.ends_of(slot // 2), placed.end(slot)
                    matching.drop(slot // 2, UnexpectedLink(*ends, Code.PORT_NEEDED, (culprit,)))
                    missing.append(link)
                for link in links:
                    if spare <= 0 and _can_do_without(link, device, needed):
                        link.barred.append((device, needed))


def _holders(
    placed: PlacedTopology, matching: Matching, device: str, ports: PortRange
) -> list[int]:
    """The slots of the cables that stay in those ports."""
    own = zip(placed.slots_at(device).tolist(), placed.cables_at(device), strict=True)
    return [
        slot
        for slot, (end, _) in own
        if (end.port or "") in ports and matching.link_of[slot // 2] != NO_LINK
    ]


def _usable(ports: PortRange, own: list[str]) -> list[str]:
    """A range may list the ports of several makes."""
    return [p for p in ports.ports if any(same_style(p, each) for each in own)] or ports.ports


def _can_do_without(link: MissingLink, device: str, needed: PortRange) -> bool:
    own = link.ranges_at(device)
    return not own or all(any(port not in needed for port in each.ports) for each in own)
