"""Which departures from complete blocks are mistakes, and which may be meant."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from a3_nornir.arrays import Bools, Ints, ranks
from a3_nornir.learn.layout import Layout
from a3_nornir.learn.rules import Draft
from a3_nornir.learn.wiring import Plug, Wiring
from a3_nornir.learn.witnesses import usual_ports
from a3_nornir.topology.graph import PhysicalGraph

# In a fabric this large and this regular, a smaller rule is trusted too.
_SIZEABLE, _REGULAR = 60, 0.92
_FEWEST_TO_SUSPECT = 8


@dataclass(frozen=True, eq=False)
class Lapses:
    """What an overwhelming pattern speaks against.

    Attributes:
        is_stray: The graph's cables that should not be there.
        lacking: Pairs of devices that should have a cable more, with the rule that says so.
        doubtful: The same, where the pattern is too small, or the pair's ports do not follow it.
    """

    is_stray: Bools
    lacking: dict[tuple[int, int], Draft]
    doubtful: dict[tuple[int, int], Draft]


def find_lapses(
    graph: PhysicalGraph, layout: Layout, drafts: list[Draft], has_names: bool
) -> Lapses:
    """An extra cable alone is taken as meant, unless not even names set its devices apart."""
    whole = [draft for draft in drafts if draft.is_whole]
    wiring, is_extra = Wiring(graph, layout.roles), np.ones(len(graph.ends), bool)
    for draft in whole:
        order = _usual_first(wiring, draft)
        is_extra[draft.cables[order]] = ranks(draft.pair_of[order]) >= draft.links
    is_regular = len(is_extra) >= _SIZEABLE and 1 - is_extra.mean() >= _REGULAR
    lacking: dict[tuple[int, int], Draft] = {}
    doubtful: dict[tuple[int, int], Draft] = {}
    short: dict[int, list[int]] = defaultdict(list)
    for draft in whole:
        size, gaps = len(draft.pairs) * draft.links, np.maximum(draft.links - draft.found, 0)
        pairs = [(a, b) for a, b in np.repeat(draft.pairs, gaps, axis=0).tolist()]
        if (size >= 24 and 12 * len(pairs) <= size) or (
            is_regular and size >= 12 and len(pairs) <= max(2, size / 8)
        ):
            is_off = draft.is_off & (gaps > 0)
            doubtful |= dict.fromkeys(map(tuple, draft.pairs[is_off].tolist()), draft)
            pairs = [pair for pair in pairs if pair not in doubtful]
            lacking |= dict.fromkeys(pairs, draft)
            for a, b in pairs:
                short[a].append(b)
                short[b].append(a)
        elif size >= _FEWEST_TO_SUSPECT and len(pairs) == 1 and is_extra.mean() < 0.1:
            doubtful |= dict.fromkeys(pairs, draft)
    is_stray = is_extra & (is_regular and not has_names and _is_alone(layout, graph.ends, is_extra))
    for cable in np.flatnonzero(is_extra & np.isin(graph.ends, list(short)).any(axis=1)).tolist():
        takers = {
            device: far
            for device, port in zip(graph.ends[cable].tolist(), graph.ports[cable], strict=True)
            for far in short[device]
            if _may_lead_to(wiring, (device, port), far)
        }
        if takers and _is_alone(layout, graph.ends, is_extra, cable):
            for device, far in takers.items():
                short[device].remove(far)
            is_stray[cable] = True
    return Lapses(is_stray, lacking, doubtful)


def _usual_first(wiring: Wiring, draft: Draft) -> Ints:
    """An order of a rule's cables in which, of too many parallel ones, the oddest come last."""
    votes = np.zeros(len(draft.cables), np.int64)
    for at in np.flatnonzero((draft.found > draft.links)[draft.pair_of]).tolist():
        (a, b), (p, q) = wiring.graph.ends[draft.cables[at]], wiring.graph.ports[draft.cables[at]]
        votes[at] = wiring.votes((a, p), b) + wiring.votes((b, q), a)
    return np.argsort(-votes, kind="stable")


def _may_lead_to(wiring: Wiring, plug: Plug, far: int) -> bool:
    """A cable that went astray keeps one end in its own port, which siblings may show."""
    device, port = plug
    if not wiring.is_orderly or (wiring.kind[device], wiring.kind[far]) in wiring.disorderly:
        return True
    return port < 0 or not (usual := usual_ports(wiring, device, far)) or port in usual


def _is_alone(layout: Layout, ends: Ints, is_extra: Bools, cable: int | None = None) -> bool:
    """Whether extra cables are too few between their roles to be a pattern of their own."""
    roles = np.sort(layout.roles[ends[is_extra]], axis=1)
    if cable is not None:
        roles = roles[(roles == np.sort(layout.roles[ends[cable]])).all(axis=1)]
    sizes = np.bincount(layout.roles)
    return len(roles) <= max(6, len(ends) / 16) and bool((sizes[roles] > 1).all())
