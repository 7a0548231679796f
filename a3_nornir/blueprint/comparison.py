"""Cables set against a design's links, port for port, wherever the devices are placed."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_bipartite_matching

from a3_nornir.arrays import Bools, Ints, ranks, spans
from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.link_ports import ANY_PORT, LinkPorts
from a3_nornir.model.ports import parse_port

NO_LINK = -1


@dataclass(frozen=True, eq=False)
class Pairings:
    """Each cable with each link between the same two positions. Rows have the ends that meet.

    Cable or link `n` has its two ends in slots `2n` and `2n + 1`.

    Attributes:
        is_outside: The cable's port is not in the link's range there.
    """

    cable_slots: Ints
    link_slots: Ints
    is_outside: Bools

    @property
    def cables(self) -> Ints:
        return self.cable_slots[:, 0] >> 1

    @property
    def links(self) -> Ints:
        return self.link_slots[:, 0] >> 1

    @property
    def fits(self) -> Bools:
        return ~(self.is_outside[:, 0] | self.is_outside[:, 1])


@dataclass(frozen=True, eq=False)
class Comparison:
    """`ends` and `ports` are a physical graph's, and a port that is not known is -1."""

    design: Design
    allowed: LinkPorts
    ends: Ints
    ports: Ints
    port_names: list[str]

    @cached_property
    def in_range(self) -> sparse.csr_array:
        """Ranges by the cables' port names."""
        by_digits = defaultdict(list)
        for number, name in enumerate(self.port_names):
            digits = parse_port(name).digits
            for key in {digits, digits[:-1]}:
                by_digits[key].append(number)
        pairs = {
            (row, number)
            for row, ports in enumerate(self.allowed.ranges)
            for key in ports.keys
            for number in by_digits.get(key, ())
            if self.port_names[number] in ports
        }
        entries = np.ones(len(pairs), bool), np.array(list(pairs), np.int64).reshape(-1, 2).T
        return sparse.csr_array(entries, shape=(len(self.allowed.ranges), len(self.port_names)))

    @cached_property
    def _links_by_pair(self) -> tuple[Ints, Ints]:
        """A slot of each link and its pair's key, sorted. A loop is there from both its ends."""
        first, second = self.design.links.T
        slots = np.r_[
            2 * np.arange(len(first)) + (first > second), 2 * np.flatnonzero(first == second) + 1
        ]
        keys = self._keys(self.design.links)[slots >> 1]
        order = np.argsort(keys, kind="stable")
        return slots[order], keys[order]

    def _keys(self, pairs: Ints) -> Ints:
        first, second = pairs.T
        return np.asarray(np.minimum(first, second) * self.design.size + np.maximum(first, second))

    def pairings(self, positions: Ints) -> Pairings:
        at = positions[self.ends]
        slots, keys = self._links_by_pair
        wanted = self._keys(at)
        order = np.argsort(wanted)  # Sorted keys are found several times as fast.
        starts, stops = (np.searchsorted(keys, wanted[order], side) for side in ("left", "right"))
        found, run = spans(starts, stops - starts)
        cables = order[run]
        near = 2 * cables + (at[:, 0] > at[:, 1])[cables]
        cable_slots, link_slots = (np.column_stack([n, n ^ 1]) for n in (near, slots[found]))
        is_outside = np.zeros(cable_slots.shape, bool)
        if self.allowed.ranges:
            ranges, ports = self.allowed.of_end.ravel()[link_slots], self.ports.ravel()[cable_slots]
            if (is_asked := (ranges != ANY_PORT) & (ports >= 0)).any():
                is_outside[is_asked] = ~self.in_range[ranges[is_asked], ports[is_asked]]
        return Pairings(cable_slots, link_slots, is_outside)

    def match(self, cables: Ints, links: Ints) -> Ints:
        """Each cable's link or `NO_LINK`, for as many of them as these choices allow."""
        entries = np.ones(len(cables), bool), (cables.astype(np.int32), links.astype(np.int32))
        choices = sparse.csr_array(entries, shape=(len(self.ends), len(self.design.links)))
        return np.asarray(maximum_bipartite_matching(choices, perm_type="column"), np.int64)

    def is_joined(self, positions: Ints) -> Bools:
        """The cables that the design has room for, whatever their ports."""
        at = positions[self.ends]
        return np.asarray(ranks(self._keys(at)) < self.design.links_between(*at.T))
