from typing import Any

from core.choices import JobStatusChoices
from core.models import Job
from django.utils import timezone

from netbox_a3.access.permissions import covers
from netbox_a3.access.rights import lacking_rights
from netbox_a3.integration.compat import NOTIFY_ON_FAILURE
from netbox_a3.jobs.base import FabricJob, is_queued
from netbox_a3.jobs.run import RunJob
from netbox_a3.models import Fabric


class ScheduleJob(FabricJob):
    """Only starts a run. NetBox repeats a job as it ends, so a killed run would end a series."""

    class Meta:
        name = "A3 schedule"

    @classmethod
    def lost_user(cls, user: Any, fabric: Fabric) -> str | None:
        if reason := super().lost_user(user, fabric):
            return reason
        may_run = covers(user, "run", Fabric.objects.filter(pk=fabric.pk))
        return None if may_run else f"Its user {user} may no longer run this fabric."

    @classmethod
    def why_stopped(cls, fabric: Fabric) -> str | None:
        """Why a fabric that has an interval will not be run."""
        if not fabric.interval:
            return None
        job = cls.get_jobs(fabric).order_by("pk").last()
        if job is None or job.completed:
            return str(job.error) if job and job.error else "Its job has been deleted."
        return cls._why_dead(job, fabric)

    @classmethod
    def _why_dead(cls, job: Job, fabric: Fabric) -> str | None:
        lost_job = None if is_queued(job) else "NetBox's queue has lost its job."
        return cls.lost_user(job.user, fabric) or lost_job

    @classmethod
    def follow(cls, fabric: Fabric, editor: Any) -> None:
        """Bring the next scheduled job in line with the fabric's interval."""
        jobs = list(cls.get_jobs(fabric).filter(status=JobStatusChoices.STATUS_SCHEDULED))
        live = [job.interval for job in jobs if not cls._why_dead(job, fabric)]
        if len(live) == len(jobs) and live == [fabric.interval] * bool(fabric.interval):
            return
        if fabric.interval and editor and lacking_rights(editor, fabric, runs=True, syncs=False):
            return  # They edited something else, and a stopped schedule is not theirs to renew.
        user = editor or next((job.user for job in jobs), None)
        for job in jobs:
            job.delete()
        if fabric.interval:
            cls.enqueue(
                instance=fabric,
                user=user,
                schedule_at=timezone.now(),
                interval=fabric.interval,
                **NOTIFY_ON_FAILURE,
            )

    def run(self, **arguments: Any) -> None:
        interval = Fabric.objects.filter(pk=self.job.object_id).values_list("interval", flat=True)
        others = self.get_jobs(self.job.object).filter(status=JobStatusChoices.STATUS_SCHEDULED)
        if interval.first() != self.job.interval or others.exclude(pk=self.job.pk).exists():
            self.job.interval = None  # It was replaced just as it started, so it must not repeat.
            return
        super().run(**arguments)

    def work(self, fabric: Fabric, user: Any, **arguments: Any) -> dict[str, Any]:
        if job := RunJob.under_way(fabric):
            self.say(f"Skipped, as job {job.pk} is still running this fabric.")
        else:
            job = RunJob.start(fabric, user)
            self.say(f"Started job {job.pk}.")
        return {"job": job.pk}
