"""Gives each device coordinates, such that every block is the devices that agree on some."""

from dataclasses import dataclass, field

import numpy as np

from a3_nornir.arrays import Bools, Ints, distinct_rows
from a3_nornir.learn.blocks import NO_BLOCK, Partition
from a3_nornir.learn.names import Numbering, name_kinds
from a3_nornir.learn.numbering import Numberer, own_numbers
from a3_nornir.topology.graph import PhysicalGraph

_MOST_DIMENSIONS = 6
# A role's grid may be this much larger than the role.
_SPARSEST = 1.5
_FEWEST_RAILS = 4


@dataclass(eq=False)
class Layout:
    """Where each device sits.

    Attributes:
        values: By dimension, each device's value, or -1 if its role does not have it.
        per: Each role's dimensions, the wider first.
        same: By pair of roles in complete blocks, the dimensions that name the blocks.
    """

    roles: Ints
    passive: Bools
    index: Ints
    values: dict[str, Ints] = field(default_factory=dict)
    per: list[list[str]] = field(default_factory=list)
    same: dict[tuple[int, int], list[str]] = field(default_factory=dict)

    def members(self, role: int) -> Ints:
        return np.flatnonzero(self.roles == role)

    def columns(self, role: int) -> dict[str, Ints]:
        """The role's coordinates, each for all of the graph's devices."""
        return {name: self.values[name] for name in self.per[role]} | {"index": self.index}

    def size(self, role: int, name: str) -> int:
        return (
            int((self.index[self.members(role)] if name == "index" else self.values[name]).max())
            + 1
        )

    def cells(self, names: list[str]) -> Ints:
        """One number for each device's values of some dimensions."""
        columns = [self.values[name] for name in names]
        return distinct_rows(np.column_stack([0 * self.roles, *columns]))[1]


def lay_out(
    graph: PhysicalGraph, roles: Ints, passive: Bools, partitions: list[Partition]
) -> Layout:
    """Roles are numbered from the top down."""
    layout = Layout(roles, passive, np.zeros(len(roles), np.int64), per=[[] for _ in passive])
    numberer, kinds = Numberer(graph, roles), name_kinds(graph.names)
    waiting = list(partitions)
    while waiting:
        # Groups of roles that have no coordinates yet may be known ones, seen from elsewhere.
        partition = min(waiting, key=lambda p: (p.blocks, not any(layout.per[r] for r in p.roles)))
        waiting.remove(partition)
        _add(layout, partition, numberer)
    for role in range(len(passive)):
        own, cell = layout.members(role), layout.cells(layout.per[role])
        # Numbers that several roles share in turn say nothing by their gaps.
        is_own = np.isin(kinds, kinds[own]).sum() <= 1.2 * len(own)
        by_names = (
            own_numbers(Numbering([graph.names[d] for d in own]), cell[own]) if is_own else None
        )
        group = np.where(roles == role, np.arange(len(roles)), NO_BLOCK)
        layout.index[own] = numberer.numbers(group, cell, by_names)[own]
    _name_dimensions(layout, graph)
    return layout


def _add(layout: Layout, partition: Partition, numberer: Numberer) -> None:
    """A block is named by the wider groups that it lies in, and by a new dimension if need be."""
    block, inside = partition.block, np.flatnonzero(partition.block != NO_BLOCK)
    inherited = {}
    for name, values in layout.values.items():
        known = inside[values[inside] >= 0]
        of_block = np.full(partition.blocks, -1)
        of_block[block[known]] = values[known]
        if len(known) and (of_block[block[known]] == values[known]).all() and of_block.min() >= 0:
            inherited[name] = np.where(block == NO_BLOCK, values, of_block[block])
    parent = distinct_rows(np.column_stack([0 * block, *inherited.values()]))[1]
    if len(np.unique(parent[inside])) < partition.blocks:
        if len(layout.values) == _MOST_DIMENSIONS:
            return
        inherited[f"d{len(layout.values)}"] = numberer.numbers(block, parent)
    per = {role: list(dict.fromkeys([*layout.per[role], *inherited])) for role in partition.roles}
    merged = layout.values | inherited
    for role, names in per.items():
        if np.prod([merged[name].max() + 1.0 for name in names]) > _SPARSEST * len(
            layout.members(role)
        ):
            return
    layout.values, layout.same[partition.roles] = merged, list(inherited)
    for role, names in per.items():
        layout.per[role] = names


def _name_dimensions(layout: Layout, graph: PhysicalGraph) -> None:
    """After the word before its number in the devices' names, or else after what it groups."""
    for (upper, lower), same in layout.same.items():
        switches = layout.index[layout.members(upper)]
        is_railed = layout.passive[lower] and switches.max() + 1 >= _FEWEST_RAILS and upper != lower
        if is_railed and "rail" not in layout.values and set(same) == set(layout.per[upper]):
            layout.values["rail"] = np.where(layout.roles == upper, layout.index, -1)
            layout.index[layout.members(upper)] = 0
            layout.per[upper].append("rail")
    new: dict[str, str] = {}
    for name in layout.values:
        choices = [*_words_before(layout, graph, name), *_usual_names(layout, name)]
        free = (choice for choice in choices if choice not in {*new.values(), *layout.values})
        new[name] = name if name == "rail" else next(free, name)
    order = sorted(
        layout.values, key=lambda name: -max(r for r, per in enumerate(layout.per) if name in per)
    )
    layout.values = {new[name]: layout.values[name] for name in order}
    layout.per = [[new[name] for name in order if name in per] for per in layout.per]
    layout.same = {
        roles: [new[n] for n in order if n in same] for roles, same in layout.same.items()
    }


def _words_before(layout: Layout, graph: PhysicalGraph, name: str) -> list[str]:
    words = []
    for role in (role for role, per in enumerate(layout.per) if name in per):
        own = layout.members(role)
        if not any(word in graph.names[own[0]].lower() for word in _DIMENSION_WORDS):
            continue  # Cutting up a large role's names is slow.
        numbering = Numbering([graph.names[device] for device in own])
        for place, numbers in numbering.fields.items():
            word = numbering.tokens[max(place - 2, 0)][0].lower()
            if np.ptp(numbers - layout.values[name][own]) == 0 and word in _DIMENSION_WORDS:
                words.append(word)
    return words


_DIMENSION_WORDS = {
    "pod",
    "plane",
    "rack",
    "row",
    "su",
    "unit",
    "stripe",
    "dc",
    "hall",
    "cab",
    "block",
    "zone",
}


def _usual_names(layout: Layout, name: str) -> list[str]:
    rules = [roles for roles, same in layout.same.items() if name in same]
    switches = {role for roles in rules for role in roles if not layout.passive[role]}
    hosts = [(a, b) for a, b in layout.same if layout.passive[b] and a in switches]
    if any(name not in layout.same[roles] and name in layout.per[roles[0]] for roles in hosts):
        return ["rail", "plane"]
    if 0 in switches and any(len(layout.per[role]) > len(layout.per[0]) for role in switches):
        return ["plane"]
    if len(switches) <= 1 or (min(switches), min(switches)) in rules:
        return ["rack", "unit", "pair"]
    return ["pod", "block", "group"]
