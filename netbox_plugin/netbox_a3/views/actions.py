"""A fabric's buttons: run now, release, and sync with its preview."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from netbox.views import generic
from netbox.views.generic.base import BaseObjectView
from utilities.views import ViewTab, register_model_view

from a3_nornir.errors import A3Error
from a3_nornir.text import counted
from netbox_a3.apply.tracking import locked_transaction
from netbox_a3.apply.writer import Writer
from netbox_a3.inventory.names import positions_named
from netbox_a3.jobs import RunJob, SyncJob
from netbox_a3.models import Fabric, Position
from netbox_a3.sync import Options, Plan, plan_sync

_MOST_ROWS = 500


def queue_run(request: HttpRequest, fabric: Fabric) -> None:
    try:
        job = RunJob.request(fabric, request.user)
    except A3Error as error:
        messages.error(request, str(error))
    else:
        messages.success(request, f"The run is queued as job {job.pk}.")


@register_model_view(Fabric, "run")
class RunNowView(BaseObjectView):
    queryset = Fabric.objects.all()

    def get_required_permission(self) -> str:
        return "netbox_a3.run_fabric"

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        fabric = self.get_object(pk=pk)
        queue_run(request, fabric)
        return redirect(fabric)


@register_model_view(Fabric, "release")
class ReleaseView(BaseObjectView):
    queryset = Fabric.objects.all()
    additional_permissions = ["netbox_a3.change_position"]

    def get_required_permission(self) -> str:
        return "netbox_a3.view_fabric"

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        fabric, writer = self.get_object(pk=pk), Writer(request.user)
        named = positions_named(fabric, request.POST.getlist("device")).filter(pinned=False)
        try:
            with locked_transaction(fabric, request.user):
                writer.will_change(Position, positions := list(named))
                for position in positions:
                    position.released = True
                    writer.save(position)
                writer.check_permissions()
        except A3Error as error:
            messages.error(request, str(error))
        else:
            released = counted(len(positions), "device")
            messages.success(request, f"Released {released}. The next run may give them new IDs.")
        return redirect(fabric)


def _options(data: Any) -> Options:
    return Options(tuple(data.getlist("confirm")), "primary" in data, "cables" in data)


@register_model_view(Fabric, "sync")
class SyncView(generic.ObjectView):
    """GET is the preview, with the options in the query. POST carries it out."""

    queryset = Fabric.objects.all()
    tab = ViewTab(label="Sync", permission="netbox_a3.sync_fabric", weight=600)

    def get_required_permission(self) -> str:
        return "netbox_a3.sync_fabric"

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        fabric, options = self.get_object(pk=pk), _options(request.GET)
        context = {"object": fabric, "tab": self.tab, "options": options, "most": _MOST_ROWS}
        try:
            context["plan"] = plan_sync(fabric, request.user, options).to_data()
        except A3Error as error:
            context["refusal"] = str(error)
        return render(request, "netbox_a3/fabric_sync.html", context)

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        fabric = self.get_object(pk=pk)
        try:
            outcome = SyncJob.now_or_later(fabric, request.user, _options(request.GET))
        except A3Error as error:
            messages.error(request, str(error))
        else:
            if not isinstance(outcome, Plan):
                messages.success(request, f"The sync is queued as job {outcome.pk}.")
                return redirect(fabric)
            messages.success(request, f"Made {counted(len(outcome.changes), 'change')}.")
        return redirect("plugins:netbox_a3:fabric_sync", pk=pk)
