"""Finds a port for each end of a new cable."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from a3_nornir.model import End
from a3_nornir.model.port_states import Link
from a3_nornir.model.ports import PortRange, may_be_same_port, same_style
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.port_ranges import PortRanges
from a3_nornir.repair.differences.conventions import PortConventions
from a3_nornir.repair.differences.faults import MissingLink
from a3_nornir.repair.differences.links import Difference
from a3_nornir.repair.differences.previous import PreviousRun
from a3_nornir.repair.tickets.pairing import Change
from a3_nornir.text import natural_key


class PortPicker:
    """Gives out each free port once. Every end gets its best kind of port before any a worse."""

    def __init__(
        self,
        placed: PlacedTopology,
        difference: Difference,
        ranges: PortRanges,
        conventions: PortConventions,
        previous: PreviousRun,
    ) -> None:
        self._placed, self._ranges = placed, ranges
        self._conventions, self._previous = conventions, previous
        self._cabled: dict[str, list[str]] = {}
        self._freed: dict[str, list[str]] = defaultdict(list)
        for unexpected in difference.unexpected:
            for end in (unexpected.a, unexpected.b):
                if end.port:
                    self._freed[end.device].append(end.port)
        self._unverified = {link.pair for link, _ in difference.unverified}
        evidence = placed.graph.evidence
        self._taken = {*evidence.occupied}
        for port in evidence.unverified_ports:
            self._taken.update((port.end, *port.candidates))
        # An unread switch may have cables in ports that look free.
        self._unsure = {
            device
            for link, _ in difference.unverified
            for device in link.pair
            if not placed.was_read(device)
        }

    def assign(self, changes: list[Change]) -> None:
        """Fill in `new` on every change that makes a cable. No free port known leaves it None."""
        self._taken.update(end for change in changes for end in change.new if end)
        sources: list[Callable[[str, MissingLink], Iterable[str | None]]] = [
            self._stated,
            lambda device, missing: [missing.ports.get(device)],
            self._known,
            self._usual,
            lambda device, _: self._freed[device],
            self._spare,
            self._given_up,
        ]
        for source in sources:
            for change in changes:
                if change.missing and not all(change.new):
                    change.new = self._fill(change.new, change.missing, source)
        for change in changes:
            if change.missing:
                first, second = _devices(change.new, change.missing)
                change.new = (change.new[0] or End(first, None), change.new[1] or End(second, None))

    def _fill(
        self,
        ends: tuple[End | None, End | None],
        missing: MissingLink,
        source: Callable[[str, MissingLink], Iterable[str | None]],
    ) -> tuple[End | None, End | None]:
        def claim(device: str) -> End | None:
            for port in filter(None, source(device, missing)):
                if self._suits(device, port, missing) and self._is_free(device, port):
                    self._taken.add(End(device, port))
                    return End(device, port)
            return None

        first, second = _devices(ends, missing)
        return ends[0] or claim(first), ends[1] or claim(second)

    def _suits(self, device: str, port: str, missing: MissingLink) -> bool:
        record, far_device = self._placed.records.get(device), missing.other(device)
        is_held = missing.is_held and missing.ports[device] == port
        is_reserved = record is not None and not record.may_lead_to(port, far_device)
        if not is_held and not missing.ranges_at(device):
            is_reserved |= any(each.is_exact and port in each for each in self._ranges.at(device))
        state = self._placed.graph.evidence.state_of(End(device, port))
        if state and state.is_in_use and port not in self._freed[device]:
            # Light alone may come from this very cable, if the port is surely its own.
            is_own = missing.was_known and missing.ports.get(device) == port
            is_stated = End(device, port) in missing.stated and state.state is not Link.UP
            is_reserved |= not (is_own or is_stated)
        return (is_held or not is_reserved) and missing.fits(End(device, port))

    def _cabled_ports(self, device: str) -> list[str]:
        if device not in self._cabled:
            cables = self._placed.cables_at(device)
            self._cabled[device] = [near.port for near, _ in cables if near.port]
        return self._cabled[device]

    def _is_free(self, device: str, port: str) -> bool:
        record = self._placed.records.get(device)
        return (
            End(device, port) not in self._taken
            and (port in self._freed[device] or port not in self._cabled_ports(device))
            and not (record and port in record.ignored_ports)
            and not self._placed.design.ignore.covers_port(device, port)
        )

    def _stated(self, device: str, missing: MissingLink) -> Iterable[str | None]:
        """Where the design names the very ports, they need be no guess."""
        own = self._ranges.own_ports(device)
        for allowed in missing.ranges_at(device):
            if allowed.is_exact or len(allowed.ports) == 1:
                yield missing.ports.get(device)
                for port in allowed.ports:
                    meant = PortRange([port])
                    yield port if port in own else next((p for p in own if p in meant), port)

    def _known(self, device: str, missing: MissingLink) -> Iterable[str | None]:
        """Of parallel cables, a swap may have made the one whose ports are still free."""
        return [
            near.port for near, _ in self._previous.cables_between(device, missing.other(device))
        ]

    def _usual(self, device: str, missing: MissingLink) -> Iterable[str]:
        return self._guesses(device, self._conventions.usual_ports(device, missing.other(device)))

    def _spare(self, device: str, missing: MissingLink) -> Iterable[str]:
        placed, far_device = self._placed, missing.other(device)
        for allowed in missing.ranges_at(device):
            return self._guesses(device, allowed.ports)
        siblings = self._conventions.ports_towards(
            placed.role_of(device), placed.role_of(far_device)
        )
        return self._guesses(device, siblings + self._beside_its_like(device, far_device))

    def _given_up(self, device: str, _: MissingLink) -> Iterable[str | None]:
        """The ports of silent cables between switches that are, or will be, joined elsewhere."""
        placed = self._placed
        for near, far in self._previous.cables_at(device):
            pair = frozenset((device, far.device))
            ends = [placed.numbers.get(name, -1) for name in pair]
            are_switches = (
                -1 not in ends and (placed.is_seen[ends] & ~placed.is_passive[ends]).all()
            )
            if are_switches and pair not in self._unverified:
                yield near.port

    def _beside_its_like(self, device: str, far_device: str) -> list[str]:
        """The inventory's ports, nearest first to those that the device uses for that role."""
        placed = self._placed
        record = placed.records.get(device)
        ports = sorted(record.all_ports, key=natural_key) if record else []
        far_role = placed.role_of(far_device)
        like = {
            n.port for n, far in placed.cables_at(device) if placed.role_of(far.device) == far_role
        }
        marks = [place for place, port in enumerate(ports) if port in like] or [0]
        middle = (marks[0] + marks[-1]) / 2
        return [ports[place] for place in sorted(range(len(ports)), key=lambda p: abs(p - middle))]

    def _guesses(self, device: str, ports: Iterable[str]) -> Iterable[str]:
        """Those of `ports` that the device has, as it spells them, and that no cable awaits."""
        placed = self._placed
        if device in self._unsure or placed.is_passive[placed.numbers[device]]:
            return
        if placed.design.is_plan:
            return  # A plan has no roles, so other devices' ports say nothing of this one's.
        cabled = self._cabled_ports(device)
        listed = placed.records[device].all_ports if device in placed.records else ()
        awaited = {near.port for near, _ in self._previous.cables_at(device)}
        own = dict.fromkeys((*cabled, *listed))
        for port in ports:
            spelled = (
                port if port in own else next((p for p in own if may_be_same_port(p, port)), None)
            )
            if spelled is None and not listed:
                is_plausible = not cabled or any(same_style(port, other) for other in cabled)
                spelled = port if is_plausible else None
            if spelled and (spelled not in awaited or spelled in self._freed[device]):
                yield spelled


def _devices(ends: tuple[End | None, End | None], missing: MissingLink) -> tuple[str, str]:
    first = ends[0].device if ends[0] else missing.a
    return first, missing.other(first)
