"""A fabric's devices and NetBox's own cables, read in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from dcim.constants import VIRTUAL_IFACE_TYPES, WIRELESS_IFACE_TYPES
from dcim.models import Device, Interface, MACAddress
from dcim.utils import decompile_path_node
from django.contrib.contenttypes.models import ContentType
from ipam.models import Service
from netbox.config import get_config

from a3_nornir.text import natural_key
from a3_nornir.topology.graph import CableRow
from a3_nornir.topology.records import DeviceRecord
from netbox_a3.compat import breakout_lanes, tcp_ports
from netbox_a3.models.fabric import IGNORE_TAG

_NOT_PHYSICAL = frozenset([*VIRTUAL_IFACE_TYPES, *WIRELESS_IFACE_TYPES])


@dataclass(frozen=True, slots=True)
class _Port:
    device: int
    name: str
    ignored: bool


class Inventory:
    def __init__(self, members: dict[str, int]) -> None:
        self._names = {pk: name for name, pk in members.items()}
        self._devices = Device.objects.filter(pk__in=list(self._names)).order_by()
        self._interfaces = Interface.objects.filter(device__in=self._devices).order_by()
        self._ports = dict(self._read_ports())
        self._stacks, self._head_of = self._read_stacks()

    def records(self, passive_roles: Collection[int]) -> list[DeviceRecord]:
        ports: dict[int, list[_Port]] = defaultdict(list)
        for port in sorted(self._ports.values(), key=lambda port: natural_key(port.name)):
            ports[port.device].append(port)
        macs, ssh_ports = self._read_macs(), self._read_ssh_ports()
        prefer_ipv4 = get_config().PREFER_IPV4
        records = {}
        for row in self._devices.values_list(
            "pk",
            "platform__slug",
            "primary_ip4__address",
            "primary_ip6__address",
            "role_id",
            "role__slug",
            "rack__name",
            "position",
            "device_type__model",
        ):
            pk, platform, ipv4, ipv6, role_id, role, rack, unit, model = row
            address = ipv4 if ipv6 is None or (prefer_ipv4 and ipv4 is not None) else ipv6
            records[pk] = DeviceRecord(
                name=self._names[pk],
                platform=platform,
                address=None if address is None else str(address.ip),
                ssh_port=ssh_ports.get(pk),
                device_role=role,
                rack=rack,
                unit=None if unit is None else float(unit),
                passive=role_id in passive_roles,
                ports=tuple(port.name for port in ports[pk] if not port.ignored),
                ignored_ports=tuple(port.name for port in ports[pk] if port.ignored),
                macs=macs.get(pk, {}),
                device_type=model,
                aliases=(self._stacks[pk],) if pk in self._stacks else (),
            )
        for member, head in self._head_of.items():
            members = (*records[head].members, records.pop(member))
            records[head] = replace(records[head], members=members)
        return sorted(records.values(), key=lambda record: natural_key(record.name))

    def cables(self) -> list[CableRow]:
        """Paths from one fabric port to another, through any panels, with no cable planned."""
        interface_type = ContentType.objects.get_for_model(Interface).pk
        live = self._interfaces.filter(_path__is_complete=True, _path__is_active=True)
        cables: list[CableRow] = []
        for pk, path in live.order_by("pk").values_list("pk", "_path__path"):
            if len(path[0]) != 1 or len(path[-1]) != 1:
                continue  # With several ports at one end, NetBox does not say which meets which.
            far_type, far_pk = decompile_path_node(path[-1][0])
            near = self._ports.get(pk)
            far = self._ports.get(far_pk) if far_type == interface_type else None
            if near and far and pk < far_pk and not (near.ignored or far.ignored):
                cables.append((self._node(near), near.name, self._node(far), far.name))
        return cables

    def _node(self, port: _Port) -> str:
        return self._names[self._head_of.get(port.device, port.device)]

    def _read_stacks(self) -> tuple[dict[int, str], dict[int, int]]:
        """By the device that stands for a stack, the stack's name; and by member, that device.

        A virtual chassis whose members have primary IPs of their own is an MLAG pair, or the like.
        """
        columns = (
            "pk",
            "virtual_chassis_id",
            "virtual_chassis__name",
            "virtual_chassis__master_id",
        )
        members = self._devices.filter(virtual_chassis__isnull=False).order_by("vc_position", "pk")
        groups = defaultdict(list)
        for pk, stack, name, master, *ips in members.values_list(
            *columns, "primary_ip4", "primary_ip6"
        ):
            groups[stack, name, master].append((pk, tuple(ips)))
        names: dict[int, str] = {}
        head_of: dict[int, int] = {}
        for (_, name, master), boxes in groups.items():
            addressed = {pk: ips for pk, ips in boxes if any(ips)}
            if len(set(addressed.values())) <= 1:
                choices = list(addressed) or [pk for pk, _ in boxes]
                head = master if master in choices else choices[0]
                names[head] = name
                head_of |= {pk: head for pk, _ in boxes if pk != head}
        return names, head_of

    def _read_ports(self) -> Iterator[tuple[int, _Port]]:
        tagged = set(self._interfaces.filter(tags__slug=IGNORE_TAG).values_list("pk", flat=True))
        columns = ("pk", "device_id", "name", "type", "mgmt_only")
        rows = list(self._interfaces.values_list(*columns, named=True))
        # A breakout's lanes take the cables, in place of the port that they divide.
        lanes = breakout_lanes(self._interfaces)
        divided = set(lanes.values())
        for row in rows:
            ignored = row.mgmt_only or row.pk in tagged or lanes.get(row.pk) in tagged
            if ignored or (row.type not in _NOT_PHYSICAL and row.pk not in divided):
                yield row.pk, _Port(row.device_id, row.name, ignored)

    def _read_macs(self) -> dict[int, dict[str, str]]:
        """A MAC that several ports of a device share names none of them."""
        owners: dict[tuple[int, str], set[str]] = defaultdict(set)
        assigned = MACAddress.objects.filter(interface__device__in=self._devices)
        for interface, mac in assigned.values_list("assigned_object_id", "mac_address"):
            if port := self._ports.get(interface):
                owners[port.device, str(mac).lower()].add(port.name)
        macs: dict[int, dict[str, str]] = defaultdict(dict)
        for (device, mac), names in owners.items():
            if len(names) == 1:
                macs[device][mac] = names.pop()
        return macs

    def _read_ssh_ports(self) -> dict[int, int]:
        services = Service.objects.filter(device__in=self._devices, name__iexact="ssh")
        ports: dict[int, int] = {}
        for device, port in tcp_ports(services):
            ports.setdefault(device, port)
        return ports
