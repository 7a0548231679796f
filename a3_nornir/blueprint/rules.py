"""Rules as the source of a design. Only the solver and what steers it read their blocks."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from a3_nornir.arrays import Bools, Ints, distinct_rows
from a3_nornir.blueprint.checks import at
from a3_nornir.blueprint.design import Design, Quota
from a3_nornir.blueprint.fattree import fattree_positions
from a3_nornir.blueprint.link_ports import LinkPorts
from a3_nornir.blueprint.patterns import expand_numbers, expand_ports
from a3_nornir.blueprint.schema import Blueprint, Role, Rule, Selector
from a3_nornir.blueprint.templates import Template
from a3_nornir.text import suggestion

_MOST_PORTS = 1_000_000


@dataclass(frozen=True)
class Blocks:
    """One rule's links, before any are skipped: a complete block for each value of `same`.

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
    """`links` has them rule by rule, and then the single cables."""

    def __init__(self, blueprint: Blueprint) -> None:
        super().__init__(blueprint, blueprint.roles)
        self.blocks = list(map(self._expand, blueprint.rules))
        scopes = dict.fromkeys(tuple(sorted(rule.same)) for rule in blueprint.rules if rule.same)
        self.groupings = sorted(scopes, key=len)
        if not any(role.only or role.skip for role in self.roles):
            self.fattree = fattree_positions(self.blocks, len(self.roles))
        for number, role in enumerate(self.roles):
            if role.only or role.skip:
                own = self.positions_of(number)
                self.exists[own] = _is_chosen(role, self.role_columns(number, own), len(own))
        self.ordered = [
            roles
            for blocks in self.blocks
            for roles in dict.fromkeys((blocks.roles, blocks.roles[::-1]))
            if self.role_names[roles[0]] in blocks.rule.ordered
        ]

    def logical_ids(self, positions: Ints) -> list[str]:
        """What the roles' templates call each position."""
        ids = np.empty(len(positions), dtype=object)
        for role, name in enumerate(self.role_names):
            chosen = self.role_of[positions] == role
            columns = self.role_columns(role, positions[chosen])
            with at(f"roles.{name}.logical_id"):
                template = Template(
                    self.blueprint.id_template(name).replace("{role}", name), columns
                )
                ids[chosen] = template.fill(template.numbers(columns, chosen.sum()))
        return list(ids)

    def role_columns(self, role: int, positions: Ints) -> dict[str, Ints]:
        """For positions of one role, the values of each field that its templates may use."""
        own = self.coordinates(role, positions)
        fields = self.blueprint.role_fields(self.role_names[role])
        return {field: own[name] for field, name in fields.items()}

    def _rule_columns(self, blocks: Blocks, side: int, pairs: Ints) -> dict[str, Ints]:
        own = [
            self.coordinates(role, ends) for role, ends in zip(blocks.roles, pairs.T, strict=True)
        ]
        fields = self.blueprint.rule_fields(blocks.rule, side)
        return {field: own[end][name] for field, (end, name) in fields.items()}

    def _expand(self, rule: Rule) -> Blocks:
        near, far = map(self.role_names.index, rule.between)
        block_of, members = zip(
            self.group(near, rule.same), self.group(far, rule.same), strict=True
        )
        return Blocks(rule, (near, far), block_of, members)

    @property
    def links(self) -> Ints:
        return self._links[0]

    def links_of(self, rule: int) -> Ints:
        """The numbers of one rule's links."""
        return np.arange(*self._links[1][rule : rule + 2])

    @cached_property
    def _links(self) -> tuple[Ints, Ints]:
        rows = [np.repeat(self._pairs(each), each.rule.links, axis=0) for each in self.blocks]
        return np.concatenate([*rows, self._single_cables()]), np.cumsum([0, *map(len, rows)])

    def _pairs(self, blocks: Blocks) -> Ints:
        near, far = blocks.members
        ends = np.broadcast_arrays(near[:, :, None], far[:, None, :])
        pairs = np.stack(ends, -1).reshape(-1, 2)
        if blocks.is_mesh:
            pairs = pairs[pairs[:, 0] < pairs[:, 1]]
        if not self.blueprint.is_regular:
            pairs = pairs[self.exists[pairs].all(axis=1)]
            # Within one role, a selector must hold as seen from either end.
            for side in range(1 + blocks.is_mesh):
                columns = self._rule_columns(blocks, side, pairs)
                pairs = pairs[_is_chosen(blocks.rule, columns, len(pairs))]
        return pairs

    def _single_cables(self) -> Ints:
        numbers = self.numbers_by_id() if self.blueprint.cables else {}
        for row, cable in enumerate(self.blueprint.cables):
            for name in cable[0], cable[2]:
                if name not in numbers:
                    hint = suggestion(name, list(numbers)[:5000])
                    raise ValueError(f"cables[{row}]: no position is called {name!r}; {hint}")
        ends = [(numbers[a], numbers[b]) for a, _, b, _ in self.blueprint.cables]
        return np.array(ends, np.int64).reshape(-1, 2)

    @cached_property
    def quotas(self) -> list[Quota]:
        return [
            Quota(self.links_of(number), rule.between.index(role), amounts[0], amounts[-1])
            for number, rule in enumerate(self.blueprint.rules)
            for role, text in rule.each.items()
            for amounts in expand_numbers(text)
        ]

    @cached_property
    def ports(self) -> LinkPorts:
        ports = LinkPorts.any_will_do(len(self.links))
        for number, blocks in enumerate(self.blocks):
            for side, role in enumerate(blocks.rule.between):
                if blocks.rule.has_template(role):
                    with at(f"rules[{number}].ports.{role}"):
                        ports.of_end[self.links_of(number), side] = self._exact(ports, number, side)
                elif shared := self._range(blocks.rule, role):
                    ports.of_end[self.links_of(number), side] = ports.number(shared, False)
        for row, cable in enumerate(self.blueprint.cables, self._links[1][-1]):
            ports.of_end[row] = ports.number([cable[1]]), ports.number([cable[3]])
        return ports

    def _range(self, rule: Rule, role: str) -> list[str]:
        """Where two regular rules join the same roles, a cable may serve either."""
        alike = [
            other.ports_of(role)
            for other in self.blueprint.rules
            if set(other.between) == set(rule.between)
            and (other is rule or (rule.is_regular and other.is_regular))
            and not other.has_template(role)
        ]
        return [port for ports in alike for port in ports] if all(alike) else []

    def _exact(self, ports: LinkPorts, rule: int, side: int) -> Ints:
        """The range of one end of each of a rule's links. Each different one is spelled once."""
        blocks, pairs = self.blocks[rule], self.links[self.links_of(rule)]
        columns = self._rule_columns(blocks, side, pairs)
        columns.setdefault("link", np.arange(len(pairs)) % blocks.rule.links)
        templates = [
            Template(text, columns) for text in blocks.rule.ports[blocks.rule.between[side]]
        ]
        numbers = [template.numbers(columns, len(pairs)) for template in templates]
        first, kind = distinct_rows(np.hstack(numbers))
        texts = [t.fill(rows[first]) for t, rows in zip(templates, numbers, strict=True)]
        ranges, size = [], 0
        for patterns in zip(*texts, strict=True):
            own = [port for pattern in patterns for port in expand_ports(pattern)]
            if (size := size + len(own)) > _MOST_PORTS:
                raise ValueError(f"it names more than {_MOST_PORTS:,} ports")
            ranges.append(ports.number(own))
        return np.array(ranges, np.int64)[kind]


def _is_chosen(section: Role | Rule, columns: Mapping[str, Ints], rows: int) -> Bools:
    def is_selected(selector: Selector) -> Bools:
        result = np.zeros(rows, bool)
        for values in selector:
            result |= np.all([_is_among(columns[f], text) for f, text in values.items()], axis=0)
        return result

    return (is_selected(section.only) | (not section.only)) & ~is_selected(section.skip)


def _is_among(column: Ints, numbers: str) -> Bools:
    spans = expand_numbers(numbers)
    return np.asarray(np.any([(column >= s.start) & (column < s.stop) for s in spans], axis=0))
