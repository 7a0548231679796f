"""One lab, which a release fills and today's plugin then takes over.

Its database migrates whole, and the release's client and runbooks go on working against it.
The fixtures follow each other and keep what they saw, so any test can also run alone.
"""

import base64
import gzip
import json
from importlib.util import find_spec
from types import SimpleNamespace
from uuid import uuid4

import pytest

from tests.compatibility import old_site
from tests.compatibility.compare import SENTENCES, data_breaks
from tests.support.commands import ROOT, a3, a3_json, python
from tests.support.lab import RunningLab

STATUSES = {"open", "in-progress", "done", "dismissed", "resolved", "superseded"}


def snapshot(lab):
    rows, migrations = old_site.rows(lab)
    return SimpleNamespace(rows=rows, migrations=migrations, answers=old_site.answers(lab))


@pytest.fixture(scope="module")
def site(release, tmp_path_factory):
    if not find_spec("netbox"):
        pytest.skip("needs the lab extra")
    folder = tmp_path_factory.mktemp("upgrade")
    try:
        with release.in_use():
            a3("lab", "up", "--blueprint", old_site.BLUEPRINT, "--dir", folder)
            lab = RunningLab(folder)
            repair = old_site.use(lab)
        before = snapshot(lab)
        old_site.upgrade(lab)
        after = snapshot(lab)
        pages = old_site.open_pages(lab, after.answers)
        yield SimpleNamespace(lab=lab, repair=repair, before=before, after=after, pages=pages)
    finally:
        with release.in_use():
            a3("lab", "down", "--dir", folder)


@pytest.fixture(scope="module")
def next_run(site):
    """Today's client syncs, runs and syncs."""
    lab, sync = site.lab, ("sync", "--fabric", "lab", "--cables", "--dry-run")
    syncs = [a3_json(*sync, env=lab.env)]
    report = lab.run(exits=1)
    syncs.append(a3_json(*sync, env=lab.env))
    tickets = {each.id: (each.key, each.status.value) for each in lab.plugin.tickets.all()}
    return SimpleNamespace(report=report, syncs=syncs, tickets=tickets, ids=lab.logical_ids())


@pytest.fixture(scope="module")
def lab(site, next_run):
    """Correctly cabled, as each test leaves it."""
    site.repair()
    return site.lab


def migrations_in(root):
    return sorted(path.stem for path in root.glob("netbox_plugin/netbox_a3/migrations/0*.py"))


def migrated(site, positions, device):
    """The one change to old values: migration 0002 ends a pin whose device was deleted."""
    applied = set(site.after.migrations) - set(site.before.migrations)
    unpins = any(name.startswith("0002") for name in applied)
    return [row | {"pinned": False} if unpins and not row[device] else row for row in positions]


def test_it_goes_from_the_releases_migration_to_the_latest(site, release):
    assert site.before.migrations == migrations_in(release.folder) != []
    assert site.after.migrations == migrations_in(ROOT)


def test_the_old_database_holds_some_of_everything(site):
    rows = {name: list(table.values()) for name, table in site.before.rows.items()}
    assert {ticket["status"] for ticket in rows["netbox_a3_cableticket"]} == STATUSES
    pins = {bool(row["device_id"]) for row in rows["netbox_a3_position"] if row["pinned"]}
    assert pins == ({True, False} if site.before.migrations == ["0001_initial"] else {True})
    for column in ("ip_address_id", "cable_id", "device_id"):
        assert any(row[column] for row in rows["netbox_a3_owned"])
    assert len(rows["netbox_a3_storedreport"]) == len(rows["netbox_a3_run"]) == 2


def test_every_column_keeps_its_value(site):
    old, new = site.before.rows, site.after.rows
    positions = migrated(site, old["netbox_a3_position"].values(), "device_id")
    assert data_breaks(old | {"netbox_a3_position": {r["id"]: r for r in positions}}, new) == []
    assert {name: len(new[name]) for name in old} == {name: len(old[name]) for name in old}


def test_rest_gives_the_same_answers(site):
    old = site.before.answers
    expected = old | {"positions": migrated(site, old["positions"], "device")}
    expected["state"] = old["state"] | {"as_of": site.after.answers["state"]["as_of"]}
    assert data_breaks(expected, site.after.answers, SENTENCES) == []


def test_the_pages_open(site):
    assert site.pages == dict.fromkeys(site.pages, 200) != {}


