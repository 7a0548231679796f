"""A neighbour that cannot be named is doubt, and never proof that a cable or switch is absent."""

import random
from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import load_blueprint
from a3_nornir.lldp import Neighbor
from a3_nornir.model import History
from a3_nornir.topology.reconcile.build import reconcile
from a3_nornir.topology.reconcile.parsed import ParsedCapture
from tests.support.orderly import Orderly
from tests.support.readings import unread_for

SPOILERS = [
    lambda name: None,
    lambda name: f"{name}-re0.dc.example.net",
    lambda name: f"{name}(FDO2134)",
    lambda name: f"{name[:2]}\ufffd{name[3:]}x",
    lambda name: name[::-1],
]


def readings(rows, rng, unread=(), spoilt=0.0, detail=False, outsiders=()):
    names = sorted({name for row in rows for name in row[::2]} | set(unread))
    sends = {name: rng.choice(SPOILERS) for name in names if rng.random() < spoilt}
    indexes = {name for name in names if rng.random() < 0.3}
    heard = {name: [] for name in names}
    for row in rows:
        for near, port, far, far_port in row, (*row[2:], *row[:2]):
            spoil = rng.choice(SPOILERS) if rng.random() < spoilt / 2 else sends.get(far, str)
            port_id = f"5{far_port[1:]}" if far in indexes else f"Ethernet{far_port[1:]}"
            chassis = f"02:00:00:00:00:{names.index(far):02x}" if detail else None
            heard[near].append(Neighbor(f"Ethernet{port[1:]}", spoil(far), port_id, None, chassis))
    for name, neighbor in outsiders:
        heard[name].append(neighbor)
    return [
        ParsedCapture(name, "arista_eos", error=unread_for(name)[name])
        if name in unread
        else ParsedCapture(name, "arista_eos", heard[name])
        for name in names
    ]


@given(
    st.sampled_from(["leafspine:2x3", "leafspine:3x5x2", "fattree:4"]),
    st.integers(0, 100_000),
    st.sampled_from([0.1, 0.4, 1.0]),
    st.booleans(),
    st.booleans(),
)
@settings(max_examples=250)
def test_a_sound_fabric_gets_no_ticket(design, seed, spoilt, detail, is_first_run):
    fabric, rng = Orderly(design), random.Random(seed)
    blueprint = load_blueprint(design)
    history = History.from_report(analyse(blueprint, reconcile(readings(fabric.rows, rng))))
    unread = rng.sample(sorted(fabric.devices), rng.randint(0, len(fabric.devices) // 3))
    graph = reconcile(readings(fabric.rows, rng, unread, spoilt, detail))
    assert analyse(blueprint, graph, None if is_first_run else history).tickets == []


def test_an_unread_switch_that_only_one_can_hear_is_no_server():
    fabric = Orderly("fattree:4")
    unread = ["agg-3-0", "core-0-0", "core-0-1", "edge-3-1"]
    report = analyse(fabric.blueprint, reconcile(readings(fabric.rows, random.Random(0), unread)))
    assert report.tickets == []
    assert {device.name: device.role for device in report.devices}["agg-3-0"] == "agg"


def test_servers_and_firewalls_outside_the_fabric_hide_no_fault():
    fabric, rng = Orderly("leafspine:2x3"), random.Random(0)
    server = Neighbor("Ethernet30", "web1", "02:00:00:00:01:01", "eth1")
    outsiders = [(f"leaf-{n}", replace(server, remote_name=f"web{n}")) for n in range(3)]
    outsiders.append(("leaf-0", Neighbor("Ethernet31", "firewall", "port1")))

    def kinds(rows, unread=()):
        graph = reconcile(readings(rows, rng, unread, outsiders=outsiders))
        return [ticket.kind for ticket in analyse(fabric.blueprint, graph).tickets]

    assert kinds(fabric.rows) == []
    assert kinds([row for row in fabric.rows if "spine-1" not in row], ["spine-1"]) == [
        "missing-device"
    ]
    fabric.cut("leaf-0", "spine-0")
    assert kinds(fabric.rows) == ["add"]
