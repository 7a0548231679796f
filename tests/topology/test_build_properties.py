"""Random fabrics whose switches mislead in several ways at once."""

import random
from collections import Counter
from dataclasses import dataclass, replace

import pytest

from a3_nornir.lldp import Identity, Neighbor
from a3_nornir.model import DeviceRecord, End
from a3_nornir.topology.reconcile.build import reconcile
from a3_nornir.topology.reconcile.parsed import ParsedCapture
from tests.support.readings import unread_for

# For each kind of switch: its platform, a port's name, and the Port ID that it sends.
KINDS = {
    "eos": ("arista_eos", lambda n: f"Ethernet{n}", lambda n: f"Et{n}"),
    "nxos": ("cisco_nxos", lambda n: f"Ethernet1/{n}", lambda n: f"Eth1/{n}"),
    "junos": ("juniper_junos", lambda n: f"et-0/0/{n}", lambda n: str(500 + n)),
    "cumulus": ("linux", lambda n: f"swp{n}", lambda n: f"swp{n}"),
    "sonic": ("linux", lambda n: f"Ethernet{4 * n}", lambda n: f"hundredGigE1/{n + 1}"),
}
SEEDS = range(400)


@dataclass
class Box:
    number: int
    kind: str
    name: str
    hostname: str | None
    is_read: bool
    has_identity: bool
    prints_table: bool
    describes_ports: bool

    def port(self, number):
        return KINDS[self.kind][1](number)

    def chassis(self, port=0):
        return f"02:00:00:00:{self.number:02x}:{port if self.kind == 'nxos' else 0:02x}"

    def heard_by(self, listener, local, port):
        name, is_table = self.hostname, listener.prints_table
        return Neighbor(
            listener.port(local),
            name[:20] if name and is_table else name,
            KINDS[self.kind][2](port),
            None if is_table else self.port(port) if self.describes_ports else "fabric link 1",
            None if is_table else self.chassis(port),
            () if is_table else (f"192.0.2.{self.number}",),
            name_may_be_cut=is_table and len(name or "") >= 20,
        )


def fabric(seed, unread_share=0.0, odd_names=True):
    """Readings and records of a random graph with parallel cables, and its true cables."""
    rng = random.Random(seed)
    boxes = []
    for number in range(1, rng.randint(4, 10)):
        name = rng.choice([f"sw{number}", f"amsterdam-hall2-switch{number}"])
        odd = [None, "sonic", "localhost", f"host{number}"] if odd_names else []
        hostname = rng.choice([name, name, name.upper(), f"{name}.example.net", *odd])
        chances = (1 - unread_share, 0.6, 0.25, 0.5)
        kind = rng.choice(list(KINDS))
        boxes.append(Box(number, kind, name, hostname, *(rng.random() < c for c in chances)))
    free = {box.name: rng.sample(range(1, 33), 32) for box in boxes}
    heard = {box.name: [] for box in boxes}
    truth = []
    for _ in range(2 * len(boxes)):
        a, b = rng.sample(boxes, 2)
        p, q = free[a.name].pop(), free[b.name].pop()
        heard[a.name].append(b.heard_by(a, p, q))
        heard[b.name].append(a.heard_by(b, q, p))
        truth.append((End(a.name, a.port(p)), End(b.name, b.port(q))))
    readings = []
    for box in boxes:
        platform = KINDS[box.kind][0]
        identity = Identity(box.hostname, box.chassis()) if box.has_identity else Identity()
        readings.append(
            ParsedCapture(box.name, platform, heard[box.name], identity)
            if box.is_read
            else ParsedCapture(box.name, platform, error=unread_for(box.name)[box.name])
        )
    records = {
        box.name: DeviceRecord(box.name, address=f"192.0.2.{box.number}")
        for box in boxes
        if rng.random() < 0.5
    }
    return readings, records, truth


def device_pairs(cables):
    return Counter(frozenset(end.device for end in cable) for cable in cables)


def cables_of(graph):
    return [(End(a, p), End(b, q)) for a, p, b, q in graph.rows()]


@pytest.mark.parametrize("unread_share", [0, 0.25])
@pytest.mark.parametrize("odd_names", [False, True])
def test_no_cable_is_invented_or_silently_dropped(unread_share, odd_names):
    for seed in SEEDS:
        readings, records, truth = fabric(seed, unread_share, odd_names)
        graph = reconcile(readings, records)
        found, unread = cables_of(graph), graph.evidence.unread
        assert set(unread) == {each.name for each in readings if each.error}, seed
        assert not device_pairs(found) - device_pairs(truth), seed
        far_end = {a: b for cable in truth for a, b in (cable, cable[::-1])}
        for cable in found:
            for near, far in (cable, cable[::-1]):
                if near.port and near.device not in unread:
                    assert far_end[near].device == far.device, seed
        doubted = {
            doubt.end
            for doubt in graph.evidence.unverified_ports
            if not doubt.candidates
            or doubt.end not in far_end
            or far_end[doubt.end].device in {end.device for end in doubt.candidates}
        }
        # Nothing on the wire ties an unread switch to a hostname that the inventory lacks.
        strange = {
            far_end[End(each.name, n.local_port)].device
            for each in readings
            for n in each.neighbors
            if (n.remote_name or "").startswith("host")
        }
        owed = [
            cable
            for cable in truth
            if not doubted.intersection(cable)
            and not all(end.device in unread for end in cable)
            and not any(end.device in unread and end.device in strange for end in cable)
        ]
        assert not device_pairs(owed) - device_pairs(found), seed


def test_nonsense_never_puts_a_port_in_two_cables_or_depends_on_order():
    for seed in SEEDS:
        rng = random.Random(seed)
        readings, records, _ = fabric(seed, 0.2)
        pool = [neighbor for each in readings for neighbor in each.neighbors]
        for each in readings:
            for neighbor in rng.sample(each.neighbors, len(each.neighbors) // 2):
                times = {key: rng.choice([None, 3, 60, 900]) for key in ("age", "silence")}
                port = rng.choice([neighbor.local_port] * 4 + [None, "bond0", "eth0"])
                each.neighbors.append(replace(rng.choice(pool), local_port=port, **times))
        graph = reconcile(readings, records)
        ends = [end for cable in cables_of(graph) for end in cable if end.port]
        assert len(ends) == len(set(ends)), seed
        assert not set(ends) & {doubt.end for doubt in graph.evidence.unverified_ports}, seed
        assert not set(ends) & graph.evidence.occupied, seed
        rng.shuffle(readings)
        for each in filter(lambda each: each.neighbors, readings):
            rng.shuffle(each.neighbors)
        again = reconcile(readings, records)
        assert (cables_of(again), again.evidence) == (cables_of(graph), graph.evidence), seed
