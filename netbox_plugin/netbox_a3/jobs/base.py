import time
from abc import abstractmethod
from datetime import timedelta
from typing import Any

import django_rq
from core.choices import JobStatusChoices
from core.exceptions import JobFailed
from core.models import Job
from django.utils import timezone
from netbox.jobs import JobRunner
from netbox.plugins import get_plugin_config
from users.models import User
from utilities.rqworker import get_workers_for_queue

from a3_nornir.errors import A3Error
from a3_nornir.text import printable
from netbox_a3.integration.compat import NOTIFY_ON_FAILURE
from netbox_a3.models import Fabric

_LOG_EVERY_SECONDS = 5
# A worker reports on its job every 30 s.
_LONGEST_SILENCE = timedelta(minutes=2)
_UNDER_WAY = (JobStatusChoices.STATUS_PENDING, JobStatusChoices.STATUS_RUNNING)


class FabricJob(JobRunner):
    """Works on one fabric with its user's permissions. `data` is what `work` returns."""

    _stage, _logged_at = "", 0.0

    @classmethod
    def start(cls, fabric: Fabric, user: Any, **arguments: Any) -> Job:
        return cls.enqueue(
            instance=fabric,
            user=user,
            queue_name=fabric.queue_name,
            job_timeout=get_plugin_config("netbox_a3", "job_timeout"),
            **NOTIFY_ON_FAILURE,
            **arguments,
        )

    @classmethod
    def has_worker(cls, fabric: Fabric) -> bool:
        return bool(get_workers_for_queue(fabric.queue_name))

    @classmethod
    def lost_user(cls, user: Any, fabric: Fabric) -> str | None:
        """Why the job can no longer act in its user's name."""
        if user is None:
            return "It has no user, or its user has been deleted."
        return None if user.is_active else f"Its user {user} has been deactivated."

    @classmethod
    def under_way(cls, fabric: Fabric) -> Job | None:
        jobs = cls.get_jobs(fabric).filter(status__in=_UNDER_WAY)
        # One that waits in a queue which the fabric has left might wait for ever.
        for stranded in jobs.filter(started__isnull=True).exclude(queue_name=fabric.queue_name):
            stranded.delete()
        return next((job for job in jobs if not end_if_abandoned(job)), None)

    @classmethod
    def handle(cls, job: Job, *args: Any, **arguments: Any) -> None:
        """The queue holds the job as it was pickled: with its user, and their rights of then."""
        try:
            job.refresh_from_db()
        except Job.DoesNotExist:
            return
        super().handle(job, *args, **arguments)

    @abstractmethod
    def work(self, fabric: Fabric, user: Any, **arguments: Any) -> dict[str, Any]: ...

    def run(self, **arguments: Any) -> None:
        arguments.pop("job_timeout", None)
        fabric, user = Fabric.objects.filter(pk=self.job.object_id).first(), self.job.user
        try:
            if fabric is None:
                raise A3Error("The fabric has been deleted.")
            if reason := self.lost_user(user, fabric):
                self.job.interval = None  # Or NetBox would queue it again.
                raise A3Error(reason)
            self.job.data = self.work(fabric, user, **arguments)
        except A3Error as error:
            self.job.error = printable(str(error))
            self.logger.error(self.job.error)
            # A user who was deleted meanwhile could not be saved with the job.
            self.job.user = User.objects.filter(pk=self.job.user_id).first()
            raise JobFailed from None

    def say(self, message: str) -> None:
        """Log a line that can be read while the job is still running."""
        self.logger.info(printable(message))
        Job.objects.filter(pk=self.job.pk).update(
            log_entries=self.job.log_entries, data=self.job.data
        )

    def progress(self, stage: str, done: int, total: int) -> None:
        if stage != self._stage or time.monotonic() - self._logged_at > _LOG_EVERY_SECONDS:
            self._stage, self._logged_at = stage, time.monotonic()
            self.job.data = {"progress": [stage, done, total]}
            self.say(f"{stage}: {done:,} of {total:,}" if total else stage)


def _in_redis(job: Job) -> Any:
    return django_rq.get_queue(job.queue_name or "default").fetch_job(str(job.job_id))


def is_queued(job: Job) -> bool:
    """Redis can lose a job that the database still lists."""
    queued = _in_redis(job)
    return queued is not None and queued.get_status() not in ("failed", "stopped", "canceled")


def end_if_abandoned(job: Job) -> bool:
    """NetBox leaves the job of a killed worker running for ever."""
    if job.status not in _UNDER_WAY:
        return False
    queued = _in_redis(job)
    if queued is not None and is_queued(job):
        heard = queued.last_heartbeat if queued.get_status() == "started" else None
        if heard is None or time.time() - heard.timestamp() < _LONGEST_SILENCE.total_seconds():
            return False
    elif queued is None and timezone.now() - job.created < _LONGEST_SILENCE:
        return False
    job.refresh_from_db()
    if job.status in _UNDER_WAY:
        job.terminate(JobStatusChoices.STATUS_ERRORED, "Its worker stopped before it had finished.")
    return True


def describe_job(job: Job) -> dict[str, Any]:
    end_if_abandoned(job)
    return {
        "id": job.pk,
        "name": job.name,
        "status": job.status,
        "error": job.error,
        "data": job.data,
        "log": [entry["message"] for entry in job.log_entries],
    }
