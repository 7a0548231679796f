"""Designs that rules cannot state, as lists of cables with no ports, and faults planted on them."""

import random
from collections import Counter
from itertools import combinations, product

import networkx as nx

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import Blueprint
from a3_nornir.topology import PhysicalGraph
from tests.support.checking import as_data, carry_out, logical_ids


def dcell(n, level):
    def cell(prefix, depth):
        if not depth:
            servers = [(*prefix, i) for i in range(n)]
            return servers, [(("switch", *prefix), server) for server in servers]
        first = cell((*prefix, 0), depth - 1)
        cells = [first, *(cell((*prefix, i + 1), depth - 1) for i in range(len(first[0])))]
        links = [link for _, own in cells for link in own]
        links += [
            (cells[i][0][j - 1], cells[j][0][i]) for i, j in combinations(range(len(cells)), 2)
        ]
        return [server for own, _ in cells for server in own], links

    return cell((), level)[1]


def bcube(n, level):
    servers = product(range(n), repeat=level + 1)
    return [(s, ("switch", k, *s[:k], *s[k + 1 :])) for s in servers for k in range(level + 1)]


def torus(*sides):
    return list(nx.grid_graph(sides, periodic=True).edges)


def dragonfly(routers, channels, arrangement="absolute", hosts=0):
    """Each two groups have one cable. The arrangement says which of a group's routers has it."""
    groups = routers * channels + 1

    def router(group, far):
        ahead = (far - group) % groups
        channel = {
            "absolute": far - (far > group),
            "relative": ahead - 1,
            "circulant": min(2 * ahead - 2, 2 * (groups - ahead) - 1),
        }[arrangement]
        return group, channel // channels

    links = [(router(g, h), router(h, g)) for g, h in combinations(range(groups), 2)]
    links += [((g, a), (g, b)) for g in range(groups) for a, b in combinations(range(routers), 2)]
    return links + _hosts(product(range(groups), range(routers)), hosts)


def jellyfish(switches, degree, hosts=0, seed=0):
    links = list(nx.random_regular_graph(degree, switches, seed).edges)
    return links + _hosts(range(switches), hosts)


def _hosts(switches, count):
    return [(switch, ("host", switch, n)) for switch in switches for n in range(count)]


class Miswired:
    """A design built under random names, with swaps and cuts between devices that are no hosts."""

    def __init__(self, links, seed, swaps=2, cuts=1):
        rng, self.design, self.pulls = random.Random(seed), nx.Graph(links), 2 * swaps
        built = self.design.copy()
        inner = [link for link in links if min(map(built.degree, link)) > 1]
        rng.shuffle(inner)
        self.faulty = set()
        while swaps:
            (a, b), (c, d) = inner.pop(), rng.sample(inner.pop(), 2)
            if len({a, b, c, d}) == 4 and not built.has_edge(a, d) and not built.has_edge(c, b):
                built.remove_edges_from([(a, b), (c, d)])
                built.add_edges_from([(a, d), (c, b)])
                self.faulty |= {a, b, c, d}
                swaps -= 1
        built.remove_edges_from(inner[:cuts])
        self.faulty |= {node for link in inner[:cuts] for node in link}
        numbers = rng.sample(range(len(built)), len(built))
        self.names = {node: f"box{n}" for node, n in zip(built, numbers, strict=True)}
        self.built = nx.relabel_nodes(built, self.names)

    def check(self):
        """The report, and whether it gives the design with no more work than was planted."""
        planned = {node: f"node{n}" for n, node in enumerate(self.design)}
        plan = [(planned[a], None, planned[b], None) for a, b in self.design.edges]
        rows = [(a, None, b, None) for a, b in self.built.edges]
        report = analyse(Blueprint(plan=plan), PhysicalGraph.from_rows(rows))
        ids = logical_ids(report)
        fixed = carry_out(rows, as_data(report)["tickets"])
        found = Counter(frozenset((ids.get(a), ids.get(b))) for a, _, b, _ in fixed)
        return report, report.pulled <= self.pulls and found == Counter(
            frozenset(row[::2]) for row in plan
        )
