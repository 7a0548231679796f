from typing import Any

from django.db import models


def owner_field() -> models.ForeignKey:
    """NetBox's own, whose options differ between releases where a migration's cannot."""
    return models.ForeignKey("users.Owner", models.PROTECT, related_name="+", null=True, blank=True)


class _SelectorRel(models.ManyToManyRel):
    pass


class SelectorField(models.ManyToManyField):
    """A many-to-many field that NetBox does not quietly empty before it deletes a target.

    NetBox does that for plain ManyToManyRels only, so `signals` gets its chance to refuse.
    """

    rel_class = _SelectorRel

    def deconstruct(self) -> Any:
        name, _, args, kwargs = super().deconstruct()
        return name, "django.db.models.ManyToManyField", args, kwargs
