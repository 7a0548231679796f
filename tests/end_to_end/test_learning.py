"""From a site with devices and no blueprint to an accepted one, in a browser."""

import pytest
from playwright.sync_api import expect

from a3_nornir.blueprint import parse_blueprint
from a3_nornir.lab.control import Lab
from tests.support.browser import CHROMIUM, logged_in
from tests.support.commands import a3, a3_error, eventually
from tests.support.lab import running_lab

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium on the PATH")
expect.set_options(timeout=60_000)

RULES = """
roles: {spine: {count: 4}, leaf: {count: 8}}
rules:
  - between: [spine, leaf]
    ports: {leaf: "Ethernet{spine.index+49}", spine: "Ethernet{leaf.index+1}"}
"""


@pytest.fixture
def lab(tmp_path_factory, tmp_path):
    (blueprint := tmp_path / "rules.yaml").write_text(RULES)
    yield from running_lab(tmp_path_factory, "--blueprint", blueprint)


def test_from_a_site_with_no_blueprint_to_a_first_ticket(lab, snap):
    lab.plugin.fabrics.get(name="lab").delete()
    lab.plugin.blueprints.delete(list(lab.plugin.blueprints.all()))
    lab.do("break", "--crossed", "1")
    with logged_in(Lab(lab.folder).access) as page:
        page.goto(f"/dcim/sites/{lab.netbox.dcim.sites.get(slug='lab').id}/")
        page.get_by_role("link", name="Check Cabling").click()
        page.fill("#id_name", "lab")
        page.click("button[name=_create]")
        expect(page.get_by_text("No blueprint yet")).to_be_visible()
        snap(page, "fabric-without-blueprint")
        assert "no blueprint yet" in a3_error("run", "--fabric", "lab", env=lab.env)
        printed = a3("learn", "--fabric", "lab", exits=1, env=lab.env).stdout

        page.get_by_role("button", name="Learn from the Fabric").click()
        expect(page.locator("#exceptions")).to_contain_text("Swap the cables")
        expect(page.locator(".a3-picture .disconnect .cable")).to_have_count(3)
        snap(page, "draft")
        assert parse_blueprint(page.input_value("#id_document")) == parse_blueprint(printed)
        assert not any([*lab.logical_ids().values(), lab.plugin.blueprints.count()])
        assert lab.plugin.positions.count() == lab.plugin.runs.count() == 0

        page.get_by_role("button", name="Accept and Run").click()
        [(ticket, kind)] = eventually(lambda: lab.tickets("open"), pause=0.5).items()
        assert kind == "swap" and all((ids := lab.logical_ids()).values())

        page.goto(f"/plugins/a3/tickets/{ticket}/")
        page.get_by_role("link", name="Accept as Built").click()
        expect(page.get_by_text("That closes 1 ticket")).to_be_visible()
        snap(page, "accept")
        page.get_by_role("button", name="Change the Blueprint").click()
        eventually(lambda: lab.tickets("resolved"), pause=0.5)
        assert (lab.tickets("open"), lab.logical_ids()) == ({}, ids)

        [blueprint] = lab.plugin.blueprints.all()
        blueprint.update({"document": RULES.split("    ports")[0]})
        assert len(lab.run("--release", "*", exits=0)["suspects"]) == 1
        page.reload()
        snap(page, "suspects")
        expect(page.locator(".a3-picture a.suspect")).to_have_count(2)
        page.get_by_role("button", name="Dismiss for Good").click()
        expect(page.locator("#suspects")).to_have_count(0)
        assert lab.run(exits=0)["suspects"] == []
