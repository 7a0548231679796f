import re
from datetime import timedelta
from uuid import uuid4

import django_rq
import pytest
from core.models import ObjectChange, ObjectType
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from extras.models import EventRule, Webhook

from a3_nornir.model import PlacedDevice, Status
from a3_nornir.report.serialize import report_from_data
from netbox_a3.apply import apply_report
from netbox_a3.errors import ConflictError
from netbox_a3.models import CableTicket, Position, Run
from tests.plugin.datacentre import API, LEAST_PERMISSIONS, SEATS, limited_client, move, placed


def assert_nothing_written(dc):
    assert dc.ids() == {}
    assert not any(model.objects.exists() for model in (Run, Position, CableTicket, ObjectChange))


def test_a_first_run_writes_and_logs_tickets_positions_and_ids(dc):
    changes = dc.run(client=limited_client(), tickets=[move()])
    assert changes == {"tickets_created": 1, "positions_written": 4, "ids_written": 4}
    assert dc.ids() == SEATS
    logged = ObjectChange.objects.values_list("changed_object_type__model", flat=True)
    assert set(logged) == {"run", "cableticket", "position", "device"}
    change = ObjectChange.objects.get(object_repr="sw1")
    assert change.diff()["post"] == {"custom_fields": {"a3_logical_id": "spine-0"}}


def test_a_repeat_run_writes_only_its_run(dc):
    report = {"tickets": [move()], "devices": placed(flagged=["sw4"])}
    dc.run(**report)
    with CaptureQueriesContext(connection) as queries:
        assert dc.run(**report) == {}
    writes = [re.match(r'(?:INSERT INTO|UPDATE|DELETE FROM) "(\w+)"', q["sql"]) for q in queries]
    tables = [write[1] for write in writes if write and write[1] != "extras_cachedvalue"]
    assert sorted(tables) == ["core_objectchange", "netbox_a3_run", "netbox_a3_storedreport"]


def test_the_report_is_stored_but_not_listed_or_logged(dc):
    run = dc.post(notes=["a rare note"]).json()
    stored = dc.client.get(f"{API}/runs/{run['id']}/report/").json()
    assert report_from_data(stored) == dc.report(notes=["a rare note"])
    assert b"a rare note" not in dc.client.get(f"{API}/runs/").content
    assert "a rare note" not in str(list(ObjectChange.objects.values("postchange_data")))


def test_a_key_is_applied_once_even_after_a_newer_run(dc):
    key, as_of = uuid4(), timezone.now()
    first = dc.post(key=key, as_of=as_of, tickets=[move()])
    dc.run(resolved=["t1"])
    again = dc.post(key=key, as_of=as_of, tickets=[move()])
    assert (first.status_code, again.status_code) == (201, 200)
    assert again.json() == first.json()
    assert CableTicket.objects.get().status == "resolved"


def test_an_older_report_never_overrides_a_newer(dc):
    earlier = timezone.now()
    dc.run()
    response = dc.post(as_of=earlier, tickets=[move()])
    assert (response.status_code, Run.objects.count()) == (409, 1)
    assert "newer report" in response.json()["detail"]


def test_an_incomplete_run_changes_nothing_and_blocks_nothing(dc):
    earlier = timezone.now()
    assert dc.run(status=Status.INCOMPLETE, tickets=[move()]) == {}
    assert (dc.ids(), CableTicket.objects.count(), Run.objects.count()) == ({}, 0, 1)
    assert dc.run(as_of=earlier)["ids_written"] == 4


@pytest.mark.parametrize(
    ("fields", "status", "words"),
    [
        ({"blueprint_digest": "other"}, 409, "present blueprint"),
        ({"as_of": timezone.now() + timedelta(days=1)}, 400, "future"),
        ({"devices": placed(stranger="leaf-2")}, 409, "stranger"),
        ({"tickets": [move(devices=("stranger",))]}, 409, "stranger"),
        ({"released": ["stranger"]}, 409, "stranger"),
        ({"devices": placed(sw5="leaf-3")}, 400, "not in the blueprint"),
        ({"devices": placed(sw5="core-0")}, 400, "not in the blueprint"),
        ({"devices": placed(sw5="leaf-1")}, 400, "logical ID leaf-1 more than once"),
        ({"devices": [*placed(), PlacedDevice("sw5", "leaf", {}, 1, "x")]}, 400, "position leaf"),
        ({"devices": [PlacedDevice("sw5", "leaf", {}, 1, None)]}, 400, "no logical ID"),
        ({"tickets": [move()], "resolved": ["t1"]}, 400, "ticket t1 more than once"),
        ({"tickets": [move(), move("k" * 300)]}, 400, "invalid cable ticket"),
    ],
)
def test_an_unfit_report_is_refused_whole(dc, fields, status, words):
    response = dc.post(**fields)
    assert response.status_code == status
    assert words in response.json()["detail"]
    assert_nothing_written(dc)


def test_a_malformed_request_gets_one_sentence(dc):
    good = {"fabric": dc.fabric.pk, "key": uuid4(), "as_of": timezone.now(), "report": {}}
    for body, words in [
        ([], "A run takes"),
        (good | {"key": "x"}, "key: Must be a valid UUID"),
        (good | {"fabric": 10**30}, "does not exist"),
        (good, "devices: is required"),
        (good | {"report": {"schema": 2, "devices": []}}, "schema 1 only"),
    ]:
        response = dc.client.post(f"{API}/runs/", body, format="json")
        assert response.status_code == 400
        assert words in response.json()["detail"]


def test_each_write_needs_its_permission(dc):
    for model, action, constraint in [
        ("netbox_a3.run", "add", {"fabric__name": "other"}),
        ("netbox_a3.position", "add", {"role": "leaf"}),
        ("netbox_a3.cableticket", "add", {"kind": "swap"}),
        ("dcim.device", "change", {"name": "sw1"}),
    ]:
        limited = limited_client(constraints={(model, action): constraint})
        without = limited_client(LEAST_PERMISSIONS | {model: ["view"]})
        for client in (limited, without):
            assert dc.post(client, tickets=[move()]).status_code == 403, model
    assert_nothing_written(dc)


def test_a_job_logs_changes_and_fires_events_only_for_what_it_applies(dc):
    hook = Webhook.objects.create(name="chat", payload_url="http://127.0.0.1:0/never-sent")
    rule = EventRule.objects.create(name="all", event_types=["object_created"], action_object=hook)
    rule.object_types.set(ObjectType.objects.get_for_model(model) for model in (Run, CableTicket))
    queue = django_rq.get_queue("default")
    queue.empty()
    dc.post(blueprint_digest="other")
    arguments = {"key": uuid4(), "as_of": timezone.now(), "user": dc.user}
    with pytest.raises(ConflictError):
        apply_report(dc.fabric, dc.report(blueprint_digest="other"), **arguments)
    assert queue.count == 0

    apply_report(dc.fabric, dc.report(tickets=[move()]), **arguments)
    assert ObjectChange.objects.get(object_repr="sw1").user == dc.user
    run, ticket = (job.kwargs["data"] for job in queue.jobs)
    assert (run["changes"]["tickets_created"], ticket["key"]) == (1, "t1")
