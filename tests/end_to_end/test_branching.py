"""With the real netbox-branching: A3 refuses in a branch, and no branch damages main."""

from importlib.util import find_spec

import pytest

from tests.support.browser import CHROMIUM, logged_in
from tests.support.commands import a3, a3_json, eventually
from tests.support.instance import administered_lab, configure, manage

pytestmark = pytest.mark.skipif(not find_spec("netbox_branching"), reason="needs netbox-branching")

BLUEPRINT = """
roles: {spine: {count: 2}, leaf: {count: 4}}
rules: [{between: [spine, leaf]}]
addressing: {scheme: pools, loopbacks: [10.9.0.0/24], links: [10.8.0.0/24], asns: 65000-65099}
"""
BRANCHING = """
from netbox_branching.utilities import DynamicSchemaDict
DATABASES = DynamicSchemaDict(DATABASES)
DATABASE_ROUTERS = ["netbox_branching.database.BranchAwareRouter"]
PLUGINS.append("netbox_branching")
"""
BRANCHES = "plugins/branching/branches"
COUNT_ROWS = """
from django.apps import apps
models = apps.get_app_config("netbox_a3").get_models(include_auto_created=True)
print("ROWS", {model.__name__: list(model.objects.order_by("pk").values()) for model in models})
"""


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    def prepare(backend):
        configure(backend, BRANCHING)
        manage(backend, "migrate", "--skip-checks")

    with administered_lab(tmp_path_factory.mktemp("branching"), BLUEPRINT, prepare) as lab:
        lab.env["A3_REPOLL_SECONDS"] = "0"
        lab.run(exits=0)
        a3("sync", "--fabric", "lab", "--cables", env=lab.env)
        lab.do("break", "--cuts", "1")
        lab.run(exits=1)
        yield lab


class Branch:
    def __init__(self, lab, name):
        self._lab = lab
        branch = lab.rest("POST", f"{BRANCHES}/", {"name": name}, 201)
        self.path, self.schema = f"{BRANCHES}/{branch['id']}/", branch["schema_id"]
        eventually(lambda: lab.rest("GET", self.path)["status"]["value"] == "ready", pause=0.5)

    def rest(self, *arguments, **options):
        return self._lab.rest(*arguments, headers={"X-NetBox-Branch": self.schema}, **options)

    def do(self, action):
        job = self._lab.rest("POST", f"{self.path}{action}/", {"commit": True})

        def ended():
            now = self._lab.rest("GET", f"core/jobs/{job['id']}/")
            return now["completed"] and now

        job = eventually(ended, pause=0.5)
        assert job["status"]["value"] == "completed", job


@pytest.fixture(scope="module")
def branch(lab):
    return Branch(lab, "plan")


def our_rows(lab):
    return manage(lab.backend, "shell", "-c", COUNT_ROWS).partition("ROWS")[2]


def test_in_a_branch_every_write_is_refused_and_reads_show_main(lab, branch):
    before, [ticket] = lab.writes(), lab.tickets("open")
    for method, path, body in [
        ("POST", "fabrics/1/sync/", {}),
        ("POST", "fabrics/1/run/", None),
        ("GET", "fabrics/1/state/", None),
        ("POST", "runs/", {}),
        ("PATCH", f"tickets/{ticket}/", {"status": "done"}),
        ("DELETE", "fabrics/1/", None),
    ]:
        answer = branch.rest(method, f"plugins/a3/{path}", body, 409)
        assert "only in main, and the branch plan is active" in answer["detail"]
    assert branch.rest("GET", "plugins/a3/positions/") == lab.rest("GET", "plugins/a3/positions/")
    assert lab.writes() == before


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_pages_in_a_branch_say_why_nothing_changes(lab, branch):
    [ticket] = lab.tickets("open")
    with logged_in(lab.access) as page:
        page.goto(f"/plugins/a3/tickets/{ticket}/?_branch={branch.schema}")
        assert "This page shows main" in page.content()
        page.get_by_role("button", name="Mark Done").click()
        page.get_by_text("Nothing was changed").wait_for()
        assert lab.tickets("open").keys() == {ticket}
        page.goto(f"/plugins/a3/tickets/{ticket}/?_branch=")
        page.get_by_role("button", name="Start").click()
        page.get_by_text("The ticket is in progress").wait_for()
        page.goto(f"/plugins/a3/tickets/{ticket}/")
    lab.rest("PATCH", f"plugins/a3/tickets/{ticket}/", {"status": "open"})


def test_what_a_discarded_branch_deleted_is_untouched_in_main(lab):
    rack = lab.netbox.dcim.racks.create(name="planned", site=1)
    role = lab.netbox.dcim.device_roles.create(name="server", slug="server")
    lab.rest("PATCH", "plugins/a3/fabrics/1/", {"passive_roles": [role.id]})
    lab.rest("PATCH", "plugins/a3/positions/1/", {"planned_rack": rack.id, "pinned": True})
    before, scrap = our_rows(lab), Branch(lab, "scrap")
    assert "65000" in before
    for device in lab.netbox.dcim.devices.all():
        scrap.rest("DELETE", f"dcim/devices/{device.id}/", expect=204)
    scrap.rest("DELETE", f"dcim/racks/{rack.id}/", expect=204)
    scrap.rest("DELETE", f"dcim/device-roles/{role.id}/", expect=204)
    lab.rest("DELETE", scrap.path, expect=204)
    assert our_rows(lab) == before


def test_a_branch_syncs_past_our_runs_and_its_deletion_counts_once_merged(lab, branch):
    lab.do("fix")
    assert lab.run(exits=0)["resolved"]
    assert a3_json("sync", "--fabric", "lab", env=lab.env)["conflicts"] == []
    branch.do("sync")
    position = lab.rest("PATCH", "plugins/a3/positions/1/", {"pinned": True})
    branch.rest("DELETE", f"dcim/devices/{position['device']['id']}/", expect=204)
    assert lab.rest("GET", "plugins/a3/positions/1/") == position
    branch.do("merge")
    position = lab.rest("GET", "plugins/a3/positions/1/")
    assert (position["device"], position["pinned"]) == (None, False)
