"""One spelling for each device and port of a file, so that a cable typed twice stays one."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from a3_nornir.arrays import Ints, distinct_rows
from a3_nornir.model import Code, Finding
from a3_nornir.model.hosts import alike_names
from a3_nornir.model.ports import is_subinterface, parse_port, physical_port, same_port
from a3_nornir.text import natural_sorted
from a3_nornir.topology.graph import NO_PORT, PhysicalGraph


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


def fold_subinterfaces(graph: PhysicalGraph) -> PhysicalGraph:
    """Put `Ethernet3.100` on `Ethernet3`, where LLDP hears it, unless they lead to two places."""
    names = graph.port_names
    parents = [physical_port(n) if is_subinterface(n) else n for n in names]
    if parents == list(names):
        return graph
    port_names = natural_sorted({*names, *parents})
    number = {name: at for at, name in enumerate(port_names)}
    own, folded = (np.r_[[number[n] for n in ns], NO_PORT][graph.ports] for ns in (names, parents))
    sockets = graph.ends * (len(port_names) + 1) + np.r_[_outlines(port_names) + 1, 0][folded]
    pairs = np.r_[sockets, sockets[:, ::-1]]
    near, leads = np.unique(pairs[distinct_rows(pairs)[0], 0], return_counts=True)
    is_forked = np.isin(sockets, near[leads > 1]) & (folded != NO_PORT)
    stays = is_forked.any(axis=1) | (sockets[:, 0] == sockets[:, 1])
    return replace(graph, port_names=port_names, ports=np.where(stays[:, None], own, folded))


def unify_ports(graph: PhysicalGraph) -> PhysicalGraph:
    """Where one device has both `Et1` and `Ethernet1`, give it the longer."""
    names = graph.port_names
    outline = _outlines(names)
    if outline.max(initial=-1) + 1 == len(names):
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


def _outlines(ports: Sequence[str]) -> Ints:
    """A number for each name, which all spellings of one port share."""
    seen: dict[tuple[str, str], int] = {}
    return np.array([seen.setdefault(parse_port(p).outline, len(seen)) for p in ports], np.int64)
