"""Which devices are there, and what the silence of the others means."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.design import Design
from a3_nornir.model import Code, DeviceRecord
from a3_nornir.placement.limits import Constraints
from a3_nornir.placement.logical_ids import assign_logical_ids
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.solver import NOWHERE
from a3_nornir.topology.graph import PhysicalGraph


class Presence:
    """Arrays have one entry for each of the graph's devices.

    Attributes:
        takes_part: It is to be given a position.
        away: By position, the held devices that do not take part.
    """

    def __init__(
        self, design: Design, constraints: Constraints, records: Mapping[str, DeviceRecord]
    ) -> None:
        self.design, self.records = design, records
        self.graph, self.holds = graph, holds = constraints.graph, constraints.holds
        self.allowed = constraints.allowed
        self.is_passive = is_passive = _among(graph, graph.evidence.passive)
        self.is_read = (
            self.allowed.any(axis=1) & ~is_passive & ~_among(graph, graph.evidence.unread)
        )
        self.is_seen = self.is_read.copy()
        self.is_seen[graph.ends.ravel()] = True
        self.held = np.full(len(graph.names), NOWHERE)
        if holds.positions:
            self.held[:] = [holds.positions.get(name, NOWHERE) for name in graph.names]
        # A passive device's silence says nothing, so it stays where it is held.
        self.takes_part = self.is_seen | (is_passive & (self.held != NOWHERE))
        if design.is_plan and self.is_seen[self.held == NOWHERE].any():
            self.takes_part = self.is_seen  # It may be no more than a nameless device's name.
        staying = set(self.held[self.takes_part].tolist()) if holds.positions else set()
        self.away = {
            number: name for name, number in holds.positions.items() if number not in staying
        }

    def placed(
        self,
        positions: Ints,
        unsupported: Bools,
        role_open: Bools,
        disconnected: int,
        proof: Code | None,
    ) -> PlacedTopology:
        given = self.design, self.graph, self.records, self.holds
        states = self.is_read, self.is_seen, unsupported, role_open
        return PlacedTopology(*given, positions, *states, disconnected, proof)

    def with_missing_devices(self, placed: PlacedTopology) -> PlacedTopology:
        """Each held device that is away has been replaced, cannot be verified, or is missing."""
        away, positions = dict(self.away), placed.positions.copy()
        for device in np.flatnonzero(self.is_passive & ~self.takes_part & (self.held != NOWHERE)):
            if (at := int(self.held[device])) not in positions:
                positions[device] = at
            if positions[device] == at or at not in self.holds.published:
                del away[at]
        is_taker = np.isin(positions, list(away)) & ~(placed.unsupported | placed.role_open)
        replaced = {
            away.pop(int(positions[n])): self.graph.names[n] for n in np.flatnonzero(is_taker)
        }
        for device in self._unverifiable(positions, list(away)):
            positions[device] = self.held[device]
            del away[int(self.held[device])]
        vacant = np.array(list(away), dtype=np.int64)
        ids = assign_logical_ids(self.design, vacant, self.holds.published)
        vacated = {at: (away[at], str(name)) for at, name in zip(away, ids, strict=True)}
        return replace(placed, positions=positions, vacated=vacated, replaced=replaced)

    def with_unread_switches(self, placed: PlacedTopology) -> PlacedTopology:
        """An unread switch that few can hear looks like a server, and its own place looks empty."""
        design, graph = self.design, self.graph
        is_doubted = _among(graph, graph.evidence.unread) & self.is_seen & (self.held == NOWHERE)
        if not is_doubted.any():
            return placed
        is_server = design.has_role("passive")
        is_doubted &= np.r_[is_server, False][placed.positions]
        vacant = np.flatnonzero(design.exists & ~is_server & (placed.occupants < 0))
        vacant = np.setdiff1d(vacant, list(self.away))
        if not (is_doubted.any() and len(vacant)):
            return placed
        is_witness = self.is_read & ~_among(graph, graph.evidence.half_deaf)
        positions, role_open = placed.positions.copy(), placed.role_open.copy()
        is_placed, cables = positions != NOWHERE, graph.adjacency()
        for at in vacant.tolist():
            wanted = np.zeros(len(positions), np.int64)
            wanted[is_placed] = design.links_between(
                np.full(is_placed.sum(), at), positions[is_placed]
            )
            fits = is_doubted & self.allowed[:, design.role_of[at]]
            fits &= cables @ (wanted == 0) == 0
            fits &= cables @ is_witness.astype(np.int64) == wanted[is_witness].sum()
            for device in np.flatnonzero(fits)[:1]:
                positions[device], role_open[device], is_doubted[device] = at, True, False
        return replace(placed, positions=positions, role_open=role_open)

    def _unverifiable(self, positions: Ints, away: list[int]) -> Ints:
        """Held devices that are silent, but that no switch which was read would have heard."""
        graph, held = self.graph, self.held
        silent = np.isin(held, away) & _among(graph, graph.evidence.unread)
        silent[silent] = ~np.isin(held[silent], positions)
        if silent.any():
            unsure = _among(graph, graph.evidence.half_deaf)
            is_witness = np.zeros(self.design.size, dtype=bool)
            is_witness[positions[self.is_read & ~unsure & (positions != NOWHERE)]] = True
            silent &= ~self.design.beside(is_witness)[held] | _among(graph, graph.evidence.lldp_off)
        return np.flatnonzero(silent)


def _among(graph: PhysicalGraph, names: Collection[str]) -> Bools:
    if not names:
        return np.zeros(len(graph.names), dtype=bool)
    return np.array([name in names for name in graph.names], dtype=bool)
