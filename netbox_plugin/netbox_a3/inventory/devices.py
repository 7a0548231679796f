"""A fabric's devices as records, read in a fixed number of queries."""

import re
from collections import defaultdict
from dataclasses import replace

from dcim.models import Device
from ipam.models import Service
from netbox.config import get_config

from a3_nornir.errors import InputError
from a3_nornir.lldp import get_platform
from a3_nornir.model import DeviceRecord
from a3_nornir.text import natural_key
from netbox_a3.choices import SshAddressChoices
from netbox_a3.integration.compat import tcp_ports
from netbox_a3.inventory.ports import Ports
from netbox_a3.models import Fabric

_SWITCH_ROLE = re.compile(r"switch|(?<![a-z])(?:spine|leaf|tor)(?![a-z])", re.IGNORECASE)
_LINUX_FOR_SWITCHES = re.compile("cumulus|cvx|sonic", re.IGNORECASE)


class Inventory:
    def __init__(self, fabric: Fabric, members: dict[str, int]) -> None:
        self._fabric = fabric
        self._names = {pk: name for name, pk in members.items()}
        self._devices = Device.objects.filter(pk__in=list(self._names)).order_by()
        self._stacks, self._head_of = self._read_stacks()

    def ports(self) -> Ports:
        return Ports({pk: self._names[self._head_of.get(pk, pk)] for pk in self._names})

    def records(self, ports: Ports | None = None) -> list[DeviceRecord]:
        """One for each stack or lone device. Reading `ports` is the slow part."""
        ssh_ports, addresses = self._read_ssh_ports(), self._read_addresses()
        passive_roles = self._fabric.passive_role_ids()
        is_chosen = self._fabric.device_roles.exists() or self._fabric.device_tags.exists()
        records = {}
        for row in self._devices.values_list(
            "pk",
            "platform__slug",
            "role_id",
            "role__slug",
            "rack__name",
            "position",
            "device_type__model",
        ):
            pk, platform, role_id, role, rack, unit, model = row
            passive = role_id in passive_roles
            records[pk] = DeviceRecord(
                name=self._names[pk],
                platform=platform,
                address=addresses[pk],
                site=self._fabric.site.slug,
                ssh_port=ssh_ports.get(pk),
                device_role=role,
                rack=rack,
                unit=None if unit is None else float(unit),
                passive=passive,
                unmarked=not (is_chosen or passive or _marks_a_switch(role, platform)),
                device_type=model,
                aliases=(self._stacks[pk],) if pk in self._stacks else (),
                **(ports.of_device(pk) if ports else {}),
            )
        for member, head in self._head_of.items():
            members = (*records[head].members, records.pop(member))
            records[head] = replace(records[head], members=members)
        return sorted(records.values(), key=lambda record: natural_key(record.name))

    def _read_stacks(self) -> tuple[dict[int, str], dict[int, int]]:
        """By the device that stands for a stack, the stack's name; and by member, that device.

        A virtual chassis whose members have primary IPs of their own is an MLAG pair, or the like.
        """
        chassis = [f"virtual_chassis__{column}" for column in ("id", "name", "master_id")]
        members = self._devices.filter(virtual_chassis__isnull=False).order_by("vc_position", "pk")
        groups = defaultdict(list)
        for pk, own_name, stack, name, master, *ips in members.values_list(
            "pk", "name", *chassis, "primary_ip4", "primary_ip6"
        ):
            groups[stack, name, master].append((pk, own_name, tuple(ips)))
        names: dict[int, str] = {}
        head_of: dict[int, int] = {}
        for (_, name, master), boxes in groups.items():
            addressed = {pk: ips for pk, _, ips in boxes if any(ips)}
            named = [pk for pk, own_name, _ in boxes if own_name]
            choices = list(addressed) or named or [pk for pk, _, _ in boxes]
            head = master if master in choices else choices[0]
            if len(set(addressed.values())) <= 1:
                names[head] = name
                head_of |= {pk: head for pk, _, _ in boxes if pk != head}
            else:
                head_of |= {pk: head for pk, _, _ in boxes if pk not in (*named, *addressed)}
        return names, head_of

    def _read_addresses(self) -> dict[int, str | None]:
        kinds = ["primary_ip4", "primary_ip6"][:: 1 if get_config().PREFER_IPV4 else -1]
        choice = self._fabric.ssh_address
        kinds = kinds if choice == SshAddressChoices.PRIMARY else ["oob_ip", *kinds]
        if choice == SshAddressChoices.DNS:
            rows = self._devices.values_list("pk", *(f"{each}__dns_name" for each in kinds), "name")
            return {pk: next(filter(None, names), None) for pk, *names in rows}
        rows = self._devices.values_list("pk", *(f"{each}__address" for each in kinds))
        return {pk: next((str(ip.ip) for ip in ips if ip is not None), None) for pk, *ips in rows}

    def _read_ssh_ports(self) -> dict[int, int]:
        services = Service.objects.filter(device__in=self._devices, name__iexact="ssh")
        ports: dict[int, int] = {}
        for device, port in tcp_ports(services):
            ports.setdefault(device, port)
        return ports


def _marks_a_switch(role: str, platform: str | None) -> bool:
    if _SWITCH_ROLE.search(role):
        return True
    try:
        is_linux = get_platform(platform or "").name == "linux"
    except InputError:
        return False
    return not is_linux or bool(_LINUX_FOR_SWITCHES.search(platform or ""))
