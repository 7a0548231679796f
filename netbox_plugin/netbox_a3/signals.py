from functools import partial
from typing import Any, NoReturn

from core.signals import clear_events
from dcim.models import DeviceRole, Location
from django.apps import AppConfig
from django.db import transaction
from django.db.models import Q
from django.db.models.signals import post_migrate, post_save, pre_delete
from django.utils.html import escape
from extras.models import Tag
from ipam.models import Prefix
from netbox.context import current_request
from utilities.exceptions import AbortRequest

from netbox_a3.custom_fields import ensure_custom_fields
from netbox_a3.jobs import ScheduleJob
from netbox_a3.models import Fabric

_SELECTORS = {Location: "locations", DeviceRole: "device_roles", Tag: "device_tags"}


def connect(config: AppConfig) -> None:
    post_migrate.connect(_create_custom_field, sender=config)
    post_save.connect(_follow_schedule, sender=Fabric)
    pre_delete.connect(_protect_pool, sender=Prefix)
    for model in _SELECTORS:
        pre_delete.connect(_protect_selector, sender=model)


def _create_custom_field(plan: Any = None, **kwargs: Any) -> None:
    if not any(backwards for _, backwards in plan or ()):
        ensure_custom_fields()


def _protect_selector(sender: type, instance: Any, **kwargs: Any) -> None:
    """Losing its only location, role or tag would widen a fabric to the whole site."""
    if fabric := Fabric.objects.filter(**{_SELECTORS[sender]: instance}).first():
        _abort(f"The A3 fabric {fabric} selects its devices by {instance}. Edit it first.")


def _protect_pool(instance: Prefix, **kwargs: Any) -> None:
    if fabric := Fabric.objects.filter(Q(loopback_pools=instance) | Q(link_pools=instance)).first():
        _abort(f"{instance} is a pool of the A3 fabric {fabric}. Edit it first.")


def _abort(reason: str) -> NoReturn:
    clear_events.send(sender=Fabric)  # NetBox has already queued the deletion's event.
    raise AbortRequest(escape(reason))


def _follow_schedule(instance: Fabric, raw: bool = False, **kwargs: Any) -> None:
    request = current_request.get()
    if not raw:
        # Deleting a job cancels it in Redis, which no rollback would undo.
        transaction.on_commit(partial(ScheduleJob.follow, instance, request and request.user))
