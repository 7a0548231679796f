import random
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import Blueprint
from a3_nornir.errors import InputError
from a3_nornir.model import End, History
from a3_nornir.placement import by_plan
from a3_nornir.topology import Evidence, PhysicalGraph
from tests.support.bare_graphs import Miswired, bcube, dcell, dragonfly, jellyfish, torus
from tests.support.mistakes import PUBLIC, Fabric, cable_set, exchange, ids, kinds, mended, renamed
from tests.support.orderly import Orderly
from tests.support.readings import unread_for

UPLINKS = [
    (f"leaf{leaf}", f"Ethernet{48 + spine}", f"spine{spine}", f"Ethernet{leaf}")
    for leaf in (1, 2, 3, 4)
    for spine in (1, 2, 3)
]
PLAN = [
    *UPLINKS,
    ("leaf1", "Ethernet1", "host1", "eth1"),
    ("leaf2", "Ethernet1", "host1", "eth2"),
    ("leaf1", "Ethernet47", "leaf2", "Ethernet47"),
    ("leaf1", "Ethernet48", "leaf2", "Ethernet48"),
    ("leaf4", "Ethernet10", "leaf4", "Ethernet11"),
]


def check(rows, plan=PLAN, previous=None, devices=(), release=(), **evidence):
    graph = PhysicalGraph.from_rows(rows, devices, Evidence(**evidence))
    history = History.from_report(previous) if previous else History()
    return analyse(Blueprint(name="plan.csv", plan=plan), graph, history, release=release)


def changed(rows, **names):
    return [(names.get(a, a), p, names.get(b, b), q) for a, p, b, q in rows]


@pytest.mark.parametrize(
    ("one", "other", "kind"),
    [
        (("leaf1", "Ethernet49"), ("leaf1", "Ethernet50"), "swap"),
        (("spine1", "Ethernet1"), ("spine1", "Ethernet2"), "swap"),
        (("host1", "eth1"), ("host1", "eth2"), "swap"),
        (("leaf1", "Ethernet47"), ("leaf1", "Ethernet48"), "swap"),
        (("leaf1", "Ethernet49"), ("leaf1", "Ethernet5"), "move"),
        (("leaf1", "Ethernet1"), ("leaf3", "Ethernet1"), "move"),
        (("leaf4", "Ethernet11"), ("leaf4", "Ethernet12"), "move"),
    ],
)
def test_a_mistake_is_one_ticket_that_goes_on_and_resolves(one, other, kind):
    rows = exchange(PLAN, one, other)
    first = check(rows)
    assert (kinds(first), mended(rows, first), first.proven_minimal) == (
        [kind],
        cable_set(PLAN),
        True,
    )
    assert check(rows, previous=first).tickets == first.tickets
    last = check(PLAN, previous=first)
    assert (last.status, last.resolved) == ("matches", [first.tickets[0].id])


@pytest.mark.parametrize("lost", PLAN[-5:])
def test_a_lacking_cable_is_added_on_its_planned_ports(lost):
    rows = [row for row in PLAN if row != lost]
    assert (kinds(report := check(rows)), mended(rows, report)) == (["add"], cable_set(PLAN))


def test_a_known_cable_that_is_gone_is_checked():
    assert kinds(check(PLAN[1:], previous=check(PLAN))) == ["check"]


@settings(max_examples=60)
@given(st.randoms(use_true_random=False), st.integers(1, 6), st.integers(0, 3))
def test_any_miscabling_is_mended_port_for_port_with_no_good_cable_touched(rng, exchanges, cuts):
    rows = rng.sample(UPLINKS, len(UPLINKS) - min(cuts, 2)) + PLAN[len(UPLINKS) :]
    ends = [end for row in PLAN for end in (row[:2], row[2:])] + [("leaf3", "Ethernet7")]
    for _ in range(exchanges):
        rows = exchange(rows, *rng.sample(ends, 2))
    report = check(rows, devices={device for device, _ in ends})
    if "exchange-devices" not in kinds(report):
        assert mended(rows, report) == cable_set(PLAN)
        assert report.pulled == len(cable_set(rows) - cable_set(PLAN))


def test_spelling_is_no_fault_and_tickets_use_the_switchs_own():
    rows = [
        (a.upper(), p.replace("Ethernet", "Et"), f"{b}.example.net", q) for a, p, b, q in UPLINKS
    ]
    assert check(rows, UPLINKS).status == "matches"
    rows = exchange(rows, ("LEAF1", "Et49"), ("LEAF1", "Et50"))
    assert [t.summary for t in check(rows, UPLINKS).tickets] == [
        "Swap the cables in LEAF1 Et49 and LEAF1 Et50"
    ]


