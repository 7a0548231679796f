"""A cabling plan as the source of a design: one position for each device that it names."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra

from a3_nornir.arrays import Ints
from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.link_ports import LinkPorts
from a3_nornir.blueprint.schema import Blueprint, Ignore, Role
from a3_nornir.model import Position
from a3_nornir.text import natural_sorted

_TOP_WORDS = "super.?spine", "core", "spine", "agg|dist"
_MOST_TIERS = 6


class PlanDesign(Design):
    """Its roles are tiers, for pictures and for telling uplinks from peer links.

    Tiers and numbers shift as a plan grows, so a position is known by its planned name alone.
    """

    def __init__(self, blueprint: Blueprint) -> None:
        self._cables = [] if isinstance(blueprint.plan, str) else list(blueprint.plan)
        if blueprint.ignore != Ignore():
            covers = blueprint.ignore.covers_end
            self._cables = [c for c in self._cables if not covers(*c[:2]) and not covers(*c[2:])]
        names = natural_sorted({name for a, _, b, _ in self._cables for name in (a, b)})
        numbers = {name: number for number, name in enumerate(names)}
        ends = np.array([(numbers[a], numbers[b]) for a, _, b, _ in self._cables], np.int64)
        ends = ends.reshape(-1, 2)
        tiers = _tiers(names, ends)
        order = np.argsort(tiers, kind="stable")
        self.devices = [names[number] for number in order.tolist()]
        self._links: Ints = np.argsort(order)[ends]
        self._numbers = {name: number for number, name in enumerate(self.devices)}
        sizes = enumerate(np.bincount(tiers).tolist(), start=1)
        roles = {f"tier {n}": Role(count=size, complete=blueprint.complete) for n, size in sizes}
        super().__init__(blueprint, roles)

    @property
    def links(self) -> Ints:
        return self._links

    @cached_property
    def ports(self) -> LinkPorts:
        ports = LinkPorts.any_will_do(len(self.links))
        names = [port for _, a_port, _, b_port in self._cables for port in (a_port, b_port)]
        numbers = {name: ports.number([name]) for name in dict.fromkeys(names)}
        ports.of_end.flat = np.array([numbers[name] for name in names], np.int64)
        return ports

    @cached_property
    def depths(self) -> list[int]:
        return list(range(len(self.roles)))

    def logical_ids(self, positions: Ints) -> list[str]:
        return [self.devices[position] for position in positions.tolist()]

    def position(self, number: int) -> Position:
        return Position(self.devices[number], {}, 0)

    def number(self, position: Position) -> int | None:
        return None if position.coordinates or position.index else self._numbers.get(position.role)

    def places(self, positions: Ints) -> Iterator[tuple[Any, Any, Any]]:
        nowhere = None, None, None
        return ((self.devices[at], {}, 0) if at >= 0 else nowhere for at in positions.tolist())


def _tiers(names: list[str], ends: Ints) -> Ints:
    """Hops from the top: the devices named like one, or else those with most neighbours."""
    if not names:
        return np.zeros(0, np.int64)
    graph = sparse.csr_array((np.ones(len(ends)), ends.T), shape=(len(names),) * 2)
    graph = graph + graph.T
    rank = np.diff(graph.indptr)
    for level, word in enumerate(reversed(_TOP_WORDS), start=1):
        rank[[bool(re.search(word, name, re.IGNORECASE)) for name in names]] = level * len(names)
    pieces, piece = connected_components(graph, directed=False)
    highest = np.zeros(pieces, np.int64)
    np.maximum.at(highest, piece, rank)
    top = np.flatnonzero(rank == highest[piece])
    hops = dijkstra(graph, indices=top, unweighted=True, min_only=True)
    return np.asarray(np.minimum(hops, _MOST_TIERS - 1), np.int64)
