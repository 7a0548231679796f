"""Jobs, schedules, pruning and large reports. tests/end_to_end has them on real workers."""

from datetime import timedelta
from unittest import mock
from uuid import uuid4

import django_rq
import pytest
from core.models import Job
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.utils import timezone

from a3_nornir.model import Status
from a3_nornir.netbox.packing import pack
from a3_nornir.report.serialize import report_to_json
from netbox_a3 import config
from netbox_a3.jobs import ApplyJob, RunJob, ScheduleJob
from netbox_a3.jobs.base import FabricJob
from tests.plugin.datacentre import API, limited_client, move, text_of


@pytest.fixture
def worker():
    with mock.patch.object(FabricJob, "has_worker", return_value=True):
        yield


def test_old_runs_are_pruned_and_tickets_outlive_them(dc):
    with mock.patch.dict(settings.PLUGINS_CONFIG["netbox_a3"], keep_runs=2):
        dc.run(tickets=[move()])
        dc.run(tickets=[move()])
        for _ in range(3):
            dc.run(status=Status.INCOMPLETE)
    assert list(dc.fabric.runs.values_list("status", flat=True)) == ["incomplete"] * 2 + ["matches"]
    assert dc.fabric.tickets.get().first_run is None


def test_a_report_past_netboxs_size_limit_is_applied_by_a_job(
    dc, worker, django_capture_on_commit_callbacks
):
    document = report_to_json(
        dc.report(notes=["x" * 100] * 40_000, resolved=list(map(str, range(500))))
    )
    body = {
        "fabric": dc.fabric.pk,
        "key": uuid4(),
        "as_of": timezone.now(),
        "report_gzip": pack(document),
    }
    assert len(body["report_gzip"]) < settings.DATA_UPLOAD_MAX_MEMORY_SIZE < len(document)
    with django_capture_on_commit_callbacks(execute=True):
        response = dc.client.post(f"{API}/runs/", body, format="json")
    assert (response.status_code, dc.ids()) == (202, {})
    ApplyJob.handle(**django_rq.get_queue("high").fetch_job(str(Job.objects.get().job_id)).kwargs)
    job = dc.client.get(response.json()["url"]).json()
    assert (job["status"], len(dc.ids())) == ("completed", 4)
    assert dc.client.post(f"{API}/runs/", body, format="json").json()["id"] == job["data"]["run"]
    assert limited_client().get(response.json()["url"]).status_code == 404

    broken = dc.client.post(f"{API}/runs/", body | {"report_gzip": "AAAA"}, format="json")
    assert (broken.status_code, "gzipped" in broken.json()["detail"]) == (400, True)


def test_run_now_needs_a_worker_and_its_permission(dc, browser):
    url = f"{API}/fabrics/{dc.fabric.pk}/run/"
    assert "No NetBox worker" in dc.client.post(url).json()["detail"]
    with mock.patch.object(FabricJob, "has_worker", return_value=True):
        assert limited_client().post(url).status_code == 403
        assert "A3 run is pending" in text_of(
            browser.post(f"{dc.fabric.get_absolute_url()}run/", follow=True)
        )
        assert dc.client.post(url).json()["id"] == Job.objects.get().pk


def test_a_failure_is_one_line_on_the_fabrics_page(dc, browser, monkeypatch):
    monkeypatch.setenv("A3_REPOLL_SECONDS", "soon")
    job = RunJob.enqueue(instance=dc.fabric, user=dc.user, immediate=True)
    assert (job.status, "Traceback" in str(job.log_entries)) == ("failed", False)
    assert "A3 run failed: A3_REPOLL_SECONDS is" in text_of(
        browser.get(dc.fabric.get_absolute_url())
    )


def test_the_job_of_a_dead_worker_is_ended_and_blocks_no_schedule(dc, worker):
    stuck = RunJob.start(dc.fabric, dc.user)
    assert RunJob.under_way(dc.fabric) == stuck
    Job.objects.update(status="running", created=timezone.now() - timedelta(hours=1))
    assert RunJob.under_way(dc.fabric) is None
    assert Job.objects.get().status == "errored"
    RunJob.start(dc.fabric, dc.user)
    dc.fabric.queue = "low"
    assert RunJob.under_way(dc.fabric) is None


def test_the_schedule_follows_the_fabric(dc, django_capture_on_commit_callbacks):
    def scheduled(**fields):
        with django_capture_on_commit_callbacks(execute=True):
            response = dc.client.patch(f"{API}/fabrics/{dc.fabric.pk}/", fields, format="json")
        assert response.status_code == 200, response.content
        return list(ScheduleJob.get_jobs(dc.fabric).values_list("pk", "interval", "user"))

    [first] = scheduled(interval=60)
    assert first[1:] == (60, dc.user.pk) and scheduled(description="x") == [first]
    django_rq.get_queue("default").fetch_job(str(Job.objects.get().job_id)).delete()
    [renewed] = scheduled(description="Redis has lost the job")
    assert renewed != first
    assert [job[1] for job in scheduled(interval=5)] == [5]
    assert scheduled(interval=None) == []
    wrong = dc.client.patch(f"{API}/fabrics/{dc.fabric.pk}/", {"queue": "hihg"}, format="json")
    assert "did you mean 'high'" in wrong.json()["queue"][0]


@pytest.mark.parametrize(
    "given", [{"keep_run": 1}, {"shard_size": 0}, {"ssh": {"passwd": "secret"}}]
)
def test_a_wrong_setting_stops_netbox_with_its_name(given):
    from django.apps import apps

    with pytest.raises(ImproperlyConfigured, match=next(iter(given))) as caught:
        apps.get_app_config(config.name)._check_settings(given)
    assert "secret" not in str(caught.value)
