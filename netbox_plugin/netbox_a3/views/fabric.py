from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from core.models import Job
from django.db.models import Count, OuterRef, Q, QuerySet, Subquery
from django.http import HttpRequest
from django.urls import reverse
from extras.ui.panels import CustomFieldsPanel, TagsPanel
from netbox.ui import attrs, layout, panels
from netbox.views import generic
from utilities.views import register_model_view

from a3_nornir.text import listed
from netbox_a3.choices import TicketStatusChoices
from netbox_a3.forms import fabric as forms
from netbox_a3.integration import compat
from netbox_a3.inventory.names import Renames, positions_named
from netbox_a3.jobs import ScheduleJob, VerifyJob
from netbox_a3.models import CableTicket, Fabric, Run, StoredReport
from netbox_a3.views.common import register_stock_views
from netbox_a3.views.devices import selection_context
from netbox_a3.views.pictures import fabric_picture
from netbox_a3.views.suspects import open_suspects


class FabricPanel(panels.ObjectAttributesPanel):
    blueprint = attrs.RelatedObjectAttr("blueprint", linkify=True)
    description = attrs.TextAttr("description")
    site = attrs.RelatedObjectAttr("site", linkify=True)
    locations = attrs.RelatedObjectListAttr("locations", linkify=True)
    device_roles = attrs.RelatedObjectListAttr("device_roles", linkify=True)
    passive_roles = attrs.RelatedObjectListAttr("passive_roles", linkify=True)
    device_tags = attrs.RelatedObjectListAttr("device_tags", linkify=True)
    device_statuses = attrs.TextAttr("device_statuses_text")
    ssh_address = attrs.ChoiceAttr("ssh_address", label="SSH address")


class OperationPanel(panels.ObjectAttributesPanel):
    title = "Addressing and Schedule"
    addressing = attrs.TextAttr("addressing_text")
    vrf = attrs.RelatedObjectAttr("vrf", label="VRF", linkify=True)
    sync_after_run = attrs.BooleanAttr("sync_after_run")
    interval = attrs.TextAttr("interval", label="Minutes between runs")
    queue = attrs.TextAttr("queue_name")


class _ListView(generic.ObjectListView):
    def get_queryset(self, request: HttpRequest) -> QuerySet:
        runs = Run.objects.restrict(request.user, "view").filter(fabric=OuterRef("pk"))
        tickets = CableTicket.objects.restrict(request.user, "view")
        is_counted = Q(tickets__in=tickets.filter(status__in=TicketStatusChoices.OUTSTANDING))
        return Fabric.objects.annotate(
            last_status=Subquery(runs.values("status")[:1]),
            outstanding=Count("tickets", filter=is_counted, distinct=True),
        ).order_by("name")


@register_model_view(Fabric)
class FabricView(generic.ObjectView):
    queryset = Fabric.objects.all()
    template_name = "netbox_a3/fabric.html"
    layout = layout.Layout(
        layout.Row(
            layout.Column(
                compat.TemplatePanel("netbox_a3/panels/fabric_state.html", title="State"),
                compat.TemplatePanel("netbox_a3/panels/fabric_selection.html"),
                compat.TemplatePanel("netbox_a3/panels/fabric_suspects.html"),
                compat.TemplatePanel("netbox_a3/panels/picture.html", title="Topology"),
                compat.table_panel(
                    "netbox_a3.CableTicket",
                    title="Outstanding Tickets",
                    filters={
                        "fabric_id": lambda context: context["object"].pk,
                        "status": list(TicketStatusChoices.OUTSTANDING),
                    },
                    without="fabric",
                ),
            )
        ),
        layout.Row(
            layout.Column(FabricPanel(), panels.PluginContentPanel("left_page")),
            layout.Column(
                OperationPanel(),
                CustomFieldsPanel(),
                TagsPanel(),
                panels.CommentsPanel(),
                panels.PluginContentPanel("right_page"),
            ),
        ),
        layout.Row(layout.Column(panels.PluginContentPanel("full_width_page"))),
    )

    def get_extra_context(self, request: HttpRequest, instance: Fabric) -> dict[str, Any]:
        last_run = instance.runs.restrict(request.user, "view").first()
        reports = (
            StoredReport.objects.filter(run=last_run) if last_run else StoredReport.objects.none()
        )
        parts = reports.values_list(
            "data__unreachable", "data__saving", "data__mismatches", "device_ids"
        )
        unreachable, saving, mismatches, device_ids = parts.first() or ([], None, [], {})
        renames = Renames(device_ids)
        if saving:
            saving["devices"] = list(map(renames.name, saving["devices"]))
            if positions_named(instance, saving["devices"]).filter(released=True):
                saving = None
        by_reason = defaultdict(list)
        for each in unreachable:
            by_reason[each["reason"]].append(renames.name(each["name"]))
        suspects, unread = open_suspects(instance, request.user), set().union(*by_reason.values())
        return selection_context(instance, request.user) | {
            "suspects": suspects,
            "stopped": ScheduleJob.why_stopped(instance),
            "last_run": last_run,
            "saving": saving,
            "job": _latest_job(instance, last_run, request.user),
            "unreachable": [(reason, listed(names, 10)) for reason, names in by_reason.items()],
            "figures": list(_figures(instance, last_run, len(mismatches), request.user)),
            "picture": fabric_picture(instance, request.user, unread, suspects),
        }


def _latest_job(fabric: Fabric, last_run: Run | None, user: Any) -> Job | None:
    """One that is newer than the last run, so that a failure is seen."""
    jobs = fabric.jobs.restrict(user, "view").exclude(name__in=(ScheduleJob.name, VerifyJob.name))
    job = jobs.order_by("-pk").defer("data", "log_entries").first()
    return None if job and last_run and job.completed and job.completed < last_run.created else job


def _figures(
    fabric: Fabric, last_run: Run | None, mismatches: int, user: Any
) -> Iterator[tuple[str, int, str]]:
    """Counts, each with where its details are."""

    def listing(model: str, **filters: Any) -> str:
        return reverse(f"plugins:netbox_a3:{model}_list", query={"fabric_id": fabric.pk, **filters})

    outstanding = TicketStatusChoices.OUTSTANDING
    tickets = fabric.tickets.restrict(user, "view").filter(status__in=outstanding)
    yield "Outstanding tickets", tickets.count(), listing("cableticket", status=outstanding)
    devices = reverse("plugins:netbox_a3:fabric_devices", args=[fabric.pk])
    yield "Devices", fabric.members().restrict(user, "view").count(), devices
    placed = fabric.positions.restrict(user, "view").filter(device__isnull=False)
    yield "Placed", placed.count(), listing("position")
    if provisional := placed.exclude(flags=[]).count():
        yield "Provisional IDs", provisional, listing("position", provisional=True)
    if last_run:
        yield "Unreachable", last_run.unreachable_count, last_run.get_absolute_url()
        yield "Unverified cables", last_run.unverified_count, last_run.get_absolute_url()
        if mismatches:
            yield "Records that differ", mismatches, last_run.get_absolute_url()
        if last_run.conflicts:
            yield "Conflicts", len(last_run.conflicts), last_run.get_absolute_url()


register_stock_views(Fabric, forms, list=_ListView)
