"""Which device each name in a state or a report stands for."""

from dataclasses import dataclass
from typing import Any, Self

from dcim.models import Device
from django.db.models import Q, QuerySet

from a3_nornir.netbox.dcim.devices import name_clash
from netbox_a3.access.permissions import require
from netbox_a3.errors import ConflictError
from netbox_a3.inventory.names import device_name
from netbox_a3.models import Fabric


@dataclass(frozen=True)
class Roster:
    """Device IDs by name.

    Attributes:
        members: The fabric's devices.
        known: Those, and devices that have left the fabric but still have a position in it.
    """

    members: dict[str, int]
    known: dict[str, int]

    @classmethod
    def read(cls, fabric: Fabric, user: Any) -> Self:
        devices = fabric.members()
        placed = Device.objects.filter(a3_position__fabric=fabric)
        require(user, "view", Device.objects.filter(Q(pk__in=devices) | Q(pk__in=placed)))
        members = unique_names(fabric, devices)
        holders = placed.order_by("pk").values_list(device_name(), "pk")
        return cls(members, {name: pk for name, pk in holders if name} | members)


def unique_names(fabric: Fabric, devices: QuerySet) -> dict[str, int]:
    rows = list(devices.order_by("pk").values_list("pk", device_name()))
    if clash := name_clash(rows, f"fabric {fabric}"):
        raise ConflictError(clash)
    return {name: pk for pk, name in rows}
