"""Jobs act with their user's present rights, and only those who could write may steer them."""

from unittest import mock

import django_rq
import pytest
from core.models import Job
from dcim.models import Device, DeviceRole, Location, Rack, Site
from django.db import transaction
from extras.models import Tag
from ipam.models import VRF, IPAddress, Prefix
from users.models import ObjectPermission, User

from a3_nornir.report.serialize import report_from_data
from netbox_a3.jobs import RunJob, ScheduleJob, SyncJob
from netbox_a3.jobs.base import FabricJob
from netbox_a3.models import Blueprint, Fabric
from tests.plugin.datacentre import (
    API,
    BLUEPRINT,
    LEAST_PERMISSIONS,
    client_for,
    limited_client,
    limited_user,
    text_of,
    with_pools,
)

EDITOR = {
    f"netbox_a3.{model}": ["view", "add", "change", "delete"]
    for model in ("fabric", "blueprint", "position")
} | {
    label: ["view"]
    for label in ("dcim.site", "dcim.device", "dcim.rack", "dcim.devicerole", "ipam.vrf")
}
EDITOR["ipam.prefix"] = ["view", "change"]
RUNNER = EDITOR | LEAST_PERMISSIONS | {"netbox_a3.fabric": ["view", "add", "change", "run"]}
SYNCER = RUNNER | {
    "netbox_a3.fabric": [*RUNNER["netbox_a3.fabric"], "sync"],
    "dcim.interface": ["view", "add"],
    "ipam.ipaddress": ["add"],
}


@pytest.fixture
def dc(db, django_capture_on_commit_callbacks):
    dc = with_pools("leafspine:2x3")
    dc.check()
    dc.committing = lambda: django_capture_on_commit_callbacks(execute=True)
    with mock.patch.object(FabricJob, "has_worker", return_value=True):
        yield dc


def edit(dc, client=None, path=None, **fields):
    with dc.committing():
        path = path or f"{API}/fabrics/{dc.fabric.pk}/"
        return (client or dc.client).patch(path, fields, format="json")


def work(dc, job):
    """As a worker does: from what the queue holds, which is a pickle."""
    with dc.committing():
        queued = django_rq.get_queue(job.queue_name).fetch_job(str(job.job_id))
        queued.func(*queued.args, **queued.kwargs)
    job.refresh_from_db()
    return job


def schedule(dc):
    return ScheduleJob.get_jobs(dc.fabric).filter(status="scheduled").first()


def deactivate(user):
    User.objects.filter(pk=user.pk).update(is_active=False)


def revoke(user):
    ObjectPermission.objects.filter(users=user).delete()


@pytest.mark.parametrize(
    ("lose", "words"),
    [(deactivate, "has been deactivated"), (User.delete, "deleted"), (revoke, "may no longer run")],
)
def test_a_schedule_that_has_lost_its_user_stops_and_the_page_says_so(dc, client, lose, words):
    user = limited_user(RUNNER)
    assert edit(dc, client_for(user), interval=60).status_code == 200
    assert work(dc, schedule(dc)).status == "completed"
    RunJob.get_jobs(dc.fabric).get().delete()
    client.force_login(limited_user({"netbox_a3.fabric": ["view"]}))
    assert "has stopped" not in text_of(client.get(dc.fabric.get_absolute_url()))

    lose(user)
    assert words in text_of(client.get(dc.fabric.get_absolute_url()))
    assert work(dc, schedule(dc)).status == "failed"
    assert (schedule(dc), RunJob.get_jobs(dc.fabric).count()) == (None, 0)
    page = text_of(client.get(dc.fabric.get_absolute_url()))
    assert "The schedule has stopped" in page and words in page

    assert edit(dc, limited_client(EDITOR), description="Not mine to renew").status_code == 200
    assert schedule(dc) is None
    edit(dc, description="Renewed")
    assert schedule(dc).user == dc.user


@pytest.mark.parametrize("lose", [deactivate, User.delete, revoke])
def test_a_queued_job_has_only_the_rights_of_now(dc, lose):
    user = limited_user(SYNCER)
    assert user.has_perm("ipam.add_ipaddress")
    with dc.committing():
        job = SyncJob.start(dc.fabric, user)
    lose(user)
    assert work(dc, job).status == "failed"
    assert not dc.fabric.owned.exists()


