"""What a look at one ticket's own switches does to that ticket. Nothing else is changed."""

from datetime import datetime
from typing import Any

from netbox_a3.apply.tracking import locked_transaction
from netbox_a3.apply.writer import Writer
from netbox_a3.choices import TicketStatusChoices as Status
from netbox_a3.errors import ConflictError
from netbox_a3.models import CableTicket

WAITING = "waiting"


def record_verification(
    ticket: CableTicket, user: Any, as_of: datetime, result: str, message: str
) -> CableTicket:
    """`as_of` is when the ticket was read."""
    writer = Writer(user)
    with locked_transaction(ticket.fabric, user):
        row = CableTicket.objects.select_for_update().get(pk=ticket.pk)
        if row.is_closed:
            return row
        if row.last_run and row.last_run.created > as_of:
            raise ConflictError(f"A run has changed ticket {row.pk} meanwhile: verify it again.")
        writer.will_change(CableTicket, [row])
        if result == "resolved":
            row.status = Status.RESOLVED
        elif result == "wrong" and row.status == Status.DONE and row.status_changed <= as_of:
            row.status = Status.OPEN
        row.verification = {"result": result, "message": message, "status": row.status}
        writer.save(row)
        writer.check_permissions()
    return row
