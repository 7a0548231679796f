from typing import Any

from django.http import HttpRequest
from extras.ui.panels import CustomFieldsPanel, TagsPanel
from netbox.object_actions import DeleteObject, EditObject
from netbox.ui import attrs, layout, panels
from netbox.views import generic
from utilities.views import register_model_view

from a3_nornir.model import End
from netbox_a3.forms import run as forms
from netbox_a3.integration import compat
from netbox_a3.models import Run, StoredReport
from netbox_a3.views.common import register_stock_views


class RunPanel(panels.ObjectAttributesPanel):
    fabric = attrs.RelatedObjectAttr("fabric", linkify=True)
    status = attrs.ChoiceAttr("status")
    started = attrs.DateTimeAttr("as_of")
    user = attrs.RelatedObjectAttr("user")
    devices = attrs.NumericAttr("device_count")
    tickets = attrs.NumericAttr("ticket_count")
    cables_to_disconnect = attrs.NumericAttr("pulled")
    proven_minimal = attrs.BooleanAttr("proven_minimal")
    proof = attrs.TextAttr("proof")


@register_model_view(Run)
class RunView(generic.ObjectView):
    queryset = Run.objects.all()
    actions = (EditObject, DeleteObject)
    layout = layout.SimpleLayout(
        left_panels=[RunPanel(), CustomFieldsPanel(), TagsPanel(), panels.CommentsPanel()],
        right_panels=[compat.TemplatePanel("netbox_a3/panels/run_outcome.html")],
        bottom_panels=[
            compat.table_panel(
                "netbox_a3.CableTicket",
                title="Tickets Last Changed by This Run",
                filters={"last_run_id": lambda context: context["object"].pk},
                without="fabric",
            )
        ],
    )

    def get_extra_context(self, request: HttpRequest, instance: Run) -> dict[str, Any]:
        parts = StoredReport.objects.values_list(
            "data__unreachable",
            "data__unverified",
            "data__notes",
            "data__mismatches",
            "data__suspects",
        )
        unreachable, unverified, notes, mismatches, suspects = parts.get(run=instance)
        return {
            "changes": [
                (name.replace("_", " ").capitalize().replace("Ids", "Logical IDs"), count)
                for name, count in sorted(instance.changes.items())
                if count
            ],
            "findings": {
                "Conflicts": [(each["device"], each["reason"]) for each in instance.conflicts],
                "Suspects": [("", each["reason"]) for each in suspects or ()],
                "Unreachable": [(each["name"], each["reason"]) for each in unreachable],
                "Unverified Cables": [(_cable(each), each["reason"]) for each in unverified],
                "Records That Differ": [(each["device"], each["reason"]) for each in mismatches],
                "Notes": [("", note) for note in notes],
            },
        }


def _cable(cable: dict[str, Any]) -> str:
    return " to ".join(
        str(End(end["device"], end["port"])) for end in (cable["a"], cable["b"]) if end
    )


register_stock_views(Run, forms)
