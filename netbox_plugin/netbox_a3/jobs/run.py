"""Runs inside NetBox, and reports that take too long to apply in a request."""

from datetime import datetime
from typing import Any
from uuid import uuid4

from a3_nornir.model import Report, Status
from a3_nornir.report.terminal import verdict
from netbox_a3.access.permissions import require
from netbox_a3.apply import apply_report
from netbox_a3.errors import ConflictError
from netbox_a3.inventory.state import read_state
from netbox_a3.jobs.base import FabricJob
from netbox_a3.jobs.sync import SyncJob
from netbox_a3.models import Fabric, Run
from netbox_a3.sync import Options

_MOST_WRITES_IN_A_REQUEST = 400
_MOST_LOGGED = 50


def apply_and_sync(fabric: Fabric, user: Any, report: Report, **envelope: Any) -> tuple[Run, bool]:
    run, is_new = apply_report(fabric, report, user=user, **envelope)
    if is_new and fabric.sync_after_run and report.status is not Status.INCOMPLETE:
        SyncJob.start(fabric, user, options=Options(after_run=True))
    return run, is_new


def _result(run: Run) -> dict[str, Any]:
    counts = ("ticket_count", "unreachable_count", "unverified_count", "changes", "conflicts")
    return {"run": run.pk, "status": run.status, **{name: getattr(run, name) for name in counts}}


class ApplyJob(FabricJob):
    class Meta:
        name = "A3 report"

    @classmethod
    def is_needed(cls, fabric: Fabric, report: Report) -> bool:
        new = max(len(report.devices) - fabric.positions.filter(id_written=True).count(), 0)
        writes = new + len(report.tickets) + len(report.resolved) + len(report.released)
        return writes > _MOST_WRITES_IN_A_REQUEST and cls.has_worker(fabric)

    def work(self, fabric: Fabric, user: Any, **arguments: Any) -> dict[str, Any]:
        self.progress("Writing to NetBox", 0, 0)
        return _result(apply_and_sync(fabric, user, **arguments)[0])


class ReadingJob(FabricJob):
    """One that logs in to the switches."""

    @classmethod
    def request(cls, fabric: Fabric, user: Any) -> Any:
        """A run that has not begun yet will see all that a new one would."""
        require(user, "run", Fabric.objects.filter(pk=fabric.pk))
        if not cls.has_worker(fabric):
            raise ConflictError(f"No NetBox worker is running for the queue {fabric.queue_name}.")
        waiting = cls.under_way(fabric)
        if waiting and waiting.started is None and waiting.user == user:
            return waiting
        return cls.start(fabric, user)


class RunJob(ReadingJob):
    class Meta:
        name = "A3 run"

    def work(self, fabric: Fabric, user: Any, **arguments: Any) -> dict[str, Any]:
        # NetBox's web processes have no use for Nornir and netmiko.
        from a3_nornir.workflow.check import FabricCheck
        from netbox_a3.jobs.shards import ShardedPoller

        require(user, "run", Fabric.objects.filter(pk=fabric.pk))
        state = read_state(fabric, user)
        check = FabricCheck(state, progress=self.progress)
        poller = ShardedPoller(state, check.members, fabric.queue_name, self.progress, self.say)
        report = check.of_switches(poller)
        for each in report.unreachable[:_MOST_LOGGED]:
            self.logger.warning(f"{each.name} is unreachable: {each.reason}")
        self.progress("Writing to NetBox", 0, 0)
        as_of = datetime.fromisoformat(state.as_of)
        run, _ = apply_and_sync(fabric, user, report, key=uuid4(), as_of=as_of)
        for conflict in run.conflicts[:_MOST_LOGGED]:
            self.logger.warning(f"{conflict['device']} has no logical ID: {conflict['reason']}")
        self.say(f"{run}: {verdict(report)}")
        return _result(run)
