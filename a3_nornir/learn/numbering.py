"""Numbers pods, racks and devices as their names do, or as their ports do where names do not."""

from itertools import combinations

import numpy as np

from a3_nornir.arrays import Ints, distinct_rows, ranks
from a3_nornir.learn.names import Numbering
from a3_nornir.topology.graph import PhysicalGraph

# Ports or names give an order if this share of neighbouring pairs keeps to it.
_KEEPING = 0.85


def own_numbers(numbering: Numbering, cell: Ints) -> Ints | None:
    """From the fewest fields of the names that tell a cell's devices apart, if gaps are few."""
    largest = np.bincount(cell).max()
    fields = list(numbering.fields.values())[::-1][:5]
    for count in (1, 2) if largest > 1 else ():
        for chosen in combinations(fields, count):
            numbers = 0 * cell
            for values in reversed(chosen):
                numbers = numbers * (np.ptp(values) + 1) + values - values.min()
            is_unique = len(distinct_rows(np.column_stack([cell, numbers]))[0]) == len(cell)
            if is_unique and numbers.max() < 1.5 * largest:
                return np.asarray(numbers)
    return None


class Numberer:
    def __init__(self, graph: PhysicalGraph, roles: Ints) -> None:
        is_known = graph.ports.ravel() >= 0
        self._roles, self._ports = roles, graph.ports.ravel()[is_known]
        self._near, self._far = graph.ends.ravel()[is_known], graph.ends[:, ::-1].ravel()[is_known]

    def numbers(self, group: Ints, parent: Ints, by_names: Ints | None = None) -> Ints:
        """For each device, the number of its group among those of the same parent, or -1."""
        inside = np.flatnonzero(group >= 0)
        # A group goes by the first name in its highest role.
        inside = inside[np.argsort(self._roles[inside], kind="stable")]
        _, first, own = np.unique(group[inside], return_index=True, return_inverse=True)
        leaders, of_device = inside[first], np.full(len(group), -1)
        of_device[inside] = own
        numbers = _in_order(leaders, parent[leaders])
        by_ports = self._by_ports(of_device, parent[leaders], numbers)
        if by_ports is not None:
            numbers = by_ports
        elif by_names is not None:
            numbers = by_names
        return np.where(of_device >= 0, numbers[of_device], -1)

    def _by_ports(self, group: Ints, parent: Ints, named: Ints) -> Ints | None:
        """An order that some role's ports all keep, unless one of those is the names' own."""
        found = None
        slots = np.flatnonzero(group[self._far] >= 0)
        pairs = self._roles[self._near[slots]] * len(self._roles) + self._roles[self._far[slots]]
        for pair in np.unique(pairs):
            own = slots[pairs == pair]
            own = own[np.argsort(self._near[own] * (self._ports.max() + 1) + self._ports[own])]
            groups = group[self._far[own]]
            is_step = (np.diff(self._near[own]) == 0) & (np.diff(groups) != 0)
            steps = np.flatnonzero(is_step & (np.diff(parent[groups]) == 0))
            if len(steps) < max(len(parent) // 2, 1) or len(np.unique(groups)) < len(parent):
                continue
            turns = ranks(self._near[own])
            order = _in_order(np.bincount(groups, turns) / np.bincount(groups), parent)
            rising = [
                (each[groups[steps + 1]] > each[groups[steps]]).mean() for each in (named, order)
            ]
            if max(rising[0], 1 - rising[0]) >= _KEEPING:
                return None
            if rising[1] > max(rising[0], 0.7) and found is None:
                found = order
        return found


def _in_order(keys: np.ndarray, parent: Ints) -> Ints:
    order, numbers = np.argsort(keys, kind="stable"), np.empty(len(keys), np.int64)
    numbers[order] = ranks(parent[order])
    return numbers
