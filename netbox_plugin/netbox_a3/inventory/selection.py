"""What a run will do with each device that a fabric selects, as far as NetBox alone can tell."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from a3_nornir.blueprint import Blueprint
from a3_nornir.model import DeviceRecord
from a3_nornir.netbox.dcim.devices import why_unreadable
from a3_nornir.placement.bystanders import unmarked_devices
from netbox_a3.inventory.devices import Inventory
from netbox_a3.inventory.roster import unique_names
from netbox_a3.models import Fabric


class Treatment(StrEnum):
    """With those that need a person first."""

    UNREADABLE = "Cannot be read"
    UNMARKED = "Left out unless heard"
    READ = "Read over SSH"
    PASSIVE = "Passive"
    IGNORED = "Ignored by the blueprint"


@dataclass(frozen=True)
class Selected:
    pk: int
    record: DeviceRecord
    treatment: Treatment
    reason: str = ""


def selection(fabric: Fabric, user: Any) -> list[Selected]:
    """The devices that the user may see. A stack is one."""
    members = unique_names(fabric, fabric.members().restrict(user, "view"))
    records = {record.name: record for record in Inventory(fabric, members).records()}
    blueprint = fabric.parse_blueprint()
    placed = set(fabric.positions.values_list("device", flat=True))
    held = {name for name, pk in members.items() if pk in placed}
    unmarked = unmarked_devices(records, blueprint, held)
    rows = [
        Selected(members[name], record, *_treatment(record, blueprint, name in unmarked))
        for name, record in records.items()
    ]
    return sorted(rows, key=lambda row: list(Treatment).index(row.treatment))


def _treatment(
    record: DeviceRecord, blueprint: Blueprint, is_unmarked: bool
) -> tuple[Treatment, str]:
    if blueprint.ignore.covers_device(record.name):
        return Treatment.IGNORED, ""
    if record.passive or blueprint.is_passive(record.name, record.device_role):
        return Treatment.PASSIVE, ""
    if reason := why_unreadable(record):
        return Treatment.UNMARKED if is_unmarked else Treatment.UNREADABLE, reason
    return Treatment.READ, ""
