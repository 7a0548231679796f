"""A fabric whose design is a cable file, or NetBox's own cables."""

import pytest
from dcim.models import Cable, Device, FrontPort, PortMapping, RearPort
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from a3_nornir.blueprint import Blueprint as Document
from a3_nornir.model import End
from netbox_a3.models import Blueprint, Position
from tests.plugin.datacentre import limited_user, sync, synced, text_of, with_pools
from tests.support.mistakes import exchange, kinds

EMPTY_RULE = "roles: {a: {}, b: {}}\nrules: [{between: [a, b]}, {between: [a, a]}]"


def connect(one, other, status="planned"):
    cable = Cable(a_terminations=[one], b_terminations=[other], status=status)
    cable.save()
    return cable


def use(dc, document):
    Blueprint.objects.update(document=document)
    dc.fabric.refresh_from_db()


@pytest.fixture(params=["file", "netbox"])
def planned(db, request):
    dc = with_pools("leafspine:2x3")

    def plan(rows):
        use(dc, Document(plan=rows if request.param == "file" else "netbox").to_yaml())
        Cable.objects.all().delete()
        for a, a_port, b, b_port in rows if request.param == "netbox" else ():
            connect(dc.port(a, a_port), dc.port(b, b_port))

    dc.plan = plan
    plan(dc.cables)
    return dc


def test_crossed_uplinks_are_a_ticket_that_resolves_and_every_page_opens(planned, client):
    dc, sound = planned, list(planned.cables)
    dc.cables = exchange(sound, sound[0][2:], sound[3][2:])
    report = dc.check()
    assert (kinds(report), report.mismatches) == (["swap"], [])
    assert dc.ids() == {record.name: record.name for record in dc.records}
    client.force_login(dc.user)
    page = dc.fabric.get_absolute_url()
    assert "tier 2" in text_of(client.get(page))
    assert " ".join(sound[0][:2]) in text_of(client.get(f"{page}plan/"))
    assert "its planned name" in text_of(client.get(dc.fabric.blueprint.get_absolute_url()))
    dc.cables = sound
    dc.check()
    assert [ticket.status for ticket in dc.fabric.tickets.all()] == ["resolved"]


def test_no_id_or_address_moves_when_the_plan_grows(planned):
    dc, whole = planned, list(planned.cables)
    first = min(row[2] for row in whole)
    dc.cables = [row for row in whole if first not in row]
    dc.plan(dc.cables)
    dc.check()
    assert sync(dc)["conflicts"] == []
    before = synced()
    dc.cables = whole
    dc.plan(whole)
    assert dc.check().tickets == [] and sync(dc)["conflicts"] == []
    assert before.items() < synced().items() and len(synced()) == 5 + 2 * 6


def test_two_held_switches_in_each_others_places_keep_their_ids(planned):
    dc = planned
    dc.check()
    before, (one, other) = dc.ids(), (dc.cables[0][2], dc.cables[1][2])
    names, ports = {one: other, other: one}, {row[2:] for row in dc.cables}
    dc.cables = [(a, p, names.get(b, b), q) for a, p, b, q in dc.cables]
    assert len(ports) == 6 and kinds(dc.check()) == ["exchange-devices"]
    assert dc.ids() == before


def test_netboxs_plan_runs_through_panels_and_leaves_open_what_netbox_does(dc):
    use(dc, "plan: netbox")
    like = dc.device("sw1")
    panel = Device.objects.create(
        name="panel", site=like.site, role=like.role, device_type=like.device_type
    )
    fronts = []
    for number in "12":
        rear = RearPort.objects.create(device=panel, name=f"rear{number}", type="lc")
        fronts += [FrontPort.objects.create(device=panel, name=f"front{number}", type="lc")]
        PortMapping.objects.create(device=panel, front_port=fronts[-1], rear_port=rear)
    connect(dc.port("sw1", "Ethernet1"), fronts[0], "connected")
    connect(RearPort.objects.get(name="rear1"), dc.port("sw3", "Ethernet1"))
    connect(dc.port("sw1", "Ethernet2"), fronts[1])
    connect(dc.port("sw2", "Ethernet1"), dc.port("sw4", "Ethernet1"), "decommissioning")
    state = dc.state()
    assert state.plan == [("sw1", "Ethernet1", "sw3", "Ethernet1")]
    assert state.unknown == [
        End("sw1", "Ethernet2"),
        End("sw2", "Ethernet1"),
        End("sw4", "Ethernet1"),
    ]
    Position(fabric=dc.fabric, logical_id="sw3").full_clean()


def test_pages_open_with_no_cable_and_hide_the_cables_of_hidden_devices(dc, browser):
    use(dc, "plan: netbox")
    page = dc.fabric.get_absolute_url()
    assert "0 cables" in text_of(browser.get(f"{page}plan/")) and text_of(browser.get(page))
    connect(dc.port("sw1", "Ethernet1"), dc.port("sw3", "Ethernet1"))
    assert "sw3 Ethernet1" in text_of(browser.get(f"{page}plan/"))
    browser.force_login(limited_user({"netbox_a3.fabric": ["view"]}))
    assert "sw3" not in text_of(browser.get(f"{page}plan/")) + text_of(browser.get(page))


def test_a_cable_file_becomes_the_plan_and_a_newer_one_keeps_its_settings(dc, browser):
    def post(url, content, document=""):
        upload = SimpleUploadedFile("hall.csv", content.encode("utf-16"))
        return browser.post(url, {"name": "b", "document": document, "cable_file": upload})

    header = "a_device,a_port,b_device,b_port\r\n"
    wrong = post("/plugins/a3/blueprints/add/", header)
    assert "hall.csv: it lists no cables" in wrong.context["form"].errors["cable_file"][0]
    post("/plugins/a3/blueprints/add/", header + "leaf 1,01,spine1,1:2\r\n")
    stored = Blueprint.objects.get(name="b")
    assert stored.parse().plan == (("leaf 1", "01", "spine1", "1:2"),)
    post(
        f"{stored.get_absolute_url()}edit/",
        header + "a,1,b,1",
        stored.document + "description: Hall",
    )
    stored.refresh_from_db()
    assert (stored.parse().plan, stored.parse().description) == ((("a", "1", "b", "1"),), "Hall")


def test_a_stored_rule_that_joins_nothing_still_runs_but_cannot_be_saved_anew(dc, browser):
    use(dc, EMPTY_RULE)
    assert len(dc.state().parse_blueprint().rules) == 2
    assert "a and a" in text_of(browser.get(dc.fabric.blueprint.get_absolute_url()))
    dc.fabric.blueprint.full_clean()
    with pytest.raises(ValidationError, match="joins no two positions"):
        Blueprint(name="new", document=EMPTY_RULE).full_clean()
