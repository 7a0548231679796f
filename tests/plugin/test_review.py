"""Reviewing tickets: buttons, the work order, the device panel, search and event rules."""

import csv
import io

import django_rq
from core.models import ObjectChange, ObjectType
from drf_spectacular.generators import SchemaGenerator
from extras.models import EventRule, Webhook
from netbox.search.backends import search_backend

from netbox_a3.models import CableTicket, Position, Run
from tests.plugin.datacentre import API, Built, Datacentre, client_for, limited_user, move, text_of

HOSTILE = ["<script>alert(1)</script>", "=1+1", "[red]x", "a\x1b[2Jb"]


def test_the_buttons(dc, browser):
    dc.run(tickets=[move()])
    ticket = CableTicket.objects.get()

    def press(button, **fields):
        text = text_of(browser.post(f"{ticket.get_absolute_url()}{button}/", fields, follow=True))
        ticket.refresh_from_db()
        return text

    press("start")
    assert (ticket.status, ticket.assignee) == ("in-progress", dc.user)
    assert "required" in press("dismiss", reason=" ")
    assert "Dismissed: Spare &lt;b&gt;" in press("dismiss", reason="Spare <b>")
    press("reopen")
    assert (ticket.status, ticket.dismissal_reason) == ("open", "")
    press("done")
    assert ObjectChange.objects.latest("pk").postchange_data["status"] == "done"
    dc.run(resolved=["t1"])
    assert "This ticket is resolved" in press("reopen")
    assert browser.get(f"{ticket.get_absolute_url()}done/").status_code == 405


def test_another_sites_tickets_are_out_of_reach(dc, client):
    other = Datacentre("dc2")
    dc.run(tickets=[move(summary="Ours")])
    other.run(tickets=[move(summary="Theirs")])
    ours, theirs = dc.fabric.tickets.get(), other.fabric.tickets.get()
    at_site = {"fabric__site__name": "dc1"}
    user = limited_user(
        {
            "netbox_a3.cableticket": ["view", "change"],
            "netbox_a3.fabric": ["view"],
            "dcim.device": ["view"],
        },
        {
            ("netbox_a3.cableticket", "view"): at_site,
            ("netbox_a3.cableticket", "change"): at_site | {"status__in": ["open", "done"]},
        },
    )
    client.force_login(user)
    api, page = client_for(user), other.fabric.get_absolute_url()
    search_backend.cache(CableTicket.objects.all())
    for url in (
        "/plugins/a3/tickets/",
        "/plugins/a3/tickets/?export",
        page,
        f"{page}work-order/",
        f"{page}work-order/?export",
        other.device("sw3").get_absolute_url(),
        "/search/?q=heirs",
    ):
        response = client.get(url)
        assert response.status_code == 200, url
        assert (
            b"Theirs" not in response.content
            and theirs.get_absolute_url().encode() not in response.content
        )
    for action in ("start/", "done/", "dismiss/", "edit/"):
        assert client.post(theirs.get_absolute_url() + action, {"reason": "x"}).status_code == 404
    assert api.patch(f"{API}/tickets/{theirs.pk}/", {"status": "done"}).status_code == 404
    query = {"query": "{a3_fabric_list {tickets {summary}}}"}
    found = api.post("/graphql/", query, format="json").json()["data"]["a3_fabric_list"]
    assert found == [{"tickets": [{"summary": "Ours"}]}, {"tickets": []}]
    assert dc.post(api).status_code == 403

    client.post(f"{ours.get_absolute_url()}dismiss/", {"reason": "Not allowed to"})
    assert set(CableTicket.objects.values_list("status", flat=True)) == {"open"}


