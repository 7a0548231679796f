"""Where the devices of some tickets are now."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from dcim.models import Cable, Device, Interface
from django.db.models import Q, QuerySet

from a3_nornir.model import DeviceRecord
from netbox_a3.inventory.names import device_name
from netbox_a3.inventory.ports import cable_labels


def locate(tickets: QuerySet, user: Any) -> dict[str, DeviceRecord]:
    """Racks and units by name, of the devices that the user may see and their stacks' members."""
    named = Device.objects.filter(a3_tickets__in=tickets)
    stacked = Device.objects.filter(virtual_chassis__in=named.values("virtual_chassis"))
    ports = defaultdict(list)
    for device, port in Interface.objects.filter(device__in=stacked).values_list("device", "name"):
        ports[device].append(port)
    visible = Device.objects.restrict(user, "view").filter(Q(pk__in=named) | Q(pk__in=stacked))
    cables = Cable.objects.restrict(user, "view")
    cabled = Interface.objects.filter(device__in=visible, cable__in=cables)
    labels: dict[int, dict[str, str]] = defaultdict(dict)
    for _, device, port, label in cable_labels(cabled):
        labels[device][port] = label
    stacks = defaultdict(list)
    columns = ("pk", device_name(), "rack__name", "position", "virtual_chassis")
    for pk, name, rack, unit, stack in visible.values_list(*columns):
        record = DeviceRecord(
            name,
            rack=rack,
            unit=unit and float(unit),
            ports=tuple(ports[pk]),
            cable_labels=labels[pk],
        )
        stacks[stack or -pk].append(record)
    return {
        box.name: replace(box, members=tuple(each for each in boxes if each is not box))
        for boxes in stacks.values()
        for box in boxes
    }
