"""From what each device hears to the physical graph."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from a3_nornir.blueprint.schema import Ignore
from a3_nornir.errors import InputError
from a3_nornir.model import Code, DeviceRecord, End, Finding
from a3_nornir.model.hosts import NameIndex
from a3_nornir.text import natural_key
from a3_nornir.topology.capture import Capture
from a3_nornir.topology.graph import Evidence, PhysicalGraph
from a3_nornir.topology.reconcile.candidates import pair_up
from a3_nornir.topology.reconcile.device_ports import DevicePorts
from a3_nornir.topology.reconcile.entries import NeighborEntry, entries_of
from a3_nornir.topology.reconcile.identify import Identifier, match_names
from a3_nornir.topology.reconcile.logins import check_logins
from a3_nornir.topology.reconcile.outcome import Outcome
from a3_nornir.topology.reconcile.outsiders import narrow_suspects, strangers_among
from a3_nornir.topology.reconcile.parsed import ParsedCapture, parse_capture
from a3_nornir.topology.reconcile.verdicts import decide


def build_graph(
    captures: Sequence[Capture],
    records: Mapping[str, DeviceRecord] | None = None,
    ignore: Ignore | None = None,
) -> PhysicalGraph:
    """The cables between the captured devices, and the evidence beside them.

    Records help to resolve names and ports, and their spelling of a port wins.
    """
    return reconcile(map(parse_capture, captures), records, ignore)


def reconcile(
    captures: Iterable[ParsedCapture],
    records: Mapping[str, DeviceRecord] | None = None,
    ignore: Ignore | None = None,
) -> PhysicalGraph:
    """Like `build_graph`, from parsed captures."""
    fabric = _Fabric(captures, records or {}, ignore or Ignore())
    fabric.identify_neighbors()
    return fabric.graph()


class _Fabric:
    def __init__(
        self, captures: Iterable[ParsedCapture], records: Mapping[str, DeviceRecord], ignore: Ignore
    ) -> None:
        self.ignore = ignore
        self.captures = _by_node(captures, records)
        self.records = {name: records.get(name) or DeviceRecord(name) for name in self.captures}
        self.ports = {name: self._ports_of(name) for name in self.captures}
        self.entries = [
            entry
            for name, capture in self.captures.items()
            for entry in entries_of(capture, self.ports[name])
        ]
        logs = [name for name, capture in self.captures.items() if capture.has_several_answers]
        self.notes: list[Finding] = [Code.SEVERAL_ANSWERS(devices=logs)] if logs else []

    def _ports_of(self, name: str) -> DevicePorts:
        return DevicePorts(self.captures[name], self.records[name], self.ignore)

    def _inventory_names(self) -> Iterator[tuple[str, str]]:
        for device, record in self.records.items():
            for name in (device, *record.aliases, *(member.name for member in record.members)):
                yield name, device

    def identify_neighbors(self) -> None:
        index = NameIndex(self._inventory_names())
        match_names(self.entries, index, self.ports)
        logins = check_logins(self.captures, self.entries, self.ports, index)
        if logins.misdirected:
            self._disown(logins.misdirected)
        hostnames = [(name, device) for device, name in logins.hostnames.items()]
        if hostnames:
            self.notes.append(Code.OTHER_HOSTNAMES(hostnames=list(logins.hostnames.items())))
        hostnames += [
            (own, device)
            for device, capture in self.captures.items()
            if (own := capture.identity.name) and device in index.match(own).devices
        ]
        match_names(self.entries, NameIndex([*self._inventory_names(), *hostnames]), self.ports)
        strange = [each for each in self.entries if each.is_strange]
        Identifier(self.captures, self.records, self.ports, self.entries).run()
        read = sum(capture.is_read for capture in self.captures.values())
        renamed_devices = logins.hostnames.keys() | {each.peer for each in strange if each.peer}
        hostnames_differ = 2 * len(renamed_devices) >= read
        narrow_suspects(self.entries, self.captures, self.ports, hostnames_differ)

    def _disown(self, reasons: Mapping[str, Finding]) -> None:
        """Forget all that came by a wrong address, the address included."""
        for name, reason in reasons.items():
            self.captures[name] = ParsedCapture(name, self.captures[name].platform, error=reason)
            self.records[name] = replace(self.records[name], address=None)
            self.ports[name] = self._ports_of(name)
        self.entries = [each for each in self.entries if each.device not in reasons]
        for each in self.entries:
            if each.peer in reasons:
                each.forget()

    def _bearing_on_cables(self) -> list[NeighborEntry]:
        """A management port matters only where it hears a front port of the fabric."""
        for each in self.entries:
            if each.peer and each.far.name:
                self.ports[each.peer].notice(each.far.name)
        crowd = Counter((each.device, each.port) for each in self.entries if each.is_out_of_band)

        def bears(each: NeighborEntry) -> bool:
            if each.peer is None or self.ports[each.peer].is_management(each.far.name):
                return False
            return each.far.name is not None or crowd[each.device, each.port] == 1

        return [each for each in self.entries if not each.is_out_of_band or bears(each)]

    def graph(self) -> PhysicalGraph:
        members = {
            name: capture
            for name, capture in self.captures.items()
            if not self.ignore.covers_device(name)
        }
        passive = frozenset(name for name, capture in members.items() if capture.passive)
        read = {name for name, capture in self.captures.items() if capture.is_read}
        outcome = Outcome(self.ports, self.ignore)
        outcome.take(decide(pair_up(self._bearing_on_cables()), outcome.is_foreign, read, passive))

        occupied = outcome.occupied
        occupied.update(End(each.device, each.port) for each in self.entries if each.is_out_of_band)
        occupied.update(
            End(name, port)
            for name, ports in self.ports.items()
            for port in ports.recorded
            if ports.is_excluded(port)
        )
        if doubly := {end.device for end in occupied}:
            occupied -= {
                End(device, port)
                for row in outcome.cables
                for device, port in (row[:2], row[2:])
                if device in doubly
            }
        evidence = Evidence(
            unread={name: each.error for name, each in members.items() if each.error is not None},
            passive=passive,
            is_heard=True,
            unverified_ports=outcome.unverified_ports(),
            occupied=frozenset(end for end in occupied if end.port and end.device in members),
            one_sided=frozenset(outcome.one_sided),
            notes=(*self.notes, *outcome.notes()),
            states={
                name: {
                    port: state
                    for state in capture.states
                    if (port := self.ports[name].cabled_as(state.port))
                }
                for name, capture in members.items()
                if capture.states
            },
            strangers=strangers_among(outcome.strangers, self.entries, self.captures, self.ports),
        )
        return PhysicalGraph.from_rows(outcome.cables, members, evidence)


def _by_node(
    captures: Iterable[ParsedCapture], records: Mapping[str, DeviceRecord]
) -> dict[str, ParsedCapture]:
    """One capture for each node, in natural order. Any member of a stack can speak for it."""
    given: dict[str, ParsedCapture] = {}
    for capture in sorted(captures, key=lambda capture: natural_key(capture.name)):
        if given.setdefault(capture.name, capture) is not capture:
            raise InputError(f"there are two captures of {capture.name!r}")
    for name in sorted(given.keys() & records.keys()):
        for member in records[name].members:
            is_apart = member.name != name and name in given
            spare = given.pop(member.name, None) if is_apart else None
            if spare and spare.is_read and not given[name].is_read:
                given[name] = replace(spare, name=name)
    return given
