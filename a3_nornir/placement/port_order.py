"""`ordered` rules: a device's ports rise with its neighbours' positions, whichever it uses."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from a3_nornir.arrays import Ints, ranks
from a3_nornir.blueprint.comparison import NO_LINK, Comparison
from a3_nornir.blueprint.link_ports import LinkPorts
from a3_nornir.placement.placed import PlacedTopology


def with_ordered_ports(placed: PlacedTopology) -> LinkPorts:
    """The design's ports, where each device whose order is wrong has its own ports dealt anew."""
    design, graph = placed.design, placed.graph
    if not design.ordered:
        return design.ports
    ports = design.ports.copy()
    plain = Comparison(design, design.ports, graph.ends, graph.ports, graph.port_names)
    found = plain.pairings(placed.positions)
    link_of = plain.match(found.cables[found.fits], found.links[found.fits])
    for role, far_role in design.ordered:
        is_ruled = (placed.roles[graph.ends] == role) & (
            placed.roles[graph.ends[:, ::-1]] == far_role
        )
        usual = np.unique(graph.ports[is_ruled & (graph.ports >= 0)])
        for device in np.flatnonzero(placed.roles == role).tolist():
            for slot, numbers in _in_order(placed, device, far_role, usual, link_of):
                if numbers:
                    ports.of_end.flat[slot] = ports.number(graph.port_names[n] for n in numbers)
    return ports


def _in_order(
    placed: PlacedTopology, device: int, far_role: int, usual: Ints, link_of: Ints
) -> Iterator[tuple[int, list[int]]]:
    """Each of a device's link ends towards a role, with its ports. Nothing if all is in order."""
    design, graph = placed.design, placed.graph
    cables, links = placed.slots_at(graph.names[device]), design.slots_at(placed.positions[device])
    cables = cables[np.argsort(graph.ports.ravel()[cables])]
    used, found = graph.ports.ravel()[cables], placed.positions[graph.ends.ravel()[cables ^ 1]]
    is_chosen = placed.roles[graph.ends.ravel()[cables ^ 1]] == far_role
    wanted = design.links.ravel()[links ^ 1]
    is_ruled = (design.role_of[wanted] == far_role) & (placed.occupants[wanted] >= 0)
    order = np.flatnonzero(is_ruled)[np.argsort(wanted[is_ruled], kind="stable")]
    if not len(order) or (used < 0).any() or np.array_equal(found[is_chosen], wanted[order]):
        return
    own = design.ports.at(*divmod(int(links[order[0]]), 2))
    others = Counter(design.ports.at(*divmod(slot, 2)) for slot in links[~is_ruled].tolist())
    full = [
        each
        for each, uses in others.items()
        if each and each is not own and len(each.ports) <= uses
    ]

    def may_use(port: int) -> bool:
        name = graph.port_names[port]
        return (own is None or name in own) and not any(name in each for each in full)

    is_usable = np.array(list(map(may_use, used)), bool)
    # A cable that must go anyway may well be sitting in one of the rule's ports.
    is_stray = np.isin(found, found[link_of[cables // 2] == NO_LINK])
    with_strays = (is_chosen | is_stray) & is_usable
    is_chosen = with_strays if with_strays.sum() == len(order) else is_chosen & is_usable
    usual = np.array(list(filter(may_use, usual)), np.int64)
    dealt = _deal(used[is_chosen], found[is_chosen], wanted[order], usual)
    yield from ((int(links[at]), dealt[wanted[at]]) for at in order)


def _deal(used: Ints, found: Ints, wanted: Ints, usual: Ints) -> dict[int, list[int]]:
    """By far position, its ports. `used` are in order, and lead to the `found` positions."""
    there = wanted
    if len(found) != len(wanted):
        # With a cable too few or too many, only those that are there can be put in order.
        ours, theirs = (ends * (len(found) + len(wanted)) + ranks(ends) for ends in (found, wanted))
        used, there = used[np.isin(ours, theirs)], wanted[np.isin(theirs, ours)]
    dealt = defaultdict(list)
    for port, position in zip(used.tolist(), there.tolist(), strict=True):
        dealt[position].append(port)
    for position in set(wanted.tolist()):
        if len(dealt[position]) < (wanted == position).sum():
            # A cable that is lacking takes a port that siblings use, between its neighbours'.
            is_above = usual > used[there < position].max(initial=-1)
            is_below = usual < used[there > position].min(initial=usual.max(initial=0) + 1)
            between = usual[is_above & is_below].tolist()
            dealt[position] = between if len(between) > len(dealt[position]) else []
    return dealt
