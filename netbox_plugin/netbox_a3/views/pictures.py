"""The core's pictures, of what one user may see. Their text is escaped as they are built."""

from collections.abc import Collection, Sequence
from typing import Any

from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe

from a3_nornir import blueprint as core
from a3_nornir.drawing import Job, Occupant, Subject, draw_fabric, draw_ticket
from a3_nornir.model import Position, Report, Suspect, Ticket
from netbox_a3.choices import TicketStatusChoices
from netbox_a3.inventory.design import visible_blueprint
from netbox_a3.inventory.names import current_tickets, device_name
from netbox_a3.models import Blueprint, Fabric


def blueprint_picture(blueprint: Blueprint) -> SafeString:
    return mark_safe(draw_fabric(Subject(blueprint.parse())))


def ticket_picture(ticket: Ticket) -> SafeString:
    return mark_safe(draw_ticket(ticket))


def report_picture(blueprint: core.Blueprint, report: Report) -> SafeString:
    jobs = [Job(ticket, "Exception", "#exceptions") for ticket in report.tickets]
    return mark_safe(draw_fabric(Subject.of_report(blueprint, report, jobs)))


def fabric_picture(
    fabric: Fabric, user: Any, unreachable: Collection[str], suspects: Sequence[Suspect]
) -> SafeString:
    """Before the first run, it shows the design."""
    if not fabric.blueprint_id:
        return SafeString()
    positions = fabric.positions.restrict(user, "view")
    columns = (
        "device_id",
        device_name("device__"),
        "role",
        "coordinates",
        "index",
        "logical_id",
        "flags",
    )
    devices = reverse("dcim:device_list")
    occupants = [
        Occupant(name, Position(role, at, index), logical_id, bool(flags), f"{devices}{pk}/")
        for pk, name, role, at, index, logical_id, flags in positions.values_list(*columns)
        if name
    ]
    tickets = fabric.tickets.restrict(user, "view").filter(
        status__in=TicketStatusChoices.OUTSTANDING
    )
    rows = list(tickets.order_by("pk"))
    jobs = [
        Job(ticket, f"Ticket {row.pk}", row.get_absolute_url())
        for row, ticket in zip(rows, current_tickets(rows), strict=True)
    ]
    subject = Subject(
        visible_blueprint(fabric, user), occupants or None, jobs, unreachable, suspects
    )
    return mark_safe(draw_fabric(subject))
