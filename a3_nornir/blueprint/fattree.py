"""A FatTree's switches by pod and plane, and how a blueprint is known to be one."""

from dataclasses import dataclass
from itertools import permutations
from typing import TYPE_CHECKING

import numpy as np

from a3_nornir.arrays import Ints

if TYPE_CHECKING:
    from a3_nornir.blueprint.rules import Blocks


@dataclass(frozen=True, eq=False)
class FatTree:
    """A number for each switch of a FatTree: its position, or the device that sits there.

    Attributes:
        core: k/2 planes by k/2.
        agg: k pods by k/2 planes.
        edge: k pods by k/2.
    """

    core: Ints
    agg: Ints
    edge: Ints

    @property
    def switches(self) -> Ints:
        return np.concatenate([self.core.ravel(), self.agg.ravel(), self.edge.ravel()])


def fattree_positions(rules: list["Blocks"], roles: int) -> FatTree | None:
    """A blueprint's positions, if it has a FatTree's shape, whatever it calls its parts."""
    if len(rules) not in (2, 3) or roles != len(rules) + 1:
        return None
    if any(rule.is_mesh or rule.rule.links != 1 for rule in rules):
        return None
    # Each rule is tried as each tier, either way up.
    for chain in permutations(range(roles)):
        tiers = [_sides(rules, *chain[tier : tier + 2]) for tier in range(len(rules))]
        found = [sides for sides in tiers if sides]
        if len(found) == len(tiers) and (tree := _as_fattree(*found)):
            return tree
    return None


_Sides = tuple[Ints, Ints]


def _sides(rules: list["Blocks"], upper: int, lower: int) -> _Sides | None:
    for rule in rules:
        if {upper, lower} == set(rule.roles):
            return rule.members[rule.roles.index(upper)], rule.members[rule.roles.index(lower)]
    return None


def _as_fattree(planes: _Sides, pods: _Sides, racks: _Sides | None = None) -> FatTree | None:
    (core, aggs_by_plane), (aggs_by_pod, edge) = planes, pods
    half = len(core)
    if core.shape != (half, half) or not aggs_by_pod.shape == edge.shape == (2 * half, half):
        return None
    if racks and racks[0].shape[1] != 1:
        return None
    plane_of = np.zeros(aggs_by_plane.max() + 1, np.int64)
    plane_of[aggs_by_plane] = np.arange(half)[:, None]
    agg = np.take_along_axis(aggs_by_pod, plane_of[aggs_by_pod].argsort(axis=1), axis=1)
    return FatTree(core, agg, edge) if (plane_of[agg] == np.arange(half)).all() else None
