"""A correctly cabled fabric from a blueprint, whose names and racks give nothing away."""

import random
import re
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from a3_nornir.blueprint import Blueprint
from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.expand import design_of
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.blueprint.templates import Template, is_template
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
    design = design_of(blueprint)
    if not design.size:
        raise LabError("the lab cannot build `plan: netbox`; give it rules and --as-plan")
    is_built = design.exists & (servers | ~design.has_role("passive"))
    if is_built.sum() > MAX_DEVICES:
        raise LabError(
            f"that takes {is_built.sum():,} devices, past the lab's limit of {MAX_DEVICES:,}"
        )
    wanted = design.due_links[is_built[design.links[design.due_links]].all(axis=1)]
    slots_at = defaultdict(list)
    for slot in np.column_stack([2 * wanted, 2 * wanted + 1]).ravel().tolist():
        slots_at[design.links.item(slot)].append(slot)

    numbers = design.numbers_by_id() if blueprint.pins else {}
    pinned = {numbers[logical_id]: name for name, logical_id in blueprint.pins.items()}
    order = np.flatnonzero(is_built).tolist()
    random.Random(_SEED).shuffle(order)
    order.sort(key=design.has_role("passive").__getitem__)
    devices: dict[int, DeviceRecord] = {}
    ports: dict[int, str] = {}
    for number, position in enumerate(order):
        role, slots = design.roles[design.role_of[position]], slots_at[position]
        ranges = [each.ports if (each := design.ports.at(*divmod(s, 2))) else [] for s in slots]
        platform = "linux" if role.passive else _platform(number, ranges)
        used, spare = _ports(platform, ranges, role.passive)
        ports |= dict(zip(slots, used, strict=True))
        devices[position] = DeviceRecord(
            name=pinned.get(position) or _name(design, position, number + 1),
            platform=None if role.passive else platform,
            device_role=next(iter(role.device_role), "server" if role.passive else "switch"),
            rack=f"R{number // (_RACK_UNITS // 2) + 1:02}",
            unit=_RACK_UNITS - 2 * (number % (_RACK_UNITS // 2)),
            passive=role.passive,
            ports=(*used, *spare),
            ignored_ports=() if role.passive else (management_port(platform),),
        )
    cables: list[CableRow] = [
        (devices[a].name, ports[2 * link], devices[b].name, ports[2 * link + 1])
        for link, (a, b) in zip(wanted.tolist(), design.links[wanted].tolist(), strict=True)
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


def _name(design: Design, position: int, number: int) -> str:
    """A name that says nothing, unless a plan or the role's `match` demands one that does."""
    at, own = np.array([position]), int(design.role_of[position])
    if not isinstance(design, RuleDesign):
        return design.logical_ids(at)[0]
    role, columns = design.roles[own], design.role_columns(own, at)
    if not role.match:
        return f"{'host' if role.passive else 'sw'}{number:02}"
    for pattern in role.match:
        template = Template(pattern, columns)
        [literal] = template.fill(template.numbers(columns, 1))
        literal = re.sub(r"\[([^!\]])[^\]]*\]", r"\1", literal).replace("?", "0")
        filler = f"x{number:02}x" if is_template(pattern) else f"{number:02}"
        name = literal.replace("*", filler, 1).replace("*", "")
        if (
            "*" in literal or len(template.names) == len(role.per) + (role.count > 1) > 0
        ) and role.admits(name, None):
            return name
    raise LabError(
        f"roles.{design.role_names[own]}.match: the lab needs a pattern with a *, or a template "
        "with all of the role's coordinates, to make up names"
    )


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
    used: dict[str, int] = {}
    # An exact port is given out before a range that holds it.
    for cable, ports in sorted(enumerate(ranges), key=lambda each: len(each[1]) != 1):
        choices = [*_in_style(platform, ports), *ports] or unranged
        port = next((port for port in choices if port not in used), None)
        if port is None:
            raise LabError("the rules' port ranges overlap and leave a switch too few ports")
        used[port] = cable
    spare = [port for port in unranged if port not in used][:_SPARE_PORTS]
    return sorted(used, key=used.__getitem__), spare
