"""Fabrics with habits of their own: a mistake elsewhere must not turn those into tickets."""

from itertools import product

import pytest

from a3_nornir.analysis import analyse
from a3_nornir.analysis.learning import analyse_alone, learn
from a3_nornir.blueprint import parse_blueprint
from a3_nornir.topology import PhysicalGraph
from tests.support.checking import logical_ids
from tests.support.exact import without
from tests.support.mistakes import cable_set, exchange, false_tickets, kinds, mended, points_at

graph = PhysicalGraph.from_rows


def alone(rows):
    return analyse_alone(graph(rows))[1]


def leaf_spine(spines, leaves, site="", port="swp"):
    return [
        (f"{site}leaf{leaf}", f"{port}{spine}", f"{site}spine{spine}", f"{port}{leaf}")
        for leaf, spine in product(range(1, leaves + 1), range(1, spines + 1))
    ]


def test_a_leaf_that_lacks_an_uplink_keeps_a_peer_link_that_few_others_have():
    sound = [*leaf_spine(4, 8), ("leaf1", "swp9", "leaf2", "swp9")]
    assert mended(sound[1:], alone(sound[1:])) == cable_set(sound)


def test_an_extra_cable_in_the_port_of_a_lacking_one_has_gone_astray():
    sound = leaf_spine(4, 8)
    rows = exchange(sound, ("spine1", "swp1"), ("leaf2", "swp9"))
    assert mended(rows, alone(rows)) == cable_set(sound)


@pytest.mark.parametrize("ports", [("swp1", "swp2"), ("swp2", "swp1")])
def test_of_two_fixes_that_ports_support_equally_the_one_in_name_order_is_a_suspect(ports):
    peers = [(f"{role}1", p, f"{role}2", p) for role in ("leaf", "spine") for p in ("swp8", "swp9")]
    sound = leaf_spine(2, 2) + peers
    rows = exchange(sound, ("spine1", ports[0]), ("spine2", ports[1]))
    report = alone(rows)
    assert report.tickets == []
    assert points_at(
        report, *([r for r in a if r not in b] for a, b in [(sound, rows), (rows, sound)])
    )


@pytest.mark.parametrize(("leaf", "spine"), [(1, 1), (1, 2), (4, 1), (4, 2)])
def test_of_parallel_cables_the_one_that_was_crossed_is_moved(leaf, spine):
    sound = leaf_spine(2, 4) + [(f"spine{n}", "eth0", "oob", f"swp{n + 20}") for n in (1, 2)]
    rows = exchange(sound, (f"spine{spine}", f"swp{leaf}"), (f"spine{3 - spine}", "eth0"))
    assert false_tickets(alone(rows), sound) == []


def test_a_pair_that_lacks_a_cable_keeps_the_others_in_ports_of_its_own():
    sound = [
        (f"leaf{leaf}", f"swp{3 * spine + n}", f"spine{spine}", f"swp{3 * slot + n}")
        for leaf, slot in enumerate([1, 2, 3, 4, 5, 6, 7, 12], 1)
        for spine, n in product((1, 2), range(3))
    ]
    report = alone(sound[:-1])
    assert report.tickets == []
    assert [{end.device for end in each.ends} for each in report.suspects] == [{"leaf8", "spine2"}]


@pytest.mark.parametrize("partners", [(4, 5), (5, 4)])
def test_two_exchanges_between_the_same_bundles_leave_each_bundle_straight(partners):
    sound = [
        (f"leaf{leaf}", f"swp{3 * spine + n}", f"spine{spine}", f"swp{3 * leaf + n}")
        for leaf, spine, n in product(range(9), range(2), range(3))
    ]
    rows = sound
    for port, partner in enumerate(partners, 1):
        rows = exchange(rows, ("leaf0", f"swp{port}"), ("leaf0", f"swp{partner}"))
    assert mended(rows, alone(rows)) == cable_set(sound)


@pytest.mark.parametrize("slots", [range(8), (3, 0, 6, 1, 7, 2, 5, 4)], ids=["template", "list"])
def test_no_good_cable_of_a_bundle_is_called_the_stray(slots):
    sound = [
        (f"leaf{leaf}", f"swp{4 * spine + n}", f"spine{spine}", f"swp{4 * slot + n}")
        for (leaf, slot), spine, n in product(enumerate(slots), range(2), range(4))
    ]
    rows = sound
    for one, other in (1, 22), (14, 31):
        rows = exchange(rows, ("spine0", f"swp{one}"), ("spine1", f"swp{other}"))
    assert cable_set(learn(graph(rows)).meant.rows()) >= cable_set(rows) & cable_set(sound)
    assert false_tickets(report := alone(rows), sound) == []
    assert report.tickets or report.suspects


def test_a_port_that_more_siblings_use_does_not_choose_between_two_exchanges():
    sound = [row for row in leaf_spine(2, 2, "a-") if row[0] != "a-leaf1"] + leaf_spine(2, 2, "b-")
    sound += [("b-leaf1", port, "b-leaf2", port) for port in ("swp3", "swp4")]
    sound += [
        (f"{pod}-spine{n}", f"swp{top + 8}", f"top{top}", f"swp{2 * at + n}")
        for (at, pod), n, top in product(enumerate("ab"), (1, 2), (1, 2))
    ]
    rows = exchange(sound, ("b-spine1", "swp2"), ("b-spine2", "swp1"))
    assert false_tickets(alone(rows), sound) == []


