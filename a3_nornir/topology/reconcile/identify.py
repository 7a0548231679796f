"""Which device each neighbour is: by name, chassis ID, address or the far end's own report."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

from a3_nornir.lldp.forms.screen import LldpOffError
from a3_nornir.model import DeviceRecord
from a3_nornir.model.hosts import NameIndex, agree, is_anonymous, plain_name
from a3_nornir.model.ports import mac_digits
from a3_nornir.topology.reconcile.device_ports import DevicePorts, outline
from a3_nornir.topology.reconcile.entries import NeighborEntry, plain_chassis
from a3_nornir.topology.reconcile.parsed import ParsedCapture

_Key = TypeVar("_Key")

# Each round carries what is known one cable further.
_MOST_ROUNDS = 12
_LOCAL_ADDRESSES = ("127.", "169.254.", "0.0.0.0", "::1", "localhost")


def match_names(
    entries: Iterable[NeighborEntry], index: NameIndex, ports: Mapping[str, DevicePorts]
) -> None:
    """Give each entry the peer, or the suspects, that its name alone points to."""
    for each in entries:
        devices, is_sure = index.match(each.neighbor.remote_name, each.neighbor.name_may_be_cut)
        if not is_sure:
            each.forget(devices)
        elif each.peer != devices[0]:
            each.attribute(devices[0], ports[devices[0]])


def _sole_owners(pairs: Iterable[tuple[_Key | None, str | None]]) -> dict[_Key, str]:
    owners: dict[_Key, str | None] = {}
    for key, device in pairs:
        if key is not None and device is not None and owners.setdefault(key, device) != device:
            owners[key] = None
    return {key: device for key, device in owners.items() if device is not None}


class Identifier:
    """Settles the entries that names leave open. What stays open keeps its suspects."""

    def __init__(
        self,
        captures: Mapping[str, ParsedCapture],
        records: Mapping[str, DeviceRecord],
        ports: Mapping[str, DevicePorts],
        entries: Sequence[NeighborEntry],
    ) -> None:
        self._captures, self._records, self._ports = captures, records, ports
        self._entries = entries
        self._in_band = [each for each in entries if not each.is_out_of_band]
        self._own_chassis = {
            name: plain_chassis(capture.identity.chassis_id) for name, capture in captures.items()
        }
        # Those that could be heard: one with LLDP off is nobody's neighbour.
        self._unread = [
            name
            for name, each in captures.items()
            if each.error and each.error.code != LldpOffError.code
        ]
        self._named: set[str | None] = set()

    def run(self) -> None:
        self._distrust_shared_names()
        self._named = {each.peer for each in self._entries}
        for _ in range(_MOST_ROUNDS):
            if not any(
                step(self._open()) for step in (self._by_marks, self._by_echo, self._by_ports)
            ):
                break

    def _open(self) -> list[NeighborEntry]:
        return [each for each in self._entries if each.peer is None]

    def _attribute(self, found: Iterable[tuple[NeighborEntry, str]]) -> bool:
        found = list(found)
        for entry, device in found:
            entry.attribute(device, self._ports[device])
        return bool(found)

    def _distrust_shared_names(self) -> None:
        """Where two boxes answer to one device's name, the name is no proof."""
        heard: dict[str, list[NeighborEntry]] = defaultdict(list)
        for each in self._in_band:
            if each.peer:
                heard[each.peer].append(each)
        for device, group in heard.items():
            own = self._own_chassis[device]
            names = {each.name for each in group if not each.neighbor.name_may_be_cut}
            longest = max(names, key=len, default="")
            senders = {
                (each.far.name, each.chassis) for each in group if each.far.name and each.chassis
            }
            is_shared = len(senders) > len({port for port, _ in senders})
            domains_differ = not all(agree(name, longest) for name in names)
            has_own_chassis = own is not None and any(each.chassis == own for each in group)
            for each in group:
                if has_own_chassis and each.chassis:
                    is_suspect = each.chassis != own and not each.is_from_network_card
                else:
                    is_suspect = is_shared or (domains_differ and not self._is_called(device, each))
                if is_suspect:
                    each.forget((device,))

    def _is_called(self, device: str, entry: NeighborEntry) -> bool:
        names = (device, self._captures[device].identity.name, *self._records[device].aliases)
        return entry.name in map(plain_name, names)

    def _by_marks(self, pending: list[NeighborEntry]) -> bool:
        """By a chassis ID, an address or an unlisted hostname that belongs to one device."""
        if not pending:
            return False
        settled = [each for each in self._entries if each.peer]
        by_chassis = _sole_owners((each.chassis, each.peer) for each in settled)
        by_chassis |= _sole_owners(
            (mac_digits(mac), device)
            for device, record in self._records.items()
            for mac in record.macs
        )
        by_chassis |= _sole_owners((mark, device) for device, mark in self._own_chassis.items())
        by_address = self._address_owners(settled)
        by_name = self._hostname_owners(pending)
        found = []
        for each in pending:
            device = by_chassis.get(each.chassis or "")
            if not device and not each.has_distinct_name:
                device = by_chassis.get(mac_digits(each.neighbor.remote_port or "") or "")
            if not device:
                owners = {by_address.get(address) for address in each.neighbor.remote_addresses}
                device = _only(owners - {None}) or by_name.get(each.name)
                if device and not self._could_be(each, device):
                    continue
            if device:
                found.append((each, device))
        return self._attribute(found)

    def _address_owners(self, settled: list[NeighborEntry]) -> dict[str, str]:
        declared = [
            (address, device)
            for device, capture in self._captures.items()
            for address in (*capture.identity.addresses, self._records[device].address or device)
        ]
        overheard = [
            (address, each.peer) for each in settled for address in each.neighbor.remote_addresses
        ]
        owners = _sole_owners(
            (address.partition("/")[0].lower(), device)
            for address, device in {*declared, *overheard}
        )
        # Factory and container addresses are the same on many boxes.
        senders: dict[str, list[NeighborEntry]] = defaultdict(list)
        for each in self._in_band:
            for address in each.neighbor.remote_addresses:
                senders[address].append(each)
        return {
            address: device
            for address, device in owners.items()
            if not address.startswith(_LOCAL_ADDRESSES)
            and self._is_one_box(senders[address], device)
        }

    def _is_one_box(self, group: list[NeighborEntry], device: str) -> bool:
        if all(each.peer for each in group):
            return True
        if len({each.name for each in group if not each.neighbor.name_may_be_cut} - {""}) > 1:
            return False
        chassis = {each.chassis for each in group} - {None}
        if self._ports[device].has_chassis_per_port:
            return not _repeats_a_port(group)
        return len(chassis) == 1 or (not chassis and not _repeats_a_port(group))

    def _hostname_owners(self, pending: list[NeighborEntry]) -> dict[str, str]:
        wanted = {each.name for each in pending if each.has_distinct_name}
        groups: dict[str, list[NeighborEntry]] = defaultdict(list)
        for each in self._in_band:
            if each.name in wanted:
                groups[each.name].append(each)
        return _sole_owners(
            (name, each.peer)
            for name, group in groups.items()
            if not _repeats_a_port(group)
            for each in group
        )

    def _could_be(self, entry: NeighborEntry, device: str) -> bool:
        """Whether neither its name nor its chassis ID rules a device out."""
        if entry.suspects and not is_anonymous(entry.name):
            return device in entry.suspects
        own = self._own_chassis[device]
        if (
            own
            and entry.chassis not in (None, own)
            and not self._ports[device].has_chassis_per_port
        ):
            return False
        return not entry.name or device not in self._named

    def _by_echo(self, pending: list[NeighborEntry]) -> bool:
        """By the one device that reports the same cable from its other end."""
        listeners = {each.device for each in pending}
        to_port: dict[tuple[str, str], list[NeighborEntry]] = defaultdict(list)
        from_port: dict[tuple[str, str | None], list[NeighborEntry]] = defaultdict(list)
        on_port = {(each.device, each.port, each.peer) for each in self._in_band if each.peer}
        cables = Counter((device, peer) for device, _, peer in on_port)
        for echo in self._in_band:
            if echo.peer in listeners and (echo.peer, echo.far.name, echo.device) not in on_port:
                if echo.far.name:
                    to_port[echo.peer, echo.far.name].append(echo)
                # A vague report says nothing of a further cable if all such are answered already.
                is_unanswered = cables[echo.device, echo.peer] > cables[echo.peer, echo.device]
                if not echo.far.is_firm and echo.port and is_unanswered:
                    from_port[echo.peer, outline(echo.port)].append(echo)
        proposals = []
        for each in pending:
            if each.is_out_of_band or not each.port:
                continue
            echoes = [
                e for e in to_port.get((each.device, each.port), ()) if self._answers(each, e)
            ]
            # Like switches use like ports, so one that was not read could be the true far end.
            if not (
                echoes or each.is_strange or any(self._could_be(each, d) for d in self._unread)
            ):
                near = from_port.get((each.device, outline(each.neighbor.remote_port) or ""), ())
                echoes = [echo for echo in near if self._answers(each, echo)]
            if _only({echo.device for echo in echoes}):
                proposals.append((each, echoes[0]))
        rivals = Counter(
            echo for _, echo, _ in {(each.port, echo, each.chassis) for each, echo in proposals}
        )
        return self._attribute((each, echo.device) for each, echo in proposals if rivals[echo] == 1)

    def _answers(self, entry: NeighborEntry, echo: NeighborEntry) -> bool:
        if not self._could_be(entry, echo.device):
            return False
        far = self._ports[echo.device].heard_as(entry.neighbor)
        if far.name == echo.port:
            return True
        if far.name and entry.is_strange:
            return False
        return not far.is_firm and (echo.device in entry.suspects or echo.device not in self._named)

    def _by_ports(self, pending: list[NeighborEntry]) -> bool:
        """Where neither end knows the other: by port numbers that fit only one way round."""
        cables = {
            each: cable for each in pending if not each.is_out_of_band and (cable := each.outline)
        }
        reporters: dict[tuple[str, str], set[str]] = defaultdict(set)
        boxes: dict[object, list[NeighborEntry]] = defaultdict(list)
        for each, cable in cables.items():
            reporters[cable].add(each.device)
            boxes[each.name if each.is_strange else each.chassis or each].append(each)
        # One that hears only an index on the right port could be the far end as well.
        vague = {(outline(each.port), each.device) for each in pending if not each.outline}
        fits: dict[NeighborEntry, str] = {}
        for group in boxes.values():
            mirrors = sorted((reporters[cables[each][::-1]] for each in group), key=len)
            fitting = set.intersection(*mirrors)
            device = _only(fitting - {each.device for each in group})
            # One matching pair of ports can be chance, if the true far end was not read.
            is_lone = len({each.device for each in group}) == 1
            could_be_chance = is_lone and (
                self._unread or (len(group) == 1 and group[0].is_strange)
            )
            far_ports = {cables[each][1] for each in group}
            is_contested = any(
                port in far_ports and other != device and self._could_be(group[0], other)
                for port, other in vague
            )
            if (
                device
                and not (could_be_chance or is_contested)
                and self._could_be(group[0], device)
            ):
                fits.update(dict.fromkeys(group, device))
        views = {(each.device, device, cables[each]) for each, device in fits.items()}
        return self._attribute(
            (each, device)
            for each, device in fits.items()
            if (device, each.device, cables[each][::-1]) in views
        )


def _only(items: set[_Key]) -> _Key | None:
    return next(iter(items)) if len(items) == 1 else None


def _repeats_a_port(group: Iterable[NeighborEntry]) -> bool:
    """Whether one Port ID is heard in two places, as it is when two boxes look alike."""
    places = {(each.neighbor.remote_port, each.device, each.port) for each in group if each.port}
    return len(places) > len({port_id for port_id, _, _ in places})
