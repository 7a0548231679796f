"""Whether a user could make the writes of a fabric's runs and syncs, before any is due."""

from collections.abc import Iterator
from itertools import count, cycle
from typing import Any
from uuid import uuid4

from core.models import ObjectType
from dcim.models import Device, Interface
from django.db import router, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from extras.models import Tag, TaggedItem
from ipam.models import IPAddress
from utilities.permissions import get_permission_for_model

from a3_nornir.errors import BlueprintError
from netbox_a3.access.permissions import covers
from netbox_a3.choices import TicketStatusChoices
from netbox_a3.models import CableTicket, Fabric, Position, Run
from netbox_a3.models.owned import MANAGED_TAG

# Samples take IDs from the far end, so as to use up no numbers. A tag's target has 32 bits.
_SAMPLE_ID = 2**31 - 1

# An action, and the rows that it would meet: those there are, or samples of new ones.
_Need = tuple[str, Any, QuerySet | list[Any]]


def lacking_rights(user: Any, fabric: Fabric, *, runs: bool, syncs: bool) -> list[str]:
    """The permissions that fall short, for `fabric` as it would be saved.

    A constraint can only be tested on saved rows, so samples are saved and rolled back. They
    send no signal.
    """
    if user.is_active and user.is_superuser:
        return []
    devices = Device.objects.filter(
        Q(pk__in=fabric.members()) | Q(a3_position__fabric=fabric.pk or 0)
    )
    fields = [field for field in Fabric._meta.concrete_fields if not field.primary_key]
    with transaction.atomic(using=router.db_for_write(Fabric)):
        draft = Fabric(
            pk=fabric.pk or _SAMPLE_ID, **{f.attname: getattr(fabric, f.attname) for f in fields}
        )
        changed = [field.name for field in fields]
        Fabric.objects.bulk_create(
            [draft], update_conflicts=True, update_fields=changed, unique_fields=["id"]
        )
        needs = [
            *(_of_runs(draft, devices) if runs else ()),
            *(_of_syncs(draft, devices, _pools(fabric)) if syncs else ()),
        ]
        lacking = {
            get_permission_for_model(model, action)
            for action, model, rows in needs
            if not _is_allowed(user, action, model, rows)
        }
        transaction.set_rollback(True)
    return sorted(lacking)


def _pools(fabric: Fabric) -> list[Any]:
    try:
        addressing = fabric.addressing()
    except BlueprintError:  # Nothing is synced until someone mends it, and is checked for that.
        return []
    return list(addressing.prefixes) if addressing else []


def _of_runs(fabric: Fabric, devices: QuerySet) -> Iterator[_Need]:
    if fabric.interval:
        yield "run", Fabric, Fabric.objects.filter(pk=fabric.pk)
    yield "change", Device, devices
    yield "change", Position, fabric.positions.all()
    yield "change", CableTicket, fabric.tickets.exclude(status__in=TicketStatusChoices.CLOSED)
    yield "add", Position, [Position(pk=_SAMPLE_ID, fabric=fabric)]
    yield "add", CableTicket, [CableTicket(pk=_SAMPLE_ID, fabric=fabric)]
    yield "add", Run, [Run(pk=_SAMPLE_ID, fabric=fabric, key=uuid4(), as_of=timezone.now())]


def _of_syncs(fabric: Fabric, devices: QuerySet, prefixes: list[Any]) -> Iterator[_Need]:
    yield "sync", Fabric, Fabric.objects.filter(pk=fabric.pk)
    yield "change", Device, devices
    if not prefixes:
        return
    loopbacks = [
        Interface(pk=pk, device_id=device, name="A3 sample", type="virtual", _site_id=site)
        for pk, (device, site) in zip(count(_SAMPLE_ID, -1), devices.values_list("pk", "site"))
    ]
    # On every device, and at both ends of every pool.
    hosts = [f"{prefix[end]}/{prefix.max_prefixlen}" for prefix in prefixes for end in (0, -1)]
    samples = zip(range(max(len(hosts), len(loopbacks))), cycle(hosts), cycle(loopbacks or [None]))
    addresses = [
        IPAddress(
            pk=_SAMPLE_ID - number, address=host, vrf_id=fabric.vrf_id, assigned_object=loopback
        )
        for number, host, loopback in samples
    ]
    _mark(loopbacks + addresses)
    yield "add", Interface, loopbacks
    yield "add", IPAddress, addresses


def _mark(samples: list[Any]) -> None:
    """With the tag that a sync gives them, since a constraint may ask for it."""
    if tag := Tag.objects.filter(slug=MANAGED_TAG).first():
        kinds = {model: ObjectType.objects.get_for_model(model) for model in (Interface, IPAddress)}
        TaggedItem.objects.bulk_create(
            TaggedItem(
                pk=_SAMPLE_ID - number, tag=tag, content_type=kinds[type(row)], object_id=row.pk
            )
            for number, row in enumerate(samples)
        )


def _is_allowed(user: Any, action: str, model: Any, rows: QuerySet | list[Any]) -> bool:
    if isinstance(rows, list):
        model.objects.bulk_create(rows)
        rows = model.objects.filter(pk__in=[row.pk for row in rows])
    return user.has_perm(get_permission_for_model(model, action)) and covers(user, action, rows)
