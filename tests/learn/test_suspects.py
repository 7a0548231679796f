"""What breaks no rule but looks wrong, and what becomes of one that a person takes up."""

from dataclasses import replace

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import load_blueprint, parse_blueprint
from a3_nornir.lab.build import build_fabric
from a3_nornir.model import End, History
from a3_nornir.report.terminal import verdict
from a3_nornir.topology import PhysicalGraph
from tests.support.exact import built
from tests.support.mistakes import exchange, kinds

ROLES = "roles: {spine: {count: 2}, leaf: {count: 4}}\n"
PORTLESS = ROLES + "rules: [{between: [spine, leaf]}]"
ROWS = built(
    ROLES + 'rules: [{between: [spine, leaf], ports: {leaf: "e{spine.index+49}", '
    'spine: "e{leaf.index+1}"}}]'
)
UPLINKS = ("leaf-1", "e49"), ("leaf-1", "e50")
CROSSED = exchange(ROWS, *UPLINKS)


def check(rows, history=None, blueprint=PORTLESS):
    return analyse(parse_blueprint(blueprint), PhysicalGraph.from_rows(rows), history)


def taken_up(report, is_dismissed=False):
    [suspect] = report.suspects
    dismissed = frozenset([suspect.id] * is_dismissed)
    return replace(History.from_report(report), tickets=[suspect.as_ticket()], dismissed=dismissed)


def test_crossed_uplinks_are_a_suspect_that_changes_no_status_but_the_verdict():
    assert check(ROWS).suspects == []
    report = check(CROSSED)
    [suspect] = report.suspects
    assert set(suspect.ends) == {End(*end) for end in UPLINKS}
    assert suspect.fix == "swap the cables in leaf-1 e49 and leaf-1 e50"
    assert (report.status, report.tickets) == ("matches", [])
    assert "1 suspect" in verdict(report) and "matches" not in verdict(report)


def test_a_cable_that_changed_ports_is_a_suspect_where_ports_have_no_pattern():
    rows = [(a, f"x{n * 37 % 101}", b, f"y{n * 53 % 103}") for n, (a, _, b, _) in enumerate(ROWS)]
    first = check(rows)
    moved = [(*rows[0][:3], "y200"), *rows[1:]]
    assert first.suspects == check(moved).suspects == []
    [suspect] = check(moved, History.from_report(first)).suspects
    assert (suspect.code, suspect.ends) == ("ports-changed", (End(rows[0][2], "y200"),))


def test_a_heard_server_with_fewer_cables_than_its_siblings_is_a_suspect():
    blueprint = (
        "roles: {leaf: {count: 2}, srv: {count: 5, passive: true, match: srv*}}\n"
        "rules: [{between: [leaf, srv]}]"
    )
    rows = [(f"leaf{a}", f"e{n}", f"srv{n}", f"eth{a}") for a in (1, 2) for n in range(5)]
    [suspect] = check(rows[:-1], blueprint=blueprint).suspects
    assert set(suspect.ends) == {End("leaf2", "e4"), End("srv4", "eth2")}


def test_a_ticket_from_a_suspect_stays_until_its_ports_are_right():
    history = taken_up(check(CROSSED))
    again = check(CROSSED, history)
    assert (kinds(again), again.suspects, again.status) == (["swap"], [], "faults")
    done = check(ROWS, History.from_report(again))
    assert (done.resolved, done.tickets, done.suspects) == ([again.tickets[0].id], [], [])


def test_half_done_it_gives_way_to_a_ticket_for_the_same_ports():
    history = taken_up(check(CROSSED))
    half = check([row for row in CROSSED if UPLINKS[0] not in (row[:2], row[2:])], history)
    assert half.superseded == [history.tickets[0].id] and len(half.tickets) == 1


def test_a_dismissed_suspect_stays_quiet_through_other_faults():
    history = taken_up(check(CROSSED), is_dismissed=True)
    cut = check([row for row in CROSSED if UPLINKS[0] not in (row[:2], row[2:])], history)
    after = check(CROSSED, History.from_report(cut))
    assert (after.tickets, after.suspects, len(after.dismissed)) == ([], [], 1)


def test_a_switch_of_another_make_is_not_asked_to_use_its_siblings_port_names():
    blueprint = load_blueprint("fattree:8")
    graph = PhysicalGraph.from_rows(build_fabric(blueprint, servers=False).cables)
    assert analyse(blueprint, graph).suspects == []
