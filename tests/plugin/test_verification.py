import pytest

from a3_nornir.model.tickets import Harm
from netbox_a3.models import CableTicket
from tests.plugin.datacentre import API, LEAST_PERMISSIONS, limited_client, move


def verify(client, ticket, result, as_of=None):
    route = f"{API}/tickets/{ticket.pk}"
    as_of = as_of or client.get(f"{route}/state/").json()["as_of"]
    body = {"as_of": as_of, "result": result, "message": "As seen."}
    return client.post(f"{route}/verification/", body, format="json")


@pytest.mark.parametrize(
    ("result", "status"), [("resolved", "resolved"), ("wrong", "open"), ("undecided", "done")]
)
def test_it_changes_only_its_own_ticket(dc, result, status):
    dc.run(tickets=[move("t1"), move("t2")])
    dc.edit_ticket("t1", status="done")
    ticket = CableTicket.objects.get(key="t1")
    state = dc.client.get(f"{API}/tickets/{ticket.pk}/state/").json()
    assert [device["name"] for device in state["devices"]] == ["sw1", "sw3", "sw4"]
    assert verify(dc.client, ticket, result).json() == {"status": status}
    assert dict(CableTicket.objects.values_list("key", "status")) == {"t1": status, "t2": "open"}


def test_it_yields_to_a_newer_run_and_needs_a_runs_rights(dc):
    dc.run(tickets=[move()])
    ticket = CableTicket.objects.get()
    as_of = dc.client.get(f"{API}/tickets/{ticket.pk}/state/").json()["as_of"]
    dc.run(tickets=[move(summary="Move another cable")])
    assert verify(dc.client, ticket, "resolved", as_of).status_code == 409
    technician = limited_client(LEAST_PERMISSIONS | {"netbox_a3.run": []})
    assert verify(technician, ticket, "resolved").status_code == 403
    assert verify(limited_client(), ticket, "resolved").json() == {"status": "resolved"}


def test_tickets_filter_and_sort_by_harm(dc):
    dc.run(tickets=[move(harm, harm=harm) for harm in reversed(Harm)])

    def keys(query):
        return [each["key"] for each in dc.client.get(f"{API}/tickets/?{query}").json()["results"]]

    assert (keys("harm=major"), keys("ordering=harm")) == (["major"], list(Harm))


def test_a_fabrics_page_lists_the_most_harmful_ticket_first(dc, browser):
    dc.run(tickets=[move(harm, harm=harm) for harm in Harm])
    page = browser.get("/plugins/a3/tickets/?embedded=True", headers={"HX-Request": "true"})
    assert [row.record.harm for row in page.context["table"].rows] == list(Harm)
