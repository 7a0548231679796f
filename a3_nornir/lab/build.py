"""A correctly cabled fabric from a blueprint, whose names and racks give nothing away."""

import random
import re
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from a3_nornir.blueprint import Blueprint
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.blueprint.schema import Role
from a3_nornir.errors import LabError
from a3_nornir.lab.switches import PLATFORMS, Switch, management_port, port_names
from a3_nornir.model import CableRow, DeviceRecord
from a3_nornir.model.ports import same_style

MAX_DEVICES = 5000
_SPARE_PORTS = 2
_RACK_UNITS = 40
_SEED = 3


@dataclass(frozen=True)
class Build:
    """A fabric as NetBox has it, and as it is.

    Attributes:
        misdirected: Devices whose address leads to another switch, with that other.
    """

    devices: list[DeviceRecord]
    switches: list[Switch]
    cables: list[CableRow]
    misdirected: dict[str, str] = field(default_factory=dict)


def build_fabric(blueprint: Blueprint, servers: bool) -> Build:
    design = RuleDesign(blueprint)
    roles = {
        position: design.roles[role]
        for position, role in enumerate(design.role_of.tolist())
        if servers or not design.roles[role].passive
    }
    if len(roles) > MAX_DEVICES:
        raise LabError(
            f"that takes {len(roles):,} devices, past the lab's limit of {MAX_DEVICES:,}"
        )
    rule_of = np.repeat(
        range(len(blueprint.rules)), list(map(blueprint.rule_size, blueprint.rules))
    )
    wanted = [
        row for row in np.c_[design.links, rule_of].tolist() if row[0] in roles and row[1] in roles
    ]
    rules_at = defaultdict(list)
    for first, second, rule in wanted:
        rules_at[first].append(rule)
        rules_at[second].append(rule)

    numbers = design.numbers_by_id() if blueprint.pins else {}
    pinned = {numbers[logical_id]: name for name, logical_id in blueprint.pins.items()}
    order = list(roles)
    random.Random(_SEED).shuffle(order)
    order.sort(key=lambda position: roles[position].passive)
    devices, ports = {}, {}
    for number, position in enumerate(order):
        role, role_name = roles[position], design.role_names[design.role_of[position]]
        ranges = [blueprint.rules[rule].ports_of(role_name) for rule in rules_at[position]]
        platform = "linux" if role.passive else _platform(number, ranges)
        used, spare = _ports(platform, ranges, role.passive)
        ports[position] = iter(used)
        devices[position] = DeviceRecord(
            name=pinned.get(position) or _name(role, role_name, number + 1),
            platform=None if role.passive else platform,
            device_role=next(iter(role.device_role), "server" if role.passive else "switch"),
            rack=f"R{number // (_RACK_UNITS // 2) + 1:02}",
            unit=_RACK_UNITS - 2 * (number % (_RACK_UNITS // 2)),
            passive=role.passive,
            ports=(*used, *spare),
            ignored_ports=() if role.passive else (management_port(platform),),
        )
    cables: list[CableRow] = [
        (devices[a].name, next(ports[a]), devices[b].name, next(ports[b])) for a, b, _ in wanted
    ]
    switches = [
        Switch(
            each.name,
            each.platform,
            each.ports,
            management_port=next(iter(each.ignored_ports), None),
        )
        for each in devices.values()
    ]
    return Build(list(devices.values()), switches, cables)


def _name(role: Role, role_name: str, number: int) -> str:
    """A name that says nothing, unless the role's `match` demands one that does."""
    if not role.match:
        return f"{'host' if role.passive else 'sw'}{number:02}"
    for pattern in role.match:
        literal = re.sub(r"\[([^!\]])[^\]]*\]", r"\1", pattern).replace("?", "0")
        name = literal.replace("*", f"{number:02}", 1).replace("*", "")
        if "*" in literal and role.admits(name, None):
            return name
    raise LabError(f"roles.{role_name}.match: the lab needs a pattern with a * to make up names")


def _platform(number: int, ranges: list[list[str]]) -> str:
    """The vendors take turns, among those whose port names the rules' ranges allow."""
    fitting = [
        platform
        for platform in PLATFORMS
        if all(_in_style(platform, ports) for ports in ranges if ports)
    ]
    return fitting[number % len(fitting)] if fitting else "linux"


def _in_style(platform: str, ports: list[str]) -> list[str]:
    [example] = port_names(platform, 1)
    return [port for port in ports if same_style(port, example)]


def _ports(platform: str, ranges: list[list[str]], is_server: bool) -> tuple[list[str], list[str]]:
    """A port for each cable, from its range if it has one, and some to spare."""
    ranged = {port for ports in ranges for port in ports}
    count = len(ranges) + len(ranged) + _SPARE_PORTS
    names = [f"eth{n + 1}" for n in range(count)] if is_server else port_names(platform, count)
    unranged = [port for port in names if port not in ranged]
    used: dict[str, None] = {}
    for ports in ranges:
        choices = [*_in_style(platform, ports), *ports] or unranged
        port = next((port for port in choices if port not in used), None)
        if port is None:
            raise LabError("the rules' port ranges overlap and leave a switch too few ports")
        used[port] = None
    return list(used), [port for port in unranged if port not in used][:_SPARE_PORTS]
