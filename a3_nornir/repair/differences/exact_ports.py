"""A design's exact ports, set against the cables that are there."""

from collections import defaultdict
from itertools import chain

import numpy as np
from scipy.optimize import linear_sum_assignment

from a3_nornir.arrays import Bools
from a3_nornir.model import End
from a3_nornir.model.ports import PortRange, same_style
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.repair.differences.previous import Pair

Cable = tuple[End, End]


class ExactPorts:
    """A port is never a fault for its spelling, nor if it is named unlike all that are planned.

    Attributes:
        is_off: Which of the graph's cables the design does not have on those ports.
        absent: By pair of devices, the design's cables that are not there.
        unchecked: The cabled ports whose names could not be compared.
    """

    def __init__(self, placed: PlacedTopology) -> None:
        self._placed = placed
        self.is_off: Bools = np.zeros(len(placed.graph.ends), bool)
        self.absent: dict[Pair, list[Cable]] = {}
        self.unchecked: dict[End, None] = {}
        if not placed.design.exact_ports:
            return
        wanted, found = self._wanted(), defaultdict(list)
        for number, (a, a_port, b, b_port) in enumerate(placed.graph.rows()):
            found[frozenset((a, b))].append((number, (End(a, a_port), End(b, b_port))))
        for pair, cables in wanted.items():
            if left := self._match(cables, found.get(pair, [])):
                self.absent[pair] = left

    def _wanted(self) -> dict[Pair, list[Cable]]:
        """The cables between placed devices, with ports as those devices spell them."""
        placed = self._placed
        names = [*placed.graph.names, ""]
        rows = zip(
            placed.occupants[placed.design.links].tolist(), placed.design.exact_ports, strict=True
        )
        cables = [(End(names[a], p), End(names[b], q)) for (a, b), (p, q) in rows]
        planned = defaultdict(list)
        for end in chain.from_iterable(cables):
            if end.device and end.port:
                planned[end.device].append(end.port)
        spelled = {
            End(device, port): End(device, own)
            for device, ports in planned.items()
            for port, own in self._spellings(device, ports).items()
        }
        wanted = defaultdict(list)
        for a, b in cables:
            if a.device and b.device:
                wanted[frozenset((a.device, b.device))].append(
                    (spelled.get(a, a), spelled.get(b, b))
                )
        return wanted

    def _spellings(self, device: str, planned: list[str]) -> dict[str, str | None]:
        """The planned ports that the device spells otherwise, or None for all if none is alike."""
        placed = self._placed
        cabled = [near.port for near, _ in placed.cables_at(device) if near.port]
        if set(planned).issuperset(cabled) and device not in placed.records:
            return {}
        listed = placed.records[device].all_ports if device in placed.records else ()
        own = dict.fromkeys((*cabled, *listed))
        others = [port for port in own if port not in planned]
        spellings: dict[str, str | None] = {}
        for port in planned:
            meant = PortRange([port])
            if port not in own and (alike := next((p for p in others if p in meant), None)):
                spellings[port] = alike
                others.remove(alike)
        foreign = [p for p in others if not any(same_style(p, each) for each in planned)]
        self.unchecked |= {End(device, port): None for port in foreign if port in cabled}
        return dict.fromkeys(planned) if own and len(foreign) == len(own) else spellings

    def _match(self, wanted: list[Cable], found: list[tuple[int, Cable]]) -> list[Cable]:
        """Marks the cables between two devices that fit none that is wanted. Gives those left."""
        if len(wanted) == len(found) and {*map(frozenset, wanted)} == {
            frozenset(c) for _, c in found
        }:
            return []
        fit = np.array([[self._fit(cable, each) for each in wanted] for _, cable in found])
        fit = fit.reshape(len(found), len(wanted))
        rows, columns = linear_sum_assignment(fit, maximize=True)
        is_match = fit[rows, columns] > 0
        self.is_off[np.delete(np.array([number for number, _ in found], int), rows[is_match])] = (
            True
        )
        return [cable for number, cable in enumerate(wanted) if number not in columns[is_match]]

    def _fit(self, cable: Cable, wanted: Cable) -> float:
        """0 for another cable; else 1, and a little more for each port that is surely right."""
        for ends in (wanted, wanted[::-1]):
            pairs = list(zip(cable, ends, strict=True))
            if all(self._may_be(end, planned) for end, planned in pairs):
                return 1 + sum(end == planned for end, planned in pairs) / 1000
        return 0

    def _may_be(self, end: End, planned: End) -> bool:
        is_open = end.port is None or planned.port is None or end in self.unchecked
        return end.device == planned.device and (is_open or end.port == planned.port)
