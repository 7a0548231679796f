"""For builders: a blueprint's positions, and its cables bundled by pair of racks."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from a3_nornir.blueprint import Blueprint
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.model import Location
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


@dataclass(frozen=True, slots=True)
class Bundle:
    """The cables between two racks, as pairs of logical IDs. A rack not yet planned is None."""

    a_rack: str | None
    b_rack: str | None
    cables: list[tuple[str, str]]


@dataclass(frozen=True)
class BuildPlan:
    blueprint: str
    positions: list[PlannedPosition]
    bundles: list[Bundle]

    def to_csv(self) -> str:
        """A cable list with no ports, which `a3 check --links` reads."""
        header = ("a_device", "a_port", "b_device", "b_port", "a_rack", "b_rack")
        rows = (
            (a, None, b, None, each.a_rack, each.b_rack)
            for each in self.bundles
            for a, b in each.cables
        )
        return csv_text([header, *rows])


def build_plan(
    blueprint: Blueprint, locations: Sequence[Location] = (), ids: dict[int, str] | None = None
) -> BuildPlan:
    """`ids` are logical IDs that positions already carry, by their numbers in the layout."""
    design = RuleDesign(blueprint)
    planned = {design.number(location.position): location for location in locations}
    names = design.logical_ids(np.arange(design.size))
    positions = []
    for role, name in enumerate(design.role_names):
        per, start = design.roles[role].per, int(design.role_start[role])
        for number, (*values, index) in enumerate(np.ndindex(*design.shapes[role]), start):
            names[number] = (ids or {}).get(number, names[number])
            where = planned.get(number)
            coordinates = dict(zip(per, values, strict=True))
            rack, device_type = (where.rack, where.device_type) if where else (None, None)
            positions.append(
                PlannedPosition(names[number], name, coordinates, index, rack, device_type)
            )
    racks = [*sorted({each.rack for each in positions if each.rack}, key=natural_key), None]
    rank_of = {rack: rank for rank, rack in enumerate(racks)}
    ranks = [rank_of[each.rack] for each in positions]
    bundles = defaultdict(list)
    for a, b in design.links.tolist():
        a, b = (b, a) if ranks[a] > ranks[b] else (a, b)
        bundles[ranks[a], ranks[b]].append((names[a], names[b]))
    ordered = [Bundle(racks[a], racks[b], bundles[a, b]) for a, b in sorted(bundles)]
    return BuildPlan(blueprint.name, positions, ordered)