def test_ports_named_unlike_the_plans_are_noted_and_their_far_ends_still_checked():
    rows = [(a, p, b, f"NIC.Slot.{q[-1]}" if b == "host1" else q) for a, p, b, q in PLAN]
    report = check(rows)
    assert (report.status, [n.code for n in report.note_codes]) == (
        "matches",
        ["ports-not-compared"],
    )
    assert kinds(check(exchange(rows, ("leaf1", "Ethernet1"), ("leaf1", "Ethernet2")))) == ["move"]


def test_a_plan_with_no_ports_checks_only_which_devices_are_joined():
    plan = [(a, None, b, None) for a, _, b, _ in UPLINKS]
    assert not check(
        exchange(UPLINKS, ("leaf1", "Ethernet49"), ("leaf1", "Ethernet50")), plan
    ).tickets
    rows = exchange(UPLINKS, ("spine1", "Ethernet1"), ("spine2", "Ethernet2"))
    assert kinds(check(rows, plan)) == ["swap"]


def test_a_dead_switch_is_one_ticket_and_an_unread_one_that_is_heard_is_none():
    rows = [row for row in PLAN if "leaf3" not in row]
    for report in check(rows), check(rows, devices=["leaf3"], unread=unread_for("leaf3")):
        assert [(t.kind, t.positions) for t in report.tickets] == [("missing-device", ("leaf3",))]
    assert check(PLAN, unread=unread_for("leaf3")).status == "unverified"


def test_no_ticket_rests_on_the_silence_of_unread_or_passive_devices():
    rows = [row for row in PLAN if "host1" not in row and row != UPLINKS[0]]
    silent = {"unread": unread_for("leaf1", "spine1"), "passive": frozenset({"host1"})}
    report = check(rows, devices=["host1"], **silent)
    assert (report.tickets, [each.code for each in report.unverified]) == ([], ["both-unread"])


def test_a_device_that_the_plan_lacks_is_removed():
    report = check([*PLAN, ("leaf3", "Ethernet1", "stray", "eth0")])
    assert (kinds(report), report.tickets[0].why_codes[0].code) == (
        ["remove"],
        "device-not-in-plan",
    )


def test_a_fresh_switch_gets_its_planned_name_and_keeps_it():
    rows = changed(PLAN, leaf3="localhost")
    first = check(rows, devices=["leaf3"], passive=frozenset({"leaf3"}))
    assert (first.status, ids(first)["localhost"], first.notes) == ("matches", "leaf3", [])
    grown = [("border1", "Ethernet1", "spine1", "Ethernet9"), *PLAN]
    assert ids(check(rows, grown, first)) == ids(first)
    assert ids(check(PLAN, previous=first))["leaf3"] == "leaf3"

    other = changed(PLAN, leaf3="leaf9")
    with pytest.raises(InputError, match="position of localhost, such as leaf3"):
        check(rows, other, first)
    assert ids(check(rows, other, first, release=["localhost"]))["localhost"] == "leaf9"


def test_two_switches_in_each_others_places_are_one_ticket():
    rows = changed(PLAN, leaf2="leaf3", leaf3="leaf2")
    first = check(rows)
    [ticket] = first.tickets
    assert (ticket.kind, ticket.devices, ticket.steps) == (
        "exchange-devices",
        ("leaf2", "leaf3"),
        (),
    )
    assert (ids(first)["leaf2"], ids(first)["leaf3"]) == ("leaf2", "leaf3")
    assert not any({"leaf2", "leaf3"} & {*cable} for cable in first.cables)
    assert check(rows, previous=first).tickets == first.tickets
    assert check(PLAN, previous=first).resolved == [ticket.id]
    assert check(rows, previous=check(PLAN)).tickets == first.tickets


def test_devices_that_the_cables_do_not_tell_apart_are_provisional():
    plan = [(a, None, b, None) for a, _, b, _ in UPLINKS]
    found = ids(check(changed(UPLINKS, leaf1="x", leaf2="y", spine1="z"), plan))
    assert ({found["x"], found["y"]}, found["z"]) == ({"leaf1?", "leaf2?"}, "spine1")


@settings(max_examples=15)
@given(st.randoms(use_true_random=False))
def test_a_nameless_fat_tree_is_identified_through_a_mistake(rng):
    plan = [tuple(row) for row in Orderly("fattree:6").rows]
    device = rng.choice(plan)[0]
    ports = [end for row in plan for end in (row[:2], row[2:]) if end[0] == device]
    rows, planned = renamed(exchange(plan, *rng.sample(ports, 2)), rng)
    report = check(rows, plan)
    assert ({d.name: d.logical_id for d in report.devices}, kinds(report)) == (planned, ["swap"])


