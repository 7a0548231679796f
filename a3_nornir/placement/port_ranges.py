"""The design's ports, as they apply to one placement."""

from functools import cached_property

import numpy as np

from a3_nornir.arrays import Bools, Ints, distinct_rows
from a3_nornir.blueprint.comparison import Comparison, Pairings
from a3_nornir.blueprint.link_ports import ANY_PORT
from a3_nornir.model import Action, End, Step
from a3_nornir.model.ports import PortRange
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.port_order import with_ordered_ports


class PortRanges:
    """A port is never a fault for its spelling, nor for being named as another make names them.

    Attributes:
        unchecked: Cabled ports that are named unlike every port which their position should have.
    """

    def __init__(self, placed: PlacedTopology) -> None:
        self._placed, graph = placed, placed.graph
        self._ports = with_ordered_ports(placed)
        self.comparison = Comparison(
            placed.design, self._ports, graph.ends, graph.ports, graph.port_names
        )
        self._exempt: dict[str, None] = {}
        self._own: dict[str, list[str]] = {}
        self.unchecked: dict[End, None] = {}

    @property
    def exempt_devices(self) -> list[str]:
        """Those that have no port in the style of a rule's range."""
        return sorted(self._exempt, key=self._placed.numbers.__getitem__)

    def own_ports(self, device: str) -> list[str]:
        """Those that are cabled, and then those that the inventory lists."""
        if device not in self._own:
            placed = self._placed
            cabled = [near.port for near, _ in placed.cables_at(device) if near.port]
            listed = placed.records[device].all_ports if device in placed.records else ()
            self._own[device] = list(dict.fromkeys((*cabled, *listed)))
        return self._own[device]

    def of_end(self, device: str, slot: int) -> PortRange | None:
        """The ports that `device` may use for that end of a link; None if any will do."""
        if (allowed := self._ports.at(*divmod(slot, 2))) is None:
            return None
        own = self.own_ports(device)
        if not own or allowed.speaks_of(own):
            return allowed
        is_one_port = allowed.is_exact or len(allowed.ports) == 1
        if is_one_port and any(each.compares_with(own) for each in self.at(device)):
            return allowed
        if not allowed.is_exact:
            self._exempt[device] = None
        return None

    def at(self, device: str) -> list[PortRange]:
        """The ranges of all of a device's links."""
        slots = self._placed.design.slots_at(self._placed.positions[self._placed.numbers[device]])
        numbers = set(self._ports.of_end.ravel()[slots].tolist()) - {ANY_PORT}
        return [self._ports.ranges[number] for number in numbers]

    def is_stated(self, end: End) -> bool:
        """Whether the design says exactly what belongs in that port, or in what order."""
        role = self._placed.role_of(end.device)
        is_exact = any(each.is_exact and (end.port or "") in each for each in self.at(end.device))
        return role < 0 or is_exact or any(role == own for own, _ in self._placed.design.ordered)

    def would_allow(self, step: Step) -> bool:
        """Whether a step makes only a cable that the design has a link for."""
        is_open = step.action is Action.DISCONNECT or not (step.a.port and step.b.port)
        return is_open or bool(self.would_fit([(step.a, step.b)])[0])

    @cached_property
    def pairings(self) -> Pairings:
        return self._pairings(self.comparison)

    def would_fit(self, cables: list[tuple[End, End]]) -> Bools:
        """Whether the design has a link for each of some cables that need not be there."""
        ends = [end for cable in cables for end in cable]
        names, ports = np.unique([end.port or "" for end in ends], return_inverse=True)
        devices = np.array([self._placed.numbers[end.device] for end in ends], np.int64)
        rows = devices.reshape(-1, 2), ports.reshape(-1, 2), names.tolist()
        found = self._pairings(Comparison(self._placed.design, self._ports, *rows))
        return np.isin(np.arange(len(cables)), found.cables[found.fits])

    def _pairings(self, graph: Comparison) -> Pairings:
        found = graph.pairings(self._placed.positions)
        rows, sides = np.nonzero(found.is_outside)
        cable_slots, link_slots = found.cable_slots[rows, sides], found.link_slots[rows, sides]
        kinds = np.column_stack(
            [self._ports.of_end.ravel()[link_slots], graph.ports.ravel()[cable_slots]]
        )
        first, kind = distinct_rows(kinds)
        is_alike = [self._ports.ranges[n].speaks_of([graph.port_names[p]]) for n, p in kinds[first]]
        for at in np.flatnonzero(~np.array(is_alike, bool)[kind]).tolist():
            device = self._placed.graph.names[graph.ends.item(cable_slots[at])]
            end = End(device, graph.port_names[kinds[at, 1]])
            found.is_outside[rows[at], sides[at]] = not self._is_excused(end, int(link_slots[at]))
        return found

    def _is_excused(self, end: End, slot: int) -> bool:
        allowed = self._ports.ranges[self._ports.of_end.item(slot)]
        if not allowed.is_exact:
            return self.of_end(end.device, slot) is None
        if not any(each.compares_with([end.port or ""]) for each in self.at(end.device)):
            self.unchecked[end] = None
        return end in self.unchecked

    def match(self) -> Ints:
        """Each cable's link, as far as the ports allow."""
        fits = self.pairings.fits
        return self.comparison.match(self.pairings.cables[fits], self.pairings.links[fits])
