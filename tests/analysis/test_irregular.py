import random
import re

import pytest

from a3_nornir.topology import Evidence
from tests.support.exact import built, cables, check, without
from tests.support.mistakes import cable_set, ids, kinds, mended, renamed
from tests.support.readings import unread_for

HOSTS = """
roles:
  spine: {match: spine*}
  leaf: {count: 3, match: leaf*}
  server: {count: 4, passive: true, complete: %s, match: srv*}
rules:
  - {between: [spine, leaf]}
  - {between: [leaf, server], each: {server: %s}}
"""
UPLINKS = cables("leaf1 e9 spine1 e1, leaf2 e9 spine1 e2, leaf3 e9 spine1 e3")
HOMED = UPLINKS + cables("""
    srv1 eth1 leaf1 e1
    srv2 eth1 leaf1 e2, srv2 eth2 leaf2 e2
    srv3 eth1 leaf1 e3, srv3 eth2 leaf2 e3, srv3 eth3 leaf3 e3
""")
RACKS = """
dimensions: {rack: 4}
roles:
  spine: {count: 2}
  leaf: {per: [rack], count: 2, skip: {rack: 3, index: 1}}
  firewall: {per: [rack], only: {rack: 1}}
rules:
  - {between: [spine, leaf]}
  - {between: [leaf, leaf], same: [rack], links: 2, skip: {rack: 0}}
  - {between: [leaf, leaf], same: [rack], only: {rack: 0}}
  - {between: [leaf, firewall], same: [rack]}
cables:
  - [leaf-2-1, e17, leaf-2-1, e18]
"""


@pytest.mark.parametrize(
    ("complete", "amounts", "tickets"),
    [
        ("true", "1-4", []),
        ("true", "1-2", ["remove"]),
        ("true", "2-3", ["add"]),
        ("false", "2-3", []),
    ],
)
def test_a_host_has_from_n_to_m_cables_to_any_leaves(complete, amounts, tickets):
    blueprint = HOSTS % (complete, amounts)
    report = check(blueprint, HOMED)
    assert kinds(report) == tickets and not any(each.flags for each in report.devices)
    fixed = [(*a, *b) for a, b in map(sorted, mended(HOMED, report))]
    assert check(blueprint, fixed, report).resolved == [ticket.id for ticket in report.tickets]


def test_a_host_needs_no_name_to_be_told_from_a_leaf():
    blueprint = re.sub(r"(, )?match: \w+\*", "", HOSTS % ("true", "1-3"))
    assert check(blueprint, renamed(HOMED, random.Random(0))[0]).status == "matches"


def test_a_second_cable_to_one_leaf_is_moved_and_not_just_removed():
    rows = [*HOMED, ("srv1", "eth2", "leaf1", "e4")]
    assert kinds(check(HOSTS % ("true", "1-4"), rows)) == ["move"]
    assert kinds(check((HOSTS % ("true", "1-4")).replace("each:", "links: 2, each:"), rows)) == []


def test_a_host_may_have_its_other_cable_on_a_leaf_that_was_not_read():
    evidence = Evidence(unread_for("leaf3"), frozenset({"srv1", "srv2", "srv3"}))
    report = check(HOSTS % ("true", "2-3"), HOMED[:-1], evidence=evidence)
    assert (report.tickets, len(report.unverified)) == ([], 1)


@pytest.mark.parametrize(("complete", "tickets"), [("true", ["add"]), ("false", [])])
def test_only_a_complete_role_makes_a_heard_servers_lost_cable_a_ticket(complete, tickets):
    blueprint = f"""
    roles:
      leaf: {{count: 2, match: leaf*}}
      server: {{count: 3, passive: true, complete: {complete}}}
    rules: [{{between: [leaf, leaf]}}, {{between: [leaf, server]}}]
    """
    rows = without(built(blueprint), "server-2")[:-1]
    evidence = Evidence(passive=frozenset({"server-0", "server-1", "server-2"}))
    assert kinds(check(blueprint, rows, devices=["server-2"], evidence=evidence)) == tickets


@pytest.mark.parametrize("seed", range(4))
def test_racks_that_differ_are_told_apart_by_their_cables_alone(seed):
    rows, planned = renamed(built(RACKS), random.Random(seed))
    report = check(RACKS, rows)
    assert (report.status, report.notes) == ("matches", [])
    rack = {name: id_.split("-")[:2] for name, id_ in ids(report).items() if "spine" not in id_}
    assert rack == {name: planned[name].split("-")[:2] for name in rack}


def test_a_loop_is_wanted_where_it_is_listed_and_nowhere_else():
    *rows, _ = sound = built(RACKS)
    first = check(RACKS, sound)
    assert mended(rows, check(RACKS, rows, first)) == cable_set(sound)
    assert kinds(check(RACKS, [*sound, ("leaf-0-0", "e17", "leaf-0-0", "e18")], first)) == [
        "remove"
    ]


def test_a_skipped_position_is_never_asked_for():
    report = check(RACKS, without(built(RACKS), "leaf-3-0"))
    assert [ticket.positions for ticket in report.tickets] == [("leaf-3-0",)]
