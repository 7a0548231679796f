"""Accept as built: the blueprint changes, the ticket closes, and no ID or address moves."""

import json
import random

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from a3_nornir.analysis import analyse
from a3_nornir.analysis.acceptance import accept_as_built
from a3_nornir.blueprint import load_blueprint, parse_blueprint
from a3_nornir.errors import InputError
from a3_nornir.model import History
from a3_nornir.topology import PhysicalGraph
from tests.support.exact import built
from tests.support.fabrics import SAMPLES
from tests.support.mistakes import exchange

POOLS = "addressing: {scheme: pools, loopbacks: [10.0.0.0/24], links: [10.1.0.0/16]}\n"
LEAF_SPINE, MLAG = ((SAMPLES / f"{n}.yaml").read_text() + POOLS for n in ("leaf-spine", "mlag"))
FIVE_STAGE = (SAMPLES / "five-stage.yaml").read_text().replace(", optional: true", "")


def check(document, rows, previous=None):
    history = previous and History.from_report(previous)
    return analyse(parse_blueprint(document), PhysicalGraph.from_rows(rows), history)


def accepted(document, rows, left=0):
    """The change for the first ticket, after a run on the fabric as it was designed."""
    first = check(document, built(document))
    report = check(document, rows, first)
    change = accept_as_built(document, report, report.tickets[0])
    after = check(change.document, rows, report)
    assert len(after.tickets) == left and report.tickets[0].id not in [t.id for t in after.tickets]
    before = {each.name: (each.logical_id, each.addresses) for each in first.devices}
    kept = [each for each in after.devices if each.name in before]
    assert all(before[each.name] == (each.logical_id, each.addresses) for each in kept)
    return change, report


def changed_lines(change):
    return [line for line in change.diff.splitlines()[2:] if line[0] in "+-"]


def test_two_more_leaves_change_one_line_and_their_tickets_lead_with_that():
    change, report = accepted(LEAF_SPINE, built(LEAF_SPINE.replace("count: 16", "count: 18")))
    assert changed_lines(change) == ["-  leaf: {count: 16}", "+  leaf: {count: 18}"]
    assert "closes 2 tickets" in change.summary
    for ticket in report.tickets:
        assert ticket.summary.startswith("The blueprint has no leaf position left")
        assert ticket.why_codes[0].code == "blueprint-too-small"


def test_one_more_rack_grows_the_dimension():
    change, report = accepted(MLAG, built(MLAG.replace("rack: 8", "rack: 9")))
    assert changed_lines(change) == ["-dimensions: {rack: 8}", "+dimensions: {rack: 9}"]
    assert report.tickets[0].why_codes[0].code == "blueprint-too-small"


def test_one_more_leaf_in_one_pod():
    leaves = parse_blueprint(FIVE_STAGE).roles["leaf"].count
    larger = yaml.safe_load(FIVE_STAGE)
    larger["roles"]["leaf"]["count"] += 1
    rows = built(json.dumps(larger))
    rows = [r for r in rows if not r[2].endswith(f"-{leaves}") or r[2] == f"leaf-2-{leaves}"]
    assert "in pod 2 only" in accepted(FIVE_STAGE, rows)[0].summary


def test_a_firewall_gets_a_role_and_comments_stay():
    firewall = [("fw [a]", f"eth{n}", f"leaf-{n}", "Ethernet1") for n in (0, 1)]
    change, report = accepted(LEAF_SPINE, built(LEAF_SPINE) + firewall)
    assert report.tickets[0].summary.startswith("Remove the 2 cables")
    assert all(line[0] == "+" for line in changed_lines(change))


def test_a_switch_that_will_not_come_is_skipped():
    rows = [row for row in built(LEAF_SPINE) if "leaf-3" not in row]
    assert "does without leaf-3" in accepted(LEAF_SPINE, rows)[0].summary


def test_a_fattree_keeps_its_addresses_with_one_more_cable_and_refuses_to_lose_them():
    document = load_blueprint("fattree:4").to_yaml()
    rows = built(document)
    accepted(document, [*rows, ("edge-0-0", "x1", "edge-1-0", "x1")])
    with pytest.raises(InputError, match="cannot be accepted"):
        accepted(document, [*rows, ("fw", "x1", "core-0-0", "x1"), ("fw", "x2", "core-1-0", "x1")])


def test_a_change_that_would_move_the_address_of_a_parallel_link_is_refused():
    rows = exchange(built(LEAF_SPINE), ("spine-0", "Ethernet1"), ("spine-0", "Ethernet4"))
    with pytest.raises(InputError, match="an address of spine-0 Ethernet2 would change"):
        accepted(LEAF_SPINE, rows)


def test_a_plan_in_json_stays_json():
    rows = built(LEAF_SPINE)
    document = json.dumps({"plan": rows})
    report = check(document, now := exchange(rows, rows[0][:2], rows[5][:2]))
    change = accept_as_built(document, report, report.tickets[0])
    assert len(json.loads(change.document)["plan"]) == len(rows)
    assert check(change.document, now).status == "matches"


@given(
    st.sampled_from([LEAF_SPINE.replace(POOLS, ""), MLAG]),
    st.sampled_from(["cut", "more", "swap"]),
    st.integers(0, 999),
)
@settings(max_examples=30)
def test_any_one_mistake_can_be_accepted(document, kind, seed):
    rows = built(document)
    one, other = random.Random(seed).sample(rows, 2)
    rows = {
        "cut": [row for row in rows if row != one],
        "more": [*rows, (one[0], "x1", other[2], "x2")],
        "swap": exchange(rows, one[:2], other[:2]),
    }[kind]
    if tickets := check(document, rows, check(document, built(document))).tickets:
        accepted(document, rows, left=len(tickets) - 1)