@pytest.mark.parametrize("lose", [deactivate, revoke])
def test_a_job_under_way_stops_writing_when_its_user_loses_the_right(dc, lose):
    user = limited_user(SYNCER)
    with dc.committing():
        job = SyncJob.start(dc.fabric, user)
    with mock.patch.object(SyncJob, "progress", lambda _, stage, done, total: done and lose(user)):
        assert work(dc, job).status == "failed"
    assert dc.fabric.owned.count() == 1


def steering_edits(dc):
    site, vrf = dc.fabric.site, dc.fabric.vrf
    fabric, position = f"{API}/fabrics/{dc.fabric.pk}/", dc.fabric.positions.first()
    role = DeviceRole.objects.create(name="other", slug="other")
    for_runs = {
        "blueprint": Blueprint.objects.create(name="other", document=BLUEPRINT).pk,
        "site": Site.objects.create(name="far", slug="far").pk,
        "locations": [Location.objects.create(site=site, name="hall", slug="hall").pk],
        "device_roles": [role.pk],
        "passive_roles": [role.pk],
        "device_tags": [Tag.objects.create(name="new", slug="new").pk],
        "device_statuses": ["active"],
        "queue": "low",
        "interval": 5,
    }
    for_syncs = {
        "sync_after_run": True,
        "loopback_pools": [Prefix.objects.create(prefix="10.7.0.0/24", vrf=vrf).pk],
        "link_pools": [],
        "asn_range": "64512-64600",
        "address_base": "11.0.0.0/8",
    }
    blueprint, seat = (
        f"{API}/blueprints/{dc.fabric.blueprint_id}/",
        f"{API}/positions/{position.pk}/",
    )
    pins = f"{dc.fabric.blueprint.document}pins: {{sw1: leaf-0}}"
    runs = [(fabric, {name: value}) for name, value in for_runs.items()] + [
        (blueprint, {"document": pins}),
        (seat, {"released": True}),
        (seat, {"planned_rack": Rack.objects.first().pk}),
    ]
    syncs = [(fabric, {name: value}) for name, value in for_syncs.items()] + [
        (f"/api/ipam/prefixes/{dc.fabric.loopback_pools.get().pk}/", {"prefix": "10.6.0.0/24"}),
        (fabric, {"vrf": None, "loopback_pools": [], "link_pools": []}),
    ]
    return runs, syncs


@pytest.mark.parametrize("is_scheduled", [True, False], ids=["scheduled", "run from outside"])
def test_each_edit_that_steers_a_job_needs_the_rights_of_its_writes(dc, is_scheduled):
    edit(dc, interval=60 if is_scheduled else None)
    runs, syncs = steering_edits(dc)
    editor, runner, syncer = map(limited_client, (EDITOR, RUNNER, SYNCER))
    for refused, allowed, edits in (editor, runner, runs), (runner, syncer, syncs):
        for path, fields in edits:
            with transaction.atomic():
                response = refused.patch(path, fields, format="json")
                assert (response.status_code, "needs" in response.text) == (400, True), fields
                response = allowed.patch(path, fields, format="json")
                assert response.status_code == 200, (fields, response.text)
                transaction.set_rollback(True)


def test_with_sync_after_run_whatever_steers_a_run_steers_a_sync(dc):
    edit(dc, sync_after_run=True)
    response = edit(dc, limited_client(RUNNER), device_statuses=["active"])
    assert "ipam.add_ipaddress and netbox_a3.sync_fabric" in response.text


