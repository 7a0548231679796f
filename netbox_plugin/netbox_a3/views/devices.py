from collections import defaultdict
from typing import Any

from django.http import HttpRequest
from netbox.views import generic
from utilities.paginator import EnhancedPaginator, get_paginate_count
from utilities.views import ViewTab, register_model_view

from a3_nornir.text import listed
from netbox_a3.errors import ConflictError
from netbox_a3.inventory.selection import Treatment, selection
from netbox_a3.models import Fabric


@register_model_view(Fabric, "devices")
class DevicesView(generic.ObjectView):
    """Which devices a fabric selects, and what a run will do with each."""

    queryset = Fabric.objects.all()
    template_name = "netbox_a3/fabric_devices.html"
    tab = ViewTab(label="Devices", weight=400)
    actions = ()

    def get_extra_context(self, request: HttpRequest, instance: Fabric) -> dict[str, Any]:
        context = selection_context(instance, request.user)
        paginator = EnhancedPaginator(context["selected"], get_paginate_count(request))
        return context | {
            "paginator": paginator,
            "page": paginator.get_page(request.GET.get("page")),
        }


def selection_context(fabric: Fabric, user: Any) -> dict[str, Any]:
    """The selected devices, and a line for each group of them that is treated alike."""
    try:
        selected = selection(fabric, user)
    except ConflictError as error:
        return {"selected": [], "selection_error": str(error)}
    groups = defaultdict(list)
    for row in selected:
        reason = row.reason if row.treatment is Treatment.UNREADABLE else ""
        groups[row.treatment, reason].append(row.record.name)
    lines = [
        {"treatment": treatment, "reason": reason, "count": len(names), "names": listed(names, 8)}
        for (treatment, reason), names in groups.items()
    ]
    return {"selected": selected, "selection": lines}
