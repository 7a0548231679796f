"""The plugin's background jobs, all on NetBox's own queues."""

from netbox_a3.jobs.base import describe_job
from netbox_a3.jobs.learn import LearnJob
from netbox_a3.jobs.run import ApplyJob, RunJob
from netbox_a3.jobs.schedule import ScheduleJob
from netbox_a3.jobs.sync import SyncJob
from netbox_a3.jobs.verify import VerifyJob

__all__ = ["ApplyJob", "LearnJob", "RunJob", "ScheduleJob", "SyncJob", "VerifyJob", "describe_job"]
