from typing import Any

import numpy as np
from django.http import HttpRequest
from extras.ui.panels import CustomFieldsPanel, TagsPanel
from netbox.ui import attrs, layout, panels
from netbox.views import generic
from utilities.query import count_related
from utilities.views import register_model_view

from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.blueprint.schema import NETBOX, Role, Rule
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
        blueprint = instance.parse()
        context: dict[str, Any] = {"picture": blueprint_picture(instance)}
        if blueprint.plan:
            return context | {"is_from_netbox": blueprint.plan == NETBOX}
        design = RuleDesign(blueprint)
        roles = [
            {
                "name": name,
                "count": role.count,
                "per": role.per,
                "size": design.exists[design.positions_of(number)].sum(),
                "template": blueprint.id_template(name).replace("{role}", name),
                "notes": _role_notes(role),
            }
            for number, (name, role) in enumerate(blueprint.roles.items())
        ]
        rules = [
            (rule, np.isin(design.links_of(number), design.due_links).sum(), _rule_notes(rule))
            for number, rule in enumerate(blueprint.rules)
        ]
        return context | {"roles": roles, "rules": rules, "single": len(blueprint.cables)}


def _role_notes(role: Role) -> list[str]:
    limits = {"named": role.match, "with the role": role.device_role}
    notes = [f"{words} {' or '.join(values)}" for words, values in limits.items() if values]
    qualities = [each for each in ("passive", "optional", "complete") if getattr(role, each)]
    return notes + qualities + _exceptions(role)


def _rule_notes(rule: Rule) -> list[str]:
    notes = [f"{role}: {', '.join(ports)}" for role, ports in rule.ports.items()]
    notes += [f"{role}: in order" for role in rule.ordered]
    notes += [f"{amounts} cables for each {role}" for role, amounts in rule.each.items()]
    return notes + _exceptions(rule)


def _exceptions(section: Role | Rule) -> list[str]:
    return [
        f"{words} {', '.join(f'{field} {numbers}' for field, numbers in values.items())}"
        for words, selector in (("only for", section.only), ("not for", section.skip))
        for values in selector
    ]


register_stock_views(Blueprint, forms, list=_ListView)
