from typing import Any

from django.http import HttpRequest
from extras.ui.panels import CustomFieldsPanel, TagsPanel
from netbox.ui import attrs, layout, panels
from netbox.views import generic
from utilities.query import count_related
from utilities.views import register_model_view

from a3_nornir.blueprint.schema import Role
from netbox_a3.forms import blueprint as forms
from netbox_a3.integration import compat
from netbox_a3.models import Blueprint, Fabric
from netbox_a3.views.common import register_stock_views
from netbox_a3.views.pictures import blueprint_picture


class BlueprintPanel(panels.ObjectAttributesPanel):
    name = attrs.TextAttr("name")
    description = attrs.TextAttr("description")
    dimensions = attrs.TextAttr("dimensions")
    size = attrs.TextAttr("size")


class _ListView(generic.ObjectListView):
    def get_queryset(self, request: HttpRequest) -> Any:
        return Blueprint.objects.annotate(fabric_count=count_related(Fabric, "blueprint"))


@register_model_view(Blueprint)
class BlueprintView(generic.ObjectView):
    queryset = Blueprint.objects.all()
    layout = layout.SimpleLayout(
        left_panels=[
            BlueprintPanel(),
            compat.TemplatePanel("netbox_a3/panels/blueprint_design.html"),
        ],
        right_panels=[
            panels.TextCodePanel("document", title="Document"),
            CustomFieldsPanel(),
            TagsPanel(),
            panels.CommentsPanel(),
        ],
        bottom_panels=[
            compat.TemplatePanel("netbox_a3/panels/picture.html", title="Topology"),
            panels.ObjectsTablePanel(
                "netbox_a3.Fabric", filters={"blueprint_id": lambda context: context["object"].pk}
            ),
        ],
    )

    def get_extra_context(self, request: HttpRequest, instance: Blueprint) -> dict[str, Any]:
        design = instance.parse()
        roles = [
            {
                "name": name,
                "count": role.count,
                "per": role.per,
                "size": design.role_size(name),
                "template": design.id_template(name).replace("{role}", name),
                "notes": _notes(role),
            }
            for name, role in design.roles.items()
        ]
        rules = [(rule, design.rule_size(rule)) for rule in design.rules]
        return {"roles": roles, "rules": rules, "picture": blueprint_picture(instance)}


def _notes(role: Role) -> list[str]:
    limits = {"named": role.match, "with the role": role.device_role}
    notes = [f"{words} {' or '.join(values)}" for words, values in limits.items() if values]
    return notes + [quality for quality in ("passive", "optional") if getattr(role, quality)]


register_stock_views(Blueprint, forms, list=_ListView)
