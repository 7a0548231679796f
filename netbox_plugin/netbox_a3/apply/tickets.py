"""The tickets' life cycle, as far as runs drive it."""

from collections import Counter

from a3_nornir.model import Report, Ticket
from netbox_a3.apply.checks import devices_of
from netbox_a3.apply.writer import Writer
from netbox_a3.choices import TicketStatusChoices as Status
from netbox_a3.inventory.roster import Roster
from netbox_a3.models import CableTicket, Run


def apply_tickets(run: Run, report: Report, roster: Roster, writer: Writer) -> Counter[str]:
    # Locked, so that a comment that someone saves meanwhile is not written over.
    rows = run.fabric.tickets.exclude(status__in=Status.CLOSED).select_for_update()
    active = {row.key: row for row in rows}
    changes: Counter[str] = Counter()

    for status, keys in (Status.RESOLVED, report.resolved), (Status.SUPERSEDED, report.superseded):
        closing = [active[key] for key in keys if key in active]
        writer.will_change(CableTicket, closing)
        for row in closing:
            row.status, row.last_run = status, run
            writer.save(row)
            changes[f"tickets_{status}"] += 1

    outdated = [
        active[ticket.id]
        for ticket in report.tickets
        if ticket.id in active and _is_outdated(active[ticket.id], ticket, run, roster)
    ]
    writer.will_change(CableTicket, outdated)
    outdated_keys = {row.key for row in outdated}
    # One that was verified while this run was reading is not opened again on older evidence.
    verified = run.fabric.tickets.filter(
        verification__result="resolved", status_changed__gt=run.as_of
    )
    overtaken = set(verified.values_list("key", flat=True)) - active.keys()
    for ticket in report.tickets:
        if ticket.id in overtaken:
            continue
        if ticket.id not in active:
            row, change = CableTicket(fabric=run.fabric, first_run=run), "created"
        elif ticket.id not in outdated_keys:
            continue
        elif _is_refuted(row := active[ticket.id], run):
            row.status, change = Status.OPEN, "reopened"
        else:
            change = "updated"
        row.last_run = run
        write_ticket(row, ticket, roster, writer)
        changes[f"tickets_{change}"] += 1
    return changes


def write_ticket(row: CableTicket, ticket: Ticket, roster: Roster, writer: Writer) -> None:
    row.describe(ticket)
    row.device_ids = _device_ids(ticket, roster)
    writer.save(row)
    row.devices.set([roster.known[name] for name in devices_of(ticket)])


def _device_ids(ticket: Ticket, roster: Roster) -> dict[str, int]:
    names = devices_of(ticket).union(*(step.pair for step in ticket.completed))
    return {name: roster.known[name] for name in sorted(names & roster.known.keys())}


def _is_outdated(row: CableTicket, ticket: Ticket, run: Run, roster: Roster) -> bool:
    is_same = (row.to_ticket(), row.device_ids) == (ticket, _device_ids(ticket, roster))
    return row.status != Status.DISMISSED and (not is_same or _is_refuted(row, run))


def _is_refuted(row: CableTicket, run: Run) -> bool:
    """A run that began before the work was marked done says nothing against it."""
    return row.status == Status.DONE and row.status_changed <= run.as_of
