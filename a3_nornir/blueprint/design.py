"""A design: numbered positions, and the links that are expected between them."""

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.schema import Ignore, Role
from a3_nornir.model import Position
from a3_nornir.model.ports import PortRange

if TYPE_CHECKING:
    from a3_nornir.blueprint.fattree import FatTree


class Design(ABC):
    """All that the stages after the solver know of what should be built.

    Positions are numbered role by role, then by coordinates in `per` order, then by index.

    Attributes:
        groupings: Sets of dimensions whose values name parts that are built together, as pods are.
        fattree: Its switches by pod and plane, if it has a FatTree's shape.
        pins: By device, the logical ID that it must have.
        exact_ports: Empty, or for each of `links` its two ports, with None where any will do.
    """

    def __init__(
        self,
        name: str,
        digest: str,
        ignore: Ignore,
        dimensions: dict[str, int],
        roles: dict[str, Role],
    ) -> None:
        self.name, self.digest, self.ignore, self.dimensions = name, digest, ignore, dimensions
        self.role_names, self.roles = list(roles), list(roles.values())
        self.shapes = [(*map(self.dimensions.__getitem__, r.per), r.count) for r in self.roles]
        sizes = list(map(math.prod, self.shapes))
        self.size = sum(sizes)
        self.role_start: Ints = np.cumsum([0, *sizes])
        self.role_of: Ints = np.repeat(np.arange(len(sizes)), sizes)
        self.groupings: list[tuple[str, ...]] = []
        self.fattree: FatTree | None = None
        self.pins: dict[str, str] = {}
        self.exact_ports: list[tuple[str | None, str | None]] = []

    @property
    @abstractmethod
    def links(self) -> Ints:
        """A row of two positions for each expected cable."""

    @abstractmethod
    def logical_ids(self, positions: Ints) -> list[str]:
        """What each position is called."""

    @cached_property
    def port_ranges(self) -> tuple[list[PortRange], Ints]:
        """Ranges, and for each end of `links` its range or -1. Parallel links share theirs."""
        return [], np.broadcast_to(-1, self.links.shape)

    def links_between(self, first: Ints, second: Ints) -> Ints:
        """How many cables are expected between each pair of positions. -1 is no position."""
        return _look_up(self._counts, np.minimum(first, second), np.maximum(first, second))

    def ranges_between(self, near: Ints, far: Ints) -> Ints:
        """For each pair of positions, the port range of the near end, or -1 if any port will do."""
        return _look_up(self._ranges, near, far) - 1

    @cached_property
    def _counts(self) -> sparse.csr_array:
        first, second = self.links.T
        pairs = np.minimum(first, second), np.maximum(first, second)
        return sparse.csr_array((np.ones(len(first), np.int64), pairs), shape=(self.size,) * 2)

    @cached_property
    def _ranges(self) -> sparse.csr_array:
        near, far = self.links.ravel(), self.links[:, ::-1].ravel()
        once = np.unique(near * self.size + far, return_index=True)[1]
        entries = self.port_ranges[1].ravel()[once] + 1, (near[once], far[once])
        return sparse.csr_array(entries, shape=(self.size,) * 2)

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
        """For each position, whether its role is `passive` or `optional`."""
        return np.asarray(np.array([getattr(role, quality) for role in self.roles])[self.role_of])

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
        return int(self.role_start[role]) + offset

    def numbers_by_id(self) -> dict[str, int]:
        return {name: n for n, name in enumerate(self.logical_ids(np.arange(self.size)))}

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
