"""Tells a neighbour that is outside the fabric from one that could not be identified."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from a3_nornir.model import End
from a3_nornir.model.hosts import agree, is_anonymous, plain_name
from a3_nornir.model.ports import mac_digits
from a3_nornir.topology.reconcile.device_ports import DevicePorts, is_like_a_servers
from a3_nornir.topology.reconcile.entries import NeighborEntry, plain_chassis
from a3_nornir.topology.reconcile.parsed import ParsedCapture
from a3_nornir.topology.strangers import Stranger, Strangers


def narrow_suspects(
    entries: Sequence[NeighborEntry],
    captures: Mapping[str, ParsedCapture],
    ports: Mapping[str, DevicePorts],
    hostnames_differ: bool,
) -> None:
    """Leave each entry without a peer the suspects that nothing rules out; an outsider has none.

    With `hostnames_differ`, any strange name could be that of a switch that was not read.
    """
    pending = [each for each in entries if each.peer is None and not each.is_out_of_band]
    if not pending:
        return
    marks = _Marks(entries, ports)
    unnamed = tuple(
        device
        for device, capture in captures.items()
        if not capture.passive
        and device not in marks.names
        and is_anonymous(plain_name(capture.identity.name))
    )
    unmarked = tuple(device for device in unnamed if device not in marks.chassis)
    unread = tuple(device for device in unmarked if captures[device].error)
    # Switches that were read, but that nobody hears by a known name, may be hearing each other.
    unheard, reporters = set(unmarked), defaultdict(list)
    for each in pending:
        if each.device in unheard and each.is_strange and each.outline:
            reporters[each.outline].append(each.device)
    for each in pending:
        named = tuple(device for device in each.suspects if marks.fit(each, device))
        if each.is_strange:
            cable = each.outline if each.device in unheard else None
            mirrors = reporters.get(cable[::-1], []) if cable else []
            others = tuple(device for device in mirrors if device != each.device)
            each.suspects = others or (unread if hostnames_differ else ())
        elif not is_anonymous(each.name):
            each.suspects = named
        elif not each.name and each.is_from_network_card:
            each.suspects = ()
        else:
            each.suspects = (unmarked if each.chassis else unnamed) or named


def strangers_among(
    outsiders: Sequence[NeighborEntry],
    entries: Sequence[NeighborEntry],
    captures: Mapping[str, ParsedCapture],
    ports: Mapping[str, DevicePorts],
) -> Strangers:
    if not outsiders:
        return Strangers()
    # In a lab of containers, a switch's ports are named as a server's are.
    fabric_cables = (
        e for e in entries if e.peer and not e.is_out_of_band and not captures[e.peer].passive
    )
    tells_servers = not any(is_like_a_servers(each.port) for each in fabric_cables)
    heard = defaultdict(list)
    for each in outsiders:
        port_id, description = each.neighbor.remote_port, each.neighbor.remote_port_description
        port = description if mac_digits(port_id or "") else port_id
        is_server = (tells_servers and is_like_a_servers(port)) or (
            each.is_from_network_card and not port
        )
        heard[each.device].append(
            Stranger(End(each.device, each.port), each.name, each.chassis, port, is_server)
        )
    chassis = _Marks(entries, ports).chassis
    for device, capture in captures.items():
        if (own := plain_chassis(capture.identity.chassis_id)) and not ports[
            device
        ].has_chassis_per_port:
            chassis[device].add(own)
    return Strangers(
        {device: tuple(sorted(own, key=repr)) for device, own in heard.items()},
        {device: frozenset(marks) for device, marks in chassis.items()},
    )


class _Marks:
    """The chassis IDs and names by which devices have been recognised."""

    def __init__(self, entries: Sequence[NeighborEntry], ports: Mapping[str, DevicePorts]) -> None:
        self.chassis: dict[str, set[str]] = defaultdict(set)
        self.names: dict[str, set[str]] = defaultdict(set)
        for each in entries:
            if each.peer and each.chassis and not ports[each.peer].has_chassis_per_port:
                self.chassis[each.peer].add(each.chassis)
            if each.peer and each.has_distinct_name:
                self.names[each.peer].add(each.name)

    def fit(self, entry: NeighborEntry, device: str) -> bool:
        if entry.chassis and device in self.chassis:
            return entry.chassis in self.chassis[device]
        if entry.has_distinct_name and device in self.names:
            return any(agree(entry.name, name) for name in self.names[device])
        return True
