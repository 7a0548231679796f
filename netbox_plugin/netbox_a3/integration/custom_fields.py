"""The custom fields in which a device carries its logical ID and its ASN."""

from core.models import ObjectType
from dcim.models import Device
from extras.choices import (
    CustomFieldFilterLogicChoices,
    CustomFieldTypeChoices,
    CustomFieldUIVisibleChoices,
)
from extras.models import CustomField
from netbox.context import query_cache

LOGICAL_ID = "a3_logical_id"
ASN_FIELD = "a3_asn"

_FIELDS = {
    LOGICAL_ID: ("Logical ID", CustomFieldTypeChoices.TYPE_TEXT, "place in its fabric"),
    ASN_FIELD: ("ASN", CustomFieldTypeChoices.TYPE_INTEGER, "autonomous system"),
}


def ensure_custom_fields() -> None:
    """Create the fields that are missing. One that exists keeps its settings."""
    device_type = ObjectType.objects.get_for_model(Device)
    for name, (label, kind, meaning) in _FIELDS.items():
        field, _ = CustomField.objects.get_or_create(
            name=name,
            defaults={
                "label": label,
                "description": f"The device's {meaning}, written by A3",
                "type": kind,
                "filter_logic": CustomFieldFilterLogicChoices.FILTER_EXACT,
                "ui_visible": CustomFieldUIVisibleChoices.IF_SET,
            },
        )
        if not field.object_types.filter(pk=device_type.pk).exists():
            field.object_types.add(device_type)
            if cache := query_cache.get():  # Not every NetBox forgets the fields that it has read.
                cache["custom_fields"].clear()
