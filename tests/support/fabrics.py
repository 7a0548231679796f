"""Seeded fabrics with planted faults, under names and ports that give nothing away."""

import random
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import Blueprint, load_blueprint
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.model import CableRow
from a3_nornir.solver import NOWHERE, Problem
from a3_nornir.topology.graph import PhysicalGraph

SAMPLES = Path(__file__).parents[2] / "inventory" / "blueprints"


@dataclass(frozen=True)
class Planted:
    """`positions` says where each cabled device was built; undoing the faults pulls `pulls`."""

    layout: RuleDesign
    rows: list[CableRow]
    positions: dict[str, int]
    pulls: int

    def graph(self):
        return PhysicalGraph.from_rows(self.rows)

    def logical_ids(self):
        return self.layout.logical_ids(np.array(list(self.positions.values())))

    def problem(self):
        return unconstrained(self.layout, self.graph())


def shape_of(source):
    """A preset or a file as its complete blocks alone, since planted ports follow no rule."""
    data = load_blueprint(source).model_dump(exclude_defaults=True)
    for section in (*data["rules"], *data["roles"].values()):
        for key in ("ports", "ordered", "complete"):
            section.pop(key, None)
    return Blueprint.model_validate(data)


def is_same_design(blueprint, rows):
    """Whether a blueprint has just these cables, whatever it calls their devices."""
    graph = PhysicalGraph.from_rows([(a, None, b, None) for a, _, b, _ in rows])
    is_whole = (blueprint.position_count, blueprint.cable_count) == (len(graph.names), len(rows))
    return bool(blueprint.is_regular and is_whole and analyse(blueprint, graph).status == "matches")


def unconstrained(layout, graph):
    """The problem with no limit on roles and no device fixed."""
    size = len(graph.names)
    allowed = np.ones((size, len(layout.roles)), bool)
    return Problem(layout, graph.adjacency(), allowed, np.full(size, NOWHERE), np.zeros(0, int))


def plant(
    blueprint,
    seed=0,
    *,
    swaps=0,
    cuts=0,
    strays=0,
    moves=0,
    loops=0,
    doubled=0,
    share=0.0,
    dead=0,
    half_cabled=0,
    built=None,
    heard=1.0,
    rehomed=0,
    extra=0,
):
    """Build a blueprint (or a preset, or a file), then break it.

    Faults fall on switches, the devices of roles that are not passive, and the cables between.

    swaps, cuts, strays, moves, loops, doubled: how many of each cable fault.
    share: further swaps, cuts and strays, until the cables that they take out and put in add up
        to this share of the cables between switches. A swap counts 4.
    dead, half_cabled: switches that lose all, and 60%, of their cables.
    built: how many values of a dimension exist yet, such as `{"pod": 4}`.
    heard: the share of passive devices that are heard.
    rehomed: cables of passive devices that go to the wrong switch.
    extra: switches that the blueprint has no position for, each with two cables.
    """
    layout = RuleDesign(blueprint if isinstance(blueprint, Blueprint) else shape_of(blueprint))
    rng = random.Random(seed)
    passive = np.array([role.passive for role in layout.roles])[layout.role_of]
    present = _built(layout, built or {})
    present &= ~passive | (np.random.default_rng(seed).random(layout.size) < heard)
    switches = np.flatnonzero(present & ~passive).tolist()
    victims = rng.sample(switches, dead + half_cabled)
    present[victims[:dead]] = False
    switches = [switch for switch in switches if present[switch]]

    ends = layout.links
    ends = ends[present[ends].all(axis=1)]
    for victim in victims[dead:]:
        own = np.flatnonzero((ends == victim).any(axis=1)).tolist()
        ends = np.delete(ends, rng.sample(own, round(0.6 * len(own))), axis=0)
    to_passive = passive[ends].any(axis=1)
    wiring = _Wiring(ends[~to_passive].tolist(), switches, rng)
    hosts = ends[to_passive].tolist()

    faults = ["swap"] * swaps + ["cut"] * cuts + ["stray"] * strays + ["move"] * moves
    faults += ["loop"] * loops + ["double"] * doubled
    budget = round(share * len(wiring.intact))
    while budget > 0:
        faults.append(rng.choice(["cut", "stray", "swap"][: 3 if budget >= 4 else 2]))
        budget -= 4 if faults[-1] == "swap" else 1
    for fault in faults:
        getattr(wiring, fault)()
    for cable in rng.sample(hosts, rehomed):
        side = int(passive[cable[0]])
        peers = [s for s in switches if layout.role_of[s] == layout.role_of[cable[side]]]
        cable[side] = rng.choice([peer for peer in peers if peer != cable[side]])
    for number in range(extra):
        wiring.changed += [[layout.size + number, rng.choice(switches)] for _ in range(2)]
    return _named(layout, wiring.intact + wiring.changed + hosts, layout.size + extra, rng)


