"""Assigning single-homed devices under switches, which is a matching and so can be exact."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_flow

from a3_nornir.arrays import Bools, Ints, ranks


def largest_matching(switches: Ints, servers: Ints, room: Ints) -> Bools:
    """The most of these pairs that can be kept: one for each server and `room` for a switch."""
    has_choice = np.bincount(servers, minlength=len(room))[servers] > 1
    is_kept = ~has_choice
    crowded = np.flatnonzero(
        is_kept & (np.bincount(switches, minlength=len(room)) > room)[switches]
    )
    is_kept[crowded] = ranks(switches[crowded]) < room[switches[crowded]]
    if not has_choice.any():
        return is_kept
    room = room - np.bincount(switches[is_kept], minlength=len(room))
    switches, servers = switches[has_choice], servers[has_choice]
    some_switches, some_servers = np.unique(switches), np.unique(servers)
    source, sink = len(room), len(room) + 1
    tails = np.r_[np.full(len(some_servers), source), servers, some_switches]
    heads = np.r_[some_servers, switches, np.full(len(some_switches), sink)]
    capacity = np.r_[np.ones(len(some_servers) + len(servers)), room[some_switches]]
    arcs = np.array([capacity, tails, heads], dtype=np.int32)
    network = sparse.csr_array((arcs[0], (arcs[1], arcs[2])), shape=(sink + 1, sink + 1))
    is_kept[has_choice] = maximum_flow(network, source, sink).flow[servers, switches] > 0
    return is_kept
