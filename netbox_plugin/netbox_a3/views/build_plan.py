from typing import Any

from django.http import HttpRequest
from utilities.views import ViewTab, register_model_view

from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.report.build_plan import BuildPlan, build_plan
from netbox_a3.models import Fabric
from netbox_a3.views.common import ExportingTab

_MOST_CABLES = 5_000


@register_model_view(Fabric, "plan")
class BuildPlanView(ExportingTab):
    """Which position connects to which, by pair of planned racks. It needs no device."""

    template_name = "netbox_a3/fabric_plan.html"
    tab = ViewTab(label="Cabling Plan", weight=700)
    export_name = "cabling-plan"

    def to_csv(self, fabric: Fabric) -> str:
        return _plan(fabric, self.request.user).to_csv()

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
