"""What `migrate netbox_a3 zero` does beside dropping our tables, so that NetBox stays whole."""

from typing import Any

from core.models import Job, ObjectChange
from django.contrib.contenttypes.models import ContentType
from django.core.management import CommandError
from django.db import transaction
from extras.models import CustomField, Notification

from a3_nornir.text import listed

_APP = "netbox_a3"


def is_uninstalling(plan: Any) -> bool:
    return any(
        backwards and migration.app_label == _APP and migration.initial
        for migration, backwards in plan or ()
    )


def refuse_if_referred_to() -> None:
    """Such a field holds what people entered, so it is theirs to delete."""
    if fields := CustomField.objects.filter(related_object_type__app_label=_APP):
        names = listed(field.name for field in fields)
        raise CommandError(f"First delete the custom fields that refer to A3's records: {names}.")


@transaction.atomic
def forget_our_models() -> None:
    """NetBox's lists of jobs, bookmarks and the like fail on a row whose model is gone."""
    kinds = ContentType.objects.filter(app_label=_APP)
    jobs = Job.objects.filter(object_type__in=kinds)
    about_jobs = {"object_type__app_label": "core", "object_type__model": "job"}
    Notification.objects.filter(**about_jobs, object_id__in=jobs.values("pk")).delete()
    for job in jobs.defer("data", "log_entries").iterator():
        job.delete()  # One at a time, which also takes it off the queue.
    ObjectChange.objects.filter(changed_object_type__in=kinds).delete()
    related = ObjectChange.objects.filter(related_object_type__in=kinds)
    related.update(related_object_type=None, related_object_id=None)
    for relation in ContentType._meta.get_fields(include_hidden=True):
        if relation.one_to_many and relation.related_model._meta.app_label == "extras":
            relation.related_model.objects.filter(**{f"{relation.field.name}__in": kinds}).delete()
    kinds.delete()
    ContentType.objects.clear_cache()
