"""Places devices in a plan: by hold, then by name, and the rest by their cables."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.patterns import matches
from a3_nornir.blueprint.plan import PlanDesign
from a3_nornir.errors import InputError
from a3_nornir.model import Code, DeviceRecord, History, Position
from a3_nornir.model.hosts import match_hosts
from a3_nornir.model.ports import may_be_same_port, parse_port
from a3_nornir.model.positions import PLANNED
from a3_nornir.placement.holds import resolve_holds
from a3_nornir.placement.limits import Constraints
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.presence import Presence
from a3_nornir.solver import NOWHERE
from a3_nornir.solver.identify import Cabling, Identified, exchanged, identify
from a3_nornir.text import counted, listed
from a3_nornir.topology.graph import PhysicalGraph

MAX_NAMELESS = 5_000
# It is another fabric if nameless devices have this many cables, and a smaller share of them fit.
_SIZEABLE, _LEAST_FITTING = 20, 0.6


def plan_constraints(
    design: PlanDesign, graph: PhysicalGraph, history: History, release: Collection[str]
) -> Constraints:
    """A hold follows its planned name, since indexes shift as the plan gains or loses devices."""
    numbers = design.numbers_by_id()
    moved = {
        name: replace(hold, position=Position(PLANNED, {}, numbers.get(hold.logical_id or "", -1)))
        for name, hold in history.holds.items()
    }
    lost = [name for name in graph.names if name in moved and moved[name].position.index < 0]
    if lost := [name for name in lost if not matches(name, release) and name not in release]:
        raise InputError(
            f"{design.name} has no device named as the logical ID of {listed(lost)}, such as "
            f"{moved[lost[0]].logical_id}; put it back, or accept new IDs with --release"
        )
    holds = resolve_holds(design, replace(history, holds=moved), set(graph.names), release)
    switches = len(graph.names) - len(graph.evidence.passive)
    return Constraints(graph, np.ones((len(graph.names), 1), bool), holds, switches)


def place_by_plan(
    design: PlanDesign, constraints: Constraints, records: Mapping[str, DeviceRecord]
) -> PlacedTopology:
    graph, holds = constraints.graph, constraints.holds
    is_seen = Presence(design, constraints, records).is_seen
    seen = {name for name, is_it in zip(graph.names, is_seen, strict=True) if is_it}
    claims = _claims(design, graph.names, holds.positions, seen)
    known = np.array([claims[n] if n in seen and n in claims else NOWHERE for n in graph.names])
    cablings = _cablings(design, graph)
    found = _identified(design, graph, cablings, known)
    positions, unsupported = found.positions, found.unsupported
    pairs = exchanged(*cablings, positions, known != NOWHERE)
    positions[pairs], unsupported[pairs] = positions[pairs[:, ::-1]], True
    exchanges = [(graph.names[a], graph.names[b]) for a, b in pairs.tolist()]

    # A silent passive device is no more than a planned name, if another has that name's cables.
    taken = set(positions.tolist())
    stand_ins = {n for n in graph.evidence.passive - seen if claims.get(n) in taken}
    stays = np.array([name not in stand_ins for name in graph.names])
    for name in stand_ins.union(*exchanges):
        del claims[name]
    constraints = replace(
        constraints,
        graph=graph.without_uncabled(stand_ins),
        allowed=constraints.allowed[stays],
        holds=replace(holds, positions=claims),
    )
    presence = Presence(design, constraints, records)
    positions = np.where(presence.takes_part & ~presence.is_seen, presence.held, positions[stays])
    flags = unsupported[stays], np.zeros(len(positions), bool)
    placed = presence.placed(positions, *flags, 0, Code.NOTHING_TO_DISCONNECT)
    return replace(presence.with_missing_devices(placed), exchanged=exchanges)


def _claims(
    design: PlanDesign, names: list[str], held: Mapping[str, int], seen: set[str]
) -> dict[str, int]:
    """The positions that devices have by hold, or by name if no device that is there holds it."""
    numbers = design.numbers_by_id()
    occupied = {position for name, position in held.items() if name in seen}
    named = {
        name: numbers[planned]
        for name, planned in match_hosts(names, numbers).items()
        if name not in held and numbers[planned] not in occupied
    }
    taken = set(named.values())
    return {name: position for name, position in held.items() if position not in taken} | named


def _cablings(design: PlanDesign, graph: PhysicalGraph) -> tuple[Cabling, Cabling]:
    """What is there and what is planned, with one number for all spellings of a port."""
    planned = dict.fromkeys(port for ports in design.exact_ports for port in ports if port)
    numbers: dict[str | None, int] = {None: -1}
    by_digits: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for port in (*planned, *graph.port_names):
        alike = by_digits[parse_port(port).digits]
        if same := next((other for other in alike if may_be_same_port(port, other)), None):
            numbers[port] = numbers[same]
        elif port in planned:
            numbers[port] = len(numbers)
            alike.append(port)
    own = np.array([numbers.get(port, -1) for port in (*graph.port_names, None)])
    ports = np.array([[numbers[port] for port in pair] for pair in design.exact_ports])
    return (
        Cabling(len(graph.names), graph.ends, own[graph.ports]),
        Cabling(design.size, design.links, ports),
    )


def _identified(
    design: PlanDesign, graph: PhysicalGraph, cablings: tuple[Cabling, Cabling], known: Ints
) -> Identified:
    """Refuses where the tickets would more likely come from a wrong guess than from a mistake."""
    is_nameless = known == NOWHERE
    nameless = len(np.intersect1d(np.flatnonzero(is_nameless), graph.ends))
    if nameless * (design.size - int((~is_nameless).sum())) > MAX_NAMELESS**2:
        raise InputError(
            f"{design.name} lacks the names of {nameless:,} devices, which is past the limit of "
            f"{MAX_NAMELESS:,} that can be identified by their cables"
        )
    found = identify(*cablings, known)
    fits = design.links_between(*found.positions[graph.ends].T) > 0
    unnamed = fits[is_nameless[graph.ends].all(axis=1)]
    is_another = len(unnamed) >= _SIZEABLE and unnamed.mean() < _LEAST_FITTING
    if is_another or not fits[found.is_guessed[graph.ends].any(axis=1)].all():
        raise _unidentified(design, graph, is_nameless)
    return found


def _unidentified(design: PlanDesign, graph: PhysicalGraph, is_nameless: Bools) -> InputError:
    names = [graph.names[device] for device in np.flatnonzero(is_nameless)]
    return InputError(
        f"{design.name} does not name {counted(len(names), 'device')} ({listed(names, 4)}), and "
        "their cables do not show which planned ones they are. Check that it is this fabric's "
        "plan, and give it ports or the devices' names"
    )
