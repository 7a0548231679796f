from typing import Any

from dcim.models import Device, DeviceType, Rack
from django import forms
from django.core.exceptions import ValidationError
from netbox.forms import NetBoxModelBulkEditForm, NetBoxModelForm, NetBoxModelImportForm
from utilities.forms import BOOLEAN_WITH_BLANK_CHOICES
from utilities.forms.fields import CSVModelChoiceField, DynamicModelChoiceField, TagFilterField
from utilities.forms.rendering import FieldSet
from utilities.forms.widgets import BulkEditNullBooleanSelect

from netbox_a3.forms.base import FabricPartFilterForm
from netbox_a3.models import Fabric, Position


class PositionForm(NetBoxModelForm):
    fabric = DynamicModelChoiceField(queryset=Fabric.objects.all())
    planned_rack = DynamicModelChoiceField(queryset=Rack.objects.all(), required=False)
    planned_device_type = DynamicModelChoiceField(queryset=DeviceType.objects.all(), required=False)
    pin = DynamicModelChoiceField(
        queryset=Device.objects.all(),
        required=False,
        label="Pin a device",
        help_text="Place this device here, whatever its cables say",
    )

    fieldsets = (
        FieldSet("fabric", "logical_id", "tags", name="Position"),
        FieldSet("planned_rack", "planned_device_type", name="Plan"),
        FieldSet("pin", "pinned", "released", name="Device"),
    )

    class Meta:
        model = Position
        fields = (
            "fabric",
            "logical_id",
            "planned_rack",
            "planned_device_type",
            "pinned",
            "released",
            "tags",
        )
        help_texts = {"logical_id": "As the fabric's blueprint names it, such as agg-0-1"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("fabric", "logical_id") if self.instance.pk else ():
            self.fields[name].disabled = True

    def clean(self) -> Any:
        super().clean()
        data, position = self.cleaned_data, self.instance
        if (device := data.get("pin")) and device != position.device:
            if Position.objects.filter(device=device).exists():
                raise ValidationError(
                    {"pin": f"{device} has a position already: delete that first."}
                )
            if position.pk or data.get("fabric"):
                position.fabric = data.get("fabric") or position.fabric
                try:
                    position.pin(device)
                except ValidationError as error:
                    raise ValidationError({"pin": error.messages}) from None
                data.update(pinned=True, released=False)
        return data


class PositionImportForm(NetBoxModelImportForm):
    fabric = CSVModelChoiceField(queryset=Fabric.objects.all(), to_field_name="name")
    planned_rack = CSVModelChoiceField(
        queryset=Rack.objects.all(), to_field_name="name", required=False
    )
    planned_device_type = CSVModelChoiceField(
        queryset=DeviceType.objects.all(), to_field_name="model", required=False
    )

    class Meta:
        model = Position
        fields = ("fabric", "logical_id", "planned_rack", "planned_device_type", "tags")

    def __init__(self, data: Any = None, *args: Any, **kwargs: Any) -> None:
        """A row for a position that exists updates it, and a rack's name is one at the site."""
        position = kwargs["instance"] if getattr(kwargs.get("instance"), "pk", None) else None
        if data and not position:
            rows = Position.objects.filter(fabric__name=data.get("fabric"))
            if position := rows.filter(logical_id=data.get("logical_id")).first():
                position.snapshot()
                kwargs["instance"] = position
        super().__init__(data, *args, **kwargs)
        if data:
            fabric = position.fabric.name if position else data.get("fabric")
            racks = self.fields["planned_rack"]
            racks.queryset = racks.queryset.filter(site__a3_fabrics__name=fabric)
        for name in (
            self.fields.keys() - data.keys() if data and position and "id" not in data else ()
        ):
            if name in self.Meta.fields or name.startswith("cf_"):
                del self.fields[name]
                self.custom_fields.pop(name, None)

    def clean(self) -> Any:
        super().clean()
        for name in ("fabric", "logical_id") if self.instance.pk else ():
            if self.cleaned_data.get(name) not in (None, getattr(self.instance, name)):
                raise ValidationError({name: "This cannot be changed."})
        return self.cleaned_data


class PositionBulkEditForm(NetBoxModelBulkEditForm):
    planned_rack = DynamicModelChoiceField(queryset=Rack.objects.all(), required=False)
    planned_device_type = DynamicModelChoiceField(queryset=DeviceType.objects.all(), required=False)
    pinned = forms.NullBooleanField(required=False, widget=BulkEditNullBooleanSelect)
    released = forms.NullBooleanField(required=False, widget=BulkEditNullBooleanSelect)

    model = Position
    nullable_fields = ("planned_rack", "planned_device_type")


class PositionFilterForm(FabricPartFilterForm):
    model = Position
    role = forms.CharField(required=False)
    pinned = forms.NullBooleanField(
        required=False, widget=forms.Select(choices=BOOLEAN_WITH_BLANK_CHOICES)
    )
    provisional = forms.NullBooleanField(
        required=False, widget=forms.Select(choices=BOOLEAN_WITH_BLANK_CHOICES)
    )
    tag = TagFilterField(model)
