from typing import Any

from django.http import Http404, HttpRequest
from utilities.views import ViewTab, register_model_view

from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.expand import design_of
from a3_nornir.report.build_plan import BuildPlan, build_plan
from netbox_a3.inventory.design import visible_blueprint
from netbox_a3.inventory.names import device_name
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
        if not fabric.blueprint_id:
            raise Http404("The fabric has no blueprint yet.")
        return _plan(fabric, _design(fabric, self.request.user), self.request.user).to_csv()

    def get_extra_context(self, request: HttpRequest, instance: Fabric) -> dict[str, Any]:
        if not instance.blueprint_id:
            return {"cables": 0}
        design = _design(instance, request.user)
        cables = len(design.due_links)
        plan = _plan(instance, design, request.user) if cables <= _MOST_CABLES else None
        bundles = [(bundle, plan.ends(bundle)) for bundle in plan.bundles] if plan else []
        return {"cables": cables, "plan": plan, "bundles": bundles}


def _design(fabric: Fabric, user: Any) -> Design:
    return design_of(visible_blueprint(fabric, user))


def _plan(fabric: Fabric, design: Design, user: Any) -> BuildPlan:
    rows = fabric.positions.restrict(user, "view").annotate(name=device_name("device__"))
    rows = rows.select_related("planned_rack", "planned_device_type")
    known = [(row.place, row.logical_id, None if row.flags else row.name) for row in rows]
    return build_plan(design, [row.to_location() for row in rows], known)
