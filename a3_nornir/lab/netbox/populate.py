"""Writes a seed into NetBox, in bulk. Django must be set up before this is imported."""

import math
from collections.abc import Iterable
from typing import Any

from dcim.models import (
    Cable,
    Device,
    DeviceRole,
    DeviceType,
    Interface,
    MACAddress,
    Manufacturer,
    Platform,
    Rack,
    Site,
    VirtualChassis,
)
from django.db import connection
from django.utils.text import slugify
from ipam.models import VRF, IPAddress, Service
from netaddr import IPNetwork
from netbox.search.backends import search_backend
from users.models import Token, User

from a3_nornir.lab.netbox.seed import Seed
from a3_nornir.model import DeviceRecord
from netbox_a3.integration.compat import tcp_service_fields

_BATCH = 2000
_RACK_HEIGHT = 42
_MANAGEMENT_PORT = "mgmt"


def create_superuser(username: str, password: str, token: str) -> None:
    user = User.objects.create_superuser(username, password=password)
    key, secret = token.removeprefix("nbt_").split(".")
    Token(user=user, key=key, token=secret, description="A3 lab").save()


def populate_site(seed: Seed) -> tuple[Site, dict[str, Device]]:
    site = Site.objects.create(name=seed.fabric, slug=slugify(seed.fabric) or "lab")
    boxes = [box for record in seed.devices for box in (record, *record.members)]
    devices = _create_devices(site, boxes)
    _create_stacks(devices, seed.devices)
    interfaces = _create_interfaces(devices, boxes)
    _create_management(devices, interfaces, seed.devices)
    for a, a_port, b, b_port in seed.planned:
        near, far = interfaces[a, a_port or ""], interfaces[b, b_port or ""]
        Cable(a_terminations=[near], b_terminations=[far], status="planned").save()
    search_backend.cache(devices.values(), remove_existing=False)
    with connection.cursor() as cursor:
        # Without statistics, the planner takes the new rows for a handful.
        cursor.execute("ANALYZE dcim_device, dcim_interface, ipam_ipaddress, ipam_service")
    return site, devices


def populate(seed: Seed) -> Any:
    """The site, and the plugin's fabric for it."""
    from netbox_a3.models import Blueprint, Fabric

    site, devices = populate_site(seed)
    blueprint = Blueprint(name=seed.fabric, document=seed.blueprint)
    blueprint.full_clean()
    blueprint.save()
    fabric = Fabric(name=seed.fabric, blueprint=blueprint, site=site)
    fabric.full_clean()
    fabric.save()
    passive = {devices[record.name].role for record in seed.devices if record.passive}
    active = {devices[record.name].role for record in seed.devices if not record.passive}
    fabric.passive_roles.set(passive - active)
    return fabric


def _role(record: DeviceRecord) -> str:
    return record.device_role or ("server" if record.passive else "switch")


def _by_slug(model: Any, slugs: Iterable[str | None]) -> dict[str | None, Any]:
    return {
        slug: model.objects.get_or_create(slug=slug, defaults={"name": slug})[0]
        for slug in dict.fromkeys(slugs)
        if slug
    }


def _create_devices(site: Site, records: list[DeviceRecord]) -> dict[str, Device]:
    maker, _ = Manufacturer.objects.get_or_create(name="A3 lab", slug="a3-lab")
    device_type, _ = DeviceType.objects.get_or_create(
        manufacturer=maker, model="Simulated device", slug="simulated-device"
    )
    roles = _by_slug(DeviceRole, map(_role, records))
    platforms = _by_slug(Platform, (record.platform for record in records))
    height = max([_RACK_HEIGHT, *(math.ceil(record.unit or 0) for record in records)])
    racks = {
        name: Rack(site=site, name=name, u_height=height)
        for name in dict.fromkeys(record.rack for record in records)
        if name
    }
    Rack.objects.bulk_create(racks.values(), _BATCH)
    devices = {
        record.name: Device(
            name=record.name,
            site=site,
            device_type=device_type,
            role=roles[_role(record)],
            platform=platforms.get(record.platform),
            rack=racks.get(record.rack or ""),
            position=record.unit if record.rack else None,
            face="front" if record.rack and record.unit else None,
            interface_count=len(_ports(record)),
        )
        for record in records
    }
    Device.objects.bulk_create(devices.values(), _BATCH)
    return devices


def _create_stacks(devices: dict[str, Device], records: list[DeviceRecord]) -> None:
    for record in filter(lambda record: record.members, records):
        name = next(iter(record.aliases), record.name)
        [stack] = VirtualChassis.objects.bulk_create(
            [VirtualChassis(name=name, master=devices[record.name])]
        )
        for number, box in enumerate((record, *record.members), 1):
            member = Device.objects.filter(pk=devices[box.name].pk)
            member.update(virtual_chassis=stack, vc_position=number)


def _management_ports(record: DeviceRecord) -> tuple[str, ...]:
    """A primary IP has to sit on an interface."""
    return record.ignored_ports or ((_MANAGEMENT_PORT,) if record.address else ())


def _ports(record: DeviceRecord) -> dict[str, bool]:
    """Each port, and whether it is for management only."""
    return dict.fromkeys(record.ports, False) | dict.fromkeys(_management_ports(record), True)


def _create_interfaces(
    devices: dict[str, Device], records: list[DeviceRecord]
) -> dict[tuple[str, str], Interface]:
    interfaces = {
        (record.name, port): Interface(
            device=devices[record.name],
            name=port,
            type="1000base-t" if mgmt_only else "100gbase-x-qsfp28",
            mgmt_only=mgmt_only,
            _site_id=devices[record.name].site_id,
            _rack_id=devices[record.name].rack_id,
        )
        for record in records
        for port, mgmt_only in _ports(record).items()
    }
    Interface.objects.bulk_create(interfaces.values(), _BATCH)
    macs = [
        MACAddress(mac_address=mac, assigned_object=interfaces[record.name, port])
        for record in records
        for mac, port in record.macs.items()
    ]
    MACAddress.objects.bulk_create(macs, _BATCH)
    return interfaces


def _create_management(
    devices: dict[str, Device],
    interfaces: dict[tuple[str, str], Interface],
    records: list[DeviceRecord],
) -> None:
    """The switches share one address, and each has an SSH port of its own."""
    vrf = VRF.objects.create(name="Lab management", enforce_unique=False)
    addresses = {
        record.name: IPAddress(
            address=IPNetwork(record.address),
            vrf=vrf,
            assigned_object=interfaces[record.name, _management_ports(record)[0]],
        )
        for record in records
        if record.address
    }
    IPAddress.objects.bulk_create(addresses.values(), _BATCH)
    for name, address in addresses.items():
        setattr(devices[name], f"primary_ip{address.family}", address)
    addressed = [devices[name] for name in addresses]
    Device.objects.bulk_update(addressed, ["primary_ip4", "primary_ip6"], _BATCH)
    services = [
        Service(parent=devices[record.name], name="ssh", **tcp_service_fields(record.ssh_port))
        for record in records
        if record.ssh_port
    ]
    Service.objects.bulk_create(services, _BATCH)
