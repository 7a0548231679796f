"""Logical IDs on device records. What a person entered there is never overwritten."""

from collections import Counter
from dataclasses import dataclass, field

from dcim.models import Device
from django.core.exceptions import ValidationError

from a3_nornir.text import natural_key
from netbox_a3.apply.validation import in_words
from netbox_a3.apply.writer import Writer
from netbox_a3.integration.custom_fields import LOGICAL_ID, ensure_custom_fields
from netbox_a3.inventory.names import device_name


@dataclass
class Publication:
    """The outcome. `written` are the devices whose field now holds a value that A3 put there."""

    written: set[int] = field(default_factory=set)
    changes: Counter[str] = field(default_factory=Counter)
    conflicts: list[dict[str, str]] = field(default_factory=list)

    def add_conflict(self, name: str, reason: str) -> None:
        self.conflicts.append({"device": name, "reason": reason})


def publish_ids(wanted: dict[int, str], earlier: dict[int, str], writer: Writer) -> Publication:
    """Bring the devices' fields to `wanted`, changing only empty ones and our `earlier` values."""
    ensure_custom_fields()
    outcome = Publication()
    devices = Device.objects.filter(pk__in=[*wanted, *earlier]).order_by("pk")
    # Locked, so that an edit that someone saves meanwhile is not written over.
    devices = devices.select_for_update(of=["self"], no_key=True)
    outdated = []
    for pk, name, data in devices.values_list("pk", device_name(), "custom_field_data"):
        value = data.get(LOGICAL_ID) or None
        is_ours = value is not None and value == earlier.get(pk)
        if is_ours:
            outcome.written.add(pk)
        if value == wanted.get(pk):
            continue
        if is_ours or value is None:
            outdated.append(pk)
        elif pk in wanted:
            reason = f"Its logical ID is {wanted[pk]}, but its record was given {value}."
            outcome.add_conflict(name, reason)

    records = list(devices.filter(pk__in=outdated).prefetch_related("tags", "rack__location"))
    writer.will_change(Device, records)
    for device in records:
        _write(device, wanted.get(device.pk), writer, outcome)
    outcome.conflicts.sort(key=lambda conflict: natural_key(conflict["device"]))
    return outcome


def _write(device: Device, logical_id: str | None, writer: Writer, outcome: Publication) -> None:
    device.custom_field_data[LOGICAL_ID] = logical_id
    try:
        writer.change(device)
    except ValidationError as error:
        outcome.written.discard(device.pk)
        outcome.add_conflict(
            device.label or str(device), f"NetBox will not save its record: {in_words(error)}"
        )
        return
    if logical_id:
        outcome.written.add(device.pk)
    outcome.changes["ids_written" if logical_id else "ids_cleared"] += 1
