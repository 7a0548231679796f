"""The paper's algorithm 2: the least fix below k/4 link faults, and no answer beyond.

Switches of one pod or plane have equal rows, so hashing finds the groups in O(k³).
"""

import math

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.fattree import FatTree
from a3_nornir.errors import PastBoundError
from a3_nornir.solver.paper.switches import switch_graph
from a3_nornir.solver.prepared import PreparedProblem
from a3_nornir.text import counted


def hash_bound(k: int) -> int:
    """The most link faults that the algorithm is exact for."""
    return math.ceil(k / 4) - 1


def hashing(prepared: PreparedProblem, k: int) -> FatTree:
    """The device at each switch position."""
    half = k // 2
    devices, links = switch_graph(prepared, k)
    degree = links.sum(axis=1)

    # Step 2. Equal rows have equal sums, and unequal rows all but never do.
    hashes = links @ np.random.default_rng(0).integers(2**63, size=len(devices))

    # Steps 3 to 5: groups of equal rows are pods or planes by their degree, and the aggregation
    # switches take their numbers from the groups that they are linked to.
    pod_rows = _group_rows(links, hashes, degree == half)
    is_agg = pod_rows.sum(axis=0) > 0
    plane_rows = _group_rows(links, hashes, (degree == k) & ~is_agg)
    if pod_rows.shape[0] != k or plane_rows.shape[0] != half:
        raise _past_bound(k)
    aggs = np.flatnonzero(is_agg)
    roles = pod_rows[:, aggs].argmax(axis=0) * half + plane_rows[:, aggs].argmax(axis=0)
    if len(np.unique(roles)) != k * half:
        raise _past_bound(k)

    # Step 6: every other switch, faulty or not, joins the group that it is most similar to.
    others = np.flatnonzero(~is_agg)
    group_rows = sparse.vstack([pod_rows, plane_rows], format="csr")
    similarity = (links[others] @ group_rows.T).toarray()
    likeness = similarity - 1e-3 * abs(degree[others, None] - group_rows.sum(axis=1))
    group = likeness.argmax(axis=1)
    if (np.bincount(group, minlength=k + half) != half).any():
        raise _past_bound(k)
    groups = others[np.argsort(group, kind="stable")].reshape(-1, half)
    tree = FatTree(groups[k:], aggs[np.argsort(roles)].reshape(k, half), groups[:k])

    # Step 7: the fix is the difference, and it is known to be least only within the bound.
    if _link_faults(prepared, devices, links, tree) > hash_bound(k):
        raise _past_bound(k)
    return FatTree(devices[tree.core], devices[tree.agg], devices[tree.edge])


def _group_rows(links: sparse.csr_array, hashes: Ints, may_belong: Bools) -> sparse.csr_array:
    """One row for each true group.

    Faulty switches can share a hash too. Such a group is smaller than the true one whose
    neighbours it overlaps, so the larger groups claim their neighbours first.
    """
    members = np.flatnonzero(may_belong)
    _, first, sizes = np.unique(hashes[members], return_index=True, return_counts=True)
    is_claimed = np.zeros(len(hashes), bool)
    leaders = []
    for leader in members[first[np.lexsort((first, -sizes))]]:
        neighbours = links.indices[links.indptr[leader] : links.indptr[leader + 1]]
        if not is_claimed[leader] and not is_claimed[neighbours].any():
            is_claimed[neighbours] = True
            leaders.append(leader)
    return links[np.array(leaders, dtype=np.int64)]


def _link_faults(
    prepared: PreparedProblem, devices: Ints, links: sparse.csr_array, tree: FatTree
) -> int:
    """The cables between switches that are absent or should be, loops and doubles included."""
    kept = wanted = 0
    for one, other in ((tree.core, tree.agg.T), (tree.edge, tree.agg)):
        first, second = np.broadcast_arrays(one[:, :, None], other[:, None, :])
        kept += int(links[first.ravel(), second.ravel()].sum())
        wanted += first.size
    present = devices[devices < prepared.size]
    cables = int(sparse.triu(prepared.problem.cables[present][:, present]).sum())
    return cables + wanted - 2 * kept


def _past_bound(k: int) -> PastBoundError:
    return PastBoundError(
        f"--algorithm hash is past its bound: at k={k} it is exact for up to "
        f"{counted(hash_bound(k), 'link fault')} between switches, and this fabric has more; "
        "use --algorithm auto"
    )
