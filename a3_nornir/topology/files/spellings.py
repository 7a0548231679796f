"""One spelling for each device and port of a file, so that a cable typed twice stays one."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from a3_nornir.arrays import Ints
from a3_nornir.model import Code, Finding
from a3_nornir.model.hosts import alike_names
from a3_nornir.model.ports import parse_port, same_port
from a3_nornir.topology.graph import PhysicalGraph


def unify_devices(
    graph: PhysicalGraph, declared: Collection[str]
) -> tuple[PhysicalGraph, list[Finding]]:
    """Merge names that differ in letter case or a domain, unless the file shows two devices."""
    groups = alike_names(graph.names)
    groups = [g for g in groups if sum(graph.names[number] in declared for number in g) < 2]
    if not groups:
        return graph, []
    uses = np.bincount(graph.ends[graph.ends >= 0], minlength=len(graph.names))
    chosen = np.r_[np.arange(len(graph.names)), -1]
    for group in groups:
        group.sort(key=lambda number: (graph.names[number] not in declared, -uses[number]))
        chosen[group] = group[0]
    clashes = _clashes(graph, chosen)
    merged, apart = [], []
    for group in groups:
        names = [graph.names[number] for number in group]
        # A single clash is more likely a slip, which is then refused with its rows.
        if clashes[group[0]] >= min(2, max(1, uses[group].max())):
            chosen[group] = group
            apart.append(names)
        else:
            merged.append(names)
    notes = [Code.NAMES_MERGED(names=merged)] if merged else []
    if apart:
        notes.append(Code.NAMES_KEPT_APART(names=apart))
    return replace(graph, ends=chosen[graph.ends]), notes


def _clashes(graph: PhysicalGraph, chosen: Ints) -> Ints:
    """For each merged device, how many of its ports would have two cables."""
    merged = unify_ports(replace(graph, ends=chosen[graph.ends]))
    is_whole = ((merged.ends >= 0) & (merged.ports >= 0)).all(axis=1)
    width = len(graph.port_names) + 1
    sockets = (merged.ends * width + merged.ports)[is_whole]
    near = np.unique(np.r_[sockets, sockets[:, ::-1]], axis=0)[:, 0]
    twice = np.unique(near[1:][near[1:] == near[:-1]])
    clashes = np.bincount(twice // width, minlength=len(graph.names))
    # Nobody spells one device in two ways within one row.
    is_between = (merged.ends[:, 0] == merged.ends[:, 1]) & (graph.ends[:, 0] != graph.ends[:, 1])
    clashes[merged.ends[is_between, 0]] += 2
    return clashes


def unify_ports(graph: PhysicalGraph) -> PhysicalGraph:
    """Where one device has both `Et1` and `Ethernet1`, give it the longer."""
    names = graph.port_names
    outlines: dict[tuple[str, str], int] = {}
    outline = np.array(
        [outlines.setdefault(parse_port(name).outline, len(outlines)) for name in names], np.int64
    )
    if len(outlines) == len(names):
        return graph
    is_shared = np.r_[np.bincount(outline)[outline] > 1, False]
    at = is_shared[graph.ports] & (graph.ends >= 0)
    sockets, which = np.unique(graph.ends[at] * len(names) + graph.ports[at], return_inverse=True)
    devices, ports = np.divmod(sockets, len(names))
    _, group, sizes = np.unique(
        devices * len(names) + outline[ports], return_inverse=True, return_counts=True
    )
    sockets_of = defaultdict(list)
    for socket in np.flatnonzero(sizes[group] > 1).tolist():
        sockets_of[group[socket]].append(socket)
    for members in sockets_of.values():
        fullest = sorted(ports[members].tolist(), key=lambda port: -len(names[port]))
        for socket in members:
            own = names[ports[socket]]
            ports[socket] = next(port for port in fullest if same_port(own, names[port]))
    unified = graph.ports.copy()
    unified[at] = ports[which]
    return replace(graph, ports=unified)
