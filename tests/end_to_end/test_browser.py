import pytest
from playwright.sync_api import expect

from a3_nornir.lab.control import Lab
from tests.support.browser import CHROMIUM, choose, logged_in
from tests.support.commands import a3
from tests.support.lab import running_lab

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium on the PATH")
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    yield from running_lab(tmp_path_factory, "--blueprint", "fattree:4")


def test_from_a_new_blueprint_to_a_resolved_ticket(lab):
    lab.plugin.fabrics.get(name="lab").delete()
    with logged_in(Lab(lab.folder).access) as page:
        page.goto("/plugins/a3/blueprints/add/")
        page.fill("#id_name", "tree")
        choose(page, "preset", "FatTree(4)")
        document = page.locator("#id_document")
        expect(document).not_to_have_value("")
        right = document.input_value()
        document.fill(right.replace("between: [core, agg]", "between: [core, ag]"))
        page.click("button[name=_create]")
        expect(page.locator("#id_document_errors")).to_contain_text("did you mean 'agg'?")
        document.fill(right)
        page.click("button[name=_create]")
        expect(page.get_by_text("36 devices, 48 cables")).to_be_visible()

        page.goto("/plugins/a3/fabrics/add/")
        page.fill("#id_name", "lab")
        choose(page, "blueprint", "tree")
        choose(page, "site", "lab")
        page.click("button[name=_create]")
        expect(page.get_by_text("None yet")).to_be_visible()
        fabric_page = page.url

        lab.do("break", "--swaps", 1, "--cuts", 1, "--seed", 1)
        lab.run(exits=1)
        page.goto("/plugins/a3/tickets/")
        page.click("#filters-form-tab")
        choose(page, "kind", "Swap")
        page.keyboard.press("Escape")
        page.locator("#filters-form button[type=submit]").click()
        rows = page.locator("table.object-list tbody tr")
        expect(rows).to_have_count(1)
        rows.get_by_text("Swap the cables").click()
        ticket_page = page.url

        page.goto(fabric_page)
        page.locator(".a3-picture a.disconnect .sign").first.click(force=True)
        expect(page).to_have_url(ticket_page)
        status = page.locator("tr", has_text="Status").locator(".badge")
        page.get_by_role("button", name="Start").click()
        expect(status).to_have_text("In progress")
        a3("lab", "fix", "--dir", lab.folder)
        page.get_by_role("button", name="Mark Done").click()
        expect(status).to_have_text("Resolved")
        lab.run(exits=0)


def test_a_ticket_on_a_phone_from_its_link_to_resolved(lab, snap):
    lab.run(exits=0)
    lab.do("break", "--swaps", 1, "--shut", 1, "--mute", 1, "--seed", 2)
    lab.run(exits=1)
    numbers = {kind: number for number, kind in lab.tickets("open").items()}
    assert set(numbers) == {"swap", "enable-port"}
    ids, swap = lab.logical_ids(), lab.plugin.tickets.get(numbers["swap"])
    with logged_in(Lab(lab.folder).access) as page:
        page.goto(f"{swap.fabric.display_url}work-order/")
        expect(page.get_by_alt_text("QR code")).to_have_count(2)
        snap(page, "work-order")
        page.goto("/plugins/a3/tickets/")
        snap(page, "tickets")
        page.goto(swap.display_url)
        snap(page, "ticket")

        page.set_viewport_size({"width": 390, "height": 844})
        page.goto(swap.display_url)
        expect(page.get_by_text("Leave the other end").first).to_be_in_viewport()
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        boxes = [each.bounding_box() for each in page.locator("svg.a3-picture").all()]
        assert [0 <= box["x"] <= 390 - box["width"] for box in boxes] == [True, True]
        page.get_by_role("button", name="Mark Done").click()
        expect(page.get_by_text("is still cabled to")).to_be_visible()
        status = page.locator("tr", has_text="Status").locator(".badge")
        expect(status).to_have_text("Open")
        snap(page, "ticket-phone")

        said = a3("verify", numbers["enable-port"], exits=1, env=lab.env).stdout
        assert "is still shut down" in said
        lab.do("fix")
        page.get_by_role("button", name="Verify").click()
        expect(status).to_have_text("Resolved")
    assert (lab.tickets("open"), lab.logical_ids()) == (
        {numbers["enable-port"]: "enable-port"},
        ids,
    )
    assert "is resolved" in a3("verify", numbers["enable-port"], env=lab.env).stdout
