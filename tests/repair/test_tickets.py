"""One mistake is one ticket, on ports that a technician can use."""

import random

import pytest

from a3_nornir.model import DeviceRecord, End
from tests.support.checking import assert_fixes
from tests.support.orderly import Orderly

RANGED = """
roles: {spine: {count: 3}, leaf: {count: 5}}
rules: [{between: [spine, leaf], ports: {leaf: "e[1-3]", spine: "e[1-8]"}}]
"""


@pytest.fixture
def fabric():
    return Orderly("fattree:6")


def tickets_of(fabric, previous=None, **options):
    report = fabric.report(previous, **options)
    assert_fixes(fabric.blueprint, fabric.rows, report)
    return report.tickets


def kinds(tickets):
    return sorted(ticket.kind for ticket in tickets)


def ends(row):
    return {End(*row[:2]), End(*row[2:])}


def test_a_right_fabric_has_no_ticket(fabric):
    report = fabric.report()
    assert (report.status, report.tickets, report.proven_minimal) == ("matches", [], True)
    assert all(device.logical_id == device.name and not device.flags for device in report.devices)


def test_crossed_cables_are_one_swap_that_puts_them_back(fabric):
    rows = fabric.rotate(("agg-0-0", "edge-0-1"), ("agg-3-1", "edge-3-2"))
    [ticket] = tickets_of(fabric)
    assert ticket.kind == "swap"
    assert {step.ends for step in ticket.steps[2:]} == {frozenset(ends(row)) for row in rows}


@pytest.mark.parametrize("length", [3, 4, 6])
def test_a_rotation_is_one_ticket(fabric, length):
    fabric.rotate(*[(f"agg-{pod}-0", f"edge-{pod}-1") for pod in range(length)])
    [ticket] = tickets_of(fabric)
    assert (ticket.kind, len(ticket.steps)) == ("rotate", 2 * length)


def test_a_misplaced_end_is_one_move_to_the_port_that_siblings_use(fabric):
    row = fabric.cut("edge-0-1", "agg-0-0")
    fabric.rows.append((*row[:2], "agg-1-0", "e9"))
    [ticket] = tickets_of(fabric)
    assert ticket.kind == "move"
    assert ticket.steps[1].ends == ends(row)


def test_independent_mistakes_stay_separate(fabric):
    fabric.rotate(("agg-0-0", "edge-0-1"), ("agg-3-1", "edge-3-2"))
    fabric.rotate(("agg-0-0", "core-0-0"), ("agg-4-1", "core-1-2"))
    fabric.cut("agg-5-2", "edge-5-0")
    fabric.rows += [("core-2-0", "e9", "core-2-1", "e9"), ("edge-2-0", "e8", "edge-2-0", "e9")]
    assert kinds(tickets_of(fabric)) == ["add", "remove", "remove", "swap", "swap"]


def test_a_ticket_that_needs_anothers_port_comes_after_it_and_says_so(fabric):
    first, second = fabric.cut("edge-0-0", "agg-0-0"), fabric.cut("edge-1-0", "agg-1-0")
    fabric.rows += [(*first[:2], *second[2:]), (*second[:2], "agg-2-0", "e9")]
    earlier, later = tickets_of(fabric)
    assert (earlier.kind, later.kind, later.after) == ("move", "move", (earlier.id,))


def test_of_doubled_cables_the_odd_one_goes(fabric):
    fabric.rows.append(("agg-0-0", "e0", "edge-0-0", "e0"))
    [ticket] = tickets_of(fabric)
    assert (ticket.kind, ticket.steps[0].a.port) == ("remove", "e0")


def test_a_known_cable_that_goes_silent_is_checked_on_its_own_ports(fabric):
    fabric.cut("agg-0-0", "edge-0-0")
    fabric.rows.append(row := ("agg-0-0", "e31", "edge-0-0", "e32"))
    before = fabric.report()
    fabric.rows.remove(row)
    fabric.rows.append(("agg-0-0", "e9", "core-2-0", "e9"))
    tickets = tickets_of(fabric, before)
    assert kinds(tickets) == ["check", "remove"]
    assert [t.steps[0].ends for t in tickets if t.kind == "check"] == [ends(row)]


def test_a_dead_switch_is_one_ticket_and_so_is_an_unbuilt_pod(fabric):
    fabric.remove("core-1-1", *(f"{role}-5-{n}" for role in ("agg", "edge") for n in range(3)))
    tickets = tickets_of(fabric)
    assert [(t.kind, len(t.positions)) for t in tickets] == [("missing-device", n) for n in (6, 1)]
    assert "pod 5" in tickets[0].summary


def test_an_empty_optional_position_is_no_fault():
    fabric = Orderly(RANGED.replace("count: 5", "count: 5, optional: true"))
    fabric.remove("leaf-4")
    assert fabric.report().status == "matches"


