import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from a3_nornir.blueprint import load_blueprint
from a3_nornir.model import History
from a3_nornir.topology import Evidence
from tests.support.checking import logical_ids
from tests.support.exact import built, check, without
from tests.support.fabrics import SAMPLES
from tests.support.mistakes import (
    FABRICS,
    PUBLIC,
    RULES,
    Fabric,
    cable_set,
    exchange,
    ids,
    kinds,
    mended,
    read_rows,
    renamed,
)
from tests.support.readings import unread_for

EXACT = '{leaf: "Ethernet{spine.index+49}", spine: "Ethernet{leaf.index+1}"}'


def leaf_spine(keys=f"ports: {EXACT}", leaf="leaf*"):
    return (
        f"roles: {{spine: {{count: 2, match: spine*}}, leaf: {{count: 4, match: '{leaf}'}}}}\n"
        f"rules: [{{between: [spine, leaf], {keys}}}]"
    )


ROWS = built(leaf_spine())
FORMS = {"templates": leaf_spine(), "ordered": leaf_spine("ordered: [spine, leaf]")}
each_form = pytest.mark.parametrize("blueprint", FORMS.values(), ids=FORMS)


@each_form
@pytest.mark.parametrize(
    ("one", "other"),
    [
        (("leaf-1", "Ethernet49"), ("leaf-1", "Ethernet50")),
        (("spine-0", "Ethernet1"), ("spine-0", "Ethernet2")),
        (("spine-0", "Ethernet1"), ("spine-1", "Ethernet3")),
    ],
)
def test_two_exchanged_ends_are_one_swap_that_goes_on_and_resolves(blueprint, one, other):
    rows = exchange(ROWS, one, other)
    first = check(blueprint, rows)
    assert (kinds(first), mended(rows, first)) == (["swap"], cable_set(ROWS))
    assert [each.id for each in check(blueprint, rows, first).tickets] == [first.tickets[0].id]
    last = check(blueprint, ROWS, first)
    assert (last.status, last.resolved) == ("matches", [first.tickets[0].id])
    assert ids(last) == {name: name for name in ids(last)}


@each_form
def test_two_spines_that_disagree_are_a_tie_and_the_ticket_says_so(blueprint):
    report = check(blueprint, exchange(ROWS, ("spine-0", "Ethernet1"), ("spine-0", "Ethernet2")))
    assert [name for name in ids(report).values() if "?" in name] == ["leaf-0?", "leaf-1?"]
    assert report.tickets[0].why_codes[-1].code == "rests-on-open-position"


def test_ordered_ports_may_be_any_ports():
    rows = [(a, f"swp{3 * int(p[8:])}", b, q) for a, p, b, q in ROWS]
    assert check(FORMS["ordered"], rows).status == "matches"
    assert kinds(check(FORMS["ordered"], rows[1:])) == ["add"]


@pytest.mark.parametrize(
    "keys", [f"ports: {EXACT}", "ports: {spine: 'Ethernet[1-4]'}"], ids=["templates", "range"]
)
@pytest.mark.parametrize("dead", ["leaf-0", "leaf-2"])
def test_a_dead_leaf_leaves_its_own_id_empty(keys, dead):
    report = check(leaf_spine(keys), without(ROWS, dead))
    assert [ticket.positions for ticket in report.tickets] == [(dead,)]
    assert ids(report) == {name: name for name in ids(report)}


def test_ports_count_before_names_and_a_template_in_match_before_ports():
    names = {"leaf-0": "leaf-3", "leaf-3": "leaf-0"}
    rows = [(a, p, names.get(b, b), q) for a, p, b, q in ROWS]
    assert (ids(report := check(leaf_spine(), rows))["leaf-3"], report.tickets) == ("leaf-0", [])
    report = check(leaf_spine(leaf="leaf-{index}"), rows)
    assert (ids(report)["leaf-3"], kinds(report)) == ("leaf-3", ["exchange-devices"])


def test_held_devices_keep_their_ids_and_the_report_says_what_releasing_them_saves():
    rows = exchange(ROWS, ("spine-0", "Ethernet1"), ("spine-0", "Ethernet4"))
    rows = exchange(rows, ("spine-1", "Ethernet1"), ("spine-1", "Ethernet4"))
    report = check(leaf_spine(), rows, check(leaf_spine(), ROWS))
    assert (kinds(report), ids(report)["leaf-0"]) == (["swap", "swap"], "leaf-0")
    assert (report.saving.devices, report.saving.cables) == (["leaf-0", "leaf-3"], 4)


