"""Weighs a fix on one device by who speaks for it: its siblings, and the order of names."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from a3_nornir.learn.wiring import Fix, Plug, Wiring
from a3_nornir.model.ports import same_style

_MOST_SIBLINGS = 32
_LONGEST_RUN_WORTH = 3


def exchange_on_one_device(wiring: Wiring, device: int, port: int, other: int) -> Fix | None:
    """Devices with the same neighbours weigh most. If they are against it, nothing else counts."""
    plugs = wiring.plugs(device)
    first, second = plugs[port][0], plugs[other][0]
    if first == second:
        return None  # Parallel cables may be in either order.
    twins = dict(_twins(wiring, device, port, other))
    votes = [vote for twin, vote in twins.items() if wiring.kind[twin] == wiring.kind[device]]
    support, opposition = sum(v for v in votes if v > 0), -sum(v for v in votes if v < 0)
    if opposition and opposition >= support:
        return None
    # Devices of other kinds may well have other habits, so together they are one witness.
    others = max(-1, min(1, (sum(twins.values()) - sum(votes)) / 2))
    analogues, run = (
        _analogues(wiring, device, port, other, twins),
        _run(wiring, device, port, other),
    )
    by_names = not support and analogues <= 0
    for vote in others, analogues, run:
        support, opposition = (
            support + max(vote, 0),
            opposition + min(max(-vote, 0), 0.5 if len(votes) > 1 else 1),
        )
    return Fix((device, port), (device, other), support, opposition, by_names)


def _twins(wiring: Wiring, device: int, port: int, other: int) -> Iterator[tuple[int, float]]:
    """The votes of devices that reach either neighbour by one of the ports, or both in an order."""
    plugs = wiring.plugs(device)
    first, second = wiring.users(plugs[port][0]), wiring.users(plugs[other][0])
    for twin in (first.keys() | second.keys()) - {device}:
        ones, others = first.get(twin, ()), second.get(twin, ())
        is_sibling = wiring.kind[twin] == wiring.kind[device]
        exact = (other in ones) + (port in others) - (port in ones) - (other in others)
        if exact and (is_sibling or abs(exact) == 2):
            yield twin, exact / (bool(ones) + bool(others))
        elif ones and others:
            yield twin, _in_the_same_order(wiring, device, twin, port, other)


def _in_the_same_order(wiring: Wiring, device: int, twin: int, port: int, other: int) -> int:
    """1 if the exchange puts the neighbours that they share in the twin's order, -1 if they are."""
    plugs, shared = (
        wiring.plugs(device),
        wiring.towards(device).keys() & wiring.towards(twin).keys(),
    )
    kinds = wiring.kind[plugs[port][0]], wiring.kind[plugs[other][0]]
    shared = {far for far in shared if wiring.kind[far] in kinds}
    theirs = [far for far, _ in wiring.plugs(twin).values() if far in shared]
    traded = plugs | {port: plugs[other], other: plugs[port]}
    before, after = ([far for far, _ in each.values() if far in shared] for each in (plugs, traded))
    return (after == theirs) - (before == theirs)


def _analogues(
    wiring: Wiring, device: int, port: int, other: int, twins: dict[int, float]
) -> float:
    """Siblings elsewhere that use both ports: the kinds that they reach, or their names' order."""

    def pattern(owner: int, one: int, two: int) -> tuple[int, int, bool]:
        first, second = wiring.plugs(owner)[one][0], wiring.plugs(owner)[two][0]
        kinds = wiring.kind[first], wiring.kind[second]
        return *kinds, kinds[0] == kinds[1] and first < second

    siblings = wiring.siblings[wiring.kind[device]][:_MOST_SIBLINGS]
    siblings = [each for each in siblings if each != device and each not in twins]
    found = Counter(
        pattern(sibling, port, other)
        for sibling in siblings
        if port in (own := wiring.plugs(sibling)) and other in own and own[port][0] != own[other][0]
    )
    support, opposition = found[pattern(device, other, port)], found[pattern(device, port, other)]
    if len(set(pattern(device, port, other)[:2])) > 1:
        opposition += sum(_uses_one_alike(wiring, device, each, port, other) for each in siblings)
    # Where they are divided, names say nothing about these ports.
    return (
        support - opposition if 5 * min(support, opposition) <= max(support, opposition) - 1 else 0
    )


