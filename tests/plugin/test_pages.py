from dcim.models import Location, Site

from a3_nornir.model import End
from a3_nornir.model.report import Unreachable, Unverified
from netbox_a3.models import Blueprint, CableTicket, Fabric, Position, Run
from tests.plugin.datacentre import API, move, placed, text_of

HOSTILE = "<script>alert(1)</script>"
MODELS = {
    "blueprints": Blueprint,
    "fabrics": Fabric,
    "positions": Position,
    "runs": Run,
    "tickets": CableTicket,
}


def test_every_page_opens_and_keeps_text_as_text(dc, browser):
    dc.run(
        devices=placed(flagged=["sw4"]),
        tickets=[move(summary=HOSTILE, why=(HOSTILE,), positions=(HOSTILE,))],
        unreachable=[Unreachable("sw5", HOSTILE)],
        unverified=[Unverified(End("sw1", HOSTILE), None, HOSTILE)],
        notes=[HOSTILE],
        proof=HOSTILE,
    )
    for route, model in MODELS.items():
        page = model.objects.first().get_absolute_url()
        actions = ["", "changelog/", "edit/", "delete/"]
        for url in [f"/plugins/a3/{route}/", *(page + action for action in actions)]:
            response = browser.get(url, follow=True)
            assert response.status_code == 200, url
            assert HOSTILE.encode() not in response.content, url
        assert dc.client.get(f"{API}/{route}/?brief=1").json()["count"] == model.objects.count()


def test_a_ticket_says_what_to_do_and_where(dc, browser):
    dc.run(tickets=[move("t0"), move(after=("t0",))])
    second, first = CableTicket.objects.all()
    text = text_of(browser.get(second.get_absolute_url()))
    assert "In rack R1, unplug sw4 Ethernet2 and plug it into a free port of sw1." in text
    assert text.index("Move a cable") < text.index("sw3 hears sw4.")
    assert f"First do ticket {first.pk}" in text
    assert "Disconnect sw3 Ethernet1 Rack R1, U3 sw4 Ethernet2 Rack R1, U4" in text
    assert "sw1 any free port" in text


def test_the_forms_make_a_blueprint_and_a_fabric(dc, browser):
    wrong = browser.post("/plugins/a3/blueprints/add/", {"name": "b", "document": "roles: {}"})
    assert "roles: is required" in wrong.context["form"].errors["document"][0]
    browser.post("/plugins/a3/blueprints/add/", {"name": "b", "document": "fattree:4\r\n"})
    fields = {
        "name": "f",
        "blueprint": Blueprint.objects.get(name="b").pk,
        "site": dc.fabric.site_id,
        "device_statuses": ["active", "staged"],
    }
    text = text_of(browser.post("/plugins/a3/fabrics/add/", fields, follow=True))
    assert "Devices 5" in text
    assert Fabric.objects.get(name="f").blueprint.size == "36 devices, 48 cables"


def test_a_fabric_can_move_to_another_site_with_its_locations(dc, browser):
    here = Location.objects.create(site=dc.fabric.site, name="here", slug="here")
    dc.fabric.locations.add(here)
    site = Site.objects.create(name="far", slug="far")
    there = Location.objects.create(site=site, name="there", slug="there")
    fields = {"name": "f", "blueprint": dc.fabric.blueprint_id, "device_statuses": ["active"]}
    url = f"{dc.fabric.get_absolute_url()}edit/"
    wrong = browser.post(url, {**fields, "site": site.pk, "locations": [here.pk]})
    assert list(wrong.context["form"].errors) == ["locations"]
    browser.post(url, {**fields, "site": site.pk, "locations": [there.pk]})
    assert list(dc.fabric.locations.all()) == [there]


def test_a_fabric_is_deleted_with_its_records_but_devices_keep_their_ids(dc, browser):
    dc.run(tickets=[move()])
    url = f"{dc.fabric.get_absolute_url()}delete/"
    assert browser.post(url, {"confirm": True}).status_code == 302
    assert not any(model.objects.exists() for model in (Fabric, Run, Position, CableTicket))
    assert len(dc.ids()) == 4
