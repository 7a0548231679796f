"""The NetBox records that a sync compares with, read in a fixed number of queries."""

import re
from collections import defaultdict
from contextlib import suppress
from typing import Any

from dcim.models import Device, Interface
from django.db.models import Q
from ipam.models import IPAddress

from a3_nornir.errors import InputError
from a3_nornir.lldp import get_platform
from netbox_a3.inventory.roster import Roster
from netbox_a3.models import Fabric, Owned

_FIRST_LOOPBACK = re.compile(r"lo|lo(?:opback)? ?0(?:\.0)?|system0(?:\.0)?", re.IGNORECASE)
_LOOPBACK_NAMES = {
    "aruba_aoscx": "loopback0",
    "cisco_nxos": "loopback0",
    "dell_os10": "loopback0",
    "hp_comware": "LoopBack0",
    "huawei": "LoopBack0",
    "juniper_junos": "lo0",
    "linux": "lo",
    "mellanox_mlnxos": "loopback0",
    "nokia_srl": "system0",
}


class Records:
    """Devices by name, what A3 owns by key, and addresses by host and by interface."""

    def __init__(self, fabric: Fabric, roster: Roster, prefixes: list[str]) -> None:
        self.fabric = fabric
        members = Device.objects.filter(pk__in=list(roster.members.values()))
        columns = ("pk", "platform__slug", "virtual_chassis", "custom_field_data")
        rows = members.values_list(*columns, "primary_ip4", "primary_ip6", named=True)
        names = {pk: name for name, pk in roster.members.items()}
        self.devices: dict[str, Any] = {names[row.pk]: row for row in rows}
        owned = fabric.owned.select_related("ip_address", "device__virtual_chassis")
        self.owned: dict[str, Owned] = {row.key: row for row in owned}

        # A stack's ports lie on its members.
        box = {row.pk: row.virtual_chassis or -row.pk for row in self.devices.values()}
        self._own: dict[int, dict[str, Any]] = defaultdict(dict)
        self._stacked: dict[int, dict[str, Any]] = defaultdict(dict)
        interfaces = Interface.objects.filter(device__in=members).order_by()
        for row in interfaces.values_list("pk", "name", "device", "lag", "cable", named=True):
            self._own[row.device][row.name] = self._stacked[box[row.device]][row.name] = row

        within = Q(pk__in=[])
        for prefix in prefixes:
            within |= Q(address__net_host_contained=prefix)
        in_pools = IPAddress.objects.filter(within, vrf=fabric.vrf_id)
        self.by_host: dict[str, list[IPAddress]] = defaultdict(list)
        for address in in_pools:
            self.by_host[str(address.address.ip)].append(address)
        self.on_interface: dict[int, list[IPAddress]] = defaultdict(list)
        for address in IPAddress.objects.filter(interface__device__in=members):
            self.on_interface[address.assigned_object_id].append(address)

    def port(self, device: str, name: str) -> Any:
        row = self.devices[device]
        return self._own[row.pk].get(name) or self._stacked[row.virtual_chassis].get(name)

    def loopback(self, device: str) -> tuple[str, Any]:
        """Its name, and its interface if it has one. A unit such as lo0.0 comes before lo0."""
        row = self.devices[device]
        if names := list(filter(_FIRST_LOOPBACK.fullmatch, self._own[row.pk])):
            name = max(sorted(names), key=len)
            return name, self._own[row.pk][name]
        with suppress(InputError):
            return _LOOPBACK_NAMES.get(
                get_platform(row.platform__slug or "").name, "Loopback0"
            ), None
        return "Loopback0", None
