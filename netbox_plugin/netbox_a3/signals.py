from functools import partial
from typing import Any, NoReturn

from core.signals import clear_events
from dcim.models import Device, DeviceRole, Location
from django.apps import AppConfig
from django.db import router, transaction
from django.db.models import Q
from django.db.models.signals import post_migrate, post_save, pre_delete, pre_migrate
from django.utils.html import escape
from extras.models import Tag
from ipam.models import Prefix
from netbox.context import current_request
from netbox.signals import post_clean
from utilities.exceptions import AbortRequest

from netbox_a3.access import steering
from netbox_a3.integration import uninstall
from netbox_a3.integration.custom_fields import ensure_custom_fields
from netbox_a3.jobs import ScheduleJob
from netbox_a3.models import Blueprint, Fabric, Position

_SELECTORS = {Location: "locations", DeviceRole: "device_roles", Tag: "device_tags"}


def connect(config: AppConfig) -> None:
    pre_migrate.connect(_before_migrating, sender=config)
    post_migrate.connect(_after_migrating, sender=config)
    post_clean.connect(steering.check_fabric, sender=Fabric)
    post_clean.connect(steering.check_blueprint, sender=Blueprint)
    post_clean.connect(steering.check_position, sender=Position)
    post_clean.connect(steering.check_pool, sender=Prefix)
    pre_delete.connect(_vacate_position, sender=Device)
    post_save.connect(_follow_schedule, sender=Fabric)
    pre_delete.connect(_protect_pool, sender=Prefix)
    for model in _SELECTORS:
        pre_delete.connect(_protect_selector, sender=model)


def _before_migrating(plan: Any = None, **kwargs: Any) -> None:
    if uninstall.is_uninstalling(plan):
        uninstall.refuse_if_referred_to()


def _after_migrating(plan: Any = None, **kwargs: Any) -> None:
    if uninstall.is_uninstalling(plan):
        uninstall.forget_our_models()
    elif not any(backwards for _, backwards in plan or ()):
        ensure_custom_fields()


def _vacate_position(instance: Device, using: str, **kwargs: Any) -> None:
    if using == router.db_for_write(Position):  # A branch's deletion counts once it is merged.
        for position in Position.objects.filter(device=instance):
            position.snapshot()
            position.vacate()
            position.save()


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