@pytest.mark.parametrize(
    ("spine", "leaf", "tickets"),
    [
        ("e{2*leaf.index+link}", "e{2*spine.index+link}", ["swap"]),
        ("e{2*leaf.index+link}", "e[{2*spine.index}-{2*spine.index+1}]", []),
        ("e[0-7]", "e{2*spine.index+link}", []),
    ],
)
def test_parallel_cables_may_be_crossed_unless_both_ends_use_link(spine, leaf, tickets):
    strict = 'links: 2, ports: {spine: "e{2*leaf.index+link}", leaf: "e{2*spine.index+link}"}'
    rows = exchange(built(leaf_spine(strict)), ("leaf-1", "e0"), ("leaf-1", "e1"))
    blueprint = leaf_spine(f'links: 2, ports: {{spine: "{spine}", leaf: "{leaf}"}}')
    assert kinds(check(blueprint, rows)) == tickets


def test_no_spelling_other_make_or_silence_gives_a_ticket():
    rows = [
        (a, p.replace("Ethernet", "Et"), b, f"xe-0/0/{q[-1]}" if b == "leaf-2" else f"{q}/1")
        for a, p, b, q in ROWS[1:]
    ]
    report = check(leaf_spine(), rows, evidence=Evidence(unread_for("spine-0", "leaf-0")))
    assert (report.tickets, len(report.unverified)) == ([], 1)
    assert ids(report) == {name: name for name in ids(report)}


def test_addresses_on_ports_that_the_rules_forbid_do_not_keep_a_ticket_open():
    crossed = exchange(ROWS, ("leaf-1", "Ethernet49"), ("leaf-1", "Ethernet50"))
    held = {str(n): row for n, row in enumerate(crossed + [(*r[2:], *r[:2]) for r in crossed])}
    report = check(leaf_spine(), crossed, History(held_links=held))
    assert mended(crossed, report) == cable_set(ROWS)
    assert check(leaf_spine(), ROWS, History(held_links=held)).tickets == []


def test_rails_are_provisional_until_something_tells_them_apart():
    blueprint = load_blueprint(SAMPLES / "rail-optimised.yaml")
    rows = [row for row in built(blueprint) if "host" not in row[2]]
    assert all(each.flags for each in check(blueprint, rows).devices)
    assert not any(each.flags for each in check(blueprint, built(blueprint)).devices)


@settings(max_examples=30, deadline=None)
@given(
    st.sampled_from(["five-stage", "jupiter", "mlag", "rail-optimised"]),
    st.randoms(use_true_random=False),
    st.integers(0, 3),
    st.integers(0, 2),
)
def test_a_nameless_sample_is_mended_port_for_port(sample, rng, exchanges, cuts):
    blueprint = load_blueprint(SAMPLES / f"{sample}.yaml")
    sound, planned = renamed(built(blueprint), rng)
    rows = rng.sample(sound, len(sound) - cuts)
    ends = [end for row in rows for end in (row[:2], row[2:]) if "host" not in planned[end[0]]]
    for _ in range(exchanges):
        rows = exchange(rows, *rng.sample(ends, 2))
    report = check(blueprint, rows)
    assert report.pulled <= len(cable_set(rows) - cable_set(sound))
    assert all(each.logical_id == planned[each.name] or each.flags for each in report.devices)
    fixed = [(*a, *b) for a, b in map(sorted, mended(rows, report))]
    assert check(blueprint, fixed, report).status == "matches"


@pytest.mark.parametrize("folder", PUBLIC, ids=lambda folder: folder.name)
def test_installers_mistakes_on_public_fabrics(folder):
    if not (path := RULES / f"{folder.name}.yaml").exists():
        pytest.skip("no rules are written for this fabric")
    fabric, blueprint, rng = Fabric.load(folder), load_blueprint(path), random.Random(1)
    sound = check(blueprint, fabric.rows)
    assert (sound.status, sound.notes) == ("matches", [])
    for kind, ways in fabric.mistakes().items():
        for way in rng.sample(ways, min(2, len(ways))):
            rows = fabric.broken(*way)
            assert fabric.is_mended(rows, check(blueprint, rows), sound), (kind, way)


@pytest.mark.skipif(not FABRICS, reason="needs A3_FABRIC_DATA")
def test_the_real_faults_of_a_gb200_cluster():
    blueprint, folder = load_blueprint(RULES / "ib-nvidia-ndr.yaml"), FABRICS / "ib-nvidia-ndr"
    report = check(blueprint, read_rows(folder / "observed.csv"))
    sound = check(blueprint, read_rows(folder / "links.csv"))
    assert logical_ids(report).items() < logical_ids(sound).items()
    assert not any(each.flags for each in report.devices)
    [rails] = [ticket for ticket in report.tickets if "b08-p1-dgx-08-c01" in ticket.devices]
    assert rails.summary == "Swap the cables in b08-p1-dgx-08-c01 HCA-5 and b08-p1-dgx-08-c01 HCA-6"
    assert [t.positions for t in report.tickets if t.positions] == [("leaf-0-2",)]
