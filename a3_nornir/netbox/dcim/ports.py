"""From NetBox's interfaces and cable paths to a fabric's ports and cables."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from a3_nornir.model import CableRow, End
from a3_nornir.text import natural_key

_NO_CABLE = re.compile(r"virtual|lag|bridge|ieee802\.1[15].*|other-wireless|gsm|cdma|lte|[45]g")


class InterfaceRow(NamedTuple):
    """`lane_of` is the port that a breakout's channel subinterface divides."""

    pk: int
    device: int
    name: str
    type: str
    mgmt_only: bool
    enabled: bool
    mark_connected: bool
    cable: int | None
    is_tagged: bool
    lane_of: int | None


class Path(NamedTuple):
    """A complete path from an interface, through any patch panels.

    Attributes:
        far: The interfaces at its far end.
        is_single: It has one port at each end. Otherwise NetBox does not say which meets which.
        is_active: All of its cables are connected.
        is_leaving: One of them is being decommissioned, so it may be there or not.
    """

    far: list[int]
    is_single: bool
    is_active: bool
    is_leaving: bool


class _Port(NamedTuple):
    device: int
    name: str
    ignored: bool
    enabled: bool
    cabled: bool


def takes_a_cable(interface_type: str) -> bool:
    return not _NO_CABLE.fullmatch(interface_type)


def cable_label(label: str | None, kind: str | None, length: Any, unit: str | None) -> str:
    """For the person who has to find it, such as `cable C12, SMF, 3 m`."""
    parts = (
        label and f"cable {label}",
        kind and kind.upper(),
        length and f"{float(length):g} {unit}",
    )
    return ", ".join(filter(None, parts))


class Ports:
    """`nodes` names each device. `paths`, `macs` and `labels` go by the interface's ID."""

    def __init__(
        self,
        nodes: Mapping[int, str],
        interfaces: Iterable[InterfaceRow],
        paths: Mapping[int, Path],
        macs: Iterable[tuple[int, str]],
        labels: Mapping[int, str],
    ) -> None:
        self._nodes, self._labels = nodes, labels
        self._ports = dict(_physical({row.pk: row for row in interfaces}))
        usable = {pk for pk, port in self._ports.items() if not port.ignored}
        self._far_ends = {
            pk: [end for end in path.far if end in usable] for pk, path in paths.items()
        }
        self._single = {
            pk: path
            for pk, path in sorted(paths.items())
            if path.is_single and pk in usable and self._far_ends[pk]
        }
        self._direct = {pk: path.far[0] for pk, path in self._single.items() if path.is_active}
        self._by_device = defaultdict(list)
        for pk in sorted(self._ports, key=lambda pk: natural_key(self._ports[pk].name)):
            self._by_device[self._ports[pk].device].append(pk)
        self._macs = self._own_macs(macs)

    def cables(self) -> list[CableRow]:
        """Paths from one fabric port to another, with no cable planned."""
        return self._rows(self._direct)

    def plan(self) -> tuple[list[CableRow], list[End]]:
        """The paths with planned cables too, and the ports whose far ends NetBox does not give."""
        single = {pk: path.far[0] for pk, path in self._single.items() if not path.is_leaving}
        outward = {pk for pk, far_ends in self._far_ends.items() if not far_ends}
        unknown = [
            End(self._nodes[port.device], port.name)
            for pk, port in sorted(self._ports.items())
            if port.cabled and not port.ignored and pk not in single and pk not in outward
        ]
        return self._rows(single), unknown

    def _rows(self, far_ports: dict[int, int]) -> list[CableRow]:
        return [
            (self._nodes[near.device], near.name, self._nodes[far.device], far.name)
            for pk, far_pk in far_ports.items()
            if pk < far_pk
            for near, far in [(self._ports[pk], self._ports[far_pk])]
        ]

    def of_device(self, device: int) -> dict[str, Any]:
        """The fields of its record that concern ports."""
        ports = {pk: self._ports[pk] for pk in self._by_device.get(device, ())}
        return {
            "ports": tuple(port.name for port in ports.values() if not port.ignored),
            "ignored_ports": tuple(port.name for port in ports.values() if port.ignored),
            "reserved_ports": {
                port.name: self._far_devices(pk) if port.enabled else ()
                for pk, port in ports.items()
                if not port.ignored
                and (not port.enabled or (port.cabled and pk not in self._direct))
            },
            "macs": self._macs.get(device, {}),
            "cable_labels": {
                port.name: label for pk, port in ports.items() if (label := self._labels.get(pk))
            },
        }

    def _far_devices(self, pk: int) -> tuple[str, ...]:
        ends = self._far_ends.get(pk, ())
        return tuple(sorted({self._nodes[self._ports[end].device] for end in ends}))

    def _own_macs(self, macs: Iterable[tuple[int, str]]) -> dict[int, dict[str, str]]:
        """A MAC that several ports of a device share names none of them."""
        owners: dict[tuple[int, str], set[str]] = defaultdict(set)
        for interface, mac in macs:
            if port := self._ports.get(interface):
                owners[port.device, str(mac).lower()].add(port.name)
        by_device: dict[int, dict[str, str]] = defaultdict(dict)
        for (device, mac), names in owners.items():
            if len(names) == 1:
                by_device[device][mac] = names.pop()
        return by_device


def _physical(rows: dict[int, InterfaceRow]) -> Iterator[tuple[int, _Port]]:
    # A breakout's lanes take the cables, in place of the port that they divide.
    divided = {row.lane_of for row in rows.values()}
    for pk, row in rows.items():
        whole = rows.get(row.lane_of or pk, row)
        ignored = row.mgmt_only or row.is_tagged or whole.is_tagged
        if ignored or (takes_a_cable(row.type) and pk not in divided):
            cabled = bool(row.cable or row.mark_connected or whole.mark_connected)
            yield pk, _Port(row.device, row.name, ignored, row.enabled and whole.enabled, cabled)
