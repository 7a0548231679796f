"""Rules as the source of a design. Only the solver and what steers it read their blocks."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from a3_nornir.arrays import Ints
from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.fattree import fattree_positions
from a3_nornir.blueprint.patterns import fill_template
from a3_nornir.blueprint.schema import Blueprint, Rule
from a3_nornir.model.ports import PortRange


@dataclass(frozen=True)
class Blocks:
    """One rule's links: disjoint complete blocks, one for each value of `same`.

    `members[side][block]` lists a block's positions on one side of the rule, and
    `block_of[side]` gives the block of each position of that side's role, in order.
    """

    rule: Rule
    roles: tuple[int, int]
    block_of: tuple[Ints, Ints]
    members: tuple[Ints, Ints]

    @property
    def is_mesh(self) -> bool:
        """Whether the rule joins a role to itself."""
        return self.roles[0] == self.roles[1]


class RuleDesign(Design):
    def __init__(self, blueprint: Blueprint) -> None:
        named = blueprint.name, blueprint.digest, blueprint.ignore
        super().__init__(*named, blueprint.dimensions, blueprint.roles)
        self.blueprint, self.pins = blueprint, blueprint.pins
        self.blocks = list(map(self._expand, blueprint.rules))
        scopes = dict.fromkeys(tuple(sorted(rule.same)) for rule in blueprint.rules if rule.same)
        self.groupings = sorted(scopes, key=len)
        self.fattree = fattree_positions(self.blocks, len(self.roles))

    def logical_ids(self, positions: Ints) -> list[str]:
        """What the roles' templates call each position."""
        ids = np.empty(len(positions), dtype=object)
        for role, name in enumerate(self.role_names):
            chosen = self.role_of[positions] == role
            columns = self.coordinates(role, positions[chosen])
            numbers = {field: column.tolist() for field, column in columns.items()}
            ids[chosen] = fill_template(self.blueprint.id_template(name), name, numbers)
        return list(ids)

    def _expand(self, rule: Rule) -> Blocks:
        near, far = map(self.role_names.index, rule.between)
        block_of, members = zip(
            self.group(near, rule.same), self.group(far, rule.same), strict=True
        )
        return Blocks(rule, (near, far), block_of, members)

    @cached_property
    def links(self) -> Ints:
        """Rule by rule."""
        rows = []
        for blocks in self.blocks:
            near, far = blocks.members
            ends = np.broadcast_arrays(near[:, :, None], far[:, None, :])
            pairs = np.stack(ends, -1).reshape(-1, 2)
            if blocks.is_mesh:
                pairs = pairs[pairs[:, 0] < pairs[:, 1]]
            rows.append(np.repeat(pairs, blocks.rule.links, axis=0))
        return np.concatenate(rows)

    @cached_property
    def ranges_by_roles(self) -> dict[tuple[int, int], PortRange]:
        """The range of each role towards each other, where the rules give one."""
        listed: dict[tuple[int, int], list[list[str]]] = defaultdict(list)
        for blocks in self.blocks:
            for near, far in (blocks.roles, blocks.roles[::-1]):
                listed[near, far].append(blocks.rule.ports_of(self.role_names[near]))
        # Where two rules join the same roles, a cable may serve either.
        return {
            roles: PortRange(port for ports in each for port in ports)
            for roles, each in listed.items()
            if all(each)
        }

    @cached_property
    def port_ranges(self) -> tuple[list[PortRange], Ints]:
        if not self.ranges_by_roles:
            return super().port_ranges
        numbers = np.full((len(self.roles),) * 2, -1)
        numbers[*np.array(list(self.ranges_by_roles)).T] = range(len(self.ranges_by_roles))
        roles = self.role_of[self.links]
        return list(self.ranges_by_roles.values()), numbers[roles, roles[:, ::-1]]
