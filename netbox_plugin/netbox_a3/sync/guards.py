"""What stops a whole sync before its first write."""

from collections.abc import Iterable
from ipaddress import ip_interface
from typing import Any

from django.db.models import Q
from ipam.models import Prefix

from a3_nornir.blueprint import Blueprint
from a3_nornir.blueprint.addressing import Addressing
from a3_nornir.model import PlacedDevice, Report
from a3_nornir.report.serialize import report_from_data
from a3_nornir.text import listed
from netbox_a3.errors import ConflictError
from netbox_a3.inventory.names import Renames
from netbox_a3.models import Fabric, Owned
from netbox_a3.models.owned import MANAGED_TAG
from netbox_a3.sync.wanted import Wanted


def current_report(
    fabric: Fabric, blueprint: Blueprint, settings: Addressing | None, author: Any = None
) -> Report:
    """The last complete run's, which must be `author`'s if one is given."""
    if (run := fabric.complete_runs().first()) is None:
        raise ConflictError(f"Fabric {fabric} has no complete run yet: run it first.")
    if author and run.user_id != author.pk:
        raise ConflictError(f"Nothing is synced, as another user has since made run {run.pk}.")
    report = Renames(run.report.device_ids).report(report_from_data(run.report.data))
    now = settings and settings.model_dump(mode="json")
    if (report.blueprint_digest, report.addressing) != (blueprint.digest, now):
        raise ConflictError(
            f"The blueprint or the addressing of fabric {fabric} has changed since its last run: "
            "run it again first."
        )
    if report.addressing_error:
        raise ConflictError(f"Nothing is synced, as {report.addressing_error}.")
    return report


def refuse_overlap(fabric: Fabric, base: str) -> None:
    """A container around the base, such as 0.0.0.0/0, claims nothing in it."""
    around = Q(prefix__net_contains=base) & ~Q(status="container")
    prefixes = Prefix.objects.filter(
        Q(prefix__net_contained_or_equal=base) | around, vrf=fabric.vrf_id
    )
    others = [str(prefix) for prefix in prefixes.exclude(tags__slug=MANAGED_TAG)[:4]]
    rivals = Owned.objects.exclude(fabric=fabric).filter(
        ip_address__vrf=fabric.vrf_id, ip_address__address__net_host_contained=base
    )
    if others or rivals.exists():
        what = listed(others) if others else "another fabric's addresses"
        raise ConflictError(
            f"The FatTree scheme takes all of {base}, where {fabric.vrf or 'the global table'} has "
            f"{what}. Give the fabric pools, another VRF or another base, or tag prefixes that are "
            f"its own {MANAGED_TAG}."
        )


def refuse_outside_pools(
    wanted: Iterable[Wanted],
    devices: Iterable[PlacedDevice],
    settings: Addressing,
    owned: dict[str, Owned],
) -> None:
    """Whoever posts a report can put any address in it. What is synced may be of older pools."""
    prefixes, synced = settings.prefixes, {row.value for row in owned.values()}
    outside = [
        (each.device, each.address)
        for each in wanted
        if not any(ip_interface(each.address).ip in prefix for prefix in prefixes)
    ]
    outside += [(d.name, str(d.asn)) for d in devices if d.asn and d.asn not in settings.asn_range]
    for device, value in outside:
        if value not in synced:
            raise ConflictError(
                f"The last run gives {device} {value}, which is outside the fabric's addressing: "
                "run it again."
            )


def refuse_renumbering(wanted: Iterable[Wanted], owned: dict[str, Owned]) -> None:
    for each in wanted:
        if (earlier := owned.get(each.key)) and earlier.value != each.address:
            raise ConflictError(
                f"{each.device} would be renumbered from {earlier.value} to {each.address}, as k, "
                "the base or the scheme has changed. Change it back, or to start afresh, delete "
                f"the fabric's addresses that are tagged {MANAGED_TAG}."
            )
