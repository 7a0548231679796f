"""Planned racks, the builders' plan, and renumbering that would save work."""

import random
from dataclasses import replace

import pytest

from a3_nornir.analysis import analyse
from a3_nornir.model import DeviceRecord, Location
from a3_nornir.report import History
from tests.support.checking import logical_ids
from tests.support.commands import a3, a3_error, a3_json
from tests.support.fabrics import SAMPLES, plant
from tests.support.orderly import Orderly


@pytest.mark.parametrize(
    "design", ["fattree:6", *sorted(SAMPLES.glob("*.yaml"))], ids=lambda d: getattr(d, "stem", d)
)
def test_devices_take_the_positions_planned_for_their_racks(design):
    planted = plant(design, swaps=1)
    layout = planted.layout
    records = {name: DeviceRecord(name, rack=f"R{at}") for name, at in planted.positions.items()}
    locations = [Location(layout.position(at), f"R{at}") for at in range(layout.size)]
    report = analyse(
        layout.blueprint, planted.graph(), History(locations=locations), records=records
    )
    assert logical_ids(report) == dict(zip(planted.positions, planted.logical_ids(), strict=True))
    assert report.mismatches == []


def test_cables_and_holds_come_before_racks_and_a_mismatch_is_reported():
    fabric = Orderly("fattree:6")
    first = fabric.report()
    locations = [Location(device.place, device.name, "DCS-7050") for device in first.devices]
    records = {name: DeviceRecord(name, rack=name) for name in fabric.devices}
    records["edge-0-0"] = DeviceRecord("edge-0-0", rack="edge-5-2", device_type="N9K")
    for history in (History(), History.from_report(first)):
        report = fabric.report(replace(history, locations=locations), records=records)
        assert (logical_ids(report), report.tickets) == (logical_ids(first), [])
        assert [(each.kind, each.device) for each in report.mismatches] == [
            ("rack", "edge-0-0"),
            ("device-type", "edge-0-0"),
        ]


@pytest.mark.parametrize("servers", [False, True])
@pytest.mark.parametrize("k", [4, 8])
def test_the_report_says_which_release_would_save_work(k, servers):
    fabric = Orderly(f"fattree:{k}", servers)
    first = fabric.report()
    for plane in range(k // 2):
        fabric.rotate((f"agg-0-{plane}", "edge-0-0"), (f"agg-1-{plane}", "edge-1-0"))
    report = fabric.report(first)
    assert (logical_ids(report), report.pulled, report.saving.cables) == (logical_ids(first), k, k)
    assert [name for name in report.saving.devices if "server" not in name] == [
        "edge-0-0",
        "edge-1-0",
    ]
    assert fabric.report(report, release=report.saving.devices).tickets == []


def test_one_swap_offers_no_saving():
    fabric = Orderly("fattree:6")
    first = fabric.report()
    fabric.rotate(("agg-0-0", "edge-0-0"), ("agg-1-1", "edge-1-0"))
    assert fabric.report(first).saving is None


def test_the_plan_is_bundled_by_rack_pair_and_checks_clean(tmp_path):
    ids = ["spine-0", "spine-1", *(f"leaf-{n}" for n in range(3))]
    rows = [
        f"{name};{'R10' if 'spine' in name else 'R2'};X" for name in random.Random(0).sample(ids, 5)
    ]
    path = tmp_path / "racks.csv"
    path.write_text("\r\n".join(["Logical ID;Rack;Device type", *rows, ";;"]), "utf-8-sig")
    plan = ("plan", "--blueprint", "leafspine:2x3x2", "--locations", path)
    [bundle] = a3_json(*plan)["bundles"]
    assert (bundle["a_rack"], bundle["b_rack"], len(bundle["cables"])) == ("R2", "R10", 12)
    assert "R2 to R10: 12 cables" in a3(*plan).stdout
    (tmp_path / "plan.csv").write_text(a3(*plan, "--format", "csv").stdout)
    a3("check", *plan[1:], "--links", tmp_path / "plan.csv")
    path.write_text("logical_id,rack\nleaf-9,R1")
    assert "racks.csv, row 2: no position is 'leaf-9'" in a3_error(*plan)
