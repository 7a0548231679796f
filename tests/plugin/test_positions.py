from dataclasses import replace

import pytest
from extras.models import CustomField

from a3_nornir.model import PlacedDevice
from netbox_a3.models import Fabric, Position
from tests.plugin.datacentre import API, BLUEPRINT, SEATS, placed


def seats():
    return dict(Position.objects.values_list("logical_id", "device__name"))


def test_a_flagged_device_is_provisional_and_free_to_move(dc):
    dc.run(devices=placed(flagged=["sw3", "sw4"]))
    assert dc.ids() == {"sw1": "spine-0", "sw2": "spine-1"}
    assert set(dc.state().history.holds) == {"sw1", "sw2"}
    dc.run(devices=placed(sw3="leaf-1", sw4="leaf-2"))
    assert dc.ids() == SEATS | {"sw3": "leaf-1", "sw4": "leaf-2"}
    assert seats()["leaf-0"] is None


def test_a_hold_survives_being_flagged_missing_or_unplaced(dc):
    dc.run()
    unplaced = PlacedDevice("sw3", None, None, None, None)
    devices = [*placed(flagged=["sw1"], sw2=None, sw3=None, sw4=None), unplaced]
    assert dc.run(devices=devices, vacated=placed()[1:2]) == {}
    assert (dc.ids(), set(dc.state().history.holds)) == (SEATS, set(SEATS))


@pytest.mark.parametrize(
    ("devices", "words"),
    [
        (placed(sw4="leaf-2"), "move sw4"),
        (placed(flagged=["sw4"], sw4="leaf-2"), "move sw4"),
        ([replace(placed()[0], logical_id="new")], "renumber sw1 from spine-0 to new"),
        (placed(sw4=None, sw5="leaf-1"), "give sw5 the position of sw4"),
        ([PlacedDevice("sw5", "leaf", {}, 2, "leaf-1")], "give sw5 the logical ID of sw4"),
    ],
)
def test_a_hold_is_never_broken_unasked(dc, devices, words):
    dc.run()
    response = dc.post(devices=devices)
    assert (response.status_code, dc.ids()) == (409, SEATS)
    assert words in response.json()["detail"]


def test_released_devices_can_trade_places_or_be_replaced(dc):
    dc.run()
    devices = placed(sw1="spine-1", sw2="spine-0", sw4=None, sw5="leaf-1")
    changes = dc.run(devices=devices, released=["sw1", "sw2", "sw4"])
    assert changes == {"positions_written": 3, "ids_written": 3, "ids_cleared": 1}
    assert dc.ids() == {"sw1": "spine-1", "sw2": "spine-0", "sw3": "leaf-0", "sw5": "leaf-1"}
    assert seats() == {logical_id: name for name, logical_id in dc.ids().items()}


def test_a_pinned_device_is_never_released(dc):
    dc.run()
    url = f"{API}/positions/{dc.device('sw4').a3_position.pk}/"
    assert dc.client.patch(url, {"pinned": True}, format="json").status_code == 200
    assert dc.run() == {}
    assert dc.state().history.holds["sw4"].pinned
    response = dc.post(devices=placed(sw4="leaf-2"), released=["sw4"])
    assert (response.status_code, dc.ids()) == (409, SEATS)


def test_a_persons_value_is_neither_overwritten_nor_cleared(dc):
    dc.edit("sw1", custom_field_data={"a3_logical_id": "mine"})
    dc.edit("sw2", custom_field_data={"a3_logical_id": "spine-1"})
    [conflict] = dc.post().json()["conflicts"]
    assert conflict["device"] == "sw1"
    dc.edit("sw3", custom_field_data={"a3_logical_id": "edited"})
    dc.run(devices=[], released=list(SEATS))
    assert dc.ids() == {"sw1": "mine", "sw2": "spine-1", "sw3": "edited"}


def test_the_custom_field_is_made_again_if_someone_deleted_it(dc):
    CustomField.objects.filter(name="a3_logical_id").delete()
    dc.run()
    assert dc.ids() == SEATS


def test_a_position_outlives_its_device(dc):
    dc.run()
    assert dc.client.delete(f"/api/dcim/devices/{dc.device('sw4').pk}/").status_code == 204
    assert seats()["leaf-1"] is None
    dc.run(devices=placed(sw4=None, sw5="leaf-1"))
    assert (seats()["leaf-1"], Position.objects.count()) == ("sw5", 4)


def test_a_device_that_leaves_the_fabric_keeps_its_hold_until_released(dc):
    dc.run()
    dc.edit("sw4", status="offline")
    assert "sw4" in dc.state().history.holds
    dc.run(devices=placed(sw4=None, sw5="leaf-1"), released=["sw4"])
    assert "sw4" not in dc.ids()


def test_holds_outlast_a_new_dimension(dc):
    dc.run()
    blueprint = dc.fabric.blueprint
    grown = BLUEPRINT.replace("count: 3", "count: 3, per: [pod]")
    blueprint.document = f"{grown}dimensions: {{pod: 2}}"
    blueprint.save()
    devices = [replace(d, position={"pod": 0}) if d.role == "leaf" else d for d in placed()]
    assert dc.run(devices=devices) == {"positions_written": 2}
    assert (dc.ids(), Position.objects.count()) == (SEATS, 4)


def test_a_device_has_a_position_in_one_fabric_only(dc):
    dc.run()
    dc.fabric = Fabric.objects.create(name="b", site=dc.fabric.site, blueprint=dc.fabric.blueprint)
    response = dc.post()
    assert response.status_code == 409
    assert "another fabric" in response.json()["detail"]