def link_faults(k, count, seed=0, *, servers=True, heap=None):
    """The paper's faults: a FatTree with `count` links taken out or put in, anywhere.

    With `heap`, all of them fall on that many switches, which lie side by side.
    """
    layout, rng = RuleDesign(load_blueprint(f"fattree:{k}")), random.Random(seed)
    switches = 5 * k * k // 4
    devices = layout.size if servers else switches
    ends = layout.links
    ends = ends[(ends < devices).all(axis=1)]
    first = rng.randrange(switches)
    victims = [(first + n) % switches for n in range(heap)] if heap else range(switches)
    is_cut, added = np.zeros(len(ends), bool), set()
    while is_cut.sum() + len(added) < count:
        victim = rng.choice(victims)
        own = np.flatnonzero((ends[:, 0] == victim) | (ends[:, 1] == victim))
        if rng.random() < 0.5:
            is_cut[rng.choice(own)] = True
        elif (far := rng.randrange(rng.choice([switches, devices]))) not in ends[own]:
            added.add((min(victim, far), max(victim, far)))
    return _named(layout, [*ends[~is_cut].tolist(), *map(list, sorted(added))], layout.size, rng)


class _Wiring:
    """No cable is touched twice."""

    def __init__(self, cables, switches, rng):
        self.intact, self.changed, self.switches, self.rng = cables, [], switches, rng
        rng.shuffle(cables)

    def cut(self):
        return self.intact.pop()

    def stray(self):
        self.changed.append(self.rng.sample(self.switches, 2))

    def loop(self):
        self.changed.append([self.rng.choice(self.switches)] * 2)

    def double(self):
        self.changed.append(list(self.rng.choice(self.intact)))

    def move(self):
        stays, leaves = self.rng.sample(self.cut(), 2)
        others = [switch for switch in self.switches if switch not in (stays, leaves)]
        self.changed.append([stays, self.rng.choice(others)])

    def swap(self):
        a, b = self.cut()
        apart = (n for n in reversed(range(len(self.intact))) if not {a, b} & {*self.intact[n]})
        c, d = self.rng.sample(self.intact.pop(next(apart, -1)), 2)
        self.changed += [[a, d], [c, b]]


def _built(layout, built):
    present = np.ones(layout.size, bool)
    for role in range(len(layout.roles)):
        positions = layout.positions_of(role)
        for name, column in layout.coordinates(role, positions).items():
            if name in built:
                present[positions[column >= built[name]]] = False
    return present


def _named(layout, cables, devices, rng):
    names = [f"sw{number}" for number in rng.sample(range(1, devices + 1), devices)]
    rng.shuffle(cables)
    used = Counter()

    def end(device):
        used[device] += 1
        return names[device], f"Ethernet{used[device]}"

    rows = [(*end(a), *end(b)) for a, b in cables]
    ends = np.sort(np.array(cables, dtype=int).reshape(-1, 2), axis=1)
    keys, counts = np.unique(ends[:, 0] * devices + ends[:, 1], return_counts=True)
    first, second = (np.where(side < layout.size, side, NOWHERE) for side in divmod(keys, devices))
    pulls = int(np.maximum(counts - layout.links_between(first, second), 0).sum())
    positions = {names[device]: device for device in sorted(used) if device < layout.size}
    return Planted(layout, rows, positions, pulls)
