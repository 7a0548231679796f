"""The last run's suspects. One that a person dismisses or takes up becomes a ticket."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from netbox.views.generic.base import BaseObjectView
from pydantic import TypeAdapter
from utilities.views import register_model_view

from a3_nornir.errors import A3Error
from a3_nornir.model import Suspect
from netbox_a3.apply.tickets import write_ticket
from netbox_a3.apply.tracking import locked_transaction
from netbox_a3.apply.writer import Writer
from netbox_a3.choices import TicketStatusChoices as Status
from netbox_a3.errors import ConflictError
from netbox_a3.inventory.names import Renames
from netbox_a3.inventory.roster import Roster
from netbox_a3.models import CableTicket, Fabric, StoredReport

_ADAPTER = TypeAdapter(list[Suspect])


def open_suspects(fabric: Fabric, user: Any) -> list[Suspect]:
    """Those that nobody has decided on."""
    run = fabric.complete_runs().restrict(user, "view").first()
    parts = StoredReport.objects.filter(run=run).values_list("data__suspects", "device_ids")
    data, device_ids = parts.first() or (None, {})
    if not data:
        return []
    decided = set(fabric.tickets.exclude(status__in=Status.CLOSED).values_list("key", flat=True))
    suspects = [each for each in _ADAPTER.validate_python(data) if each.id not in decided]
    return list(map(Renames(device_ids).suspect, suspects))


@register_model_view(Fabric, "suspect")
class SuspectView(BaseObjectView):
    queryset = Fabric.objects.all()
    additional_permissions = ["netbox_a3.add_cableticket"]

    def get_required_permission(self) -> str:
        return "netbox_a3.view_fabric"

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        fabric, writer = self.get_object(pk=pk), Writer(request.user)
        row = CableTicket(fabric=fabric)
        if is_dismissed := "dismiss" in request.POST:
            row.status, row.dismissal_reason = Status.DISMISSED, "Dismissed as a suspect"
        try:
            with locked_transaction(fabric, request.user):
                suspects = {each.id: each for each in open_suspects(fabric, request.user)}
                if (suspect := suspects.get(request.POST.get("id", ""))) is None:
                    raise ConflictError("That is no longer a suspect.")
                ticket, roster = suspect.as_ticket(), Roster.read(fabric, request.user)
                if not roster.known.keys() >= set(ticket.devices):
                    raise ConflictError("One of its devices has left the fabric.")
                row.first_run = row.last_run = fabric.complete_runs().first()
                write_ticket(row, ticket, roster, writer)
                writer.check_permissions()
        except A3Error as error:
            messages.error(request, str(error))
            return redirect(fabric)
        if is_dismissed:
            messages.success(request, "Dismissed. Runs stay quiet while these cables stay.")
        return redirect(fabric if is_dismissed else row)
