"""The paper's algorithm 1: the least fix below k/2 link faults, and a feasible one beyond.

It cuts the switches into tiers of fixed size, so one dead or half-cabled switch shifts every later
cut and the answer disconnects good cables. Time is O(k⁴).
"""

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Ints
from a3_nornir.blueprint.fattree import FatTree
from a3_nornir.solver.paper.switches import switch_graph
from a3_nornir.solver.prepared import PreparedProblem


def greedy(prepared: PreparedProblem, k: int) -> FatTree:
    """The device at each switch position."""
    half, tier = k // 2, k * k // 2
    devices, links = switch_graph(prepared, k)

    # Step 2: without its servers, an edge switch has half the degree of the others.
    by_degree = np.argsort(links.sum(axis=1), kind="stable")
    edges, others = np.sort(by_degree[:tier]), np.sort(by_degree[tier:])

    # Step 3: aggregation switches have the most links to edge switches.
    by_edge_links = others[np.argsort(-links[others][:, edges].sum(axis=1), kind="stable")]
    aggs, cores = np.sort(by_edge_links[:tier]), np.sort(by_edge_links[tier:])

    # Step 4: pods and planes are the groups of k/2 with the most neighbours in common.
    pods, planes = (side[_similar_groups(links[side][:, aggs], half)] for side in (edges, cores))

    # Step 5: each aggregation switch takes the free role whose neighbours it shares most.
    to_pod, to_plane = (_links_to_groups(links[aggs], groups) for groups in (pods, planes))
    return FatTree(devices[planes], devices[aggs[_assign(to_pod, to_plane)]], devices[pods])


def _similar_groups(rows: sparse.csr_array, size: int) -> Ints:
    columns = rows.T.tocsr()
    is_taken = np.zeros(rows.shape[0], bool)
    groups = []
    while not is_taken.all():
        seed = int(is_taken.argmin())
        similarity = np.where(is_taken, -1, (rows[[seed]] @ columns).toarray()[0])
        groups.append(np.argsort(-similarity, kind="stable")[:size])
        is_taken[groups[-1]] = True
    return np.sort(groups, axis=1)


def _links_to_groups(rows: sparse.csr_array, groups: Ints) -> Ints:
    members = np.arange(len(groups)).repeat(groups.shape[1])
    shape = (rows.shape[1], len(groups))
    membership = sparse.csr_array((np.ones_like(members), (groups.ravel(), members)), shape=shape)
    return np.asarray((rows @ membership).toarray())


def _assign(to_pod: Ints, to_plane: Ints) -> Ints:
    """Pods by planes: the row that takes each role. The best fitting choose first."""
    holder = np.full((to_pod.shape[1], to_plane.shape[1]), -1)
    favourite = list(zip(to_pod.argmax(axis=1), to_plane.argmax(axis=1), strict=True))
    for row in np.argsort(-to_pod.max(axis=1) - to_plane.max(axis=1), kind="stable"):
        if holder[favourite[row]] < 0:
            holder[favourite[row]] = row
        else:
            shared = np.where(holder < 0, np.add.outer(to_pod[row], to_plane[row]), -1)
            holder.flat[shared.argmax()] = row
    return holder
