"""Each kind of write. A ValidationError from one undoes its unit and becomes a conflict."""

from datetime import datetime
from typing import Any

from dcim.models import Cable, Device, Interface
from django.core.exceptions import ValidationError
from extras.models import Tag
from ipam.models import IPAddress

from a3_nornir.addressing.pools import position_key
from a3_nornir.model import PlacedDevice
from netbox_a3.apply.writer import Writer
from netbox_a3.integration.custom_fields import ASN_FIELD
from netbox_a3.models import Fabric, Owned
from netbox_a3.models.owned import MANAGED_TAG
from netbox_a3.sync.wanted import Wanted


def _create(instance: Any, writer: Writer) -> None:
    writer.create(instance)
    defaults = {"name": MANAGED_TAG, "description": "Written by an A3 sync"}
    instance.tags.add(Tag.objects.get_or_create(slug=MANAGED_TAG, defaults=defaults)[0])


def _for_change(model: Any, pk: int, writer: Writer) -> Any:
    instance = model.objects.select_for_update(of=["self"]).get(pk=pk)
    writer.will_change(model, [instance])
    return instance


def _require_unedited(instance: Any, since: datetime) -> None:
    if instance.last_updated > since:
        raise ValidationError(f"{instance} was edited during the sync.")


def add_loopback(device: int, name: str, writer: Writer) -> None:
    _create(Interface(device_id=device, name=name, type="virtual"), writer)


def _interface(device: int, wanted: Wanted) -> Interface:
    found = (
        {"pk": wanted.interface.pk} if wanted.interface else {"device": device, "name": wanted.port}
    )
    return Interface.objects.get(**found)


def assign_address(
    fabric: Fabric, device: int, wanted: Wanted, owned: Owned | None, writer: Writer
) -> None:
    interface = _interface(device, wanted)
    if owned:
        _drop_as_primary(owned, writer)
        address = _for_change(IPAddress, owned.ip_address_id, writer)
        _require_unedited(address, owned.ip_address.last_updated)
        if user := Device.objects.filter(oob_ip=address).first():
            raise ValidationError(f"It is the out-of-band IP of {user}.")
        address.assigned_object = interface
        writer.change(address)
    else:
        role = "loopback" if wanted.address.endswith(("/32", "/128")) else ""
        address = IPAddress(address=wanted.address, vrf_id=fabric.vrf_id, role=role)
        address.assigned_object, address.description = interface, wanted.description[:200]
        _create(address, writer)
        owned = Owned(fabric=fabric, key=wanted.key, place=wanted.place, value=wanted.address)
    owned.device_id, owned.interface, owned.ip_address = device, interface, address
    owned.save()


def _drop_as_primary(owned: Owned, writer: Writer) -> None:
    field = f"primary_ip{owned.ip_address.family}"
    if Device.objects.filter(pk=owned.device_id, **{field: owned.ip_address_id}).exists():
        device = _for_change(Device, owned.device_id, writer)
        setattr(device, field, None)
        writer.change(device)


def remove_address(owned: Owned, writer: Writer) -> None:
    address = IPAddress.objects.select_for_update().get(pk=owned.ip_address_id)
    _require_unedited(address, owned.ip_address.last_updated)
    writer.delete(address)


def make_primary(fabric: Fabric, pk: int, wanted: Wanted, writer: Writer) -> None:
    address = _interface(pk, wanted).ip_addresses.get(address=wanted.address, vrf=fabric.vrf_id)
    device = _for_change(Device, pk, writer)
    setattr(device, f"primary_ip{wanted.version}", address)
    writer.change(device)


def set_asn(
    fabric: Fabric, pk: int, earlier: int | None, group: str, placed: PlacedDevice, writer: Writer
) -> None:
    device = _for_change(Device, pk, writer)
    if device.custom_field_data.get(ASN_FIELD) != earlier:
        raise ValidationError("Its ASN was edited during the sync.")
    device.custom_field_data[ASN_FIELD] = placed.asn
    writer.change(device)
    fabric.owned.filter(device=device, key__startswith="asn ").delete()
    place = position_key(placed.place)
    fabric.owned.create(key=f"{group} @{pk}", place=place, value=placed.asn, device=device)


def remove_cable(pk: int, writer: Writer) -> None:
    cable = Cable.objects.select_for_update().get(pk=pk)
    _require_unedited(cable, Owned.objects.get(cable=cable).written)
    writer.delete(cable)


def add_cable(fabric: Fabric, near: int, far: int, writer: Writer) -> None:
    a, b = (Interface.objects.get(pk=pk) for pk in (near, far))
    cable = Cable(a_terminations=[a], b_terminations=[b], status="connected")
    _create(cable, writer)
    fabric.owned.create(key=f"cable {cable.pk}", cable=cable)
