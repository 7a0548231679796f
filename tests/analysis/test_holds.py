"""A published logical ID never changes unless a person asks."""

import pytest

from a3_nornir.errors import BlueprintError, InputError
from a3_nornir.model import DeviceRecord
from tests.support.checking import assert_fixes, logical_ids
from tests.support.orderly import Orderly

SQUARE = """
roles: {spine: {count: 2}, leaf: {count: 2}}
rules: [{between: [spine, leaf]}]
"""


def exchanged_uplinks():
    fabric = Orderly("fattree:4")
    before = fabric.report()
    for plane in range(2):
        fabric.rotate((f"agg-0-{plane}", "edge-0-0"), (f"agg-1-{plane}", "edge-1-0"))
    return fabric, before


def test_recabling_gives_tickets_and_never_a_new_id():
    fabric, before = exchanged_uplinks()
    assert fabric.report().tickets == []
    report = fabric.report(before)
    assert [ticket.kind for ticket in report.tickets] == ["swap", "swap"]
    assert logical_ids(report) == logical_ids(before)
    assert_fixes(fabric.blueprint, fabric.rows, report)


def test_released_devices_take_the_ids_that_their_cables_give():
    fabric, before = exchanged_uplinks()
    report = fabric.report(before, release=["edge-[01]-0"])
    assert (report.tickets, report.released) == ([], ["edge-0-0", "edge-1-0"])
    assert logical_ids(report)["edge-0-0"] == "edge-1-0"
    with pytest.raises(InputError, match="cannot release nobody"):
        fabric.report(before, release=["nobody"])


def test_a_dead_switch_finds_its_id_waiting_though_the_fabric_grew():
    design = SQUARE.replace("leaf: {count: 2}", "leaf: {count: 6, optional: true}")
    fabric = Orderly(design)
    fabric.remove("leaf-4", "leaf-5")
    before = fabric.report()
    fabric = Orderly(design)
    fabric.remove("leaf-0", "leaf-5")
    fabric.rename("leaf-4", "a-new-leaf")
    without = fabric.report(before)
    assert [ticket.devices for ticket in without.tickets] == [("leaf-0",)]
    assert logical_ids(without)["a-new-leaf"] == "leaf-4"
    fabric.rows += [(f"spine-{n}", "e1", "leaf-0", f"e{n + 1}") for n in range(2)]
    back = fabric.report(without)
    assert (back.status, logical_ids(back)["leaf-0"]) == ("matches", "leaf-0")


def test_a_replacement_takes_over_the_position():
    fabric = Orderly("fattree:4")
    before = fabric.report()
    fabric.rename("agg-1-1", "spare")
    report = fabric.report(before)
    assert (report.status, report.released) == ("matches", ["agg-1-1"])
    assert logical_ids(report)["spare"] == "agg-1-1"


def test_a_larger_blueprint_renumbers_nothing():
    design = """
    dimensions: {pod: 3}
    roles: {spine: {count: 2}, leaf: {per: [pod], count: 1}}
    rules: [{between: [spine, leaf]}]
    """
    before = Orderly(design).report()
    larger = Orderly(design.replace("count: 1", "count: 2").replace("pod: 3", "pod: 4"))
    for pod in range(3):
        larger.rename(f"leaf-{pod}-0", f"leaf-{pod}")
    report = larger.report(before)
    assert report.tickets == []
    assert logical_ids(before).items() <= logical_ids(report).items()


def test_a_blueprint_that_drops_a_held_position_is_refused():
    before = Orderly("leafspine:2x4").report()
    fabric = Orderly("leafspine:2x3")
    fabric.rename("leaf-0", "leaf-3")
    with pytest.raises(BlueprintError, match=r"no longer has the position of leaf-3.*--release"):
        fabric.report(before)


def test_a_provisional_id_is_not_held():
    fabric = Orderly(SQUARE)
    before = fabric.report()
    assert all(device.flags == ("role-undetermined",) for device in before.devices)
    for spine in ("spine", "leaf"):
        settled = Orderly(SQUARE.replace("spine: {", f"spine: {{match: '{spine}*', "))
        report = settled.report(before)
        assert logical_ids(report)[f"{spine}-0"] == "spine-0"
        assert not any(device.flags for device in report.devices)


def test_a_netbox_role_or_a_pin_settles_the_roles():
    by_role = Orderly(SQUARE.replace("spine: {", "spine: {device_role: Super Spine, "))
    records = {
        name: DeviceRecord(name, device_role="super-spine" if "leaf" in name else "tor")
        for name in by_role.devices
    }
    assert logical_ids(by_role.report(records=records))["leaf-1"] == "spine-1"
    pinned = Orderly(SQUARE + "pins: {leaf-0: spine-1}")
    assert logical_ids(pinned.report()) == {
        "leaf-0": "spine-1", "leaf-1": "spine-0", "spine-0": "leaf-0", "spine-1": "leaf-1",
    }  # fmt: skip


def test_nobody_is_told_to_unplug_a_device_that_no_role_admits():
    fabric = Orderly(
        SQUARE.replace("spine: {", "spine: {match: s*, ").replace("f: {", "f: {match: l*, ")
    )
    fabric.rows.append(("firewall", "e1", "leaf-0", "e9"))
    report = fabric.report()
    assert report.status == "matches"
    assert any("firewall" in note for note in report.notes)
