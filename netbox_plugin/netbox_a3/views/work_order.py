from typing import Any

import segno
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from utilities.views import ViewTab, register_model_view

from a3_nornir.report.work_order import Stop, work_order, work_order_csv
from netbox_a3.choices import TicketStatusChoices as Status
from netbox_a3.inventory.names import current_tickets
from netbox_a3.inventory.rack_locations import locate
from netbox_a3.models import Fabric
from netbox_a3.views.common import ExportingTab


@register_model_view(Fabric, "work_order", path="work-order")
class WorkOrderView(ExportingTab):
    """The work that is left, by rack: a page to print, or with `?export` a CSV."""

    additional_permissions = ["netbox_a3.view_cableticket"]
    template_name = "netbox_a3/fabric_work_order.html"
    tab = ViewTab(label="Work Order", permission="netbox_a3.view_cableticket", weight=500)
    export_name = "work-order"

    def to_csv(self, fabric: Fabric) -> str:
        return work_order_csv(_stops(fabric, self.request.user))

    def get_extra_context(self, request: HttpRequest, instance: Fabric) -> dict[str, Any]:
        def code(stop: Stop) -> str:
            url = request.build_absolute_uri(
                reverse("plugins:netbox_a3:cableticket", args=[stop.label])
            )
            return str(segno.make_qr(url).svg_data_uri(light="#fff", omitsize=True))

        stops = [(stop, code(stop)) for stop in _stops(instance, request.user)]
        return {"stops": stops, "printed": timezone.now()}


def _stops(fabric: Fabric, user: Any) -> list[Stop]:
    left = fabric.tickets.restrict(user, "view").filter(
        status__in=(Status.OPEN, Status.IN_PROGRESS)
    )
    rows = list(left.order_by("pk"))
    labels = {row.key: str(row.pk) for row in rows}
    return work_order(current_tickets(rows), locate(left, user), labels)
