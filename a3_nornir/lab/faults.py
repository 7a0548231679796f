"""Miscables the lab, and carries out tickets on it."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from a3_nornir.errors import LabError
from a3_nornir.lab.switches import Wiring
from a3_nornir.model import CableRow, End

Cable = tuple[End, End]


def plant_faults(
    wiring: Wiring, built: list[CableRow], swaps: int, cuts: int, unreachable: int, seed: int | None
) -> tuple[Wiring, list[str]]:
    """The wiring with more faults, and a sentence on each. None undoes another."""
    rng = random.Random(seed)
    switches = {switch.name for switch in wiring.switches if switch.platform}
    cables = _cables(wiring.cables)
    design = Counter(map(_pair, _cables(built)))
    original = set(map(frozenset, _cables(built)))
    untouched = [c for c in cables if frozenset(c) in original and _pair(c) <= switches]
    rng.shuffle(untouched)
    faults = []
    for _ in range(swaps):
        (a, b), (c, d) = pair = _take_crossable(untouched, Counter(map(_pair, cables)), design)
        cables = [cable for cable in cables if cable not in pair] + [(a, d), (c, b)]
        faults.append(f"Crossed the cables in {b} and {d}.")
    present = Counter(map(_pair, cables))
    cuttable = [cable for cable in untouched if present[_pair(cable)] <= design[_pair(cable)]]
    for cable in _sample(rng, cuttable, cuts, "cables left to cut"):
        cables.remove(cable)
        faults.append(f"Took out the cable between {cable[0]} and {cable[1]}.")
    answering = [s.name for s in wiring.switches if s.name in switches and not s.refuses_ssh]
    refusing = _sample(rng, answering, unreachable, "switches that still take SSH")
    faults += [f"{name} refuses SSH." for name in refusing]
    changed = [replace(s, refuses_ssh=True) if s.name in refusing else s for s in wiring.switches]
    return replace(wiring, switches=changed, cables=_rows(cables)), faults


def cross_ports(
    wiring: Wiring, built: list[CableRow], count: int, seed: int | None
) -> tuple[Wiring, list[str]]:
    """Exchanges two cables at one switch, which leaves the same devices joined."""
    rng, cables, faults = random.Random(seed), _cables(wiring.cables), []
    switches = {switch.name for switch in wiring.switches if switch.platform}
    original = set(map(frozenset, _cables(built)))
    for _ in range(count):
        at_switch: dict[str, dict[str, Cable]] = defaultdict(dict)
        for cable in cables:
            if frozenset(cable) in original and _pair(cable) <= switches:
                for near, far in cable, cable[::-1]:
                    at_switch[near.device][far.device] = near, far
        choices = [list(own.values()) for own in at_switch.values() if len(own) > 1]
        # The switches with the fewest neighbours are the leaves.
        choices = [own for own in choices if len(own) == min(map(len, choices))]
        [own] = _sample(rng, choices, 1, "switches with two cables left to exchange")
        (a, b), (c, d) = rng.sample(own, 2)
        cables = [cable for cable in cables if not {a, c} & {*cable}] + [(a, d), (c, b)]
        faults.append(f"Exchanged the cables in {a} and {c}.")
    return replace(wiring, cables=_rows(cables)), faults


def silence(
    wiring: Wiring, built: list[CableRow], shut: int, mute: int, seed: int | None
) -> tuple[Wiring, list[str]]:
    """Shuts one port of some cables, and turns LLDP off at both ends of others."""
    rng, switches = random.Random(seed), {switch.name: switch for switch in wiring.switches}
    original = set(map(frozenset, _cables(built)))
    live = [
        cable
        for cable in _cables(wiring.cables)
        if frozenset(cable) in original
        and all(
            (s := switches[e.device]).platform and e.port not in s.shut + s.muted for e in cable
        )
    ]
    chosen, faults = _sample(rng, live, shut + mute, "live cables left"), []
    for cable in chosen[:shut]:
        end = rng.choice(cable)
        switches[end.device] = replace(s := switches[end.device], shut=(*s.shut, str(end.port)))
        faults.append(f"Shut down {end}.")
    for cable in chosen[shut:]:
        for end in cable:
            switches[end.device] = replace(
                s := switches[end.device], muted=(*s.muted, str(end.port))
            )
        faults.append(f"Turned LLDP off between {cable[0]} and {cable[1]}.")
    return replace(wiring, switches=list(switches.values())), faults


def _take_crossable(
    untouched: list[Cable], present: Counter[frozenset[str]], design: Counter[frozenset[str]]
) -> tuple[Cable, Cable]:
    """Two cables that are both wrong once crossed: each then joins devices that have enough."""
    fitting = [cable for cable in untouched if present[_pair(cable)] <= design[_pair(cable)]]
    for first in fitting:
        for second in fitting:
            crossed = (first[0], second[1]), (second[0], first[1])
            are_apart = len(_pair(first) | _pair(second)) == 4
            if are_apart and all(present[_pair(new)] >= design[_pair(new)] for new in crossed):
                untouched.remove(first)
                untouched.remove(second)
                return first, second
    raise LabError("the lab has too few cables left to cross; ask for fewer swaps")


def _sample(rng: random.Random, choices: list[Any], count: int, what: str) -> list[Any]:
    if count > len(choices):
        raise LabError(f"the lab has {len(choices)} {what}, not {count}")
    return rng.sample(choices, count)


def carry_out(wiring: Wiring, steps: Iterable[Mapping[str, Any]]) -> Wiring:
    """The wiring after tickets' steps, in order. A step that is already done is passed over."""
    cables = _cables(wiring.cables)
    ports = {switch.name: switch.ports for switch in wiring.switches}
    for step in steps:
        a, b = End(**step["a"]), End(**step["b"])
        found = [c for c in cables if _fits(c, a, b) or _fits(c, b, a)]
        if step["action"] == "disconnect":
            cables = [cable for cable in cables if cable not in found[:1]]
        elif not (found and a.port and b.port):
            taken = {end for cable in cables for end in cable}
            cables.append((_socket(a, ports, taken), _socket(b, ports, taken)))
    switches = [replace(switch, refuses_ssh=False, shut=(), muted=()) for switch in wiring.switches]
    return replace(wiring, switches=switches, cables=_rows(cables))


def _fits(cable: Cable, *ends: End) -> bool:
    return all(
        real.device == named.device and named.port in (None, real.port)
        for real, named in zip(cable, ends, strict=True)
    )


def _socket(end: End, ports: Mapping[str, tuple[str, ...]], taken: set[End]) -> End:
    for port in ports.get(end.device, ()):
        if end.port in (None, port) and End(end.device, port) not in taken:
            return End(end.device, port)
    raise LabError(f"a ticket plugs into {end}, which is not free; run again to renew the tickets")


def _pair(cable: Cable) -> frozenset[str]:
    return frozenset(end.device for end in cable)


def _cables(rows: Iterable[CableRow]) -> list[Cable]:
    return [(End(a, a_port), End(b, b_port)) for a, a_port, b, b_port in rows]


def _rows(cables: Iterable[Cable]) -> list[CableRow]:
    return [(a.device, a.port, b.device, b.port) for a, b in cables]
