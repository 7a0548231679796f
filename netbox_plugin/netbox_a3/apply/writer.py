from collections import defaultdict
from typing import Any

from django.core.exceptions import ValidationError

from netbox_a3.access.permissions import require
from netbox_a3.apply.validation import fill_defaults, in_words, remember, validate_change
from netbox_a3.errors import RefusedError


class Writer:
    """Validates and saves objects, then checks the user's permissions on them in bulk.

    A permission's constraints can only be tested on saved rows, so use it in a transaction.
    """

    def __init__(self, user: Any) -> None:
        self._user = user
        self._saved: dict[tuple[Any, str], list[int]] = defaultdict(list)

    def will_change(self, model: Any, instances: list[Any]) -> None:
        """Check objects as they are before the change, and remember them so."""
        require(self._user, "change", model.objects.filter(pk__in=[each.pk for each in instances]))
        for instance in instances:
            remember(instance)

    def create(self, instance: Any) -> None:
        """Add one of NetBox's own records. All of it is our doing, so all of it is validated."""
        fill_defaults(instance)
        instance.full_clean()
        self._save(instance)

    def change(self, instance: Any) -> None:
        validate_change(instance)
        self._save(instance)

    def save(self, instance: Any) -> None:
        """Add or change one of the plugin's records. A required custom field waits for a person."""
        if not instance.pk:
            fill_defaults(instance)
        try:
            self.change(instance)
        except ValidationError as error:
            kind = instance._meta.verbose_name
            raise RefusedError(
                f"NetBox will not save an invalid {kind}: {in_words(error)}"
            ) from None

    def _save(self, instance: Any) -> None:
        action = "change" if instance.pk else "add"
        instance.save()
        self._saved[type(instance), action].append(instance.pk)

    def delete(self, instance: Any) -> None:
        require(self._user, "delete", type(instance).objects.filter(pk=instance.pk))
        instance.snapshot()
        instance.delete()

    def check_permissions(self) -> None:
        for (model, action), keys in self._saved.items():
            require(self._user, action, model.objects.filter(pk__in=keys))
