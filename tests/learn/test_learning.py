"""A blueprint from the fabric alone."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from a3_nornir.analysis import analyse
from a3_nornir.analysis.learning import analyse_alone, learn
from a3_nornir.blueprint import parse_blueprint
from a3_nornir.model import DeviceRecord
from a3_nornir.topology import PhysicalGraph
from tests.support.exact import built
from tests.support.fabrics import SAMPLES, is_same_design, plant
from tests.support.mistakes import FABRICS, PUBLIC, Fabric, exchange, kinds, read_rows

MLAG = (SAMPLES / "mlag.yaml").read_text()


def alone(rows):
    return analyse_alone(PhysicalGraph.from_rows(rows))[1]


def test_the_blueprint_has_the_names_numbers_and_ports_that_the_fabric_has():
    rows = [
        (f"dc1-spine{s}", f"Ethernet{n}", f"dc1-leaf{n:02}", f"Ethernet{48 + s}")
        for s in range(1, 5)
        for n in range(1, 13)
    ]
    lesson = learn(PhysicalGraph.from_rows(rows))
    blueprint = parse_blueprint(lesson.document)
    assert {name: role.count for name, role in blueprint.roles.items()} == {"spine": 4, "leaf": 12}
    [rule] = blueprint.rules
    assert rule.has_template("spine") and rule.has_template("leaf")
    assert "48 of 48 cables" in lesson.document
    ids = {each.name: each.logical_id for each in alone(rows).devices}
    assert ids["dc1-leaf07"].endswith("7") and ids["dc1-spine1"].endswith("1")


def test_roles_take_netboxs_names_where_the_devices_own_say_nothing():
    planted = plant("leafspine:3x9")
    graph = planted.graph()
    degrees = {name: sum(name in row[::2] for row in planted.rows) for name in graph.names}
    records = {
        name: DeviceRecord(name, device_role="backbone" if cables == 9 else "access")
        for name, cables in degrees.items()
    }
    assert list(parse_blueprint(learn(graph, records).document).roles) == ["backbone", "access"]


def test_a_mistake_stays_out_of_the_rules_and_an_oddity_is_listed():
    rows = [*built(MLAG), ("firewall", "eth1", "leaf-0-0", "Ethernet40")]
    crossed = exchange(rows, ("leaf-3-1", "Ethernet49"), ("leaf-3-1", "Ethernet50"))
    lesson = learn(PhysicalGraph.from_rows(crossed))
    assert len(lesson.mistakes) == 1 and "leaf-3-1 Ethernet49" in lesson.document
    assert kinds(alone(crossed)) == ["swap"]
    blueprint = parse_blueprint(lesson.document)
    assert analyse(blueprint, PhysicalGraph.from_rows(rows)).status == "matches"


def test_a_small_fabric_is_told_that_it_shows_little():
    report = alone([("a", "e1", "b", "e7"), ("b", "e1", "c", "e2"), ("a", "e4", "c", "e1")])
    assert (report.tickets, report.suspects) == ([], [])
    assert "little-pattern" in [note.code for note in report.note_codes]


@given(st.integers(0, 10_000), st.integers(2, 14), st.integers(1, 40))
@settings(max_examples=40)
def test_any_fabric_can_be_learnt_and_one_with_no_pattern_gets_no_ticket(seed, devices, cables):
    rng = random.Random(seed)
    names = [rng.choice(["sw", "leaf", "a b#", "srv-"]) + str(n) for n in range(devices)]
    ports = iter(rng.sample(range(1, 500), 2 * cables))
    rows = [
        (rng.choice(names), f"e{next(ports)}", rng.choice(names), f"e{next(ports)}")
        for _ in range(cables)
    ]
    assert alone(rows).tickets == []


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_a_sample_design_is_recovered_with_no_names_and_some_faults(path):
    lesson = learn(plant(str(path), 1, swaps=1, cuts=1).graph())
    assert is_same_design(parse_blueprint(lesson.document), plant(str(path)).rows)


@pytest.mark.parametrize("folder", PUBLIC, ids=lambda folder: folder.name)
def test_a_public_fabric_is_sound_by_its_own_blueprint_which_finds_mistakes(folder):
    fabric, rng = Fabric.load(folder), random.Random(1)
    blueprint, sound = analyse_alone(PhysicalGraph.from_rows(fabric.rows))
    assert (sound.tickets, sound.suspects) == ([], [])
    for ways in filter(None, fabric.mistakes().values()):
        rows = fabric.broken(*rng.choice(ways))
        assert fabric.is_mended(rows, analyse(blueprint, PhysicalGraph.from_rows(rows)), sound)


@pytest.mark.skipif(not FABRICS, reason="A3_FABRIC_DATA names no folder of public fabrics")
def test_the_real_mistakes_of_a_production_cluster_are_found_with_nothing_given():
    report = alone(read_rows(FABRICS / "ib-nvidia-ndr" / "observed.csv"))
    found = [
        {end.device for s in e.steps for end in s.ends} for e in (*report.tickets, *report.suspects)
    ]
    assert any("b08-p1-dgx-08-c01" in devices and len(devices) == 3 for devices in found)
    assert any(sum("dgx" in name for name in devices) == 2 for devices in found)
