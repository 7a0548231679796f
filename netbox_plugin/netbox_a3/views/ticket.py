from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from extras.ui.panels import CustomFieldsPanel, TagsPanel
from netbox.object_actions import DeleteObject, EditObject
from netbox.ui import attrs, layout, panels
from netbox.views import generic
from utilities.views import register_model_view

from a3_nornir.model import Code, End
from a3_nornir.model.suspects import was_a_suspect
from a3_nornir.report.instructions import instructions
from a3_nornir.report.work_order import Spot, spot_of
from a3_nornir.text import printable
from netbox_a3.apply.verification import WAITING
from netbox_a3.choices import TicketStatusChoices
from netbox_a3.forms import ticket as forms
from netbox_a3.integration import compat
from netbox_a3.inventory.names import current_tickets
from netbox_a3.inventory.rack_locations import locate
from netbox_a3.jobs import VerifyJob
from netbox_a3.models import CableTicket
from netbox_a3.views.common import register_stock_views
from netbox_a3.views.pictures import ticket_picture


class CableTicketPanel(panels.ObjectAttributesPanel):
    status = attrs.ChoiceAttr("status")
    kind = attrs.ChoiceAttr("kind")
    harm = attrs.ChoiceAttr("harm")
    fabric = attrs.RelatedObjectAttr("fabric", linkify=True)
    assignee = attrs.RelatedObjectAttr("assignee")
    key = attrs.TextAttr("key", label="ID in reports", style="font-monospace")
    first_run = attrs.RelatedObjectAttr("first_run", label="Opened by", linkify=True)
    last_run = attrs.RelatedObjectAttr("last_run", label="Last changed by", linkify=True)


@register_model_view(CableTicket)
class CableTicketView(generic.ObjectView):
    queryset = CableTicket.objects.all()
    template_name = "netbox_a3/cableticket.html"
    actions = (EditObject, DeleteObject)
    layout = layout.Layout(
        layout.Row(
            compat.column(
                compat.TemplatePanel("netbox_a3/panels/ticket_work.html"),
                compat.TemplatePanel("netbox_a3/panels/picture.html", title="Before and After"),
                compat.TemplatePanel("netbox_a3/panels/ticket_evidence.html"),
                panels.CommentsPanel(),
                panels.PluginContentPanel("left_page"),
                width=8,
            ),
            compat.column(
                CableTicketPanel(),
                CustomFieldsPanel(),
                TagsPanel(),
                panels.PluginContentPanel("right_page"),
                width=4,
            ),
        ),
        layout.Row(layout.Column(panels.PluginContentPanel("full_width_page"))),
    )

    def get_extra_context(self, request: HttpRequest, instance: CableTicket) -> dict[str, Any]:
        [ticket] = current_tickets([instance])
        records = locate(CableTicket.objects.filter(pk=instance.pk), request.user)
        visible = instance.devices.restrict(request.user, "view")
        links = {device.label: device.get_absolute_url() for device in visible}

        def find(end: End) -> tuple[Spot, str | None]:
            return spot_of(end, records), links.get(end.device)

        steps = [
            {"action": step.action, "ends": [find(step.a), find(step.b)], "done": done}
            for done, group in ((True, ticket.completed), (False, ticket.steps))
            for step in group
        ]
        others = instance.fabric.tickets.restrict(request.user, "view").filter(
            status__in=TicketStatusChoices.OUTSTANDING
        )
        # The steps say where each device is now.
        stale = {n for n, why in enumerate(ticket.why_codes) if why.code == Code.WHERE.key}
        return {
            "summary": ticket.summary,
            "steps": steps,
            "devices": [find(End(name, None)) for name in ticket.devices],
            "reasons": [printable(why) for n, why in enumerate(ticket.why) if n not in stale],
            "picture": ticket_picture(ticket),
            "earlier": others.filter(key__in=instance.after),
            "rivals": others.filter(key__in=instance.not_with),
            "instructions": list(map(printable, instructions(ticket, records))),
            "risks": list(map(printable, ticket.risks)),
            "is_verifying": instance.verification.get("result") == WAITING
            and VerifyJob.under_way(instance.fabric),
            "breaks_a_rule": not was_a_suspect(ticket),
        }


class TicketListView(generic.ObjectListView):
    def get_queryset(self, request: HttpRequest) -> QuerySet:
        """Within another page, the most harmful come first. `?sort` would be saved for the user."""
        tickets = super().get_queryset(request)
        return tickets.order_by("harm", "pk") if request.GET.get("embedded") else tickets


register_stock_views(CableTicket, forms, list=TicketListView)
