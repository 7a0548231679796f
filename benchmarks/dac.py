"""DAC's malfunction detector, which is the A3 paper's baseline, as that paper describes it.

It picks anchors whose shortest-path-length distributions agree, grows a ball round each until the
two differ, and suspects the devices at that distance and the one before. As in the paper, balls
are compared by their degrees and not by a full isomorphism test.
"""

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist

_ANCHORS = 50


def dac_suspects(built: nx.Graph, design: nx.Graph) -> list[str]:
    """All devices, the most suspect first. One whose degree the design lacks is certain."""
    cables = [nx.to_scipy_sparse_array(graph, dtype=float) for graph in (built, design)]
    hops = [
        np.minimum(shortest_path(each, unweighted=True), len(design)).astype(int) for each in cables
    ]
    longest = max(each.max() for each in hops)
    spld = [np.array([np.bincount(row, minlength=longest + 1) for row in each]) for each in hops]
    distance = cdist(*spld)
    votes = _ANCHORS * ~np.isin(cables[0].sum(axis=1), cables[1].sum(axis=1)) * 2
    for anchor in np.argsort(distance.min(axis=1), kind="stable")[:_ANCHORS]:
        rows = hops[0][anchor], hops[1][distance[anchor].argmin()]
        for radius in range(1, longest + 1):
            ours, theirs = (
                np.sort((each @ (row <= radius))[row <= radius])
                for each, row in zip(cables, rows, strict=True)
            )
            if not np.array_equal(ours, theirs):
                votes += np.isin(rows[0], (radius - 1, radius))
                break
    names = list(built)
    return [names[device] for device in np.argsort(-votes, kind="stable")]
