"""What looks wrong in a placed fabric, though it breaks no stated rule."""

import numpy as np

from a3_nornir.arrays import Ints
from a3_nornir.learn.names import name_kinds
from a3_nornir.learn.odd_ports import find_fixes
from a3_nornir.learn.suspects import moved_cables, of_fix, thinly_cabled
from a3_nornir.learn.wiring import Plug, Wiring
from a3_nornir.model import End, History, Suspect
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.repair.plan import Repair

_SMALL_ROLE = 2


def find_suspects(placed: PlacedTopology, repair: Repair, history: History) -> list[Suspect]:
    """None touches a port that has a ticket, or one that the design states."""
    graph, difference, kinds = placed.graph, repair.difference, _siblings(placed)
    wiring = Wiring(graph, kinds)
    tickets = (*repair.tickets, *repair.pending)
    busy = {end for ticket in tickets for step in ticket.steps for end in step.ends if end.port}
    busy |= {End(*row[:2]) for row in history.held_links.values()}

    def may_move(plug: Plug) -> bool:
        ends = [plug, *filter(None, [wiring.plugs(plug[0]).get(plug[1])])]
        named = [End(graph.names[d], graph.port_names[p]) for d, p in ends if p >= 0]
        return busy.isdisjoint(named) and not repair.ranges.is_stated(named[0])

    fixes = (
        [] if placed.design.states_every_port else find_fixes(Wiring(graph, kinds), may_move, False)
    )
    found = [of_fix(fix, wiring) for fix in fixes]
    recorded = set(history.recorded)
    if remembered := [row for row in history.cables if row not in recorded]:
        right = list(graph.rows(np.flatnonzero(difference.is_right)))
        told = {end for ticket in history.tickets for step in ticket.steps for end in step.ends}
        found += [
            each for each in moved_cables(wiring, right, remembered) if told.isdisjoint(each.ends)
        ]
    found += thinly_cabled(
        wiring,
        placed.is_passive,
        difference.unheard[placed.is_read[difference.unheard].any(axis=1)],
    )
    return [
        each
        for each in distinct_suspects(found, busy)
        if each.id not in history.dismissed and all(map(repair.ranges.would_allow, each.steps))
    ]


def distinct_suspects(suspects: list[Suspect], busy: set[End]) -> list[Suspect]:
    """The first of those that are about the same cables, and none about a `busy` port."""
    taken, distinct = set(busy), []
    for suspect in suspects:
        ends = {end for step in suspect.steps for end in step.ends if end.port}
        if taken.isdisjoint(ends):
            taken |= ends
            distinct.append(suspect)
    return distinct


def _siblings(placed: PlacedTopology) -> Ints:
    """By role. A role with a device or two has no pattern, so there it is by kind of name."""
    roles = placed.roles + 1
    is_small = (np.bincount(roles)[roles] <= _SMALL_ROLE) & (roles > 0) | placed.design.is_plan
    if not is_small.any() or not (by_name := name_kinds(placed.graph.names)).any():
        return roles
    is_small = np.isin(by_name, by_name[is_small])
    return np.asarray(np.unique(np.where(is_small, -1 - by_name, roles), return_inverse=True)[1])
