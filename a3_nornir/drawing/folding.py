"""Which positions get a box of their own, and which share one."""

from dataclasses import dataclass, field

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.design import Design

_MOST_IN_A_ROW = 18
_MOST_GROUPS = 8
_FEWEST_GROUPS = 3


@dataclass(frozen=True, eq=False)
class Node:
    """One box. It is folded unless it stands for one position that is worth naming."""

    role: int
    positions: Ints
    is_folded: bool


@dataclass(frozen=True, eq=False)
class Column:
    """A pod, a plane or the like, or all the healthy ones together, with its boxes by role."""

    title: str
    nodes: dict[int, list[Node]] = field(default_factory=dict)


def sections(
    design: Design, is_shown: Bools, is_troubled: Bools, is_noted: Bools
) -> list[list[Column]]:
    """From the top down, runs of tiers that are divided by the same dimension."""
    tiers = np.argsort(design.depths, kind="stable").tolist()
    roles = [role for role in tiers if is_shown[design.positions_of(role)].any()]
    # A pod is what the lowest tiers share.
    names = [name for role in reversed(roles) for name in design.roles[role].per]
    ranked = sorted(dict.fromkeys(names), key=lambda name: -names.count(name))
    runs: list[tuple[str | None, list[int]]] = []
    for role in roles:
        dimension = next((name for name in ranked if name in design.roles[role].per), None)
        if not runs or runs[-1][0] != dimension or dimension is None:
            runs.append((dimension, []))
        runs[-1][1].append(role)
    return [_columns(design, *run, is_shown, is_troubled, is_noted) for run in runs]


def _columns(
    design: Design,
    dimension: str | None,
    roles: list[int],
    is_shown: Bools,
    is_troubled: Bools,
    is_noted: Bools,
) -> list[Column]:
    members = {role: design.group(role, (dimension,) if dimension else ())[1] for role in roles}
    most = {role: _MOST_IN_A_ROW // (1 + design.roles[role].passive) for role in roles}
    is_long = {role: is_shown[members[role]].sum() > most[role] for role in roles}
    all_members = np.hstack(list(members.values()))
    values = np.flatnonzero(is_shown[all_members].any(axis=1))
    merged = values[:0]
    if len(values) > _MOST_GROUPS and any(is_long.values()):
        healthy = values[~is_noted[all_members[values]].any(axis=1)]
        merged = healthy[max(_FEWEST_GROUPS - (len(values) - len(healthy)), 0) :]
    groups = [values[[at]] for at in np.flatnonzero(~np.isin(values, merged))]
    columns = []
    for group in [*groups, merged] if len(merged) else groups:
        title = f"{dimension} {group[0]}" if len(group) == 1 else f"{len(group)} more {dimension}s"
        column = Column(title if dimension else "")
        for role in roles:
            own = members[role][group].ravel()
            own = own[is_shown[own]]
            is_named = is_troubled[own] | (not is_long[role] and len(group) == 1)
            is_named |= (~is_named).sum() == 1
            column.nodes[role] = [Node(role, one, False) for one in own[is_named, None]]
            if not is_named.all():
                column.nodes[role].append(Node(role, own[~is_named], True))
        columns.append(column)
    return columns