def test_the_next_run_keeps_ids_and_addresses(site, next_run):
    old = site.before.answers
    ids = {p["device"]["name"]: p["logical_id"] for p in old["positions"] if p["device"]}
    leaves = [logical_id for _, logical_id in sorted(ids.items()) if "leaf" in logical_id]
    assert leaves != sorted(leaves), "a fresh run would give the same IDs"
    assert next_run.ids == ids
    for key in ("blueprint_digest", "devices", "links", "allocations"):
        assert data_breaks(old["reports"][0][key], next_run.report[key]) == []


def test_the_next_run_keeps_the_tickets(site, next_run):
    # The cable of the ticket that was marked done is still out, so it reopens.
    assert next_run.tickets == {
        ticket["id"]: (ticket["key"], ticket["status"]["value"].replace("done", "open"))
        for ticket in site.before.answers["tickets"]
    }


def test_a_sync_has_nothing_to_change(next_run):
    left = [sync["changes"] + sync["conflicts"] + sync["unconfirmed"] for sync in next_run.syncs]
    assert left == [[], []]


def test_the_old_client_runs_gets_tickets_resolves_them_and_syncs(lab, release):
    def old(*arguments, exits):
        with release.in_use():
            return a3_json(*arguments, "--fabric", "lab", exits=exits, env=lab.env)

    def old_lab(*arguments):
        """The switches are the release's, so only its commands can write their wiring."""
        with release.in_use():
            lab.do(*arguments)

    ids = {each["name"]: each["logical_id"] for each in old("run", exits=0)["devices"]}
    assert (lab.logical_ids(), lab.tickets("open")) == (ids, {})

    old_lab("break", "--swaps", 1, "--cuts", 1, "--seed", 1)
    report = old("run", exits=1)
    stored = {t.key: dict(t)["steps"] for t in lab.plugin.tickets.filter(status="open")}
    assert data_breaks({t["id"]: t["steps"] for t in report["tickets"]}, stored) == []
    opened = lab.tickets("open")
    assert sorted(opened.values()) == ["check", "swap"]

    # Sites upgrade one machine at a time, so each client reads what the other wrote.
    assert data_breaks(report["tickets"], lab.run(exits=1)["tickets"], SENTENCES) == []
    assert lab.tickets("open") == opened

    old_lab("fix")
    report = old("run", exits=0)
    assert sorted(report["resolved"]) == sorted(stored)
    assert (lab.tickets("open"), lab.logical_ids()) == ({}, ids)
    assert lab.tickets("resolved").items() >= opened.items()

    # With cables a sync is a job, which the client has to poll.
    changes = old("sync", "--cables", exits=0)["changes"]
    assert changes[0].keys() >= {"device", "action", "interface", "value"}
    wanted = [address for device in report["devices"] for address in device["addresses"]]
    wanted += [link[f"{end}_addresses"][0] for link in report["links"] for end in "ab"]
    written = [each.address for each in lab.netbox.ipam.ip_addresses.filter(tag="a3-managed")]
    assert sorted(written) == sorted(wanted)
    assert (len(written), lab.netbox.dcim.cables.count()) == (7 + 2 * 10, 10)


def test_the_old_clients_report_can_be_posted_gzipped(lab, release):
    with release.in_use():
        report = lab.run("--dry-run", exits=0)
    fabric = lab.plugin.fabrics.get(name="lab")
    run = lab.plugin.runs.create(
        fabric=fabric.id,
        key=str(uuid4()),
        as_of=lab._call("GET", f"{fabric.url}state/")["as_of"],
        report_gzip=base64.b64encode(gzip.compress(json.dumps(report).encode())).decode(),
    )
    assert data_breaks(report, lab._call("GET", f"{run.url}report/")) == []


def test_copies_of_the_runbooks_run_on_todays_package(lab, release):
    tasks, config = release.folder / "tasks", release.folder / "inventory/netbox.yaml"
    heard = python(tasks / "read_lldp.py", config, env=lab.env)
    assert (heard.returncode, len(heard.stdout.splitlines())) == (0, 2 * 10), heard.stderr
    built = python(tasks / "after_build.py", "lab", env=lab.env)
    assert (built.returncode, built.stdout.split(":")[0]) == (0, "matches"), built.stderr


@pytest.mark.parametrize("variable", ["A3_SSH_KEY_FILE", "A3_SSH_TIMEOUT"])
def test_settings_that_a_lab_does_not_need_are_still_read(lab, variable, tmp_path):
    wrong = str(tmp_path / "absent")
    refused = a3("run", "--dry-run", exits=2, env=lab.env | {"A3_FABRIC": "lab", variable: wrong})
    assert wrong in refused.stderr
