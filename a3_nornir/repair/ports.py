"""Finds a port for each end of a new cable."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from a3_nornir.repair.difference import Difference, Want
from a3_nornir.repair.habits import Habits
from a3_nornir.repair.memory import Memory
from a3_nornir.repair.pairing import Change
from a3_nornir.repair.ranges import Ranges, same_port, same_style
from a3_nornir.repair.scene import Scene
from a3_nornir.text import natural_key
from a3_nornir.topology.graph import End


class PortPicker:
    """Gives out each free port once. Every end gets its best kind of port before any a worse."""

    def __init__(
        self, scene: Scene, difference: Difference, ranges: Ranges, habits: Habits, memory: Memory
    ) -> None:
        self._scene, self._ranges, self._habits, self._memory = scene, ranges, habits, memory
        self._cabled: dict[str, list[str]] = {}
        self._freed: dict[str, list[str]] = defaultdict(list)
        for pull in difference.pulls:
            for end in (pull.a, pull.b):
                if end.port:
                    self._freed[end.device].append(end.port)
        self._unverified = {want.pair for want, _ in difference.unverified}
        evidence = scene.graph.evidence
        self._taken = {*evidence.occupied}
        for doubt in evidence.doubts:
            self._taken.update((doubt.end, *doubt.candidates))
        # An unread switch may have cables in ports that look free.
        self._unsure = {
            device
            for want, _ in difference.unverified
            for device in want.pair
            if not scene.was_read(device)
        }

    def assign(self, changes: list[Change]) -> None:
        """Fill in `new` on every change that makes a cable. No free port known leaves it None."""
        self._taken.update(end for change in changes for end in change.new if end)
        sources: list[Callable[[str, Want], Iterable[str | None]]] = [
            lambda device, want: [want.ports.get(device)],
            self._known,
            self._usual,
            lambda device, _: self._freed[device],
            self._spare,
            self._given_up,
        ]
        for source in sources:
            for change in changes:
                if change.want and not all(change.new):
                    change.new = self._fill(change.new, change.want, source)
        for change in changes:
            if change.want:
                first, second = _devices(change.new, change.want)
                change.new = (change.new[0] or End(first, None), change.new[1] or End(second, None))

    def _fill(
        self,
        ends: tuple[End | None, End | None],
        want: Want,
        source: Callable[[str, Want], Iterable[str | None]],
    ) -> tuple[End | None, End | None]:
        def claim(device: str) -> End | None:
            for port in filter(None, source(device, want)):
                if self._suits(device, port, want) and self._is_free(device, port):
                    self._taken.add(End(device, port))
                    return End(device, port)
            return None

        first, second = _devices(ends, want)
        return ends[0] or claim(first), ends[1] or claim(second)

    def _suits(self, device: str, port: str, want: Want) -> bool:
        record, far_device = self._scene.records.get(device), want.other(device)
        is_held = want.is_held and want.ports[device] == port
        is_reserved = record is not None and not record.may_lead_to(port, far_device)
        return self._ranges.allows(device, port, far_device) and (is_held or not is_reserved)

    def _cabled_ports(self, device: str) -> list[str]:
        if device not in self._cabled:
            cables = self._scene.cables_at(device)
            self._cabled[device] = [near.port for near, _ in cables if near.port]
        return self._cabled[device]

    def _is_free(self, device: str, port: str) -> bool:
        record = self._scene.records.get(device)
        return (
            End(device, port) not in self._taken
            and (port in self._freed[device] or port not in self._cabled_ports(device))
            and not (record and port in record.ignored_ports)
            and not self._scene.layout.blueprint.ignore.covers_port(device, port)
        )

    def _known(self, device: str, want: Want) -> Iterable[str | None]:
        """Of parallel cables, a swap may have made the one whose ports are still free."""
        return [near.port for near, _ in self._memory.cables_between(device, want.other(device))]

    def _usual(self, device: str, want: Want) -> Iterable[str]:
        return self._guesses(device, self._habits.usual_ports(device, want.other(device)))

    def _spare(self, device: str, want: Want) -> Iterable[str]:
        scene, far_device = self._scene, want.other(device)
        if allowed := self._ranges.towards(device, far_device):
            return self._guesses(device, allowed.ports)
        siblings = self._habits.ports_towards(scene.role_of(device), scene.role_of(far_device))
        return self._guesses(device, siblings + self._beside_its_like(device, far_device))

    def _given_up(self, device: str, _: Want) -> Iterable[str | None]:
        """The ports of silent cables between switches that are, or will be, joined elsewhere."""
        scene = self._scene
        for near, far in self._memory.cables_at(device):
            pair = frozenset((device, far.device))
            ends = [scene.numbers.get(name, -1) for name in pair]
            are_switches = -1 not in ends and (scene.is_seen[ends] & ~scene.is_passive[ends]).all()
            if are_switches and pair not in self._unverified:
                yield near.port

    def _beside_its_like(self, device: str, far_device: str) -> list[str]:
        """The inventory's ports, nearest first to those that the device uses for that role."""
        scene = self._scene
        record = scene.records.get(device)
        ports = sorted(record.all_ports, key=natural_key) if record else []
        far_role = scene.role_of(far_device)
        like = {
            n.port for n, far in scene.cables_at(device) if scene.role_of(far.device) == far_role
        }
        marks = [place for place, port in enumerate(ports) if port in like] or [0]
        middle = (marks[0] + marks[-1]) / 2
        return [ports[place] for place in sorted(range(len(ports)), key=lambda p: abs(p - middle))]

    def _guesses(self, device: str, ports: Iterable[str]) -> Iterable[str]:
        """Those of `ports` that the device has, as it spells them, and that no cable awaits."""
        scene = self._scene
        if device in self._unsure or scene.is_passive[scene.numbers[device]]:
            return
        cabled = self._cabled_ports(device)
        listed = scene.records[device].all_ports if device in scene.records else ()
        awaited = {near.port for near, _ in self._memory.cables_at(device)}
        own = dict.fromkeys((*cabled, *listed))
        for port in ports:
            spelled = port if port in own else next((p for p in own if same_port(p, port)), None)
            if spelled is None and not listed:
                is_plausible = not cabled or any(same_style(port, other) for other in cabled)
                spelled = port if is_plausible else None
            if spelled and (spelled not in awaited or spelled in self._freed[device]):
                yield spelled


def _devices(ends: tuple[End | None, End | None], want: Want) -> tuple[str, str]:
    first = ends[0].device if ends[0] else want.a
    return first, want.other(first)
