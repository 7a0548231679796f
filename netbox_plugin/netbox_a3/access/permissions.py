from contextlib import suppress
from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.db.models import QuerySet
from utilities.permissions import get_permission_for_model

from netbox_a3.errors import ForbiddenError


def covers(user: Any, action: str, objects: QuerySet) -> bool:
    """Whether the user's permissions, with their constraints, cover all of the objects."""
    return not objects.exclude(pk__in=objects.model.objects.restrict(user, action)).exists()


def require(user: Any, action: str, objects: QuerySet) -> None:
    if not covers(user, action, objects):
        permission = get_permission_for_model(objects.model, action)
        kind = objects.model._meta.verbose_name_plural
        raise ForbiddenError(f"User {user} needs {permission} on all of this fabric's {kind}.")


def refresh_rights(user: Any) -> None:
    """A user object keeps the rights that it first saw, and a job can outlast them."""
    try:
        user.refresh_from_db(fields=["is_active", "is_superuser"])
    except ObjectDoesNotExist:
        raise ForbiddenError(f"User {user} has been deleted.") from None
    if not user.is_active:
        raise ForbiddenError(f"User {user} has been deactivated.")
    with suppress(AttributeError):
        del user._object_perm_cache
