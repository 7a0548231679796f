"""The rule that describes most of the cables between two roles, and what it leaves over."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from a3_nornir.arrays import Bools, Ints, distinct_rows, ranks, spans
from a3_nornir.blueprint.templates import Template
from a3_nornir.learn.formulas import Formula, commonest, fit_ports
from a3_nornir.learn.layout import Layout
from a3_nornir.topology.graph import PhysicalGraph

# A template must be right for this share of its cables.
_MOSTLY = 0.7
_FEWEST_IN_ORDER = 12


@dataclass(eq=False)
class Draft:
    """One rule. Its arrays have an entry for each pair of devices that it joins.

    Attributes:
        pairs: The upper device and the lower.
        found: How many cables the two have.
        is_off: Some of those are not on the rule's ports.
        cables: The graph's cables that fall in its pairs. `pair_of` says in which.
        is_whole: All devices of both roles take part.
    """

    roles: tuple[int, int]
    same: list[str]
    links: int
    pairs: Ints
    found: Ints
    cables: Ints
    pair_of: Ints
    is_whole: bool
    is_off: Bools
    keys: dict[str, Any] = field(default_factory=dict)

    @property
    def complete_pairs(self) -> int:
        return int((self.found >= self.links).sum())


def draft_rule(graph: PhysicalGraph, layout: Layout, roles: tuple[int, int], cables: Ints) -> Draft:
    """Where the roles are not in complete blocks, for the devices that have such cables."""
    ends = oriented(graph, layout, cables)[0]
    is_whole = roles in layout.same
    members = [layout.members(role) for role in roles]
    if not is_whole:
        members = [np.unique(ends if roles[0] == roles[1] else side) for side in ends.T]
    shared = [name for name in layout.per[roles[0]] if name in layout.per[roles[1]]]
    agreeing = [
        n for n in shared if (np.ptp(layout.values[n][ends], axis=1) == 0).mean() >= _MOSTLY
    ]
    same = layout.same.get(roles, agreeing)
    cell = layout.cells(same)
    lower = members[1][np.argsort(cell[members[1]], kind="stable")]
    starts, stops = (
        np.searchsorted(cell[lower], cell[members[0]], side) for side in ("left", "right")
    )
    at, run = spans(starts, stops - starts)
    pairs = np.column_stack([members[0][run], lower[at]])
    pairs = pairs[pairs[:, 0] < pairs[:, 1]] if roles[0] == roles[1] else pairs
    keys, ours = (each[:, 0] * len(cell) + each[:, 1] for each in (pairs, ends))
    inside = np.isin(ours, keys)
    pair_of = np.searchsorted(keys, ours[inside])
    found = np.bincount(pair_of, minlength=len(pairs))
    links = commonest(found[found > 0]) if inside.any() else 1
    is_off = np.zeros(len(pairs), bool)
    return Draft(roles, same, links, pairs, found, cables[inside], pair_of, is_whole, is_off)


def oriented(graph: PhysicalGraph, layout: Layout, cables: Ints) -> tuple[Ints, Ints]:
    """Some cables' devices and ports, with the end in the upper role first."""
    ends, ports = graph.ends[cables], graph.ports[cables]
    is_upturned = layout.roles[ends[:, :1]] > layout.roles[ends[:, 1:]]
    return np.where(is_upturned, ends[:, ::-1], ends), np.where(is_upturned, ports[:, ::-1], ports)


def add_ports(
    draft: Draft,
    graph: PhysicalGraph,
    layout: Layout,
    names: list[str],
    is_orderly: bool,
    may_list: bool,
) -> None:
    """A template for each side where one holds, or else `ordered` where that does.

    Unless the fabric's ports are orderly, a template that mostly holds may do so by chance.
    Ports that follow no pattern can be held to only by listing them, which `may_list` allows.
    """
    ends, ports, turns, pair_of = _cables_of(draft, graph, layout, draft.found == draft.links)
    is_mesh = draft.roles[0] == draft.roles[1]
    is_straight = bool((turns[:, 0] == turns[:, 1]).all())
    for side in range(2 - is_mesh):
        role, own = names[draft.roles[side]], ports[:, side]
        fields = _fields(draft, layout, names, ends, side) | {"link": turns[:, side]}
        formula = fit_ports(graph.port_names, own, fields)
        if (
            formula
            and formula.holds.sum() >= (_MOSTLY if is_orderly else 1) * (own >= 0).sum()
            and _is_safe(formula, ends, side, own)
        ):
            may_cross = not is_straight and (is_mesh or side == 1)
            draft.keys.setdefault("ports", {})[role] = (
                _either_order(formula, draft.links) if may_cross else formula.text
            )
            draft.is_off[pair_of[~formula.holds & (own >= 0)]] = True
            draft.is_off[_short_and_off(draft, graph, layout, names, side, formula)] = True
        elif _is_in_order(layout, ends[:, side], ends[:, 1 - side], own):
            draft.keys.setdefault("ordered", []).append(role)
        elif may_list and (own >= 0).any():
            draft.is_off[:] = True