def test_forms_imports_and_deletions_are_held_to_the_same_rule(dc, client):
    edit(dc, interval=60)
    client.force_login(limited_user(EDITOR))
    other = Blueprint.objects.create(name="other", document=BLUEPRINT)
    position, page = dc.fabric.positions.first(), dc.fabric.get_absolute_url()
    before = list(Fabric.objects.values()), list(dc.fabric.positions.values())
    form = {"name": "dc1", "site": dc.fabric.site_id, "device_statuses": ["active"]}
    imported = {"format": "csv", "csv_delimiter": ",", "import_method": "direct"}
    for url, data in {
        f"{page}edit/": form | {"blueprint": other.pk},
        "/plugins/a3/fabrics/add/": form | {"name": "new", "blueprint": other.pk, "interval": 5},
        "/plugins/a3/fabrics/edit/": {"pk": [dc.fabric.pk], "blueprint": other.pk, "_apply": 1},
        "/plugins/a3/fabrics/import/": imported | {"data": f"id,blueprint\n{dc.fabric.pk},other"},
        "/plugins/a3/positions/edit/": {"pk": [position.pk], "released": True, "_apply": 1},
        f"{page}release/": {"device": position.device.name},
        f"{position.get_absolute_url()}delete/": {"confirm": True},
    }.items():
        with transaction.atomic():
            assert "dcim.change_device" in text_of(client.post(url, data, follow=True)), url
    assert (list(Fabric.objects.values()), list(dc.fabric.positions.values())) == before


def test_constraints_count_where_the_writes_would_land(dc):
    here = {"site__slug": "dc1"}
    ours = {"fabric__name": "dc1"}
    constraints = {
        ("dcim.device", "change"): here,
        ("dcim.interface", "add"): {"device__site__slug": "dc1"},
        ("ipam.ipaddress", "add"): {"address__net_host_contained": "10.8.0.0/15"},
        ("netbox_a3.position", "add"): ours,
        ("netbox_a3.cableticket", "add"): ours,
        ("netbox_a3.run", "add"): ours,
    }
    client, vrf = limited_client(SYNCER, constraints), VRF.objects.get(name="underlay")
    inside, across = (
        Prefix.objects.create(prefix=p, vrf=vrf) for p in ("10.9.1.0/24", "10.10.0.0/24")
    )
    assert edit(dc, client, loopback_pools=[inside.pk], interval=60).status_code == 200
    assert "needs ipam.add_ipaddress on" in edit(dc, client, loopback_pools=[across.pk]).text
    far, like = Site.objects.create(name="far", slug="far"), Device.objects.first()
    Device.objects.create(name="theirs", site=far, role=like.role, device_type=like.device_type)
    assert "needs dcim.change_device on" in edit(dc, client, site=far.pk).text
    assert not IPAddress.objects.filter(vrf=vrf).exists()


def test_edits_that_cause_no_write_need_no_more_rights(dc):
    edit(dc, interval=60, sync_after_run=True)
    editor, first = limited_client(EDITOR), schedule(dc)
    assert edit(dc, editor, description="Hall 1", name="hall1").status_code == 200
    commented = f"# Hall 1\n{dc.fabric.blueprint.document}"
    blueprint = f"{API}/blueprints/{dc.fabric.blueprint_id}/"
    assert edit(dc, editor, blueprint, document=commented).status_code == 200
    assert schedule(dc) == first
    assert edit(dc, editor, interval=None, sync_after_run=False).status_code == 200
    assert schedule(dc) is None


def forge(dc, address):
    """Post the last report again with another loopback, as a user who may only run."""
    stored = report_from_data(dc.fabric.runs.first().report.data)
    true = stored.devices[0].addresses[0]
    stored.devices[0].addresses = (address,)
    stored.allocations = {k: address if v == true else v for k, v in stored.allocations.items()}
    assert dc.post(limited_client(), **vars(stored)).status_code == 201


def test_a_posted_report_cannot_have_others_write_outside_the_pools(dc):
    forge(dc, "10.200.0.1/32")
    response = dc.client.post(f"{API}/fabrics/{dc.fabric.pk}/sync/", {}, format="json")
    assert (response.status_code, "outside the fabric's addressing" in response.text) == (409, True)


def test_a_sync_after_a_run_takes_nothing_from_another_users_report(dc):
    edit(dc, sync_after_run=True)
    with dc.committing():
        dc.check()
    job = SyncJob.get_jobs(dc.fabric).get()
    forge(dc, "10.9.0.200/32")
    assert "another user" in work(dc, job).error
    assert "10.9.0.200/32" not in dc.check().allocations.values()
    assert Job.objects.filter(user=dc.user, status="pending").exists()
    assert not dc.fabric.owned.exists()
