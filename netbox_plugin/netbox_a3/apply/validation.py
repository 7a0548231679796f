"""Validates what A3 changes. A flaw elsewhere in a record is no reason to refuse that."""

from copy import copy
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from extras.models import CustomField
from netbox.signals import post_clean

_CUSTOM = "custom_field_data"


def remember(instance: Any) -> None:
    """Call this before a change: for the change log, and to tell later what has changed."""
    instance.snapshot()
    fields = instance._meta.concrete_fields
    instance._a3_before = {each.name: copy(getattr(instance, each.attname)) for each in fields}


def fill_defaults(instance: Any) -> None:
    """As NetBox's REST API does for a new record."""
    for field in CustomField.objects.get_for_model(instance):
        if field.default is not None:
            instance.custom_field_data.setdefault(field.name, field.default)


def validate_change(instance: Any) -> None:
    """The fields that differ since `remember`, and then the site's own custom validators."""
    before = getattr(instance, "_a3_before", {})
    unchecked = [
        field.name
        for field in instance._meta.concrete_fields
        # A relation takes a query to check, and the database checks it anyway.
        if field.is_relation
        or (field.name in before and before[field.name] == getattr(instance, field.attname))
    ]
    instance.clean_fields(exclude=unchecked)
    if before and _CUSTOM not in unchecked:
        for field in CustomField.objects.get_for_model(instance):
            if (value := instance.custom_field_data.get(field.name)) != before[_CUSTOM].get(
                field.name
            ):
                _validate_custom_field(instance, field, value)
    post_clean.send(sender=type(instance), instance=instance)


def _validate_custom_field(instance: Any, field: CustomField, value: Any) -> None:
    try:
        field.validate(value)
    except ValidationError as error:
        raise ValidationError({field.name: error.messages}) from None
    if field.unique and value is not None:
        others = type(instance).objects.exclude(pk=instance.pk)
        if others.filter(**{f"{_CUSTOM}__{field.name}": value}).exists():
            raise ValidationError({field.name: f"It must be unique, and {value} is in use."})


def in_words(error: ValidationError) -> str:
    problems = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
    return " ".join(
        message if field in ("", NON_FIELD_ERRORS) else f"{field}: {message}"
        for field, messages in problems.items()
        for message in messages
    )
