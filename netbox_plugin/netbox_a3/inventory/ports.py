"""A fabric's ports and NetBox's own cables, read in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from dcim.choices import LinkStatusChoices
from dcim.constants import VIRTUAL_IFACE_TYPES, WIRELESS_IFACE_TYPES
from dcim.models import Cable, Interface, MACAddress
from dcim.utils import compile_path_node, decompile_path_node
from django.contrib.contenttypes.models import ContentType

from a3_nornir.model import CableRow, End
from a3_nornir.text import natural_key
from netbox_a3.integration.compat import breakout_lanes
from netbox_a3.inventory.cable_labels import cable_labels
from netbox_a3.models.fabric import IGNORE_TAG

_NOT_PHYSICAL = frozenset([*VIRTUAL_IFACE_TYPES, *WIRELESS_IFACE_TYPES])


@dataclass(frozen=True, slots=True)
class _Port:
    device: int
    name: str
    ignored: bool
    enabled: bool
    cabled: bool


class Ports:
    """`nodes` names each device as the fabric knows it, so a stack's members by their head."""

    def __init__(self, nodes: dict[int, str]) -> None:
        self._nodes = nodes
        self._interfaces = Interface.objects.filter(device__in=list(nodes)).order_by()
        self._ports = dict(self._read_ports())
        self._far_ends: dict[int, list[int]] = {}
        self._single: dict[int, tuple[int, list[str]]] = {}
        self._direct: dict[int, int] = {}
        self._read_paths()

    def cables(self) -> list[CableRow]:
        """Paths from one fabric port to another, through any panels, with no cable planned."""
        return self._rows(self._direct)

    def plan(self) -> tuple[list[CableRow], list[End]]:
        """The paths with planned cables too, and the ports whose far ends NetBox does not give.

        A cable that is being decommissioned may be there or not, so its ports are among those.
        """
        cable_type = ContentType.objects.get_for_model(Cable).pk
        leaving = Cable.objects.filter(status=LinkStatusChoices.STATUS_DECOMMISSIONING)
        going = {compile_path_node(cable_type, pk) for pk in leaving.values_list("pk", flat=True)}
        single = {pk: far for pk, (far, nodes) in self._single.items() if going.isdisjoint(nodes)}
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
            "cable_labels": self._labels.get(device, {}),
        }

    @cached_property
    def _labels(self) -> dict[int, dict[str, str]]:
        return cable_labels(self._interfaces)

    def _far_devices(self, pk: int) -> tuple[str, ...]:
        ends = self._far_ends.get(pk, ())
        return tuple(sorted({self._nodes[self._ports[end].device] for end in ends}))

    @cached_property
    def _by_device(self) -> dict[int, list[int]]:
        by_device = defaultdict(list)
        for pk in sorted(self._ports, key=lambda pk: natural_key(self._ports[pk].name)):
            by_device[self._ports[pk].device].append(pk)
        return by_device

    def _read_ports(self) -> Iterator[tuple[int, _Port]]:
        tagged = set(self._interfaces.filter(tags__slug=IGNORE_TAG).values_list("pk", flat=True))
        columns = ("pk", "device_id", "name", "type", "mgmt_only", "enabled", "mark_connected")
        rows = {row.pk: row for row in self._interfaces.values_list(*columns, "cable", named=True)}
        # A breakout's lanes take the cables, in place of the port that they divide.
        lanes = breakout_lanes(self._interfaces)
        divided = set(lanes.values())
        for pk, row in rows.items():
            whole = rows.get(lanes.get(pk), row)
            ignored = row.mgmt_only or pk in tagged or whole.pk in tagged
            if ignored or (row.type not in _NOT_PHYSICAL and pk not in divided):
                cabled = bool(row.cable or row.mark_connected or whole.mark_connected)
                yield (
                    pk,
                    _Port(row.device_id, row.name, ignored, row.enabled and whole.enabled, cabled),
                )

    def _read_paths(self) -> None:
        """By port: the fabric's ports it leads to; the only one, with the path; that if in use."""
        interface_type = ContentType.objects.get_for_model(Interface).pk
        usable = {pk for pk, port in self._ports.items() if not port.ignored}
        traced = self._interfaces.filter(_path__is_complete=True).order_by("pk")
        far_ends = self._far_ends
        for pk, path, is_active in traced.values_list("pk", "_path__path", "_path__is_active"):
            nodes = map(decompile_path_node, path[-1])
            far_ends[pk] = [end for kind, end in nodes if kind == interface_type and end in usable]
            # With several ports at one end, NetBox does not say which meets which.
            if pk in usable and far_ends[pk] and len(path[0]) == len(path[-1]) == 1:
                self._single[pk] = far_ends[pk][0], [node for step in path for node in step]
                if is_active:
                    self._direct[pk] = far_ends[pk][0]

    @cached_property
    def _macs(self) -> dict[int, dict[str, str]]:
        """A MAC that several ports of a device share names none of them."""
        owners: dict[tuple[int, str], set[str]] = defaultdict(set)
        assigned = MACAddress.objects.filter(interface__device__in=list(self._nodes))
        for interface, mac in assigned.values_list("assigned_object_id", "mac_address"):
            if port := self._ports.get(interface):
                owners[port.device, str(mac).lower()].add(port.name)
        macs: dict[int, dict[str, str]] = defaultdict(dict)
        for (device, mac), names in owners.items():
            if len(names) == 1:
                macs[device][mac] = names.pop()
        return macs
