"""The addresses of Al-Fares et al. (2008), which follow from a position and k alone."""

import numpy as np

from a3_nornir.arrays import Ints, ranks
from a3_nornir.blueprint.design import Design
from a3_nornir.errors import AddressingError

_MOST_SERVERS = 253


def fattree_addresses(design: Design, base: str, positions: Ints) -> list[str]:
    """A /32 for a switch, and for a server an address in its edge switch's /24."""
    if (tree := design.fattree) is None:
        raise AddressingError("the FatTree scheme needs a blueprint with a FatTree's shape")
    k, half = tree.agg.shape
    octets = np.ones((design.size, 3), np.int64)
    pod, switch = np.indices((k, half))
    octets[tree.edge, 0], octets[tree.edge, 1] = pod, switch
    octets[tree.agg, 0], octets[tree.agg, 1] = pod, half + switch
    octets[tree.core, 0] = k
    octets[tree.core, 1], octets[tree.core, 2] = np.indices((half, half)) + 1
    is_server = np.ones(design.size, bool)
    is_server[tree.switches] = False
    uplinks = design.links[is_server[design.links].any(axis=1)]
    servers = uplinks[is_server[uplinks]]
    edges, order = uplinks[~is_server[uplinks]], np.argsort(servers, kind="stable")
    octets[servers, :2], octets[servers[order], 2] = octets[edges, :2], 2 + ranks(edges[order])
    if octets[servers, 2].max(initial=0) >= 2 + _MOST_SERVERS:
        raise AddressingError(f"a /24 holds only {_MOST_SERVERS} servers")
    # Joining ready-made halves is several times as fast as formatting each address.
    first = base.partition(".")[0]
    heads = np.array([f"{first}.{a}.{b}." for a in range(k + 1) for b in range(k + 1)], object)
    tails = np.array([f"{last}/{length}" for length in (32, 24) for last in range(256)], object)
    second, third, last = octets[positions].T
    return list(heads[second * (k + 1) + third] + tails[last + 256 * is_server[positions]])
