"""A site's own custom fields and validators."""

import pytest
from core.models import ObjectType
from dcim.models import Cable, Device, Interface
from extras.models import CustomField
from ipam.models import IPAddress

from netbox_a3.models import CableTicket, Position, Run
from tests.plugin.datacentre import SEATS, move, sync, synced, text_of, with_pools


def required_field(*models, default=None):
    field = CustomField.objects.create(name="team", type="text", required=True, default=default)
    field.object_types.set(ObjectType.objects.get_for_model(model) for model in models)


def test_a_required_field_gets_its_default_on_all_that_we_add(db):
    dc = with_pools("leafspine:2x3")
    models = (IPAddress, Interface, Cable, CableTicket, Position, Run)
    required_field(*models, default="network")
    dc.cables.pop()
    dc.check()
    assert sync(dc, cables=True)["conflicts"] == []
    for model in models:
        assert model.objects.latest("pk").custom_field_data == {"team": "network"}


def test_a_required_field_with_no_default_blocks_only_what_netbox_would_refuse(db, client):
    dc = with_pools("leafspine:2x3")
    required_field(Device, CableTicket, Position, Run, IPAddress)
    dc.cables.pop()
    dc.check()
    result = sync(dc)
    assert {change["action"] for change in result["changes"]} == {"set ASN"}
    assert all("'team'" in each["reason"] for each in result["conflicts"]) and result["conflicts"]
    assert (synced(), len(dc.ids())) == ({}, len(result["changes"]))

    client.force_login(dc.user)
    url = f"{dc.fabric.tickets.get().get_absolute_url()}done/"
    assert "Marked done" in text_of(client.post(url, follow=True))


def test_a_flaw_elsewhere_in_a_record_does_not_stop_its_id(dc):
    dc.edit("sw1", face=None)
    assert dc.post().json()["conflicts"] == []
    assert dc.ids() == SEATS


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ({"validation_regex": "^leaf"}, "a3_logical_id: Value must match"),
        ({"unique": True}, "unique"),
    ],
)
def test_the_rules_of_the_field_that_we_write_hold(dc, rules, words):
    CustomField.objects.filter(name="a3_logical_id").update(**rules)
    dc.edit("sw5", custom_field_data={"a3_logical_id": "spine-0"})
    conflict = dc.post().json()["conflicts"][0]
    assert (conflict["device"], words in conflict["reason"]) == ("sw1", True)
    assert "sw1" not in dc.ids() and dc.ids()["sw3"] == "leaf-0"


def test_the_sites_custom_validators_have_their_say(dc, browser, settings):
    settings.CUSTOM_VALIDATORS = {"dcim.device": [{"name": {"neq": "sw1"}}]}
    [conflict] = dc.post().json()["conflicts"]
    assert (conflict["device"], "Custom validation failed" in conflict["reason"]) == ("sw1", True)
    page = text_of(browser.get(dc.fabric.get_absolute_url()))
    assert "could not write the logical ID of 1 device" in page

    settings.CUSTOM_VALIDATORS = {"netbox_a3.cableticket": [{"summary": {"min_length": 500}}]}
    assert "invalid cable ticket" in dc.post(tickets=[move()]).json()["detail"]