def _uses_one_alike(wiring: Wiring, device: int, sibling: int, *ports: int) -> bool:
    """Whether a sibling uses just one of two ports, and for the same kind of device."""
    ours, theirs = wiring.plugs(device), wiring.plugs(sibling)
    used = [port for port in ports if port in theirs]
    return len(used) == 1 and wiring.kind[ours[used[0]][0]] == wiring.kind[theirs[used[0]][0]]


def _run(wiring: Wiring, device: int, port: int, other: int) -> float:
    """For putting the device's own neighbours of one kind in the order of their names."""
    plugs = wiring.plugs(device)
    kind = wiring.kind[plugs[port][0]]
    if kind != wiring.kind[plugs[other][0]]:
        return 0
    traded = plugs | {port: plugs[other], other: plugs[port]}
    before, after = (
        [f for f, _ in each.values() if wiring.kind[f] == kind] for each in (plugs, traded)
    )
    falls = [sum(a > b for a, b in pairwise(names)) for names in (before, after)]
    if min(falls) > len(before) // 8 or falls[0] == falls[1]:
        return 0
    worth = min(len(set(before)) - 2, _LONGEST_RUN_WORTH) or 0.5
    return worth if falls[1] < falls[0] else -worth


def spoils_usual_cables(wiring: Wiring, fix: Fix) -> bool:
    """Whether more siblings have cables between the same ports as these have now, than would."""

    def alike(near: Plug, far: Plug) -> int:
        siblings = wiring.siblings[kind[near[0]]][:_MOST_SIBLINGS]
        ends = (wiring.plugs(each).get(near[1]) for each in siblings if each not in touched)
        return [(kind[d], p) for d, p in filter(None, ends)].count((kind[far[0]], far[1]))

    kind, touched = wiring.kind, {fix.source[0], fix.target[0]}
    moves = wiring.moves(fix.source, fix.target)
    return sum(alike(old, far) - alike(new, far) for old, new, far in moves) > 0


def in_step(wiring: Wiring, fix: Fix) -> int:
    """How many parallel cables the moved ones would line up with, port for port."""
    return sum(
        wiring.plugs(device)[each][1] - each == far_port - port
        for _, (device, port), (far, far_port) in wiring.moves(fix.source, fix.target)
        for each in wiring.towards(device).get(far, ())
    )


def to_a_free_port(wiring: Wiring, plug: Plug) -> Iterator[Fix]:
    """For a device that otherwise has its siblings' ports, as one of another model would not."""
    device, port = plug
    plugs, kind = wiring.plugs(device), wiring.kind
    far = plugs[port][0]
    alike = [(p, f) for p, (f, _) in plugs.items() if kind[f] == kind[far] and p != port]
    if alike and 2 * sum(wiring.votes((device, p), f) > 0 for p, f in alike) >= len(alike):
        for target in usual_ports(wiring, device, far):
            if target not in plugs:
                # Ports fail, so a cable on a spare one takes more to be called a mistake.
                support = wiring.votes((device, target), far) - 1
                yield Fix(plug, (device, target), support, wiring.votes(plug, far))


def usual_ports(wiring: Wiring, device: int, far: int) -> list[int]:
    """The ports by which a device's siblings reach `far`, the commonest first."""
    ports = Counter(
        port
        for other, port in wiring.plugs(far).values()
        if port >= 0 and other != device and wiring.kind[other] == wiring.kind[device]
    )
    # A sibling of another make has ports that this device lacks.
    names = wiring.graph.port_names
    own = [names[port] for port in wiring.plugs(device)]
    return [
        port
        for port, _ in ports.most_common(8)
        if not own or any(same_style(names[port], each) for each in own)
    ]
