from typing import Any

from core.choices import JobStatusChoices
from django.utils import timezone

from netbox_a3.compat import NOTIFY_ON_FAILURE
from netbox_a3.jobs.base import FabricJob, is_queued
from netbox_a3.jobs.run import RunJob
from netbox_a3.models import Fabric


class ScheduleJob(FabricJob):
    """Only starts a run. NetBox repeats a job as it ends, so a killed run would end a series."""

    class Meta:
        name = "A3 schedule"

    @classmethod
    def follow(cls, fabric: Fabric, user: Any) -> None:
        """Bring the next scheduled job in line with the fabric's interval."""
        jobs = list(cls.get_jobs(fabric).filter(status=JobStatusChoices.STATUS_SCHEDULED))
        live = [job.interval for job in jobs if job.user and job.user.is_active and is_queued(job)]
        if len(live) == len(jobs) and live == [fabric.interval] * bool(fabric.interval):
            return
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
