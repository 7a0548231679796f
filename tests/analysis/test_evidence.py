"""Silence from a switch that could not be read is no evidence."""

import pytest

from a3_nornir.model import Code, End
from a3_nornir.topology.graph import Evidence, UnverifiedPort
from tests.support.checking import logical_ids
from tests.support.orderly import Orderly
from tests.support.readings import unread_for


@pytest.fixture
def fabric():
    return Orderly("fattree:6")


def unread(*names):
    return Evidence(unread=unread_for(*names))


def test_a_cable_between_two_unread_switches_is_unverified(fabric):
    report = fabric.report(evidence=unread("agg-0-0", "edge-0-0"))
    assert (report.status, report.tickets) == ("unverified", [])
    assert [(u.a.device, u.b.device) for u in report.unverified] == [("agg-0-0", "edge-0-0")]
    assert [each.name for each in report.unreachable] == ["agg-0-0", "edge-0-0"]


@pytest.mark.parametrize("held", [False, True])
def test_a_switch_is_missing_when_a_read_one_should_have_heard_it(fabric, held):
    before = fabric.report() if held else None
    fabric.remove("agg-2-1")
    fabric.devices.add("agg-2-1")
    report = fabric.report(before, unread("agg-2-1"))
    [ticket] = report.tickets
    assert (ticket.kind, ticket.positions) == ("missing-device", ("agg-2-1",))
    assert "agg-2-1" not in logical_ids(report)


@pytest.mark.parametrize("held", [False, True])
def test_a_switch_behind_unread_ones_is_not_missing(fabric, held):
    before = fabric.report() if held else None
    report = fabric.report(before, unread("edge-1-0", "agg-1-0", "agg-1-1", "agg-1-2"))
    assert (report.status, report.tickets, report.vacated) == ("unverified", [], [])
    assert ("edge-1-0" in logical_ids(report)) == held


def test_a_pod_that_lost_power_is_one_ticket(fabric):
    before = fabric.report()
    pod = [f"{role}-2-{n}" for role in ("agg", "edge") for n in range(3)]
    fabric.remove(*pod)
    fabric.devices.update(pod)
    [ticket] = fabric.report(before, unread(*pod)).tickets
    assert "pod 2" in ticket.summary


def test_a_doubtful_cable_excuses_the_absence_that_it_could_explain_and_no_other(fabric):
    row = fabric.cut("agg-0-0", "edge-0-0")
    fabric.cut("agg-0-0", "edge-0-1")
    doubt = UnverifiedPort(
        End(*row[:2]), (End(*row[2:]), End("edge-4-0", "e9")), Code.ENDS_UNPAIRED()
    )
    report = fabric.report(evidence=Evidence(unverified_ports=(doubt,)))
    assert [ticket.devices for ticket in report.tickets] == [("agg-0-0", "edge-0-1")]
    assert report.tickets[0].steps[0].a != doubt.end


def test_a_passive_device_that_is_not_heard_is_a_note_and_keeps_its_id():
    fabric = Orderly("fattree:4", servers=True)
    evidence = Evidence(passive=frozenset(n for n in fabric.devices if n.startswith("server")))
    before = fabric.report(evidence=evidence)
    fabric.cut("server-0-0-0", "edge-0-0")
    report = fabric.report(before, evidence)
    assert (report.status, logical_ids(report)) == ("matches", logical_ids(before))
    assert any("server-0-0-0" in note for note in report.notes)


def test_with_most_switches_unread_the_run_is_incomplete_and_loses_no_history(fabric):
    fabric.cut("agg-0-0", "edge-0-0")
    before = fabric.report()
    report = fabric.report(before, unread(*sorted(fabric.devices)[:23]))
    assert (report.status, report.tickets, report.resolved) == ("incomplete", [], [])
    assert fabric.report(report) == fabric.report(before)


def test_a_switch_whose_lldp_is_off_is_not_missing():
    fabric = Orderly("fattree:6")
    first = fabric.report()
    fabric.rows = [row for row in fabric.rows if "agg-1-1" not in row]
    evidence = Evidence(unread=unread_for("agg-1-1", code="lldp-off"))
    for previous in (None, first):
        report = fabric.report(previous, evidence)
        assert (report.status, report.tickets) == ("unverified", [])
    assert {cable.reason for cable in report.unverified} == {"agg-1-1 does not seem to run LLDP"}

    fabric.remove(*(name for name in fabric.devices if name.startswith(("agg-5", "edge-5"))))
    [ticket] = fabric.report(None, evidence).tickets
    assert "all of pod 5" in ticket.summary
