from typing import Any

from django.http import HttpRequest
from extras.ui.panels import CustomFieldsPanel, TagsPanel
from netbox.object_actions import DeleteObject, EditObject
from netbox.ui import attrs, layout, panels
from netbox.views import generic
from utilities.exceptions import PermissionsViolation
from utilities.views import register_model_view

from netbox_a3.forms import position as forms
from netbox_a3.models import Position
from netbox_a3.views.common import register_stock_views


class PositionPanel(panels.ObjectAttributesPanel):
    fabric = attrs.RelatedObjectAttr("fabric", linkify=True)
    logical_id = attrs.TextAttr("logical_id", label="Logical ID", copy_button=True)
    role = attrs.TextAttr("role")
    coordinates = attrs.TextAttr("coordinates_text")
    index = attrs.NumericAttr("index")
    device = attrs.RelatedObjectAttr("device", linkify=True)
    held = attrs.BooleanAttr("is_held")
    pinned = attrs.BooleanAttr("pinned")
    released = attrs.BooleanAttr("released")
    planned_rack = attrs.RelatedObjectAttr("planned_rack", linkify=True)
    planned_device_type = attrs.RelatedObjectAttr("planned_device_type", linkify=True)
    provisional = attrs.TextAttr("flags_text")


@register_model_view(Position)
class PositionView(generic.ObjectView):
    queryset = Position.objects.all()
    actions = (EditObject, DeleteObject)
    layout = layout.SimpleLayout(
        left_panels=[PositionPanel()], right_panels=[CustomFieldsPanel(), TagsPanel()]
    )


class _ImportView(generic.BulkImportView):
    def save_object(self, object_form: Any, request: HttpRequest) -> Any:
        """A row that names an existing position changes it, which `add` does not allow."""
        changed = Position.objects.filter(pk=object_form.instance.pk)
        if changed.exists() and not changed.restrict(request.user, "change").exists():
            raise PermissionsViolation
        return super().save_object(object_form, request)


register_stock_views(Position, forms, bulk_import=_ImportView)
