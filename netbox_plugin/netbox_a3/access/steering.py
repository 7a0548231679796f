"""A job writes in its user's name, so only those who could make its writes may steer it."""

from copy import copy
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.html import escape
from ipam.models import Prefix
from netbox.context import current_request
from utilities.exceptions import AbortRequest

from a3_nornir.errors import BlueprintError
from a3_nornir.text import listed
from netbox_a3.access.rights import lacking_rights
from netbox_a3.integration.branching import active_branch
from netbox_a3.models import Blueprint, Fabric, Position
from netbox_a3.models.fabric import ADDRESS_FIELDS, DEVICE_FIELDS


def check_fabric(instance: Fabric, **kwargs: Any) -> None:
    if not (_editor() and instance.site_id):
        return
    if Fabric.objects.exclude(pk=instance.pk).filter(name=instance.name).exists():
        return  # NetBox refuses it for that.
    stored = Fabric.objects.filter(pk=instance.pk).first() or Fabric()
    steers_runs = _changed(stored, instance, ("blueprint", *DEVICE_FIELDS, "queue"))
    steers_syncs = _changed(stored, instance, ADDRESS_FIELDS)
    # Switching either off causes no write.
    if instance.interval and instance.interval != stored.interval:
        steers_runs.append("interval")
    if instance.sync_after_run and not stored.sync_after_run:
        steers_syncs.append("sync_after_run")
    if changed := steers_runs + steers_syncs:
        syncs = bool(steers_syncs) or (stored.pk and _differ_in_addressing(stored, instance))
        _check(instance, f"its {listed(changed)}", runs=bool(steers_runs), syncs=bool(syncs))


def check_blueprint(instance: Blueprint, **kwargs: Any) -> None:
    if not (_editor() and instance.pk):
        return
    for stored in Fabric.objects.filter(blueprint=instance.pk):
        try:
            if instance.parse().digest == stored.blueprint.parse().digest:
                return
        except BlueprintError:
            return  # The blueprint's own validation says why.
        edited = copy(stored)
        edited.blueprint = instance
        _check(edited, "its blueprint", syncs=_differ_in_addressing(stored, edited))


def check_position(instance: Position, **kwargs: Any) -> None:
    if instance.changed_by_run or not (_editor() and instance.fabric_id):
        return
    stored = Position.objects.filter(pk=instance.pk).first() or Position()
    changed = _changed(
        stored, instance, ("device", "released", "planned_rack", "planned_device_type")
    )
    # A pin on a held device only keeps what is.
    if stored.pinned != instance.pinned and stored.is_held != instance.is_held:
        changed.append("pinned")
    if changed:
        _check(instance.fabric, f"a position's {listed(changed)}")


def check_position_deletion(position: Position) -> None:
    """It changes no device's record, so it matters only where no person starts the next run."""
    fabric = position.fabric
    if _editor() and (fabric.interval or fabric.sync_after_run):
        try:
            _check(fabric, "its positions")
        except ValidationError as error:
            raise AbortRequest(escape(error.message)) from None


def check_pool(instance: Prefix, **kwargs: Any) -> None:
    # A branch's change is checked when it is merged.
    if not (_editor() and instance.pk) or active_branch():
        return
    fabrics = Fabric.objects.filter(Q(loopback_pools=instance) | Q(link_pools=instance)).distinct()
    if fabrics and _changed(Prefix.objects.get(pk=instance.pk), instance, ("prefix", "vrf")):
        for fabric in fabrics:
            fabric._m2m_values = {
                field: [instance if pool == instance else pool for pool in fabric.chosen(field)]
                for field in ("loopback_pools", "link_pools")
            }
            _check(fabric, "one of its pools", runs=False, syncs=True)


def _editor() -> Any:
    """None outside a request, as in `manage.py nbshell`, where no permission applies."""
    return getattr(current_request.get(), "user", None)


def _changed(stored: Any, edited: Any, fields: tuple[str, ...]) -> list[str]:
    def value(instance: Any, name: str) -> Any:
        if instance._meta.get_field(name).many_to_many:
            return set(instance.chosen(name))
        found = getattr(instance, instance._meta.get_field(name).attname)
        return set(found) if isinstance(found, list) else str(found)

    return [name for name in fields if value(stored, name) != value(edited, name)]


def _differ_in_addressing(stored: Fabric, edited: Fabric) -> bool:
    return stored.addressing_text != edited.addressing_text


def _check(fabric: Fabric, what: str, *, runs: bool = True, syncs: bool = False) -> None:
    """Until a fabric is first run or scheduled, its settings are a draft that anyone may edit."""
    if not (fabric.interval or fabric.sync_after_run or (fabric.pk and fabric.runs.exists())):
        return
    user = _editor()
    if lacking := lacking_rights(user, fabric, runs=runs, syncs=syncs or fabric.sync_after_run):
        raise ValidationError(
            f"To change what A3 writes for fabric {fabric} through {what}, user {user} needs "
            f"{listed(lacking, most=9)} on all that it covers."
        )
