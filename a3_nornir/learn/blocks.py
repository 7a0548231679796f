"""The complete blocks that the cables between two roles form, such as pods, mistakes aside."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Ints, entry_rows

NO_BLOCK = -1
# Of a rule's cables and of the cables between its roles, this share must be in both.
_FIT = 0.7


@dataclass(frozen=True, eq=False)
class Partition:
    """Each device's block, if it has one of the two roles. `blocks` is 1 for all to all."""

    roles: tuple[int, int]
    block: Ints
    blocks: int


def find_partitions(cables: sparse.csr_array, roles: Ints) -> list[Partition]:
    """For the pairs of roles whose devices are all in complete blocks."""
    pairs = np.unique(roles[entry_rows(cables)] * len(roles) + roles[cables.indices])
    found = (
        _partition(cables, roles, first, second)
        for first, second in zip(*np.divmod(pairs, len(roles)), strict=True)
        if first <= second
    )
    return [partition for partition in found if partition]


def _partition(cables: sparse.csr_array, roles: Ints, first: int, second: int) -> Partition | None:
    near, far = np.flatnonzero(roles == first), np.flatnonzero(roles == second)
    if len(near) < len(far):
        near, far = far, near
    joined = cables[near][:, far].astype(bool).astype(np.int64)
    if first == second:
        joined = joined.maximum(sparse.eye_array(len(near), dtype=np.int64, format="csr"))
    far_block = _prototypes(joined, first == second)
    if (blocks := int(far_block.max()) + 1) == 0:
        return None
    near_block = _most_cabled(joined, far_block, blocks)
    if first == second:
        near_block = np.where(far_block == NO_BLOCK, near_block, far_block)
    far_block = (
        near_block if first == second else _most_cabled(joined.T.tocsr(), near_block, blocks)
    )
    inside = int((near_block[entry_rows(joined)] == far_block[joined.indices]).sum())
    wanted = int(
        np.bincount(near_block, minlength=blocks) @ np.bincount(far_block, minlength=blocks)
    )
    own = len(near) * (first == second)
    if inside == own or inside - own < _FIT * (max(wanted, joined.nnz) - own):
        return None
    # Pods may differ in their leaves, but not in their spines.
    sizes = np.bincount(near_block if roles[near[0]] == first else far_block, minlength=blocks)
    if np.bincount(sizes).max() < _FIT * blocks:
        return None
    # A device with no cable of this kind is in no block, unless that is rare enough for a mistake.
    loose = sum(int((joined.sum(axis=axis) <= (first == second)).sum()) for axis in (0, 1))
    if loose > (len(near) + len(far)) / 8:
        return None
    block = np.full(len(roles), NO_BLOCK)
    block[near], block[far] = near_block, far_block
    return Partition((int(first), int(second)), block, blocks)


def _prototypes(joined: sparse.csr_array, is_mesh: bool) -> Ints:
    """For the columns: the commonest sets of neighbours that do not overlap are the blocks."""
    joined.sort_indices()
    columns = joined.indices.tolist()
    rows = [tuple(columns[a:b]) for a, b in pairwise(joined.indptr.tolist())]
    sets = Counter(filter(None, rows))
    [(usual, _)] = Counter(map(len, sets.elements())).most_common(1)
    block, blocks = np.full(joined.shape[1], NO_BLOCK), 0
    for each, count in sorted(sets.items(), key=lambda pair: (len(pair[0]) != usual, -pair[1])):
        if (block[list(each)] == NO_BLOCK).all() and (len(each) == usual or count > 1 + is_mesh):
            block[list(each)], blocks = blocks, blocks + 1
    # A block whose every row has a mistake is made of what is left.
    for row, each in enumerate(rows) if (block == NO_BLOCK).any() else ():
        free = sorted(
            (n for n in each if block[n] == NO_BLOCK), key=lambda n: not is_mesh or n != row
        )
        if 2 * len(free) > usual:
            block[free[:usual]], blocks = blocks, blocks + 1
    return block


def _most_cabled(joined: sparse.csr_array, far_block: Ints, blocks: int) -> Ints:
    """Each row's block. One that its cables leave in doubt goes to the smallest of its choices."""
    known = np.flatnonzero(far_block != NO_BLOCK)
    members = sparse.csr_array(
        (np.ones(len(known)), (known, far_block[known])), (len(far_block), blocks)
    )
    votes = joined @ members
    rows, best = entry_rows(votes), np.zeros(votes.shape[0])
    np.maximum.at(best, rows, votes.data)
    is_best = votes.data == best[rows]
    block = np.full(votes.shape[0], NO_BLOCK)
    block[rows[is_best]] = votes.indices[is_best]
    choices = np.bincount(rows[is_best], minlength=len(block))
    sizes = np.bincount(block[choices == 1], minlength=blocks)
    for row in (*np.flatnonzero(choices > 1), *np.flatnonzero(choices == 0)):
        own = slice(votes.indptr[row], votes.indptr[row + 1])
        offered = votes.indices[own][is_best[own]] if choices[row] else np.arange(blocks)
        block[row] = offered[sizes[offered].argmin()]
        sizes[block[row]] += 1
    return block
