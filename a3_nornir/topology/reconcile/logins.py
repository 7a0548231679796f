"""Whether each capture came from the device that it is filed under."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from a3_nornir.model import Code, Finding
from a3_nornir.model.hosts import NameIndex, is_anonymous, plain_name
from a3_nornir.topology.reconcile.device_ports import DevicePorts
from a3_nornir.topology.reconcile.entries import NeighborEntry, plain_chassis
from a3_nornir.topology.reconcile.parsed import ParsedCapture


@dataclass
class Logins:
    """What the captures turned out to be.

    Attributes:
        misdirected: Devices whose capture is another switch's, with the reason.
        hostnames: Devices that go by a name that is not theirs in the inventory, with that name.
    """

    misdirected: dict[str, Finding] = field(default_factory=dict)
    hostnames: dict[str, str] = field(default_factory=dict)


def check_logins(
    captures: Mapping[str, ParsedCapture],
    entries: Sequence[NeighborEntry],
    ports: Mapping[str, DevicePorts],
    index: NameIndex,
) -> Logins:
    """Judge each capture by what it calls itself, and by what its neighbours call it.

    `entries` have the peers that the inventory's names alone give them.
    """
    tables: dict[str, list[NeighborEntry]] = defaultdict(list)
    for entry in entries:
        if not entry.is_out_of_band:
            tables[entry.device].append(entry)
    heard = {each.peer for table in tables.values() for each in table}
    strangers = _strangers(captures, tables, ports, index)
    logins = Logins()
    for copies in _copies(captures, tables):
        genuine = [device for device in copies if device not in strangers]
        is_settled = len(genuine) == 1
        for device in copies:
            if device in strangers or not is_settled:
                others = [other for other in copies if other != device]
                logins.misdirected[device] = Code.SAME_SWITCH(devices=others)
    for device, name in strangers.items():
        if device in logins.misdirected:
            continue
        owners = index.match(name)
        owner = owners.devices[0] if owners.is_sure else None
        if owner and captures[owner].is_read and owner not in strangers and device not in heard:
            logins.hostnames[device] = name  # Two switches were given one hostname.
        elif owner or device in heard:
            logins.misdirected[device] = Code.OTHER_SWITCH(name=owner or name)
        else:
            logins.hostnames[device] = name
    return logins


def _strangers(
    captures: Mapping[str, ParsedCapture],
    tables: Mapping[str, list[NeighborEntry]],
    ports: Mapping[str, DevicePorts],
    index: NameIndex,
) -> dict[str, str]:
    """The captures that go by a distinct name which is not their device's."""
    on_port: dict[tuple[str | None, str | None], list[NeighborEntry]] = defaultdict(list)
    for table in tables.values():
        for each in table:
            if each.port:
                on_port[each.device, each.port].append(each)
    strangers = {}
    for device, capture in captures.items():
        own = capture.identity.name
        if own and device in index.match(own).devices:
            continue
        echoes = [
            echo
            for each in tables.get(device, ())
            for echo in on_port.get((each.peer, each.far.name), ())
            if echo.peer == device or _could_name(echo, each.port, ports[device])
        ]
        # A prompt can differ from the name that a switch sends, so its neighbours come first.
        if any(echo.peer == device or device in echo.suspects for echo in echoes):
            continue
        name = _usual_name(echoes) or own
        if name and not is_anonymous(plain_name(name)):
            strangers[device] = name
    return strangers


def _could_name(echo: NeighborEntry, port: str | None, ports: DevicePorts) -> bool:
    far = ports.heard_as(echo.neighbor)
    return far.name == port or not far.is_firm


def _usual_name(echoes: list[NeighborEntry]) -> str | None:
    """The name that most of a switch's neighbours, and at least two ports, hear from it."""
    names = Counter(
        echo.peer or echo.neighbor.remote_name
        for echo in echoes
        if not echo.neighbor.name_may_be_cut
    )
    for name, times in names.most_common(1):
        if times >= 2 and 2 * times > len(echoes):
            return name
    return None


def _copies(
    captures: Mapping[str, ParsedCapture], tables: Mapping[str, list[NeighborEntry]]
) -> Iterable[list[str]]:
    """Groups of captures that came from one switch, since no two switches share their cables."""
    groups: dict[object, list[str]] = defaultdict(list)
    for device, table in tables.items():
        chassis = plain_chassis(captures[device].identity.chassis_id)
        if chassis or any(each.peer or each.chassis for each in table):
            cables = frozenset(
                (each.neighbor.local_port, each.name, each.chassis, each.neighbor.remote_port)
                for each in table
            )
            groups[chassis, cables].append(device)
    return (sorted(group) for group in groups.values() if len(group) > 1)
