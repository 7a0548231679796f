"""A3 for networkx: graphs in, graphs out.

A cable is an edge. It may name its ports as a cable list does, in the attributes `a_device`,
`a_port`, `b_device` and `b_port`, since an undirected edge has no first end.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any

import networkx as nx
import numpy as np

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import Blueprint, load_blueprint
from a3_nornir.blueprint.expand import design_of
from a3_nornir.errors import InputError
from a3_nornir.model import Action, CableRow, DeviceRecord, End, PlacedDevice
from a3_nornir.report import History, Report
from a3_nornir.report.assemble import describe
from a3_nornir.topology import Evidence, PhysicalGraph
from a3_nornir.topology.files.header import HEADER

__all__ = ["Solution", "blueprint_graph", "solve"]

_Design = Blueprint | str | PathLike[str]


@dataclass(frozen=True)
class Solution:
    """The least recabling that was found.

    Attributes:
        mapping: For each placed node, its node in `blueprint_graph`: its logical ID.
        repaired: The graph once the tickets are carried out. Each node also has `role`, `index`,
            `logical_id`, `flags` and its `position`.
        pull, add: The cables to disconnect and to connect, as pairs of nodes.
        report: The tickets, the proof and the notes, with each node named by `str`.
    """

    mapping: dict[Hashable, str]
    repaired: nx.MultiGraph
    pull: list[tuple[Hashable, Hashable]]
    add: list[tuple[Hashable, Hashable]]
    report: Report

    @property
    def proven_minimal(self) -> bool:
        return self.report.proven_minimal


def blueprint_graph(blueprint: _Design) -> nx.MultiGraph:
    """The correct cabling of a blueprint, file or preset. Its nodes are logical IDs.

    >>> graph = blueprint_graph("leafspine:2x4")
    >>> graph.number_of_edges(), graph.nodes["leaf-3"]["role"]
    (8, 'leaf')
    """
    design = design_of(_loaded(blueprint))
    positions = np.flatnonzero(design.exists)
    ids = design.logical_ids(positions)
    graph = nx.MultiGraph(name=design.blueprint.name)
    described = describe(design, ids, positions, list(ids))
    graph.add_nodes_from((device.name, _place(device)) for device in described)
    ends = np.searchsorted(positions, design.links[design.due_links])
    graph.add_edges_from((ids[a], ids[b]) for a, b in ends.tolist())
    return graph


def solve(
    graph: nx.Graph, blueprint: _Design, *, algorithm: str = "auto", previous: Report | None = None
) -> Solution:
    """Place a graph's nodes in a blueprint so that the fewest cables are disconnected.

    Args:
        graph: A `Graph` or `MultiGraph`, which is not changed. A node may have the attributes
            `device_role` and `rack`.
        algorithm: `auto`, or for a FatTree the paper's `greedy` or `hash`.
        previous: An earlier solution's report. Its unflagged nodes keep their logical IDs.

    Raises:
        InputError: The graph is directed, or a port has two cables.
        PastBoundError: There are more faults than `hash` is exact for.

    >>> graph = blueprint_graph("fattree:4")
    >>> graph.remove_edge("agg-0-0", "edge-0-1")
    >>> _ = graph.add_edge("agg-1-0", "edge-0-1")
    >>> solution = solve(graph, "fattree:4")
    >>> solution.pull, solution.add, solution.proven_minimal
    ([('edge-0-1', 'agg-1-0')], [('edge-0-1', 'agg-0-0')], True)
    """
    if graph.is_directed():
        raise InputError("the graph is directed, but a cable has no direction")
    nodes = {str(node): node for node in graph}
    if len(nodes) < len(graph):
        [(name, _)] = Counter(map(str, graph)).most_common(1)
        raise InputError(f"two of the graph's nodes are both written {name!r}")
    rules = _loaded(blueprint)
    records = {
        str(node): DeviceRecord(
            str(node), device_role=facts.get("device_role"), rack=facts.get("rack")
        )
        for node, facts in graph.nodes(data=True)
    }
    history = History.from_report(previous) if previous else None
    physical = _physical(graph, rules)
    report = analyse(rules, physical, history, records=records, algorithm=algorithm, force=True)

    repaired = nx.MultiGraph(graph)
    for device in report.devices:
        repaired.nodes[nodes[device.name]].update(_place(device), flags=device.flags)
    pull, add = [], []
    for step in (step for ticket in report.tickets for step in ticket.steps):
        ends = nodes[step.a.device], nodes[step.b.device]
        row = (step.a.device, step.a.port, step.b.device, step.b.port)
        if step.action is Action.CONNECT:
            add.append(ends)
            repaired.add_edge(*ends, **dict(zip(HEADER, row, strict=True)))
        else:
            pull.append(ends)
            bundle = repaired[ends[0]][ends[1]]
            same = (row, (*row[2:], *row[:2]))
            key = next(key for key, facts in bundle.items() if _row(*ends, facts) in same)
            repaired.remove_edge(*ends, key)
    mapping = {nodes[each.name]: each.logical_id for each in report.devices if each.logical_id}
    return Solution(mapping, repaired, pull, add, report)


def _loaded(blueprint: _Design) -> Blueprint:
    return blueprint if isinstance(blueprint, Blueprint) else load_blueprint(blueprint)


def _place(device: PlacedDevice) -> dict[str, Any]:
    return {key: getattr(device, key) for key in ("role", "position", "index", "logical_id")}


def _row(one: Hashable, other: Hashable, facts: Mapping[str, Any]) -> CableRow:
    a, b = str(one), str(other)
    ports = facts.get("a_port"), facts.get("b_port")
    a_port, b_port = (None if port in (None, "") else str(port) for port in ports)
    if a_port is None and b_port is None:
        return a, None, b, None
    first = str(facts.get("a_device"))
    if first not in (a, b):
        raise InputError(f"the edge from {a} to {b} has ports, so its a_device must be one of them")
    return (a, a_port, b, b_port) if first == a else (b, a_port, a, b_port)


def _physical(graph: nx.Graph, rules: Blueprint) -> PhysicalGraph:
    rows = [_row(*edge) for edge in graph.edges(data=True)]
    for end, cables in Counter(_known_ends(rows)).most_common(1):
        if cables > 1:
            raise InputError(f"{' '.join(end)} has {cables} cables")
    ignore, is_ignored = rules.ignore, rules.ignore.covers_end
    kept = [row for row in rows if not is_ignored(*row[:2]) and not is_ignored(*row[2:])]
    devices = [name for name in map(str, graph) if not ignore.covers_device(name)]
    occupied = frozenset(End(*end) for end in set(_known_ends(rows)) - set(_known_ends(kept)))
    return PhysicalGraph.from_rows(kept, devices, Evidence(occupied=occupied))


def _known_ends(rows: list[CableRow]) -> Iterator[tuple[str, str]]:
    return ((device, port) for row in rows for device, port in (row[:2], row[2:]) if port)
