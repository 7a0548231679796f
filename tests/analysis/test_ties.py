"""Between fixes of one size, and where a fabric is not of its design at all."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from a3_nornir.blueprint import load_blueprint, parse_blueprint
from a3_nornir.model import History
from a3_nornir.solver.prepared import PreparedProblem
from a3_nornir.solver.search import starts
from a3_nornir.topology import PhysicalGraph
from tests.support.checking import as_data, carry_out
from tests.support.exact import built, cables, check
from tests.support.fabrics import plant, unconstrained
from tests.support.mistakes import cable_set, exchange, ids, kinds, mended

PODS = """
dimensions: {pod: 2}
roles:
  top: {match: top*}
  spine: {per: [pod], count: 2, match: s*}
  leaf: {per: [pod], count: 2, match: l*}
rules:
  - {between: [top, spine]}
  - {between: [spine, leaf], same: [pod]}
  - {between: [leaf, leaf], same: [pod]}
"""
RANGED = [
    ("links: 1", "ports: {leaf: 'e[3-4]'}"),
    ("ports: {leaf: 'e[1-2]'}", "same: []"),
    ("ports: {leaf: 'e[1-5]'}", "ports: {leaf: 'e[3-4]'}"),
    ("ports: {leaf: 'e{spine.index+1}'}", "same: []"),
    ("ports: {leaf: 'e{spine.index+1}'}", "ports: {leaf: 'e{link+3}'}"),
]
HYPERX = """
dimensions: {x: 4, y: 4}
roles: {switch: {per: [x, y]}}
rules: [{between: [switch, switch], same: [x]}, {between: [switch, switch], same: [y]}]
"""
BCUBE = """
dimensions: {x: 4, y: 4}
roles: {server: {per: [x, y]}, row: {per: [x]}, column: {per: [y]}}
rules: [{between: [server, row], same: [x]}, {between: [server, column], same: [y]}]
"""


def pods(spines):
    rows = [("top", f"e{n}", spine, "e9") for n, spine in enumerate(spines)]
    rows += [(f"l{n}", "e9", f"l{n + 1}", "e9") for n in (0, 2)]
    return rows + [
        (f"l{n}", f"e{up}", spines[n // 2 * 2 + up], f"e{n % 2}") for n in range(4) for up in (0, 1)
    ]


@pytest.mark.parametrize("crossed", [(("l0", "e0"), ("l2", "e1")), (("l1", "e0"), ("l3", "e0"))])
def test_cables_crossed_between_pods_move_no_spine_to_the_other_pod(crossed):
    sound = pods(["s1", "s2", "s3", "s4"])
    rows = exchange(sound, *crossed)
    report = check(PODS, rows)
    assert mended(rows, report) == cable_set(sound)
    assert report.tickets[0].why_codes[-1].code == "rests-on-open-position"


def test_the_last_runs_cables_count_before_names():
    sound = pods(["s3", "s2", "s1", "s4"])
    rows = exchange(sound, ("l1", "e0"), ("l3", "e0"))
    assert mended(rows, check(PODS, rows)) != cable_set(sound)
    assert mended(rows, check(PODS, rows, History(cables=sound))) == cable_set(sound)


def test_other_roles_ports_say_which_of_two_parallel_cables_is_wrong():
    blueprint = """
    roles: {spine: {count: 2, match: s*}, leaf: {count: 3, match: l*}, border: {count: 2}}
    rules: [{between: [spine, leaf]}, {between: [spine, border]}]
    """
    devices = ["l1", "l2", "l3", "b1", "b2"]
    sound = [(d, f"e{50 - s}", f"s{s}", f"e{n}") for n, d in enumerate(devices) for s in (0, 1)]
    rows = exchange(sound, ("s0", "e3"), ("s1", "e4"))
    report = check(blueprint, rows)
    assert mended(rows, report) == cable_set(sound)
    assert "either-cable" not in [why.code for why in report.tickets[0].why_codes]


def test_with_no_pattern_the_order_of_ports_decides_and_the_ticket_says_so():
    sound = cables("l1 e1 s1 e1, l1 e2 s2 e1, l2 e1 s1 e2, l2 e2 s2 e2")
    blueprint = "roles: {s: {count: 2, match: s*}, l: {count: 2}}\nrules: [{between: [s, l]}]"
    for ends in (("s1", "e1"), ("s2", "e2")), (("s1", "e2"), ("s2", "e1")):
        report = check(blueprint, rows := exchange(sound, *ends))
        assert mended(rows, report) == cable_set(sound)
        assert "either-cable" in [why.code for why in report.tickets[0].why_codes]


def test_a_cable_that_may_use_any_port_gives_way_in_a_full_range():
    blueprint = """
    roles: {spine: {match: s*}, leaf: {count: 2, match: l*}}
    rules: [{between: [spine, leaf]}, {between: [leaf, leaf], links: 2, ports: {leaf: "e[53-54]"}}]
    """
    sound = cables("l1 e51 s1 e1, l2 e51 s1 e2, l1 e53 l2 e53, l1 e54 l2 e54")
    report = check(blueprint, rows := exchange(sound, ("l2", "e51"), ("l2", "e53")))
    assert (kinds(report), mended(rows, report)) == (["swap"], cable_set(sound))


def test_switches_names_order_the_racks_before_servers_do():
    blueprint = """
    dimensions: {rack: 2}
    roles: {spine: {match: s*}, leaf: {per: [rack], match: l*}, host: {per: [rack], passive: true}}
    rules: [{between: [spine, leaf]}, {between: [leaf, host], same: [rack]}]
    """
    rows = cables("l1 e9 s1 e1, l2 e9 s1 e2, l1 e1 web e1, l2 e1 db e1")
    assert ids(check(blueprint, rows))["l1"] == "leaf-0"


@pytest.mark.parametrize("text", [HYPERX, BCUBE], ids=["HyperX", "BCube"])
@pytest.mark.parametrize("cuts", [0, 1])
def test_a_blueprints_own_symmetry_is_no_doubt(text, cuts):
    report = check(text, plant(parse_blueprint(text), cuts=cuts).rows)
    assert len(report.tickets) == cuts and not any(each.flags for each in report.devices)


def test_another_design_changes_nothing_and_says_how_it_differs():
    first = check(load_blueprint("leafspine:4x16"), rows := plant("leafspine:4x16").rows)
    wrong = [(a, p, b, q) for (a, p, _, _), (b, q, _, _) in zip(rows[::2], rows[1::2], strict=True)]
    wrong += [
        (a, p, b, q) for (_, _, a, p), (_, _, b, q) in zip(rows[::2], rows[1::2], strict=True)
    ]
    report = check(load_blueprint("fattree:4"), wrong)
    assert (report.status, report.tickets, report.devices) == ("incomplete", [], [])
    assert [note.code for note in report.note_codes] == ["other-design", "other-shape"]
    assert check(load_blueprint("fattree:4"), wrong, force=True).tickets
    assert ids(check(load_blueprint("leafspine:4x16"), wrong, first)) == ids(first)


def test_a_template_that_is_off_everywhere_is_another_design():
    text = """
    roles: {spine: {count: 4}, leaf: {count: 16}}
    rules: [{between: [spine, leaf], ports: {leaf: "e{spine.index+%d}"}}]
    """
    report = check(text % 1, built(text % 49))
    assert (report.status, report.note_codes[1].code) == ("incomplete", "other-ports")


def test_the_search_gives_up_on_a_random_graph_within_its_steps():
    edges = nx.gnm_random_graph(80, 256, seed=1).edges
    graph = PhysicalGraph.from_rows([(f"s{a}", None, f"s{b}", None) for a, b in edges])
    search = starts.Search(PreparedProblem(unconstrained(plant("fattree:8").layout, graph)))
    assert search.steps < 1.2 * starts._STEPS_IF_HOPELESS


@settings(max_examples=60, deadline=None)
@given(st.randoms(use_true_random=False), st.integers(1, 4), st.sampled_from(RANGED))
def test_every_ticket_can_be_carried_out_so_that_it_closes(rng, exchanges, rules):
    blueprint = f"""
    roles: {{spine: {{count: 2, match: s*}}, leaf: {{count: 2, match: l*}}}}
    rules: [{{between: [spine, leaf], {rules[0]}}}, {{between: [leaf, leaf], links: 2, {rules[1]}}}]
    """
    rows = cables("l1 e1 s1 e1, l1 e2 s2 e1, l2 e1 s1 e2, l2 e2 s2 e2, l1 e3 l2 e3, l1 e4 l2 e4")
    first = check(blueprint, rows)
    ends = [end for row in rows for end in (row[:2], row[2:])] + [("l1", "e5"), ("s1", "e3")]
    for _ in range(exchanges):
        rows = exchange(rows, *rng.sample(ends, 2))
    report = check(blueprint, rows, first, devices=ids(first))
    fixed = carry_out(rows, as_data(report)["tickets"])
    fixed = [(a, p or f"e{10 + n}", b, q or f"e{20 + n}") for n, (a, p, b, q) in enumerate(fixed)]
    last = check(blueprint, fixed, report)
    assert (last.tickets, last.resolved) == ([], [ticket.id for ticket in report.tickets])
