from typing import Any

from django.http import HttpRequest, HttpResponse
from netbox.views import generic
from utilities.views import ViewTab, register_model_view

from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.report.build_plan import BuildPlan, build_plan
from netbox_a3.models import Fabric
from netbox_a3.views.common import csv_response

_MOST_CABLES = 5_000


@register_model_view(Fabric, "plan")
class BuildPlanView(generic.ObjectView):
    """Which position connects to which, by pair of planned racks. It needs no device."""

    queryset = Fabric.objects.all()
    template_name = "netbox_a3/fabric_plan.html"
    tab = ViewTab(label="Cabling Plan", weight=700)
    actions = ()

    def get(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if "export" not in request.GET:
            return super().get(request, **kwargs)
        fabric = self.get_object(**kwargs)
        return csv_response(f"cabling-plan-{fabric}", _plan(fabric, request.user).to_csv())

    def get_extra_context(self, request: HttpRequest, instance: Fabric) -> dict[str, Any]:
        cables = instance.blueprint.parse().cable_count
        plan = _plan(instance, request.user) if cables <= _MOST_CABLES else None
        return {"cables": cables, "plan": plan}


def _plan(fabric: Fabric, user: Any) -> BuildPlan:
    blueprint = fabric.blueprint.parse()
    design = RuleDesign(blueprint)
    rows = fabric.positions.restrict(user, "view").select_related(
        "planned_rack", "planned_device_type"
    )
    ids = {
        number: row.logical_id for row in rows if (number := design.number(row.place)) is not None
    }
    return build_plan(blueprint, [row.to_location() for row in rows], ids)
