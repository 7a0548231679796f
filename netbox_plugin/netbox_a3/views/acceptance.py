"""Accept as built: GET shows the change to the blueprint, and POST makes it."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from netbox.views.generic.base import BaseObjectView
from utilities.views import register_model_view

from a3_nornir.analysis.acceptance import Acceptance, accept_as_built
from a3_nornir.errors import A3Error
from a3_nornir.model import Report
from a3_nornir.report.serialize import report_from_data
from netbox_a3.access.permissions import require
from netbox_a3.apply.tracking import locked_transaction
from netbox_a3.apply.writer import Writer
from netbox_a3.errors import ConflictError
from netbox_a3.inventory.names import Renames, current_tickets
from netbox_a3.inventory.state import read_state
from netbox_a3.models import Blueprint, CableTicket, Fabric, Run, StoredReport
from netbox_a3.views.actions import queue_run


@register_model_view(CableTicket, "accept")
class AcceptView(BaseObjectView):
    queryset = CableTicket.objects.all()
    additional_permissions = ["netbox_a3.change_blueprint"]

    def get_required_permission(self) -> str:
        return "netbox_a3.view_cableticket"

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        ticket = self.get_object(pk=pk)
        context: dict[str, Any] = {"object": ticket}
        try:
            context["change"] = change = _change(ticket, ticket.fabric, request.user)
            context["lines"] = change.diff.splitlines()[2:]
        except A3Error as error:
            context["refusal"] = str(error)
        return render(request, "netbox_a3/cableticket_accept.html", context)

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        ticket, writer = self.get_object(pk=pk), Writer(request.user)
        try:
            with locked_transaction(ticket.fabric, request.user) as fabric:
                blueprint = Blueprint.objects.select_for_update().get(pk=fabric.blueprint_id)
                change = _change(ticket, fabric, request.user)
                if change.diff.splitlines() != request.POST.get("diff", "").splitlines():
                    raise ConflictError("The change is no longer the one that you saw.")
                writer.will_change(Blueprint, [blueprint])
                blueprint.document = change.document
                writer.save(blueprint)
                writer.check_permissions()
        except A3Error as error:
            messages.error(request, str(error))
            return redirect("plugins:netbox_a3:cableticket_accept", pk=pk)
        messages.success(request, "The blueprint is changed. The next run closes the ticket.")
        if request.user.has_perm("netbox_a3.run_fabric", fabric):
            queue_run(request, fabric)
        return redirect(fabric)


def _change(ticket: CableTicket, fabric: Fabric, user: Any) -> Acceptance:
    blueprint, run = fabric.blueprint, fabric.complete_runs().first()
    if ticket.is_closed or run is None or blueprint is None:
        raise ConflictError("Only an outstanding ticket of the last run can be accepted.")
    require(user, "view", Blueprint.objects.filter(pk=blueprint.pk))
    require(user, "view", Run.objects.filter(pk=run.pk))
    if blueprint.fabrics.count() > 1:
        raise ConflictError(
            f"Other fabrics share blueprint {blueprint}, and the change would give them tickets. "
            "Clone the blueprint for this fabric first."
        )
    state, stored = read_state(fabric, user), StoredReport.objects.get(run=run)
    report: Report = Renames(stored.device_ids).report(report_from_data(stored.data))
    report = replace(report, allocations=state.history.allocations)
    records = {each.name: each for each in state.devices}
    [wanted] = current_tickets([ticket])
    return accept_as_built(
        blueprint.document,
        report,
        wanted,
        records=records,
        held_links=state.history.held_links,
        source=str(blueprint),
    )
