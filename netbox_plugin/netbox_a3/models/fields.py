from typing import Any

from django.db import models, router


def cascade_in_main(collector: Any, field: models.Field, rows: Any, using: str) -> None:
    """A branch has its own devices but shares our tables, so a deletion there must stop short."""
    if using == router.db_for_write(field.model):
        models.CASCADE(collector, field, rows, using)


def set_null_in_main(collector: Any, field: models.Field, rows: Any, using: str) -> None:
    if using == router.db_for_write(field.model):
        models.SET_NULL(collector, field, rows, using)


def owner_field() -> models.ForeignKey:
    """NetBox's own, whose options differ between releases where a migration's cannot."""
    return models.ForeignKey("users.Owner", models.PROTECT, related_name="+", null=True, blank=True)


class _Rel(models.ManyToManyRel):
    pass


class RecordsField(models.ManyToManyField):
    """Many of NetBox's own records. One leaves only when it is really deleted, and in main.

    NetBox empties plain ManyToManyRels first, in a branch too, and before `signals` can refuse.
    """

    rel_class = _Rel

    def contribute_to_class(self, cls: Any, name: str, **options: Any) -> None:
        super().contribute_to_class(cls, name, **options)
        target = self.remote_field.through._meta.local_fields[-1]
        target.remote_field.on_delete = cascade_in_main

    def deconstruct(self) -> Any:
        name, _, args, kwargs = super().deconstruct()
        return name, "django.db.models.ManyToManyField", args, kwargs