def test_a_switch_with_no_cables_is_one_ticket(fabric):
    fabric.remove("agg-2-1")
    fabric.devices.add("agg-2-1")
    [ticket] = tickets_of(fabric)
    assert (ticket.kind, len(ticket.steps)) == ("cable-device", 6)


def test_a_switch_with_no_place_is_one_ticket():
    fabric = Orderly("leafspine:3x5")
    fabric.rows += [("spare", f"e{n}", f"spine-{n}", "e9") for n in range(2)]
    [ticket] = tickets_of(fabric)
    assert (ticket.kind, ticket.devices[0]) == ("remove-device", "spare")


def test_a_cable_outside_its_port_range_is_moved():
    fabric = Orderly(RANGED)
    row = fabric.cut("spine-1", "leaf-2")
    fabric.rows.append((*row[:3], "e7"))
    [ticket] = tickets_of(fabric)
    assert (ticket.kind, ticket.steps[1].ends) == ("move", ends(row))


@pytest.mark.parametrize("spelling", ["Ethernet{}", "E{}", "e{}/1", "swp{}"])
def test_a_port_range_in_another_spelling_makes_no_ticket(spelling):
    fabric = Orderly(RANGED)
    fabric.rows = [(a, p, b, spelling.format(q[1:])) for a, p, b, q in fabric.rows]
    assert tickets_of(fabric) == []


@pytest.mark.parametrize("silent", [0, 1])
def test_a_silent_parallel_cable_keeps_its_ports_beside_a_swap(silent):
    fabric = Orderly(RANGED.replace("e[1-3]", "e[1-6]").replace('8]"}', '10]"}, links: 2'))
    before = fabric.report()
    row = [row for row in fabric.rows if row[::2] == ("spine-0", "leaf-0")][silent]
    fabric.rows.remove(row)
    fabric.rotate(("spine-0", "leaf-0"), ("leaf-1", "spine-1"))
    [new] = [ticket for ticket in tickets_of(fabric, before) if ticket.kind != "swap"]
    assert new.steps[0].ends == ends(row)


def test_a_cut_among_rotations_stays_apart_and_every_port_is_named():
    for seed in range(40):
        fabric, rng = Orderly(RANGED.replace("e[1-8]", "e[1-5]")), random.Random(seed)
        before = fabric.report()
        pairs = [row[::2][:: rng.choice([1, -1])] for row in rng.sample(fabric.rows, 7)]
        cut = fabric.cut(*pairs[0])
        rows = [fabric.cut(*pair) for pair in pairs[1:]]
        fabric.rows += [(*rows[n][:2], *rows[m][2:]) for n, m in enumerate([1, 2, 0, 4, 5, 3])]
        tickets = tickets_of(fabric, before)
        assert all(step.a.port and step.b.port for t in tickets for step in t.steps), seed
        if not any(row[::2] in (cut[::2], cut[2::-2]) for row in fabric.rows):
            assert [t.steps[0].ends for t in tickets if t.kind == "check"] == [ends(cut)], seed


def test_a_new_cable_goes_to_a_port_that_the_device_has(fabric):
    fabric.rows = [(a, p, b, f"swp{q[1:]}" if b == "edge-0-0" else q) for a, p, b, q in fabric.rows]
    row = fabric.cut("agg-0-1", "edge-0-0")
    records = {"edge-0-0": DeviceRecord("edge-0-0", ports=tuple(f"swp{n}" for n in range(1, 9)))}
    [ticket] = tickets_of(fabric, records=records)
    assert ticket.steps[0].ends == ends(row)


def test_a_swap_is_made_in_one_rack_where_it_can_be(fabric):
    fabric.rotate(("agg-0-0", "edge-0-1"), ("agg-3-1", "edge-3-2"))
    for together in (["agg-0-0", "agg-3-1"], ["edge-0-1", "edge-3-2"]):
        records = {name: DeviceRecord(name, rack="R7", unit=40) for name in together}
        [ticket] = tickets_of(fabric, records=records)
        assert sorted(step.b.device for step in ticket.steps[:2]) == together
        assert "rack R7 at U40" in ticket.why[-1]


def test_a_server_on_a_wrong_switch_is_moved_and_a_silent_one_is_no_fault():
    fabric = Orderly("fattree:4", servers=True)
    before = fabric.report()
    fabric.remove("server-3-1-1")
    row = fabric.cut("server-0-0-0", "edge-0-0")
    fabric.rows.append((*row[:2], "edge-1-0", "e9"))
    [ticket] = tickets_of(fabric, before)
    assert (ticket.kind, ticket.steps[1].ends) == ("move", ends(row))