def _cables_of(
    draft: Draft, graph: PhysicalGraph, layout: Layout, is_chosen: Bools
) -> tuple[Ints, Ints, Ints, Ints]:
    """Some pairs' cables: devices, ports, turns and pairs. Within one role each goes both ways."""
    at = is_chosen[draft.pair_of]
    (ends, ports), pair_of = oriented(graph, layout, draft.cables[at]), draft.pair_of[at]
    turns = np.column_stack([_turns(pair_of, side) for side in ports.T])
    if draft.roles[0] == draft.roles[1]:
        ends, ports, turns = (np.r_[each, each[:, ::-1]] for each in (ends, ports, turns))
        pair_of = np.r_[pair_of, pair_of]
    return ends, ports, turns, pair_of


def _short_and_off(
    draft: Draft, graph: PhysicalGraph, layout: Layout, names: list[str], side: int, fit: Formula
) -> Ints:
    """The pairs that lack a cable, and so had no say in a template, with another off its ports."""
    ends, ports, _, pair_of = _cables_of(draft, graph, layout, draft.found < draft.links)
    fields, own = _fields(draft, layout, names, ends, side), ports[:, side]
    template, is_on = Template(fit.text, [*fields, "link"]), own < 0
    for link in range(draft.links if len(own) else 0):
        with suppress(ValueError):  # The sum can fall below 0 where it was not fitted.
            numbers = template.numbers(fields | {"link": np.full(len(own), link)}, len(own))
            is_on |= np.array([graph.port_names[port] for port in own]) == template.fill(numbers)
    return np.unique(pair_of[~is_on])


def _turns(pair_of: Ints, ports: Ints) -> Ints:
    order, turns = np.argsort(ports, kind="stable"), np.empty(len(ports), np.int64)
    turns[order] = ranks(pair_of[order])
    return turns


def _fields(
    draft: Draft, layout: Layout, names: list[str], ends: Ints, side: int
) -> dict[str, Ints]:
    """Each coordinate of either end, under the shortest name that a template has for it."""
    fields = {}
    for end in side, 1 - side:
        role, other = draft.roles[end], draft.roles[1 - end]
        prefix = "peer" if role == other and end != side else names[role]
        for name, values in layout.columns(role).items():
            is_plain = name in draft.same or name not in layout.columns(other)
            fields[name if is_plain else f"{prefix}.{name}"] = values[ends[:, end]]
    return fields


def _is_safe(formula: Formula, ends: Ints, side: int, ports: Ints) -> bool:
    """A template with no field gives one port, so a device may have only one such cable."""
    return "{" in formula.text or len(np.unique(ends[:, side])) == len(ports)


def _either_order(formula: Formula, links: int) -> list[str]:
    def filled(link: int) -> str:
        text = re.sub(
            r"(?<=[{+])link\+(\d+)}", lambda found: f"{link + int(found[1])}}}", formula.text
        )
        return re.sub(r"\blink\b", str(link), text)

    return list(map(filled, range(links)))


def _is_in_order(layout: Layout, near: Ints, far: Ints, ports: Ints) -> bool:
    if len(near) < _FEWEST_IN_ORDER or (ports < 0).any():
        return False
    columns = layout.columns(int(layout.roles[far[0]])).values()
    position = distinct_rows(np.column_stack([values[far] for values in columns]))[1]
    order = np.lexsort((ports, near))
    steps = np.diff(position[order])[np.diff(near[order]) == 0]
    return int((steps > 0).sum()) >= _FEWEST_IN_ORDER and not (steps < 0).any()
