"""Cables whose ports carry synced addresses, and so may use no others."""

from collections import Counter, defaultdict
from itertools import compress

import numpy as np

from a3_nornir.arrays import Bools
from a3_nornir.model import End
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.port_ranges import PortRanges
from a3_nornir.repair.differences.faults import MissingLink
from a3_nornir.repair.differences.previous import PreviousRun


def standing_holds(
    placed: PlacedTopology, ranges: PortRanges, previous: PreviousRun
) -> dict[End, End]:
    """The held cables between devices that are present, and that the design still allows."""
    ends = [pair for pair in previous.held.items() if all(e.device in placed.numbers for e in pair)]
    return dict(compress(ends, ranges.would_fit(ends))) if ends else {}


def off_held_ports(placed: PlacedTopology, held: dict[End, End]) -> Bools:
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


def hold_ports(
    missing: list[MissingLink], held: dict[End, End], placed: PlacedTopology, is_right: Bools
) -> None:
    absent = defaultdict(list)
    for near, far in held.items() if missing else ():
        absent[near.device, far.device].append((near, far))
    for link in missing if held else ():
        staying = {placed.end(s) for s in placed.slots_at(link.a).tolist() if is_right[s // 2]}
        choices = absent[link.a, link.b]
        free = (each for each in choices if each[0] not in staying and all(map(link.fits, each)))
        if cable := next(free, None):
            choices.remove(cable)
            link.ports = {end.device: end.port for end in cable}
            link.was_known = link.is_held = True
