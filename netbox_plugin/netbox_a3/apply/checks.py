"""What makes a report unfit for a fabric, whatever its positions and tickets are now."""

from collections import Counter
from collections.abc import Hashable, Iterable
from datetime import datetime, timedelta

from django.utils import timezone

from a3_nornir.blueprint import Blueprint
from a3_nornir.model import Report, Ticket
from a3_nornir.text import listed, natural_key
from netbox_a3.errors import ConflictError, RefusedError
from netbox_a3.inventory.roster import Roster
from netbox_a3.models import Fabric

# One NetBox can run on several machines, each with its own clock.
_CLOCK_SKEW = timedelta(minutes=1)


def check_fresh(fabric: Fabric, blueprint: Blueprint, report: Report, as_of: datetime) -> None:
    if as_of > timezone.now() + _CLOCK_SKEW:
        raise RefusedError("as_of is in the future: send the one that came with the state.")
    if newer := fabric.complete_runs().filter(as_of__gt=as_of).first():
        raise ConflictError(
            f"Fabric {fabric} already has a newer report (run {newer.pk}), so this one is dropped."
        )
    if report.blueprint_digest != blueprint.digest:
        raise ConflictError(
            f"The report was not made with the present blueprint of fabric {fabric}: run again."
        )


def check_names(fabric: Fabric, roster: Roster, report: Report) -> None:
    """Earlier tickets and completed steps go unchecked: they may name devices that are gone."""
    mentioned = {
        *(device.name for device in report.vacated),
        *report.released,
        *(device.name for device in report.unreachable),
        *(name for ticket in report.tickets for name in devices_of(ticket)),
        *(name for cable in report.cables for name in (cable[0], cable[2])),
    }
    outsiders = {device.name for device in report.devices} - roster.members.keys()
    outsiders |= mentioned - roster.known.keys()
    if outsiders:
        names = listed(sorted(outsiders, key=natural_key))
        raise ConflictError(f"The report names {names}, which fabric {fabric} does not include.")


def check_consistent(report: Report) -> None:
    tickets = [*report.tickets, *report.pending, *report.dismissed]
    refuse_repeats("ticket", [*(each.id for each in tickets), *report.resolved, *report.superseded])
    refuse_repeats("device", (device.name for device in report.devices))
    placed = [device for device in report.devices if device.role is not None]
    for device in placed:
        if not device.logical_id:
            raise RefusedError(f"The report gives {device.name} a role but no logical ID.")
    refuse_repeats("logical ID", (device.logical_id for device in placed))


def refuse_repeats(kind: str, values: Iterable[Hashable]) -> None:
    for value, uses in Counter(values).most_common(1):
        if uses > 1:
            raise RefusedError(f"The report gives {kind} {value} more than once.")


def devices_of(ticket: Ticket) -> set[str]:
    ends = (end.device for step in ticket.steps for end in (step.a, step.b))
    return {*ticket.devices, *ends}
