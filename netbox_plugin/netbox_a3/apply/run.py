from collections import Counter
from datetime import datetime
from typing import Any
from uuid import UUID

from netbox.plugins import get_plugin_config

from a3_nornir.model import Report, Status
from a3_nornir.report.serialize import report_from_data, report_to_data
from netbox_a3.access.permissions import require
from netbox_a3.apply.checks import check_consistent, check_fresh, check_names
from netbox_a3.apply.devices import publish_ids
from netbox_a3.apply.positions import Positions
from netbox_a3.apply.tickets import apply_tickets
from netbox_a3.apply.tracking import locked_transaction
from netbox_a3.apply.writer import Writer
from netbox_a3.inventory.design import fabric_design
from netbox_a3.inventory.roster import Roster
from netbox_a3.models import Fabric, Run, StoredReport

CHANGES = (
    "tickets_created",
    "tickets_updated",
    "tickets_reopened",
    "tickets_resolved",
    "tickets_superseded",
    "positions_written",
    "ids_written",
    "ids_cleared",
)


def apply_report(
    fabric: Fabric, report: Report, *, key: UUID, as_of: datetime, user: Any
) -> tuple[Run, bool]:
    """Apply a report whole, or raise an A3Error and change nothing.

    Returns the run and whether it is new: a `key` that was applied before gives its first run.
    """
    with locked_transaction(fabric, user) as locked:
        return _apply(locked, report, key, as_of, user)


def _apply(
    fabric: Fabric, report: Report, key: UUID, as_of: datetime, user: Any
) -> tuple[Run, bool]:
    require(user, "view", Fabric.objects.filter(pk=fabric.pk))
    if earlier := fabric.runs.filter(key=key).first():
        require(user, "add", Run.objects.filter(pk=earlier.pk))
        return earlier, False

    data = storable(report_to_data(report))
    report = report_from_data(data)
    writer = Writer(user)
    run = _new_run(fabric, report, key, as_of, user)
    writer.save(run)
    writer.check_permissions()

    roster = Roster.read(fabric, user)
    design = fabric_design(fabric)
    StoredReport.objects.create(run=run, data=data, device_ids=roster.known)
    check_fresh(fabric, design.blueprint, report, as_of)
    check_consistent(report)
    check_names(fabric, roster, report)
    if report.status is not Status.INCOMPLETE:
        positions = Positions(fabric, design, roster, report, as_of)
        publication = publish_ids(positions.published, positions.written_ids(), writer)
        changes = Counter(positions_written=positions.save(publication.written, writer))
        changes += publication.changes + apply_tickets(run, report, roster, writer)
        writer.check_permissions()
        _record_outcome(run, changes, publication.conflicts)
    _prune(fabric)
    return run, True


def _prune(fabric: Fabric) -> None:
    """The last complete run always stays, since the next one builds on it."""
    old = fabric.runs.all()[get_plugin_config("netbox_a3", "keep_runs") :].values("pk")
    fabric.runs.filter(pk__in=old).exclude(pk__in=fabric.complete_runs()[:1].values("pk")).delete()


def _new_run(fabric: Fabric, report: Report, key: UUID, as_of: datetime, user: Any) -> Run:
    return Run(
        fabric=fabric,
        key=key,
        as_of=as_of,
        user=user,
        status=report.status.value,
        device_count=len(report.devices),
        ticket_count=len(report.tickets),
        unreachable_count=len(report.unreachable),
        unverified_count=len(report.unverified),
        pulled=report.pulled,
        proven_minimal=report.proven_minimal,
        proof=report.proof,
        changes=dict.fromkeys(CHANGES, 0),
    )


def _record_outcome(run: Run, changes: Counter[str], conflicts: list[dict[str, str]]) -> None:
    if changes or conflicts:
        run.snapshot()
        run.changes = {name: changes[name] for name in CHANGES}
        run.conflicts = conflicts
        run.save()


def storable(value: Any) -> Any:
    """PostgreSQL stores no NUL, and a neighbour can send one in its name."""
    if isinstance(value, str):
        return value.replace("\0", "\\x00")
    if isinstance(value, list):
        return [storable(item) for item in value]
    if isinstance(value, dict):
        return {storable(name): storable(item) for name, item in value.items()}
    return value
