from dataclasses import replace

import pytest
from django.utils import timezone
from extras.models import Tag

from a3_nornir.model import Code, End, Suspect
from netbox_a3.models import CableTicket, Run
from tests.plugin.datacentre import API, move


def statuses():
    return list(CableTicket.objects.order_by("pk").values_list("key", "status"))


def test_what_people_add_survives_a_half_done_ticket(dc):
    ticket = move()
    dc.run(tickets=[ticket])
    tag = Tag.objects.create(name="night", slug="night")
    edit = {"assignee": dc.user.pk, "comments": "On my way", "tags": [tag.pk]}
    assert dc.edit_ticket(status="in-progress", **edit).status_code == 200
    half_done = replace(ticket, steps=ticket.steps[1:], completed=ticket.steps[:1])
    assert dc.run(tickets=[half_done]) == {"tickets_updated": 1}
    row = CableTicket.objects.get()
    assert row.to_ticket() == half_done
    assert (row.status, row.assignee, row.comments) == ("in-progress", dc.user, "On my way")
    assert list(row.tags.all()) == [tag]
    assert (row.last_run, row.first_run) == tuple(Run.objects.all())


def test_done_reopens_only_for_a_run_that_began_afterwards(dc):
    dc.run(tickets=[move()])
    before = timezone.now()
    dc.edit_ticket(status="done")
    assert dc.run(tickets=[move()], as_of=before) == {}
    assert dc.run(tickets=[move()]) == {"tickets_reopened": 1}
    assert statuses() == [("t1", "open")]


def test_a_fault_that_returns_gets_a_new_ticket(dc):
    dc.run(tickets=[move("t1"), move("t2")])
    changes = dc.run(resolved=["t1", "unknown"], superseded=["t2"])
    assert changes == {"tickets_resolved": 1, "tickets_superseded": 1}
    dc.run(tickets=[move("t1")])
    assert statuses() == [("t1", "resolved"), ("t2", "superseded"), ("t1", "open")]


def test_dismissed_pending_and_unmentioned_tickets_are_left_alone(dc):
    dc.run(tickets=[move("t1"), move("t2"), move("t3"), move("t4")])
    for key, status in ("t1", "dismissed"), ("t2", "dismissed"), ("t3", "done"):
        dc.edit_ticket(key, status=status)
    before = list(CableTicket.objects.values())
    report = {"tickets": [move("t1", summary="New")], "dismissed": [move("t2")]}
    assert dc.run(**report, pending=[move("t3")]) == {}
    assert list(CableTicket.objects.values()) == before


def test_people_neither_create_nor_close_nor_revive_tickets(dc):
    dc.run(tickets=[move()])
    assert dc.client.post(f"{API}/tickets/", {}, format="json").status_code == 405
    assert "Only a run" in dc.edit_ticket(status="resolved").json()["status"][0]
    assert dc.edit_ticket(summary="Mine").json()["summary"] == "Move a cable"
    dc.run(resolved=["t1"])
    assert dc.edit_ticket(status="open").status_code == 400
    assert dc.edit_ticket(comments="Thanks").status_code == 200


def test_tickets_outlive_runs_and_devices(dc):
    dc.run(tickets=[move()])
    Run.objects.all().delete()
    assert dc.client.delete(f"/api/dcim/devices/{dc.device('sw3').pk}/").status_code == 204
    assert dc.state().history.tickets == [move()]


def test_a_nul_from_a_neighbour_is_spelled_out(dc):
    ticket = move(summary="a\0b", why=("c\0d",))
    dc.run(tickets=[ticket], notes=["\0"])
    assert CableTicket.objects.get().summary == "a\\x00b"
    assert dc.run(tickets=[ticket]) == {}


def test_filters(dc):
    dc.run(tickets=[move("t1"), move("t2", steps=(), devices=("sw5",))])
    dc.edit_ticket("t2", status="done")
    for query, keys in {
        "status=open": ["t1"],
        "status=open&status=done": ["t2", "t1"],
        "kind=swap": [],
        "fabric=dc1&kind=move": ["t2", "t1"],
        "fabric=other": [],
        f"fabric_id={dc.fabric.pk}&device=sw4": ["t1"],
        "device=sw3&device=sw4": ["t1"],
        f"device_id={dc.device('sw5').pk}": ["t2"],
        "q=t2": ["t2"],
    }.items():
        found = dc.client.get(f"{API}/tickets/?{query}").json()["results"]
        assert [ticket["key"] for ticket in found] == keys, query


@pytest.mark.parametrize(("button", "status"), [("ticket", "open"), ("dismiss", "dismissed")])
def test_a_suspect_becomes_a_ticket_once(dc, browser, button, status):
    ends = [End("sw3", "Ethernet1")]
    why = Code.FEWER_CABLES(device="sw3", cables=1, fuller=3)
    dc.run(suspects=[suspect := Suspect.of(ends, why, "move it", move().steps)])
    page = dc.fabric.get_absolute_url()
    assert suspect.id in browser.get(page).content.decode()
    for _ in range(2):
        browser.post(f"{page}suspect/", {"id": suspect.id, button: ""})
    assert [ticket.status for ticket in dc.fabric.tickets.all()] == [status]
