"""The demo's fabric: two spines, MLAG pairs of leaves and their servers, and three mistakes."""

from dataclasses import replace

from a3_nornir.blueprint import Blueprint, parse_blueprint
from a3_nornir.lab.build import Build, build_fabric
from a3_nornir.lab.switches import Wiring
from a3_nornir.model import DeviceRecord

_BLUEPRINT = """
name: demo
dimensions: {rack: 4}
roles:
  spine: {count: 2, device_role: [spine], match: ["spine{index+1}"]}
  leaf: {per: [rack], count: 2, device_role: [leaf], match: ["leaf{2*rack+index+1}"]}
  server:
    {per: [rack], count: 3, passive: true, complete: true, match: ["server{rack+1}{index+1}"]}
rules:
  - between: [spine, leaf]
    ports: {spine: "et-0/0/{2*rack+leaf.index}", leaf: "Ethernet{spine.index+49}"}
  - {between: [leaf, leaf], same: [rack], links: 2, ports: {leaf: "Ethernet[55-56]"}}
  - between: [leaf, server]
    same: [rack]
    ports: {leaf: "Ethernet{server.index+1}", server: "eth{leaf.index+1}"}
"""
_MOVES = {
    ("leaf2", "Ethernet49"): ("leaf2", "Ethernet50"),
    ("leaf2", "Ethernet50"): ("leaf2", "Ethernet49"),
    ("leaf8", "Ethernet2"): ("leaf7", "Ethernet4"),
}
_DARK = "leaf5", "Ethernet50"
MISTAKES = (
    "The uplinks of leaf2 are crossed.",
    "The link from leaf5 to spine2 has gone dark.",
    "Both cables of server42 are in leaf7, though one belongs in leaf8.",
)


def demo_fabric() -> tuple[Blueprint, Build]:
    blueprint = parse_blueprint(_BLUEPRINT)
    build = build_fabric(blueprint, servers=True)
    return blueprint, replace(build, devices=list(map(_racked, build.devices)))


def _racked(device: DeviceRecord) -> DeviceRecord:
    role = device.name.rstrip("0123456789")
    number = int(device.name.removeprefix(role))
    rack, unit = {
        "spine": (0, 42 - number),
        "leaf": ((number + 1) // 2, 41 + number % 2),
        "server": (number // 10, 2 * (number % 10)),
    }[role]
    return replace(device, rack=f"R{rack:02}", unit=unit)


def with_mistakes(wiring: Wiring) -> Wiring:
    cables = [
        (*_MOVES.get((a, str(a_port)), (a, a_port)), *_MOVES.get((b, str(b_port)), (b, b_port)))
        for a, a_port, b, b_port in wiring.cables
        if _DARK not in ((a, a_port), (b, b_port))
    ]
    return replace(wiring, cables=cables)
