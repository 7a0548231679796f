from datetime import datetime
from typing import Any

from a3_nornir.errors import InputError
from netbox_a3.apply.verification import WAITING, record_verification
from netbox_a3.errors import ConflictError, RefusedError
from netbox_a3.inventory.state import read_ticket_state, require_unclosed
from netbox_a3.jobs.base import FabricJob
from netbox_a3.models import CableTicket, Fabric


class VerifyJob(FabricJob):
    """Whoever may change a ticket may have its own switches read."""

    class Meta:
        name = "A3 verification"

    @classmethod
    def request(cls, ticket: CableTicket, user: Any) -> Any:
        require_unclosed(ticket)
        if not cls.has_worker(ticket.fabric):
            raise ConflictError(
                f"No NetBox worker is running for the queue {ticket.fabric.queue_name}."
            )
        _say(ticket, "Reading its switches.")
        return cls.start(ticket.fabric, user, ticket=ticket.pk)

    def work(self, fabric: Fabric, user: Any, **arguments: Any) -> dict[str, Any]:
        # NetBox's web processes have no use for Nornir and netmiko.
        from a3_nornir.workflow.members import Members
        from a3_nornir.workflow.verify import verify_ticket
        from netbox_a3.jobs.shards import ShardedPoller

        if (row := fabric.tickets.filter(pk=arguments["ticket"]).first()) is None:
            raise ConflictError("The ticket has been deleted.")
        try:
            members = Members(state := read_ticket_state(row, user))
            poll = ShardedPoller(state, members, fabric.queue_name, self.progress, self.say)
            [ticket] = state.history.tickets
            found = verify_ticket(
                ticket, members, poll, lambda text: _say(row, f"{text} Waiting for LLDP.")
            )
            as_of = datetime.fromisoformat(state.as_of)
            record_verification(row, user, as_of, found.result, found.message)
        except (InputError, RefusedError) as error:
            _say(row, f"It could not be verified: {error}", "undecided")
            raise
        return {"ticket": row.pk, **vars(found)}


def _say(ticket: CableTicket, message: str, result: str = WAITING) -> None:
    """Progress is no change to log."""
    rows = CableTicket.objects.filter(pk=ticket.pk, status=ticket.status)
    rows.update(verification={"result": result, "message": message, "status": ticket.status})
