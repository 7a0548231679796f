"""A blueprint as the solver sees it: cells of interchangeable positions, and their symmetry."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.rules import RuleDesign


@dataclass(frozen=True, eq=False)
class Axis:
    """Dimensions that always occur together in rules. Their values name groups, such as pods.

    Groups that lie in the same wider groups are siblings, and are numbered in runs of `size`.
    Exchanging two siblings maps the blueprint onto itself.

    Attributes:
        group: Each cell's group, or -1.
        stride: For each cell, how far it is to the same cell of the next sibling.
        joins: Roles by roles: whether a rule keeps their cables within one group.
    """

    size: int
    groups: int
    group: Ints
    stride: Ints
    joins: Bools

    def members(self, occupancy: Ints) -> Ints:
        """How many devices each group holds."""
        return np.bincount(self.group + 1, occupancy, self.groups + 1)[1:].astype(np.int64)

    def is_offered(self, members: Ints) -> Bools:
        """For each cell: its group is in use, or is the first empty one of its siblings."""
        is_empty = (members == 0).reshape(-1, self.size)
        return np.append(~is_empty | (is_empty.cumsum(axis=1) == 1), True)[self.group]


class Cells:
    """A cell is the positions of one role that no rule tells apart.

    One more cell, `nowhere`, has a role of its own and no links, and holds unplaced devices.
    """

    def __init__(self, design: RuleDesign) -> None:
        self.design = design
        self.role_count = len(design.roles)
        axes = _axis_dimensions(design)
        values = [self._values(dimensions, rules) for rules, dimensions in axes.items()]
        sizes = [design.blueprint.combinations(dimensions) for dimensions in axes.values()]

        # Within a role, cells are numbered in mixed radix over the axes that the role lies on.
        strides = np.zeros((len(axes), self.role_count + 1), np.int64)
        counts = np.ones(self.role_count, np.int64)
        for number in reversed(range(len(axes))):
            lies_on = values[number][design.role_start[:-1]] >= 0
            strides[number, :-1] = counts * lies_on
            counts[lies_on] *= sizes[number]
        start = np.r_[0, np.cumsum(counts)]
        self.nowhere = int(start[-1])
        self.size = self.nowhere + 1
        self.role: Ints = np.repeat(np.arange(self.role_count + 1), [*counts, 1])
        self.of_position: Ints = start[design.role_of]
        for value, stride in zip(values, strides, strict=True):
            self.of_position += value * stride[design.role_of]
        self.capacity: Ints = np.bincount(self.of_position, minlength=self.size)
        sample = np.empty(self.nowhere, np.int64)
        sample[self.of_position] = np.arange(design.size)

        self.axes: list[Axis] = []
        for number, rules in enumerate(axes):
            group, groups = np.zeros(self.nowhere, np.int64), 1
            for wider, wider_rules in enumerate(axes):
                if wider_rules >= rules:
                    group = group * sizes[wider] + values[wider][sample]
                    groups *= sizes[wider]
            group = np.r_[np.where(values[number][sample] >= 0, group, -1), -1]
            stride = strides[number][self.role]
            self.axes.append(Axis(sizes[number], groups, group, stride, self._joins(rules)))

        self.links = self._links(sample)
        self.first_of_role: Ints = start[:-1]
        self.profile: Ints = np.array([self._profile(cell) for cell in self.first_of_role])
        self.role_degree: Ints = self.profile.sum(axis=1)
        self.passive: Bools = np.array([*(role.passive for role in design.roles), False])
        self.optional: Bools = np.array([*(role.optional for role in design.roles), False])
        self.may_stay_empty: Bools = self.passive | self.optional

    def links_between(self, first: Ints, second: Ints) -> Ints:
        """How many cables the rules put between a device in each of two cells."""
        if not len(first):
            return np.zeros(0, np.int64)
        return np.asarray(self.links[first, second], dtype=np.int64)

    def occupancy(self, cells: Ints) -> Ints:
        """How many devices each cell holds; `nowhere` counts as empty."""
        counts = np.bincount(cells, minlength=self.size)
        counts[self.nowhere] = 0
        return counts

    def _values(self, dimensions: list[str], rules: frozenset[int]) -> Ints:
        """Each position's value on an axis, or -1 where none of its role's rules looks at it."""
        design = self.design
        values = np.full(design.size, -1)
        shape = [design.blueprint.dimensions[name] for name in dimensions]
        for role in {role for rule in rules for role in design.blocks[rule].roles}:
            positions = design.positions_of(role)
            columns = design.coordinates(role, positions)
            values[positions] = np.ravel_multi_index([columns[name] for name in dimensions], shape)
        return values

    def _joins(self, rules: frozenset[int]) -> Bools:
        joins = np.zeros((self.role_count + 1, self.role_count + 1), bool)
        for rule in rules:
            joins[self.design.blocks[rule].roles] = True
        return joins | joins.T

    def _links(self, sample: Ints) -> sparse.csr_array:
        links = sparse.csr_array((self.size, self.size), dtype=np.int64)
        for blocks in self.design.blocks:
            sides = []
            for role, block_of in zip(blocks.roles, blocks.block_of, strict=True):
                cells = np.flatnonzero(self.role == role)
                block = block_of[sample[cells] - self.design.role_start[role]]
                shape = (self.size, len(blocks.members[0]))
                sides.append(sparse.csr_array((np.ones_like(cells), (cells, block)), shape=shape))
            joined = sides[0] @ sides[1].T * blocks.rule.links
            links = links + (joined if blocks.is_mesh else joined + joined.T)
        links.sum_duplicates()
        return links

    def _profile(self, cell: int) -> Ints:
        """How many cables a position has to each role."""
        row = slice(self.links.indptr[cell], self.links.indptr[cell + 1])
        others = self.links.indices[row]
        cables = self.links.data[row] * (self.capacity[others] - (others == cell))
        return np.bincount(self.role[others], cables, self.role_count).astype(np.int64)


def _axis_dimensions(design: RuleDesign) -> dict[frozenset[int], list[str]]:
    """The dimensions that each set of rules shares, wider groups first."""
    axes: dict[frozenset[int], list[str]] = {}
    blueprint = design.blueprint
    for name, size in blueprint.dimensions.items():
        if size > 1:
            using = [n for n, rule in enumerate(blueprint.rules) if name in rule.same]
            for rules in _chains(design, using):
                axes.setdefault(rules, []).append(name)
    for rules, dimensions in axes.items():
        per = design.roles[design.blocks[min(rules)].roles[0]].per
        dimensions.sort(key=per.index)
    return dict(sorted(axes.items(), key=lambda axis: -len(axis[0])))


def _chains(design: RuleDesign, rules: list[int]) -> list[frozenset[int]]:
    """Rules, grouped by the roles that they share. Each chain numbers its groups by itself."""
    chains: list[frozenset[int]] = []
    for rule in rules:
        roles = set(design.blocks[rule].roles)
        met = [c for c in chains if any(roles & set(design.blocks[n].roles) for n in c)]
        chains = [chain for chain in chains if chain not in met]
        chains.append(frozenset({rule}).union(*met))
    return chains