def test_one_exchange_does_not_mirror_a_nameless_fabric_whose_halves_look_alike():
    plan = [
        (f"leaf{pod}{leaf}", f"e1-{spine}", f"spine{pod}{spine}", f"e1-{leaf}")
        for pod, leaf, spine in product((1, 2), repeat=3)
    ]
    plan += [(f"spine{p}{s}", "e1-3", f"super{s}", f"e1-{p}") for p, s in product((1, 2), repeat=2)]
    plan += [(f"leaf{p}{n}", "e1-3", f"host{p}{n}", "eth1") for p, n in product((1, 2), repeat=2)]
    crossed = exchange(plan, ("leaf11", "e1-1"), ("leaf11", "e1-2"))
    for seed in range(10):
        assert kinds(check(renamed(crossed, random.Random(seed))[0], plan)) == ["swap"]


def test_two_mistakes_that_give_the_same_cables_are_one_ticket_that_admits_the_doubt():
    plan = [row for row in PLAN if {row[0], row[2]} <= {"leaf1", "leaf2", "spine1", "spine2"}]
    first, second = (
        exchange(plan, (leaf, "Ethernet49"), (leaf, "Ethernet50")) for leaf in ("leaf1", "leaf2")
    )
    rows = changed(first, spine1="x", spine2="y")
    assert cable_set(rows) == cable_set(changed(second, spine1="y", spine2="x"))
    report = check(rows, plan)
    assert {ids(report)["x"], ids(report)["y"]} == {"spine1?", "spine2?"}
    [ticket] = report.tickets
    assert "another fix may be as small" in " ".join(ticket.why)


def test_another_fabrics_plan_gives_no_ticket_and_too_many_nameless_devices_are_refused(
    monkeypatch,
):
    plan = [tuple(row) for row in Orderly("fattree:6").rows]
    ring = [(f"r{n}", "p1", f"r{(n + 1) % 41}", "p2") for n in range(41)]
    ring += [(f"r{n}", "p3", f"r{(n + 2) % 41}", "p4") for n in range(41)]
    ring += [(f"r{n}", "p5", f"r{(n + 3) % 41}", "p6") for n in range(41)]
    assert ((report := check(ring, plan)).status, report.devices) == ("incomplete", [])
    monkeypatch.setattr(by_plan, "MOST_SPREAD", 10)
    with pytest.raises(InputError, match="past the limit of 10"):
        check(ring, plan)


def test_a_heard_server_must_have_all_of_its_cables_only_if_the_plan_is_complete():
    rows = [row for row in PLAN if row[3] != "eth2"]
    graph = PhysicalGraph.from_rows(rows, evidence=Evidence(passive=frozenset({"host1"})))
    assert analyse(Blueprint(plan=PLAN), graph).tickets == []
    report = analyse(Blueprint(plan=PLAN, complete=True), graph)
    assert (kinds(report), mended(rows, report)) == (["add"], cable_set(PLAN))


def test_a_planned_port_that_something_else_has_is_to_be_freed_first():
    report = check(PLAN[1:], occupied=frozenset({End("leaf1", "Ethernet49")}))
    [ticket] = report.tickets
    assert {end.port for end in ticket.steps[0].ends} == {None, "Ethernet1"}
    assert "belongs in leaf1 Ethernet49" in ticket.why[-1]


def test_a_planned_device_that_is_heard_outside_the_fabric_is_not_missing():
    rows = [row for row in PLAN if "host1" not in row]
    assert kinds(check(rows)) == ["missing-device"]
    report = check(rows, occupied=frozenset({End("leaf1", "Ethernet1")}))
    assert (report.tickets, report.note_codes[0].code) == ([], "planned-but-outside")


@pytest.mark.parametrize(
    "links",
    [dcell(3, 2), bcube(4, 2), torus(5, 6, 7), dragonfly(6, 3), jellyfish(80, 5, hosts=2)],
    ids=["DCell", "BCube", "torus", "Dragonfly", "Jellyfish"],
)
def test_a_bare_graph_is_solved_with_no_name_or_port(links):
    assert Miswired(links, seed=1).check()[1]
    report, is_solved = Miswired(links, seed=2, swaps=0, cuts=0).check()
    assert is_solved and not any(device.flags for device in report.devices)


@pytest.mark.parametrize("folder", PUBLIC, ids=lambda folder: folder.name)
def test_installers_mistakes_on_public_fabrics(folder):
    fabric, rng = Fabric.load(folder), random.Random(1)
    assert (sound := check(fabric.rows, fabric.rows)).status == "matches"
    for kind, ways in fabric.mistakes().items():
        for way in rng.sample(ways, min(2, len(ways))):
            rows = fabric.broken(*way)
            assert fabric.is_mended(rows, check(rows, fabric.rows), sound), (kind, way)
