"""Carries out a plan in small transactions, so that a sync that is cut short can be resumed."""

from typing import Any

from django.core.exceptions import ObjectDoesNotExist, ValidationError
from utilities.exceptions import AbortRequest

from a3_nornir.progress import Progress, no_progress
from a3_nornir.text import listed
from netbox_a3.access.permissions import require
from netbox_a3.apply.tracking import locked_transaction
from netbox_a3.apply.validation import in_words
from netbox_a3.apply.writer import Writer
from netbox_a3.errors import ConflictError, ForbiddenError
from netbox_a3.integration.compat import advisory_lock
from netbox_a3.integration.custom_fields import ensure_custom_fields
from netbox_a3.inventory.names import positions_named
from netbox_a3.models import Fabric
from netbox_a3.sync.plan import Change, Options, Plan
from netbox_a3.sync.planner import plan_sync

_LOCK_SPACE = 0xA3_5C


def sync(fabric: Fabric, user: Any, options: Options, progress: Progress = no_progress) -> Plan:
    """Returns the plan, less any unit that NetBox refused, which is then a conflict."""
    with advisory_lock((_LOCK_SPACE, fabric.pk)):
        plan = plan_sync(fabric, user, options)
        check_permissions(plan, user)
        if plan.units:
            ensure_custom_fields()
        units, plan.units = plan.units, []
        for done, unit in enumerate(units):
            progress("Syncing", done, len(units))
            try:
                _write(fabric, user, unit, plan)
            except (ValidationError, ObjectDoesNotExist, AbortRequest) as error:
                words = in_words(error) if isinstance(error, ValidationError) else str(error)
                plan.conflicts.append((unit[0].device, f"NetBox refused {unit[-1].value}: {words}"))
            else:
                plan.units.append(unit)
    return plan


def check_permissions(plan: Plan, user: Any) -> None:
    needed = sorted({change.permission for change in plan.changes})
    if lacking := [permission for permission in needed if not user.has_perm(permission)]:
        raise ForbiddenError(f"User {user} needs {listed(lacking)} for this sync.")


def _write(fabric: Fabric, user: Any, unit: list[Change], plan: Plan) -> None:
    with locked_transaction(fabric, user):
        require(user, "sync", Fabric.objects.filter(pk=fabric.pk))
        seats = positions_named(fabric, (change.device for change in unit))
        for device, position in seats.values_list("device", "pk"):
            if plan.seats.get(device, position) != position:
                raise ConflictError("A run has moved a device during the sync: sync again.")
        writer = Writer(user)
        for change in unit:
            change.write(writer)
        writer.check_permissions()
