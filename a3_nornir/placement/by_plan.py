"""In a plan, a device's name is its claim to a position, as a hold is."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from a3_nornir.blueprint.design import Design
from a3_nornir.errors import InputError
from a3_nornir.model import DeviceRecord
from a3_nornir.model.hosts import match_hosts
from a3_nornir.placement.limits import Constraints
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.presence import Presence
from a3_nornir.solver.positions.search import MOST_SPREAD


def with_planned_names(
    design: Design, constraints: Constraints, records: Mapping[str, DeviceRecord]
) -> Constraints:
    """Devices keep the positions that they hold, and have their names' where no holder is there."""
    graph, holds, numbers = constraints.graph, constraints.holds, design.numbers_by_id()
    is_seen = Presence(design, constraints, records).is_seen
    seen = {name for name, is_it in zip(graph.names, is_seen, strict=True) if is_it}
    occupied = {position for name, position in holds.positions.items() if name in seen}
    named = {
        name: numbers[planned]
        for name, planned in match_hosts(graph.names, numbers).items()
        if name not in holds.positions and numbers[planned] not in occupied
    }
    taken = set(named.values())
    claims = {name: at for name, at in holds.positions.items() if at not in taken} | named
    nameless = len({graph.names[device] for device in np.unique(graph.ends)} - claims.keys())
    if nameless * (design.size - len(seen & claims.keys())) > MOST_SPREAD**2:
        raise InputError(
            f"{design.name} lacks the names of {nameless:,} devices, which is past the limit of "
            f"{MOST_SPREAD:,} that can be identified by their cables"
        )
    return replace(constraints, holds=replace(holds, positions=claims))


def without_mere_names(placed: PlacedTopology) -> PlacedTopology:
    """A silent passive device is no more than a planned name, if another has that name's cables."""
    graph = placed.graph
    silent = (graph.names[n] for n in np.flatnonzero(~placed.is_seen & (placed.positions < 0)))
    if not (gone := graph.evidence.passive.intersection(silent, placed.holds.positions)):
        return placed
    stays = np.array([name not in gone for name in graph.names])
    columns = ("positions", "is_read", "is_seen", "unsupported", "role_open")
    arrays = {column: getattr(placed, column)[stays] for column in columns}
    return replace(placed, graph=graph.without_uncabled(gone), **arrays)
