"""Tickets replayed step by step, on a graph of networkx's that shares nothing with the product."""

import random

import networkx as nx
from hypothesis import given, settings
from hypothesis import strategies as st

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import load_blueprint
from a3_nornir.lab.build import build_fabric
from a3_nornir.model import DeviceRecord
from a3_nornir.topology import PhysicalGraph
from tests.support.checking import as_data


def miscabled(design, seed, swaps, cuts):
    rng = random.Random(seed)
    rows = list(build_fabric(load_blueprint(design), servers=False).cables)
    for _ in range(swaps):
        one, other = rng.sample(range(len(rows)), 2)
        rows[one], rows[other] = rows[one][:2] + rows[other][2:], rows[other][:2] + rows[one][2:]
    return rng.sample(rows, len(rows) - cuts)


def check(design, rows, **options):
    return as_data(analyse(load_blueprint(design), PhysicalGraph.from_rows(rows), **options))


@settings(max_examples=150)
@given(
    st.sampled_from(["leafspine:1x4", "leafspine:2x3", "leafspine:2x6", "fattree:4"]),
    st.integers(0, 10**6),
    st.integers(1, 3),
    st.integers(0, 2),
)
def test_no_device_is_cut_off_without_a_warning(design, seed, swaps, cuts):
    rows = miscabled(design, seed, swaps, cuts)
    fabric = nx.MultiGraph([(a, b) for a, _, b, _ in rows])
    done = set()
    for ticket in check(design, rows)["tickets"]:
        assert set(ticket["after"]) <= done
        done.add(ticket["id"])
        warned, parted = set(ticket["cuts_off"]), False
        for step in ticket["steps"]:
            a, b = step["a"]["device"], step["b"]["device"]
            if step["action"] == "connect":
                fabric.add_edge(a, b)
                continue
            fabric.remove_edge(a, b)
            if not nx.has_path(fabric, a, b):
                parted = True
                assert any(nx.node_connected_component(fabric, end) <= warned for end in (a, b))
        assert parted == bool(warned) == any("cuts" in risk for risk in ticket["risks"])


def leaves(*wrong, lacking=()):
    rows = [(f"spine{s}", f"p{n}", f"leaf{n}", f"up{s}") for s in (1, 2) for n in range(1, 6)]
    return [row for row in rows if (row[0], row[2]) not in lacking] + list(wrong)


def test_a_cable_is_added_before_the_last_one_is_taken_out():
    lacking = [("spine1", "leaf1"), ("spine2", "leaf1")]
    rows = leaves(("leaf1", "p9", "leaf2", "p9"), lacking=lacking)
    tickets = check("leafspine:2x5", rows)["tickets"]
    assert tickets[0]["steps"][0]["action"] == "connect"
    assert not any(ticket["cuts_off"] for ticket in tickets)
    assert tickets[0]["harm"] == "critical"


def test_a_swap_says_which_plugs_move_and_what_is_at_risk():
    wrong = ("spine1", "p1", "leaf2", "up2"), ("spine2", "p2", "leaf1", "up1")
    rows = leaves(*wrong, lacking=[("spine1", "leaf1"), ("spine2", "leaf2")])
    records = {
        name: DeviceRecord(name, rack=f"R{name[-1]}", cable_labels={"up1": "C7, smf, 3 m"})
        for name in ("leaf1", "leaf2", "spine1", "spine2")
    }
    [ticket] = check("leafspine:2x5", rows, records=records)["tickets"]
    words = " ".join(ticket["instructions"])
    assert words.count("Leave the other end") == 2
    assert "In rack R" in words and "(C7, smf, 3 m)" in words and "the cable reaches" in words
    assert sorted(ticket["risks"]) == [f"leaf{n} keeps 1 of 2 uplinks meanwhile." for n in (1, 2)]
