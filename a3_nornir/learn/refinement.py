"""Splits roles by their devices' cables, where names do not tell them apart."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from a3_nornir.arrays import Floats, Ints, distinct_rows, entry_rows
from a3_nornir.learn.roles import MOST_ROLES

_ROUNDS = 8
_MOST_LONERS = 2_000


def refinements(cables: sparse.csr_array, given: Ints) -> list[Ints]:
    """Ever finer roles, until the devices of each have alike cables, a few mistakes aside."""
    kinds, found = given, []
    for _ in range(_ROUNDS):
        members = sparse.csr_array((np.ones(len(kinds), np.int64), (np.arange(len(kinds)), kinds)))
        profiles = np.column_stack([(cables @ members).toarray(), np.diff(cables.indptr)])
        split = _with_their_twins(cables, _around_prototypes(profiles, given, kinds), given)
        if (
            len(distinct_rows(np.column_stack([split, kinds]))[0])
            == split.max() + 1
            == kinds.max() + 1
        ):
            split = _two_sides(cables, kinds)
        if split is kinds or split.max() >= MOST_ROLES:
            break
        found.append(kinds := split)
    return found


def _around_prototypes(profiles: Ints, given: Ints, now: Ints) -> Ints:
    """Equal profiles are a role, unless they are few and near those of a larger one.

    A profile is the cables to each role, and last the number of distinct neighbours.
    """
    first, group = distinct_rows(np.column_stack([given, now, profiles]))
    sizes, rows = np.bincount(group), profiles[first]
    chosen: list[int] = []

    def distances(each: int) -> Floats:
        apart = np.abs(rows[chosen] - rows[each])
        apart = np.maximum(apart[:, :-1].sum(axis=1), apart[:, -1])
        return np.where(given[first[chosen]] == given[first[each]], apart, np.inf)

    for each in np.argsort(-sizes, kind="stable").tolist():
        apart, cables = distances(each), rows[chosen, :-1].sum(axis=1)
        is_few = (3 * sizes[each] <= sizes[chosen]) | (
            (sizes[each] <= 2) & (sizes[each] < sizes[chosen])
        )
        is_near = (apart <= 2) & (sizes[each] <= 2 + profiles[:, -1].sum() / 100) | (
            (apart <= np.maximum(4, 0.45 * cables)) & (sizes[each] <= max(2, len(now) / 50))
        )
        is_same = (apart <= 0.16 * cables) & (
            (apart > 0) | (now[first[chosen]] == now[first[each]])
        )
        if len(chosen) < 2 * MOST_ROLES and not (is_few & is_near | is_same).any():
            chosen.append(each)
    changed = now[first][:, None] != now[first[chosen]]
    nearest = [(distances(each) + 0.1 * changed[each]).argmin() for each in range(len(sizes))]
    return np.asarray(np.unique(np.array(nearest)[group], return_inverse=True)[1])


def _with_their_twins(cables: sparse.csr_array, kinds: Ints, given: Ints) -> Ints:
    """A device with nearly the same neighbours as some twins has their role, whatever it counts."""
    rows = cables @ np.random.default_rng(0).integers(2**40, size=len(kinds))
    twins = np.unique(rows, return_inverse=True)[1]
    has_twin = np.bincount(twins)[twins] > 1
    loners = np.flatnonzero(~has_twin)[:_MOST_LONERS]
    others = distinct_rows(np.column_stack([twins, kinds, given]))[0]
    others = np.sort(others[has_twin[others]])
    joined, neighbours = cables.astype(bool).astype(np.int64), np.diff(cables.indptr)
    shared = joined[loners] @ joined[others].T
    one, other = loners[entry_rows(shared)], others[shared.indices]
    likeness = shared.data / (neighbours[one] + neighbours[other] - shared.data)
    alike = np.flatnonzero((likeness > 0.55) & (given[one] == given[other]))
    order = alike[np.argsort(likeness[alike] + 0.01 * (kinds[one[alike]] == kinds[other[alike]]))]
    kinds = kinds.copy()
    kinds[one[order]] = kinds[other[order]]
    return np.asarray(np.unique(kinds, return_inverse=True)[1])


def _two_sides(cables: sparse.csr_array, kinds: Ints) -> Ints:
    """Splits a kind whose own cables run between two halves, as a square leaf-spine's do."""
    for kind in range(kinds.max() + 1):
        own = np.flatnonzero(kinds == kind)
        inner = cables[own][:, own]
        if np.median(np.diff(inner.indptr)) < 2:
            continue
        order, parents = breadth_first_order(inner, 0, directed=False)
        side = np.zeros(len(own))
        side[0] = 1
        for device in order[1:].tolist():
            side[device] = -side[parents[device]]
        for _ in range(2):
            side = np.where((against := inner @ side) == 0, side, -np.sign(against))
        if len(order) == len(own) and side @ inner @ side < -0.9 * inner.sum():
            return np.where(np.isin(np.arange(len(kinds)), own[side < 0]), kinds.max() + 1, kinds)
    return kinds
