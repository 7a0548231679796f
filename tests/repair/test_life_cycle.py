"""Tickets from one run to the next."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from a3_nornir.model import History
from a3_nornir.topology.graph import Evidence
from tests.support.checking import as_data, assert_fixes, carry_out, logical_ids
from tests.support.orderly import Orderly
from tests.support.readings import unread_for

CROSSED = ("agg-0-0", "edge-0-1"), ("agg-3-1", "edge-3-2")


@pytest.fixture
def fabric():
    return Orderly("fattree:6")


@pytest.fixture
def faulty(fabric):
    """The report that opened a swap ticket on a fabric whose devices were held."""
    before = fabric.report()
    fabric.rotate(*CROSSED)
    return fabric.report(before)


def do_steps(fabric, report, count):
    steps = [step for ticket in as_data(report)["tickets"] for step in ticket["steps"]]
    fabric.rows = carry_out(fabric.rows, [{"kind": "part", "steps": steps[:count]}])


def test_a_repeat_run_gives_the_same_report(fabric, faulty):
    assert fabric.report(faulty) == faulty


@pytest.mark.parametrize("done", [1, 2, 3])
def test_a_half_done_ticket_is_the_same_ticket(fabric, faulty, done):
    do_steps(fabric, faulty, done)
    report = fabric.report(faulty)
    [ticket], [original] = report.tickets, faulty.tickets
    assert (ticket.id, ticket.kind) == (original.id, "finish")
    assert ticket.completed == original.steps[:done]
    assert {step.ends for step in ticket.steps} == {step.ends for step in original.steps[done:]}
    assert fabric.report(report) == report


def test_the_fix_resolves_it(fabric, faulty):
    do_steps(fabric, faulty, 4)
    report = fabric.report(faulty)
    assert (report.status, report.resolved) == ("matches", [faulty.tickets[0].id])


def test_other_work_supersedes_it(fabric):
    before = fabric.report()
    row = fabric.cut("edge-0-0", "agg-0-0")
    silent = fabric.report(before)
    fabric.rows.append((*row[:2], "agg-1-0", "e9"))
    report = fabric.report(silent)
    assert report.superseded == [silent.tickets[0].id]
    assert [ticket.kind for ticket in report.tickets] == ["move"]
    assert report.tickets[0].id not in report.superseded


def test_a_dismissed_ticket_is_quiet_until_the_fault_changes(fabric, faulty):
    history = replace(History.from_report(faulty), dismissed=frozenset([faulty.tickets[0].id]))
    quiet = fabric.report(history)
    assert (quiet.status, quiet.tickets, quiet.dismissed) == ("matches", [], faulty.tickets)
    fabric.rotate(("agg-0-0", "edge-3-2"), ("agg-5-0", "edge-5-0"))
    changed = fabric.report(quiet)
    assert (changed.dismissed, changed.superseded) == ([], [faulty.tickets[0].id])
    assert_fixes(fabric.blueprint, fabric.rows, changed)


def test_no_ticket_closes_on_the_silence_of_unread_switches(fabric, faulty):
    unread = unread_for(*faulty.tickets[0].devices)
    report = fabric.report(faulty, Evidence(unread=unread))
    assert (report.status, report.tickets, report.pending) == ("unverified", [], faulty.tickets)
    assert report.resolved == report.superseded == []
    assert fabric.report(report).tickets == faulty.tickets


def test_a_ticket_that_is_partly_out_of_sight_stays_as_it_was(fabric, faulty):
    report = fabric.report(faulty, Evidence(unread=unread_for("agg-0-0", "edge-3-2")))
    assert report.tickets == faulty.tickets


def test_a_group_that_is_partly_installed_keeps_its_ticket(fabric):
    pod = [f"{role}-5-{n}" for role in ("agg", "edge") for n in range(3)]
    fabric.remove(*pod)
    unbuilt = fabric.report()
    fabric = Orderly("fattree:6")
    fabric.remove(*pod[-2:])
    started = fabric.report(unbuilt)
    assert [(t.id, len(t.positions)) for t in started.tickets] == [(unbuilt.tickets[0].id, 2)]
    assert Orderly("fattree:6").report(started).resolved == [unbuilt.tickets[0].id]


@settings(max_examples=80)
@given(
    design=st.sampled_from(["fattree:4", "leafspine:2x5x2", "leafspine:3x4"]),
    rng=st.randoms(use_true_random=False),
    held=st.booleans(),
)
def test_any_miscabling_is_fixed_in_stages_with_no_renumbering(design, rng, held):
    fabric = Orderly(design, servers=held and rng.random() < 0.5)
    previous = fabric.report() if held else None
    devices = sorted(fabric.devices)
    for number in range(rng.randint(1, 6)):
        first, second = (fabric.rows.pop(rng.randrange(len(fabric.rows))) for _ in range(2))
        spare = (rng.choice(devices), f"e{20 + number}")
        fabric.rows += rng.choice(
            [
                [(*first[:2], *second[2:]), (*second[:2], *first[2:])],
                [(*first[:2], *second[:2]), (*first[2:], *second[2:])],
                [(*first[:2], *spare), second],
                [first, second, (*spare, rng.choice(devices), f"e{40 + number}")],
                [first],
            ]
        )
    report = fabric.report(previous)
    assert_fixes(fabric.blueprint, fabric.rows, report)
    do_steps(fabric, report, rng.randint(0, 8))
    halfway = fabric.report(report)
    fabric.rows = assert_fixes(fabric.blueprint, fabric.rows, halfway)
    if held:
        assert logical_ids(halfway) == logical_ids(previous)
        assert {t.id for t in halfway.tickets} <= {t.id for t in report.tickets}
    assert not [ticket for ticket in fabric.report(halfway).tickets if ticket.steps]
