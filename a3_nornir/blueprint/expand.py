"""From a blueprint to its design, and what can be said against it only then."""

from collections import Counter

import numpy as np

from a3_nornir.arrays import distinct_rows
from a3_nornir.blueprint.checks import at
from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.link_ports import ANY_PORT
from a3_nornir.blueprint.plan import PlanDesign
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.blueprint.schema import NETBOX, Blueprint
from a3_nornir.blueprint.templates import Template
from a3_nornir.text import counted, listed


def design_of(blueprint: Blueprint) -> Design:
    return PlanDesign(blueprint) if blueprint.plan else RuleDesign(blueprint)


def check_design(blueprint: Blueprint, is_stored: bool) -> None:
    """Raises `ValueError`. It expands only as much as there is something to check."""
    if blueprint.plan == NETBOX:
        return
    design = design_of(blueprint)
    if isinstance(design, RuleDesign):
        _check_roles(design)
        for number, rule in enumerate(() if is_stored else blueprint.rules):
            size = (
                blueprint.rule_size(rule) if blueprint.is_regular else len(design.links_of(number))
            )
            if not size:
                raise ValueError(
                    f"rules[{number}]: it joins no two positions. Remove it, or list a loop or "
                    "another single cable under `cables`"
                )
    if blueprint.pins:
        _check_pins(design)
    if not blueprint.is_regular or any(rule.ports for rule in blueprint.rules):
        _check_ports(design)
        _check_quotas(design)


def _check_roles(design: RuleDesign) -> None:
    for number, (name, role) in enumerate(design.blueprint.roles.items()):
        own = design.positions_of(number)
        if not len(own := own[design.exists[own]]):
            raise ValueError(f"roles.{name}: `only` and `skip` leave it no position")
        with at(f"roles.{name}.match"):
            for pattern in role.name_templates:
                columns = design.role_columns(number, own)
                Template(pattern, columns).numbers(columns, len(own))
    if any(role.logical_id for role in design.roles):
        numbers = np.flatnonzero(design.exists)
        ids = design.logical_ids(numbers)
        [(commonest, uses)] = Counter(ids).most_common(1)
        if uses > 1:
            first, second = numbers[[each == commonest for each in ids]][:2]
            raise ValueError(
                f"the logical_id templates give {commonest!r} to both "
                f"{design.position(first)} and {design.position(second)}"
            )


def _check_pins(design: Design) -> None:
    known = design.numbers_by_id()
    pinned: dict[str, str] = {}
    for device, logical_id in design.pins.items():
        if logical_id not in known:
            examples = listed(known, most=4)
            raise ValueError(
                f"pins.{device}: no position is called {logical_id!r}; there are {examples}"
            )
        if pinned.setdefault(logical_id, device) != device:
            raise ValueError(f"pins.{device}: {pinned[logical_id]} is pinned to {logical_id} too")


def _check_ports(design: Design) -> None:
    """No position has more cables in one range than it has ports."""
    ports = design.ports
    # Released blueprints may share one range between rules, and have been checked rule by rule.
    counts = np.array(
        [r.is_exact or not design.blueprint.is_regular for r in ports.ranges] + [False]
    )
    is_counted = counts[ports.of_end] & (ports.of_end != ANY_PORT) & ~design.is_spare[:, None]
    ends = np.column_stack([design.links[is_counted], ports.of_end[is_counted]])
    first, kind = distinct_rows(ends)
    sizes = np.array([len(each.ports) for each in ports.ranges], np.int64)
    cables = np.bincount(kind, minlength=len(first))
    for crowded in np.flatnonzero(cables > sizes[ends[first, 1]])[:1]:
        position, number = ends[first[crowded]]
        [name], own = design.logical_ids(np.array([position])), ports.ranges[number].ports
        hint = "; a template must tell the far ends apart, and parallel cables by `link`"
        raise ValueError(
            f"{name} would have {cables[crowded]} cables in {listed(own)}"
            + hint * (not design.is_plan)
        )


def _check_quotas(design: Design) -> None:
    for quota in design.quotas:
        positions, choices = np.unique(design.links[quota.links, quota.side], return_counts=True)
        for short in np.flatnonzero(choices < quota.least)[:1]:
            [name] = design.logical_ids(positions[[short]])
            raise ValueError(
                f"`each` asks for {counted(quota.least, 'cable')} at {name}, but its rule allows "
                f"{choices[short]}; raise `links`"
            )