def two_sites():
    """Each has two spines, two pairs of leaves, and an access switch on each pair."""
    rows = []
    for site, pair in product(("dc1-", "dc2-"), (1, 2)):
        leaves = [f"{site}leaf{pair}{letter}" for letter in "abc"]
        rows += [(leaves[0], "swp3", leaves[1], "swp3")]
        for n, leaf in enumerate(leaves[:2]):
            rows += [(leaf, f"swp{s}", f"{site}spine{s}", f"swp{2 * pair + n}") for s in (1, 2)]
            rows += [(leaf, "swp8", leaves[2], f"swp{n + 1}")]
    return [*rows, ("dc1-leaf2a", "swp6", "dc2-leaf2a", "swp6")]


@pytest.mark.parametrize(
    "ends",
    [
        [("dc1-leaf1a", "swp1"), ("dc1-leaf1c", "swp3")],
        [("dc1-leaf1a", "swp8"), ("dc2-spine2", "swp3")],
        [("dc1-leaf2b", "swp8"), ("dc1-spine2", "swp2")],
    ],
    ids=["an access switch's own ports", "unconfirmed new ports", "a peer link out of name order"],
)
def test_a_cable_in_the_wrong_tier_gets_no_good_one_pulled(ends):
    rows = exchange(two_sites(), *ends)
    assert false_tickets(alone(rows), two_sites()) == []


def mirrored_list():
    half = [(1, 2), (1, 3), (2, 3), (2, 4), (3, 5), (4, 5), (4, 6), (5, 6), (6, 7), (1, 7)]
    rows = [
        (f"sw{a + site}", f"swp{b}", f"sw{b + site}", f"swp{a}") for site in (0, 7) for a, b in half
    ]
    return [*rows, ("sw7", "swp9", "sw14", "swp9")]


def test_a_fabric_with_no_pattern_is_listed_port_for_port():
    blueprint, _ = analyse_alone(graph(mirrored_list()))
    rows = exchange(mirrored_list(), ("sw2", "swp3"), ("sw2", "swp4"))
    assert mended(rows, analyse(blueprint, graph(rows))) == cable_set(mirrored_list())


def test_a_dead_switch_does_not_turn_a_learnt_list_into_its_mirror_image():
    blueprint, sound = analyse_alone(graph(mirrored_list()))
    for dead in logical_ids(sound):
        report = analyse(blueprint, graph(without(mirrored_list(), dead)))
        assert logical_ids(report).items() < logical_ids(sound).items()


def test_a_listed_switch_can_be_replaced_by_one_of_another_name():
    blueprint, sound = analyse_alone(graph(mirrored_list()))
    rows = [tuple(cell.replace("sw3", "spare") for cell in row) for row in mirrored_list()]
    report = analyse(blueprint, graph(rows))
    assert (report.tickets, logical_ids(report)["spare"]) == ([], logical_ids(sound)["sw3"])


@pytest.mark.parametrize(("port", "uplinks"), [("eth", (1, 2)), ("Ethernet", (1,))])
def test_a_switch_with_an_unusual_name_is_not_taken_for_a_server(port, uplinks):
    rows = leaf_spine(2, 4, port=port)
    rows += [
        (f"gw{n}", f"{port}{s}", f"spine{s}", f"{port}{n + 6}") for n in (1, 2) for s in uplinks
    ]
    blueprint, _ = analyse_alone(graph(rows))
    assert kinds(analyse(blueprint, graph(without(rows, "gw1")))) == ["missing-device"]


def test_a_lacking_management_cable_is_asked_for_in_its_own_port():
    sound = leaf_spine(2, 4) + [(f"leaf{n}", "eth0", "oob", f"swp{n}") for n in range(1, 5)]
    blueprint, _ = analyse_alone(graph(sound))
    assert mended(sound[:-1], analyse(blueprint, graph(sound[:-1]))) == cable_set(sound)


def test_two_networks_that_share_their_servers_share_a_dimension():
    rows = []
    for unit, (nic, network) in product((1, 2), enumerate(["back", "front"], 1)):
        rows += leaf_spine(2, 2, f"su{unit}-{network}-")
        rows += [
            (
                f"su{unit}-gpu{n}",
                f"eth{2 * nic + leaf}",
                f"su{unit}-{network}-leaf{leaf}",
                f"swp1{n}",
            )
            for n, leaf in product(range(4), (1, 2))
        ]
    assert parse_blueprint(learn(graph(rows)).document).dimensions == {"su": 2}


def test_two_dimensions_that_would_both_be_called_plane_can_be_learnt():
    rows = [(f"spine{n}", "swp9", f"router{n // 2}", f"swp{n % 2 + 1}") for n in range(4)]
    rows += [(f"spine{n // 2}", f"swp{n % 2 + 1}", f"leaf{n}", "swp9") for n in range(8)]
    rows += [(f"leaf{n // 2}", f"swp{n % 2 + 1}", f"tor{n}", "swp9") for n in range(16)]
    blueprint, report = analyse_alone(graph(rows))
    assert (len(blueprint.dimensions), report.tickets) == (3, [])