def test_the_work_order_and_the_device_panel(db, client):
    dc = Built("fattree:6")
    dc.cross(0, 40)
    dc.cables.pop()
    report = dc.check()
    client.force_login(dc.user)
    page = f"{dc.fabric.get_absolute_url()}work-order/"
    rows = list(csv.DictReader(io.StringIO(client.get(f"{page}?export").content.decode())))
    assert sorted(row["action"] for row in rows) == ["connect"] * 3 + ["disconnect"] * 2
    assert [row["rack"] for row in rows] == sorted(row["rack"] for row in rows)
    text = text_of(client.get(page))
    for row in rows:
        device = dc.device(row["a_device"])
        assert (row["a_rack"], row["a_unit"]) == (device.rack.name, f"{device.position:.0f}")
        assert f"{device} in rack {device.rack} at U{row['a_unit']}" in text
        assert f"{device} {row['a_port']}" in text and row["instructions"][:40] in text

    ticket = report.tickets[0]
    device = dc.device(ticket.devices[0])
    text = text_of(client.get(device.get_absolute_url()))
    assert ticket.summary in text and f"Position {device.a3_position}" in text
    picture = client.get(dc.fabric.get_absolute_url()).content.decode()
    link = dc.fabric.tickets.get(key=ticket.id).get_absolute_url()
    assert picture.count(f'<a class="connect" href="{link}">') == 2


def test_names_stay_text(db, client):
    dc = Built(
        "leafspine:2x3", renamed=dict(zip(["sw01", "sw02", "sw03", "sw04"], HOSTILE, strict=True))
    )
    dc.check()
    dc.cross(0, 4)
    dc.cables[2:4] = []
    dc.cables.pop(1)
    dc.check()
    client.force_login(dc.user)
    page = dc.fabric.get_absolute_url()
    objects = [*CableTicket.objects.all(), *Position.objects.all(), *Run.objects.all()]
    pages = [page, f"{page}work-order/", *(each.get_absolute_url() for each in objects)]
    shown = b"".join(client.get(url).content for url in [*pages, "/plugins/a3/tickets/"])
    assert b"&lt;script&gt;alert" in shown and b"<script>alert" not in shown
    for url in (f"{page}work-order/", "/plugins/a3/tickets/", "/plugins/a3/positions/"):
        exported = client.get(f"{url}?export").content.decode()
        cells = [cell for row in csv.reader(io.StringIO(exported)) for cell in row]
        assert "=1+1" in exported and "\x1b" not in exported, url
        assert not any(cell.startswith("=") for cell in cells), url


def test_global_search(dc):
    dc.run(tickets=[move(summary="Move the dc1 cable")])
    for model in (CableTicket, Position, Run):
        search_backend.cache(model.objects.all())
    search_backend.cache([dc.fabric])
    search_backend.cache([dc.fabric.blueprint])
    found = {
        type(result.object).__name__
        for words in ("dc1", "leaf-0", str(Run.objects.get().key))
        for result in search_backend.search(words)
    }
    assert found >= {"Blueprint", "Fabric", "Position", "Run", "CableTicket"}


def test_event_rules_fire_for_tickets_and_runs(dc, django_capture_on_commit_callbacks):
    hook = Webhook.objects.create(name="chat", payload_url="http://127.0.0.1:9/")
    rule = EventRule.objects.create(
        name="chat", event_types=["object_created", "object_updated"], action_object=hook
    )
    rule.object_types.set(map(ObjectType.objects.get_for_model, (CableTicket, Run)))
    queue = django_rq.get_queue("default")

    def events(**report):
        queue.empty()
        with django_capture_on_commit_callbacks(execute=True):
            dc.run(**report)
        sent = [job.kwargs for job in queue.jobs if "event_type" in job.kwargs]
        return {each["object_type"].model: each["data"] for each in sent}

    opened = events(tickets=[move()])
    assert opened["run"]["changes"]["tickets_created"] == 1
    assert [device["name"] for device in opened["cableticket"]["devices"]] == ["sw1", "sw3", "sw4"]
    assert events(tickets=[move()]).keys() == {"run"}
    assert events(resolved=["t1"])["cableticket"]["status"]["value"] == "resolved"


def test_the_openapi_schema(db):
    from django.urls import include, path

    patterns = [path("api/plugins/a3/", include("netbox_a3.api.urls"))]
    schema = SchemaGenerator(patterns=patterns).get_schema(public=True)
    for route in ("blueprints/", "fabrics/{id}/state/", "positions/", "runs/", "tickets/{id}/"):
        assert f"{API}/{route}" in schema["paths"]
    assert "dismissal_reason" in schema["components"]["schemas"]["CableTicket"]["properties"]
