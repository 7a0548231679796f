"""For builders: a blueprint's positions, and its cables bundled by pair of racks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from a3_nornir.blueprint.design import Design
from a3_nornir.model import Location, Position
from a3_nornir.spreadsheet import csv_text
from a3_nornir.text import natural_key


@dataclass(frozen=True, slots=True)
class PlannedPosition:
    logical_id: str
    role: str
    position: dict[str, int]
    index: int
    rack: str | None
    device_type: str | None
    device: str | None = None


@dataclass(frozen=True, slots=True)
class Bundle:
    """The cables between two racks, as pairs of logical IDs. A rack not yet planned is None.

    Attributes:
        ports: The two ports of each cable, with None where the design states none.
    """

    a_rack: str | None
    b_rack: str | None
    cables: list[tuple[str, str]]
    ports: list[tuple[str | None, str | None]]


class PlannedEnd(NamedTuple):
    logical_id: str
    port: str | None
    device: str | None

    def __str__(self) -> str:
        now = f" ({self.device})" if self.device not in (None, self.logical_id) else ""
        return f"{self.logical_id}{now} {self.port or ''}".rstrip()


@dataclass(frozen=True)
class BuildPlan:
    blueprint: str
    positions: list[PlannedPosition]
    bundles: list[Bundle]

    def ends(self, bundle: Bundle) -> list[tuple[PlannedEnd, PlannedEnd]]:
        devices = self._devices
        return [
            (PlannedEnd(a, a_port, devices[a]), PlannedEnd(b, b_port, devices[b]))
            for (a, b), (a_port, b_port) in zip(bundle.cables, bundle.ports, strict=True)
        ]

    @cached_property
    def _devices(self) -> dict[str, str | None]:
        return {each.logical_id: each.device for each in self.positions}

    def to_csv(self) -> str:
        """A cable list by logical ID, which `a3 check` reads. Known devices get two columns."""
        width = 8 if any(self._devices.values()) else 6
        header = ("a_device", "a_port", "b_device", "b_port", "a_rack", "b_rack", "a_now", "b_now")
        rows = (
            (
                a.logical_id,
                a.port,
                b.logical_id,
                b.port,
                each.a_rack,
                each.b_rack,
                a.device,
                b.device,
            )
            for each in self.bundles
            for a, b in self.ends(each)
        )
        return csv_text(row[:width] for row in chain([header], rows))


def build_plan(
    design: Design,
    locations: Sequence[Location] = (),
    known: Iterable[tuple[Position, str, str | None]] = (),
) -> BuildPlan:
    """`known` has positions that already carry a logical ID, with that ID and their device."""
    planned = {design.number(location.position): location for location in locations}
    carried = {design.number(position): (name, device) for position, name, device in known}
    numbers, positions = np.flatnonzero(design.exists), {}
    rows = zip(numbers.tolist(), design.logical_ids(numbers), design.places(numbers), strict=True)
    for number, templated, (role, coordinates, index) in rows:
        (name, device), where = carried.get(number, (templated, None)), planned.get(number)
        rack, device_type = (where.rack, where.device_type) if where else (None, None)
        positions[number] = PlannedPosition(
            name, role, coordinates, index, rack, device_type, device
        )
    racks = [
        *sorted({each.rack for each in positions.values() if each.rack}, key=natural_key),
        None,
    ]
    rank_of = {rack: rank for rank, rack in enumerate(racks)}
    bundles: dict[tuple[int, int], Bundle] = {}
    due = design.due_links
    for ends, ports in zip(design.links[due].tolist(), design.stated_ports(due), strict=True):
        a, b = positions[ends[0]], positions[ends[1]]
        if rank_of[a.rack] > rank_of[b.rack]:
            a, b, ports = b, a, ports[::-1]
        if (key := (rank_of[a.rack], rank_of[b.rack])) not in bundles:
            bundles[key] = Bundle(a.rack, b.rack, [], [])
        bundles[key].cables.append((a.logical_id, b.logical_id))
        bundles[key].ports.append((ports[0], ports[1]))
    return BuildPlan(design.name, list(positions.values()), [bundles[k] for k in sorted(bundles)])
