"""A design: numbered positions, and the links that are expected between them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, Ints, distinct_rows, ranks, slots_by_owner
from a3_nornir.blueprint.link_ports import ANY_PORT, LinkPorts
from a3_nornir.blueprint.schema import Blueprint, Role
from a3_nornir.model import Position

if TYPE_CHECKING:
    from a3_nornir.blueprint.fattree import FatTree


@dataclass(frozen=True, eq=False)
class Quota:
    """Each position on one `side` of some `links` has from `least` to `most` of them."""

    links: Ints
    side: int
    least: int
    most: int


class Design(ABC):
    """All that the stages after the solver know of what should be built.

    Positions are numbered role by role, then by coordinates in `per` order, then by index.

    Attributes:
        groupings: Sets of dimensions whose values name parts that are built together, as pods are.
        fattree: Its switches by pod and plane, if it has a FatTree's shape.
        pins: By device, the logical ID that it must have.
        exists: For each position, that its role does not skip it.
        ordered: Pairs of roles where the first one's ports rise with the second one's positions.
    """

    def __init__(self, blueprint: Blueprint, roles: dict[str, Role]) -> None:
        self.blueprint, self.name, self.ignore = blueprint, blueprint.name, blueprint.ignore
        self.dimensions, self.pins = blueprint.dimensions, blueprint.pins
        self.is_plan = bool(blueprint.plan)
        self.role_names, self.roles = list(roles), list(roles.values())
        self.shapes = [(*map(self.dimensions.__getitem__, r.per), r.count) for r in self.roles]
        sizes = list(map(math.prod, self.shapes))
        self.size = sum(sizes)
        self.role_start: Ints = np.cumsum([0, *sizes])
        self.role_of: Ints = np.repeat(np.arange(len(sizes)), np.array(sizes, np.int64))
        self.groupings: list[tuple[str, ...]] = []
        self.fattree: FatTree | None = None
        self.exists: Bools = np.ones(self.size, bool)
        self.ordered: list[tuple[int, int]] = []

    @cached_property
    def digest(self) -> str:
        return self.blueprint.digest

    @property
    @abstractmethod
    def links(self) -> Ints:
        """A row of two positions for each expected cable."""

    @abstractmethod
    def logical_ids(self, positions: Ints) -> list[str]:
        """What each position is called."""

    @property
    @abstractmethod
    def ports(self) -> LinkPorts:
        """The ports that each end of `links` may use."""

    @property
    def quotas(self) -> list[Quota]:
        return []

    @cached_property
    def is_spare(self) -> Bools:
        """Which of `links` only a quota asks for."""
        is_spare = np.zeros(len(self.links), bool)
        for quota in self.quotas:
            is_spare[quota.links] = True
        return is_spare

    @cached_property
    def is_interchangeable(self) -> Bools:
        """The positions that no exact port, name or exception tells from the others of a cell."""
        is_exact = np.array([each.is_exact for each in self.ports.ranges] + [False])
        result = np.array([not role.name_templates for role in self.roles], bool)[self.role_of]
        if is_exact.any():
            result[self.links[is_exact[self.ports.of_end].any(axis=1)]] = False
        return np.asarray(result & self.blueprint.is_regular)

    @property
    def states_every_port(self) -> bool:
        is_exact = np.array([each.is_exact for each in self.ports.ranges] + [False])
        return bool(is_exact.any() and is_exact[self.ports.of_end].all())

    @property
    def is_detailed(self) -> bool:
        """Whether more than the rules' complete blocks tells positions apart."""
        return bool(self.ordered) or not self.is_interchangeable.all()

    @property
    def position_count(self) -> int:
        return int(self.exists.sum())

    @cached_property
    def due_links(self) -> Ints:
        """The links of one right build. A quota has its fewest, dealt round the switches."""
        is_due = ~self.is_spare
        for quota in self.quotas:
            hosts = self.links[quota.links, quota.side]
            _, host, choices = np.unique(hosts, return_inverse=True, return_counts=True)
            is_due[quota.links] = (ranks(hosts) - host * quota.least) % choices[host] < quota.least
        return np.flatnonzero(is_due)

    def stated_ports(self, links: Ints) -> list[list[str | None]]:
        """The two ports of each link, or None. Parallel links take a shared range in turn."""
        ends, numbers = self.links[links], self.ports.of_end[links].ravel()
        bundle = distinct_rows(np.column_stack([ends.ravel(), ends[:, ::-1].ravel(), numbers]))[1]
        ports: list[str | None] = [None] * len(numbers)
        widths, turns = np.bincount(bundle)[bundle], ranks(bundle)
        for slot in np.flatnonzero(numbers != ANY_PORT).tolist():
            allowed = self.ports.ranges[numbers[slot]]
            if allowed.is_exact or len(allowed.ports) == widths[slot]:
                ports[slot] = allowed.ports[turns[slot] % len(allowed.ports)]
        return [ports[at : at + 2] for at in range(0, len(ports), 2)]

    def links_between(self, first: Ints, second: Ints) -> Ints:
        """How many cables are expected between each pair of positions. -1 is no position."""
        return _look_up(self._counts, np.minimum(first, second), np.maximum(first, second))

    def slots_at(self, position: int) -> Ints:
        """The ends that a position has. Link `n` has its two in slots `2n` and `2n + 1`."""
        rows = self._slots
        return np.asarray(rows.indices[rows.indptr[position] : rows.indptr[position + 1]])

    @cached_property
    def _slots(self) -> sparse.csr_array:
        return slots_by_owner(self.links, self.size)

    @cached_property
    def _counts(self) -> sparse.csr_array:
        first, second = self.links.T
        pairs = np.minimum(first, second), np.maximum(first, second)
        return sparse.csr_array((np.ones(len(first), np.int64), pairs), shape=(self.size,) * 2)

    @cached_property
    def depths(self) -> list[int]:
        """For each role, how many tiers lie between it and the top: the smallest role at an end."""
        joined = np.zeros((len(self.roles),) * 2, bool)
        joined[*self.role_of[self.links].T] = True
        joined = (joined | joined.T) & ~np.eye(len(joined), dtype=bool)
        claims = [
            (r.passive, joined[n].sum() != 1, math.prod(self.shapes[n]))
            for n, r in enumerate(self.roles)
        ]
        depth = np.full(len(joined), len(joined))
        tier = np.arange(len(joined)) == claims.index(min(claims))
        for level in range(len(joined)):
            depth[tier] = level
            tier = joined[tier].any(axis=0) & (depth == len(joined))
        return list(map(int, depth))

    def has_role(self, quality: str) -> Bools:
        """For each position, whether its role is `passive`, `optional` or `complete`."""
        return np.asarray(
            np.array([getattr(role, quality) for role in self.roles], bool)[self.role_of]
        )

    def beside(self, chosen: Bools) -> Bools:
        """The positions that are linked to a chosen one."""
        result = np.zeros(self.size, dtype=bool)
        result[self.links[chosen[self.links][:, ::-1]]] = True
        return result

    def positions_of(self, role: int) -> Ints:
        return np.arange(self.role_start[role], self.role_start[role + 1])

    def coordinates(self, role: int, positions: Ints) -> dict[str, Ints]:
        """For positions of one role, a column for each of its dimensions and for `index`."""
        columns = np.unravel_index(positions - self.role_start[role], self.shapes[role])
        return dict(zip([*self.roles[role].per, "index"], columns, strict=True))

    def position(self, number: int) -> Position:
        role = int(self.role_of[number])
        columns = self.coordinates(role, np.array([number]))
        values = {name: int(column[0]) for name, column in columns.items()}
        index = values.pop("index")
        return Position(self.role_names[role], values, index)

    def number(self, position: Position) -> int | None:
        """A position's number, or None if this blueprint has no such position.

        A dimension that a role has gained since counts as 0, as does one that it has lost.
        """
        if position.role not in self.role_names:
            return None
        role = self.role_names.index(position.role)
        per = self.roles[role].per
        if any(value for name, value in position.coordinates.items() if name not in per):
            return None
        offset = 0
        values = [*(position.coordinates.get(name, 0) for name in per), position.index]
        for value, size in zip(values, self.shapes[role], strict=True):
            if not 0 <= value < size:
                return None
            offset = offset * size + value
        number = int(self.role_start[role]) + offset
        return number if self.exists[number] else None

    def places(self, positions: Ints) -> Iterator[tuple[Any, Any, Any]]:
        """The role, coordinates and index of many positions at once. For -1 each is None."""
        roles: list[str | None] = []
        cells: list[dict[str, int] | None] = []
        cell_of = np.full(self.size + 1, -1)
        index_of = np.full(self.size + 1, None, dtype=object)
        for role, name in enumerate(self.role_names):
            per, (*sizes, count) = self.roles[role].per, self.shapes[role]
            own = self.positions_of(role)
            cell, index = np.divmod(own - own[0], count)
            cell_of[own], index_of[own] = len(cells) + cell, index.tolist()
            cells += [dict(zip(per, values, strict=True)) for values in np.ndindex(*sizes)]
            roles += [name] * (len(cells) - len(roles))
        at = cell_of[positions]
        columns = (np.array([*table, None], object)[at] for table in (roles, cells))
        return zip(*columns, index_of[positions], strict=True)

    def numbers_by_id(self) -> dict[str, int]:
        numbers = np.flatnonzero(self.exists)
        return dict(zip(self.logical_ids(numbers), numbers.tolist(), strict=True))

    def group(self, role: int, dimensions: tuple[str, ...]) -> tuple[Ints, Ints]:
        """A role's positions by their values of `dimensions`: each one's group, and the groups."""
        positions = self.positions_of(role)
        columns = self.coordinates(role, positions)
        block = np.zeros(len(positions), dtype=np.int64)
        for name in dimensions:
            block = block * self.dimensions[name] + columns[name]
        members = positions[np.argsort(block, kind="stable")]
        return block, members.reshape(math.prod(map(self.dimensions.__getitem__, dimensions)), -1)


def _look_up(table: sparse.csr_array, rows: Ints, columns: Ints) -> Ints:
    if not len(rows):
        return np.zeros(0, np.int64)
    return np.where((rows >= 0) & (columns >= 0), table[rows, columns], 0)
