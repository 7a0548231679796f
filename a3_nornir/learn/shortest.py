"""Of the ways to give the devices roles, the one with the shortest description."""

import numpy as np

from a3_nornir.arrays import Ints
from a3_nornir.learn.blocks import find_partitions
from a3_nornir.learn.layout import Layout, lay_out
from a3_nornir.learn.refinement import refinements
from a3_nornir.learn.roles import passive_roles, tiers_of
from a3_nornir.learn.rules import Draft, draft_rule
from a3_nornir.topology.graph import PhysicalGraph

# What a further role or rule costs a reader, in single cables.
_ROLE_COST, _RULE_COST = 4, 2
_FEW_ROLES, _MOST_MISFITS = 5, 3


def best_layout(graph: PhysicalGraph, given: Ints) -> tuple[Layout, bool]:
    """With the roles as given, unless splitting them by their cables is shorter. Says which."""
    best = _layout(graph, given)
    least, has_names = _cost(graph, best), bool(given.any())
    for split in reversed(refinements(graph.adjacency(), given) if _left_over(best, least) else []):
        if (cost := _cost(graph, layout := _layout(graph, split))) < least:
            # Names that only tell switches from servers do not tell the roles.
            has_names = len(np.unique(given[~layout.passive[layout.roles]])) > 1
            best, least = layout, cost
        if (
            least == cost
            and len(layout.per) <= _FEW_ROLES
            and _left_over(best, least) <= len(graph.ends) / 20
        ):
            break
    return (best if has_names else _with_misfits_moved(graph, best, least)), has_names


def _with_misfits_moved(graph: PhysicalGraph, layout: Layout, cost: int) -> Layout:
    """A device with a few mistakes can have just the number of cables that another role has."""
    if not 0 < _left_over(layout, cost) <= len(graph.ends) / 5:
        return layout
    is_extra = np.ones(len(graph.ends), bool)
    for draft in draft_rules(graph, layout):
        is_extra[draft.cables] = not draft.is_whole
    degree = np.bincount(graph.ends.ravel())
    misfit = np.bincount(graph.ends[is_extra].ravel(), minlength=len(degree)) / degree
    worst = np.argsort(-misfit, kind="stable")[:_MOST_MISFITS]
    for device in worst[(misfit[worst] >= 0.5) & (degree[worst] > 2)].tolist():
        roles = layout.roles.copy()
        for role in range(len(layout.per)) if (roles == roles[device]).sum() > 1 else ():
            roles[device] = role
            if (tried := _cost(graph, moved := _layout(graph, roles))) < cost:
                layout, cost = moved, tried
    return layout


def _left_over(layout: Layout, cost: int) -> int:
    return cost - _ROLE_COST * len(layout.per) - _RULE_COST * len(layout.same)


def _layout(graph: PhysicalGraph, roles: Ints) -> Layout:
    passive = passive_roles(graph, roles)
    order = np.lexsort((tiers_of(graph, roles, passive), passive))
    roles = np.argsort(order)[roles]
    return lay_out(graph, roles, passive[order], find_partitions(graph.adjacency(), roles))


def draft_rules(graph: PhysicalGraph, layout: Layout) -> list[Draft]:
    roles = np.sort(layout.roles[graph.ends], axis=1)
    keys = np.where(
        graph.ends[:, 0] == graph.ends[:, 1], -1, roles[:, 0] * len(layout.per) + roles[:, 1]
    )
    return [
        draft_rule(graph, layout, divmod(key, len(layout.per)), np.flatnonzero(keys == key))
        for key in np.unique(keys[keys >= 0]).tolist()
        if divmod(key, len(layout.per)) in layout.same or (keys == key).sum() <= 2_000
    ]


def _cost(graph: PhysicalGraph, layout: Layout) -> int:
    whole = [draft for draft in draft_rules(graph, layout) if draft.is_whole]
    ruled = sum(int(np.minimum(draft.found, draft.links).sum()) for draft in whole)
    lacking = sum(len(draft.pairs) * draft.links for draft in whole) - ruled
    return (
        len(graph.ends) - ruled + lacking + _ROLE_COST * len(layout.per) + _RULE_COST * len(whole)
    )
