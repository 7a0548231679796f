"""Fixes and gaps as suspects: what looks wrong, the evidence, and the likely fix."""

from collections.abc import Iterator

import numpy as np

from a3_nornir.arrays import Bools, Ints, distinct_rows
from a3_nornir.learn.wiring import Fix, Plug, Wiring
from a3_nornir.learn.witnesses import usual_ports
from a3_nornir.model import Action, CableRow, Code, End, Finding, Step, Suspect
from a3_nornir.topology.graph import PhysicalGraph

# A server is suspected if this many siblings, and this share of them, have more cables.
_FEWEST_SIBLINGS, _MOST_SIBLINGS = 3, 0.75


def of_fix(fix: Fix, wiring: Wiring) -> Suspect:
    """`wiring` has the cables as they are."""
    cables = [
        other for plug in (fix.source, fix.target) if (other := wiring.plugs(plug[0]).get(plug[1]))
    ]
    near = [_end(wiring.graph, plug) for plug in (fix.source, fix.target)]
    far = [_end(wiring.graph, end) for end in cables]
    facts: dict[str, object] = {"ends": near[: len(far)], "far": [end.device for end in far]}
    witnesses = {"support": round(fix.support), "opposition": round(fix.opposition)}
    code = Code.OUT_OF_NAME_ORDER if fix.by_names else Code.ODD_PORTS
    code = Code.ODD_NEIGHBOURS if fix.source[0] != fix.target[0] else code
    return _moving(near, far, code(**facts, **witnesses))


def _moving(near: list[End], far: list[End], why: Finding) -> Suspect:
    """One cable from the first of two ends to the second, and any in the second to the first."""
    steps = [Step(Action.DISCONNECT, *ends) for ends in zip(far, near, strict=False)]
    steps += [Step(Action.CONNECT, *ends) for ends in zip(far, near[::-1], strict=False)]
    target = str(near[1]) if near[1].port else f"a free port of {near[1].device}"
    fix = (
        f"swap the cables in {near[0]} and {near[1]}"
        if far[1:]
        else f"move the cable in {near[0]} to {target}"
    )
    return Suspect.of(near[: len(far)], why, fix, steps)


def of_gap(wiring: Wiring, device: int, far: int, why: Finding) -> Suspect:
    """A cable that is lacking, on the ports that the two devices' siblings use."""

    def likely(one: int, other: int) -> End:
        free = (port for port in usual_ports(wiring, one, other) if port not in wiring.plugs(one))
        return _end(wiring.graph, (one, next(free, -1)))

    ends = likely(device, far), likely(far, device)
    fix = f"check or add a cable from {ends[0]} to {ends[1]}"
    return Suspect.of(ends, why, fix, [Step(Action.CONNECT, *ends)])


def thinly_cabled(wiring: Wiring, is_passive: Bools, unheard: Ints) -> Iterator[Suspect]:
    """Heard servers that have fewer cables than most of their siblings. `unheard` has the pairs."""
    cables = np.bincount(wiring.graph.ends.ravel(), minlength=len(is_passive))
    pairs = np.r_[unheard, unheard[:, ::-1]]
    pairs = pairs[is_passive[pairs[:, 0]] & (cables[pairs[:, 0]] > 0) & ~is_passive[pairs[:, 1]]]
    for server, switch in pairs[distinct_rows(pairs[:, :1])[0]][:1_000].tolist():
        siblings = cables[(wiring.kinds == wiring.kind[server]) & is_passive & (cables > 0)]
        fuller = int((siblings > cables[server]).sum())
        if (
            fuller >= _MOST_SIBLINGS * (len(siblings) - 1)
            and fuller >= min(_FEWEST_SIBLINGS, len(siblings) - 1) > 0
        ):
            name = wiring.graph.names[server]
            why = Code.FEWER_CABLES(device=name, cables=int(cables[server]), fuller=fuller)
            yield of_gap(wiring, server, switch, why)


def moved_cables(wiring: Wiring, now: list[CableRow], known: list[CableRow]) -> Iterator[Suspect]:
    """Cables between the same devices as before on other ports, unless those fit the pattern."""
    graph, there = wiring.graph, {*now, *((*row[2:], *row[:2]) for row in now)}
    if not (gone := [row for row in known if row not in there and row[1] and row[3]]):
        return
    before = {*known, *((*row[2:], *row[:2]) for row in known)}
    # By the end that has stayed, where its other end was.
    was = {End(*row[:2]): End(*row[2:]) for each in gone for row in (each, (*each[2:], *each[:2]))}
    new = {
        End(*row[:2]): End(*row[2:]) for row in sorted(there - before, key=str) if row[1] and row[3]
    }
    moves = {
        end: (was[far], far)
        for far, end in new.items()
        if far in was and was[far].device == end.device
    }
    devices, ports = (
        {name: n for n, name in enumerate(names)} for names in (graph.names, graph.port_names)
    )
    for end, (old, far) in moves.items():
        votes = [
            wiring.votes((devices[e.device], ports.get(e.port or "", -2)), devices[far.device])
            for e in (end, old)
        ]
        is_swap = old in moves and moves[old][0] == end
        if votes[0] > votes[1] or (
            is_swap and (str(old) < str(end) or moves[old][1].device == far.device)
        ):
            continue
        if is_swap or ports.get(old.port or "") not in wiring.plugs(devices[old.device]):
            why = Code.PORTS_CHANGED(far=far, end=end, was=old)
            yield _moving([end, old], [far, moves[old][1]] if is_swap else [far], why)


def _end(graph: PhysicalGraph, plug: Plug) -> End:
    return End(graph.names[plug[0]], graph.port_names[plug[1]] if plug[1] >= 0 else None)
