from typing import Any

from django import forms
from netbox.forms import (
    PrimaryModelBulkEditForm,
    PrimaryModelFilterSetForm,
    PrimaryModelForm,
    PrimaryModelImportForm,
)
from utilities.forms.fields import TagFilterField
from utilities.forms.rendering import FieldSet
from utilities.forms.widgets import HTMXSelect

from a3_nornir.blueprint import load_blueprint, parse_blueprint
from a3_nornir.blueprint.schema import NETBOX
from a3_nornir.errors import InputError
from a3_nornir.files import MIB
from a3_nornir.topology.files.load import parse_cable_file
from a3_nornir.topology.files.plan import plan_from
from netbox_a3.models import Blueprint

_MOST_FILE_BYTES = 16 * MIB
_PRESETS = {
    "": "---------",
    "leafspine:2x8": "Leaf-spine: 2 spines, 8 leaves",
    "leafspine:4x16x2": "Leaf-spine: 4 spines, 16 leaves, double links",
    **{f"fattree:{k}": f"FatTree({k}): {5 * k * k // 4} switches" for k in (4, 6, 8, 16, 32)},
    NETBOX: "NetBox's own cables as the plan",
}


class BlueprintForm(PrimaryModelForm):
    preset = forms.ChoiceField(
        label="Start from",
        choices=_PRESETS,
        required=False,
        widget=HTMXSelect(),
        help_text="Fills in the document, which you can then edit",
    )

    cable_file = forms.FileField(
        required=False,
        help_text="A cable sheet, or a DOT, GraphML, JSON or containerlab file, to be the plan in "
        "place of the document's design",
    )

    fieldsets = (
        FieldSet(
            "name", "preset", "document", "cable_file", "description", "tags", name="Blueprint"
        ),
    )

    class Meta:
        model = Blueprint
        fields = ("name", "document", "description", "owner", "comments", "tags")
        widgets = {
            "document": forms.Textarea(
                {"class": "font-monospace", "rows": 18, "spellcheck": "false"}
            )
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Stripping would unindent the first line of a pasted document, and no other.
        self.fields["document"].strip = False
        if (preset := self.initial.get("preset")) and preset in _PRESETS:
            is_plan = preset == NETBOX
            self.initial["document"] = (
                "plan: netbox\n" if is_plan else load_blueprint(preset).to_yaml()
            )
        if self.instance.pk:
            del self.fields["preset"]
        self.fields["document"].required = self.fields["document"].widget.is_required = False

    def clean(self) -> Any:
        data = self.cleaned_data
        if upload := data.get("cable_file"):
            try:
                data["document"] = _with_plan(data.get("document", ""), upload)
            except InputError as error:
                raise forms.ValidationError({"cable_file": str(error)}) from None
        elif not data.get("document"):
            raise forms.ValidationError({"document": "Give a document or a cable file."})
        return super().clean()


def _with_plan(document: str, upload: Any) -> str:
    """A newer file replaces an earlier plan's cables, and keeps its other settings."""
    if upload.size > _MOST_FILE_BYTES:
        raise InputError(f"{upload.name} is past the limit of {_MOST_FILE_BYTES // MIB} MiB")
    plan = plan_from(parse_cable_file(upload.read(), upload.name), upload.name).blueprint
    if document.strip() and (earlier := parse_blueprint(document, "the document")).plan:
        ports = tuple(dict.fromkeys((*earlier.ignore.ports, *plan.ignore.ports)))
        ignore = earlier.ignore.model_copy(update={"ports": ports})
        plan = earlier.model_copy(update={"plan": plan.plan, "ignore": ignore})
    return plan.to_yaml()


class BlueprintImportForm(PrimaryModelImportForm):
    class Meta:
        model = Blueprint
        fields = ("name", "document", "description", "owner", "comments", "tags")


class BlueprintBulkEditForm(PrimaryModelBulkEditForm):
    model = Blueprint
    nullable_fields = ("description", "comments")


class BlueprintFilterForm(PrimaryModelFilterSetForm):
    model = Blueprint
    tag = TagFilterField(model)
