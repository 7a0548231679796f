"""Hosts that may have from n to m cables, to any of the switches that a rule allows."""

from collections.abc import Iterator

import numpy as np

from a3_nornir.arrays import Ints
from a3_nornir.blueprint.comparison import NO_LINK
from a3_nornir.blueprint.design import Quota
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.repair.differences.faults import UnexpectedLink
from a3_nornir.repair.differences.matching import Matching
from a3_nornir.repair.differences.previous import PreviousRun


def drop_excess(placed: PlacedTopology, quota: Quota, matching: Matching) -> None:
    cables = np.flatnonzero(np.isin(matching.link_of, quota.links))
    hosts = placed.design.links[matching.link_of[cables], quota.side]
    for host in np.flatnonzero(np.bincount(hosts) > quota.most):
        ranked = sorted(cables[hosts == host].tolist(), key=matching.support, reverse=True)
        for cable in ranked[quota.most :]:
            over = placed.graph.names[placed.occupants[host]], quota.most
            matching.drop(cable, UnexpectedLink(*placed.ends_of(cable), quota=over))


def owed_links(
    placed: PlacedTopology, quota: Quota, matching: Matching, previous: PreviousRun
) -> Iterator[int]:
    """The links that bring each host up to its fewest, or make up for a cable that it loses."""
    ends = placed.occupants[placed.design.links[quota.links]]
    hosts, switches = ends[:, quota.side], ends[:, 1 - quota.side]
    is_served, size = np.isin(quota.links, matching.link_of), len(placed.graph.names)
    kept = np.bincount(hosts[is_served], minlength=size)
    lost = placed.graph.ends[matching.link_of == NO_LINK]
    lost = np.r_[lost, lost[:, ::-1]]
    far_role = placed.design.role_of[placed.design.links[quota.links[0], 1 - quota.side]]
    lost = lost[placed.roles[lost[:, 1]] == far_role]
    wanted = np.clip(kept + np.bincount(lost[:, 0], minlength=size), quota.least, quota.most)
    for host in np.intersect1d(np.flatnonzero(kept < wanted), hosts).tolist():
        own = np.flatnonzero((hosts == host) & (switches >= 0))
        present, free = switches[own[is_served[own]]], own[~is_served[own]]
        ranks = _ranks(placed, previous, host, switches[free], present, lost[lost[:, 0] == host, 1])
        yield from quota.links[free[ranks[: wanted[host] - kept[host]]]].tolist()


def _ranks(
    placed: PlacedTopology,
    previous: PreviousRun,
    host: int,
    switches: Ints,
    present: Ints,
    lost: Ints,
) -> list[int]:
    """The likeliest switch first: one that the host had, else a new one beside those it has."""
    names, near = placed.graph.names, placed.positions[np.r_[present, lost]]

    def unlikeliness(row: int) -> tuple[bool, bool, bool, bool, int]:
        switch = switches[row]
        pair = names[host], names[switch]
        return (
            switch not in lost or switch in present,
            not (previous.connects_between(*pair) or previous.cables_between(*pair)),
            switch in present,
            placed.was_read(names[switch]),  # An unread switch may have the cable.
            int(np.abs(near - placed.positions[switch]).min(initial=placed.design.size)),
        )

    return sorted(range(len(switches)), key=unlikeliness)
