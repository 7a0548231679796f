"""A physical graph with its placement, and the look-ups that later stages need."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, Ints, slots_by_owner
from a3_nornir.blueprint.design import Design
from a3_nornir.model import Code, DeviceRecord, End
from a3_nornir.model.report import Saving
from a3_nornir.placement.holds import Holds
from a3_nornir.placement.logical_ids import assign_logical_ids
from a3_nornir.topology.graph import PhysicalGraph, UnverifiedPort


@dataclass(frozen=True, eq=False)
class PlacedTopology:
    """Arrays have one entry for each of the graph's devices, and cannot be written to.

    Attributes:
        positions: Its position, or -1.
        is_read: It was read, so its silence is evidence.
        is_seen: It was read or heard.
        unsupported: The cables do not support its position, or do not single it out.
        role_open: It would fit as well in another role.
        disconnected: How many cables fit no link, whatever their ports.
        proof: Why no placement has fewer of those, if that is known.
        vacated: By position, the held devices that are gone, with their logical IDs.
        replaced: Missing devices whose position another has taken over, with that other.
        stand_ins: For a server that has to move, others that would do as well.
        exchanged: Pairs of devices that stand in the positions of each other's names.
    """

    design: Design
    graph: PhysicalGraph
    records: Mapping[str, DeviceRecord]
    holds: Holds
    positions: Ints
    is_read: Bools
    is_seen: Bools
    unsupported: Bools
    role_open: Bools
    disconnected: int
    proof: Code | None
    vacated: Mapping[int, tuple[str, str]] = field(default_factory=dict)
    replaced: Mapping[str, str] = field(default_factory=dict)
    stand_ins: Mapping[str, list[str]] = field(default_factory=dict)
    exchanged: Sequence[tuple[str, str]] = ()
    saving: Saving | None = None

    def __post_init__(self) -> None:
        for array in (self.positions, self.is_read, self.is_seen, self.unsupported, self.role_open):
            array.flags.writeable = False

    def as_named(self) -> "PlacedTopology":
        """With the exchanged devices back at their names' positions, where either fix puts them."""
        if not self.exchanged:
            return self
        pairs = np.array([[self.numbers[name] for name in pair] for pair in self.exchanged])
        positions = self.positions.copy()
        positions[pairs] = positions[pairs[:, ::-1]]
        return replace(self, positions=positions)

    @cached_property
    def logical_ids(self) -> list[str | None]:
        return assign_logical_ids(self.design, self.positions, self.holds.published)

    @cached_property
    def numbers(self) -> dict[str, int]:
        return dict(zip(self.graph.names, count()))

    @cached_property
    def roles(self) -> Ints:
        """Each device's role, or -1."""
        return np.where(self.positions >= 0, self.design.role_of[self.positions], -1)

    @cached_property
    def is_passive(self) -> Bools:
        """Devices that need not be heard: those in a passive role, and those never read."""
        passive = np.array([role.passive for role in self.design.roles] + [False])[self.roles]
        passive[[self.numbers[name] for name in self.graph.evidence.passive]] = True
        return passive

    @cached_property
    def may_lack_cables(self) -> Bools:
        """Passive devices, but for those that are heard and whose role must be complete."""
        is_complete = np.array([role.complete for role in self.design.roles] + [False])[self.roles]
        return np.asarray(self.is_passive & ~(is_complete & self.is_seen))

    @cached_property
    def inaudible(self) -> frozenset[str]:
        """Switches that are up, but whose cables nobody can hear."""
        lldp_off = self.graph.evidence.lldp_off
        return frozenset(name for name in lldp_off if not self.is_seen[self.numbers[name]])

    @cached_property
    def occupants(self) -> Ints:
        """The device at each position, or -1."""
        occupants = np.full(self.design.size, -1)
        placed = np.flatnonzero(self.positions >= 0)
        occupants[self.positions[placed]] = placed
        return occupants

    @cached_property
    def filled_from_outside(self) -> Ints:
        """A plan's empty positions whose ports lead to something that is not in the fabric."""
        design, found = self.design, []
        for end in self.graph.evidence.occupied if design.is_plan else ():
            if (device := self.numbers.get(end.device)) is not None and self.positions[device] >= 0:
                found += [
                    design.links.item(slot ^ 1)
                    for slot in design.slots_at(self.positions[device]).tolist()
                    if (end.port or "") in (design.ports.at(*divmod(slot, 2)) or ())
                ]
        empty = np.unique(np.array(found, np.int64))
        return empty[(self.occupants[empty] < 0) & ~np.isin(empty, list(self.vacated))]

    @cached_property
    def links_allowed(self) -> Ints:
        """For each of the graph's cables, how many the design puts between its two devices."""
        return self.design.links_between(*self.positions[self.graph.ends].T)

    @cached_property
    def unverified_ports(self) -> Mapping[str, list[UnverifiedPort]]:
        by_device = defaultdict(list)
        for port in self.graph.evidence.unverified_ports:
            by_device[port.end.device].append(port)
        return dict(by_device)

    @cached_property
    def _ends_by_device(self) -> sparse.csr_array:
        return slots_by_owner(self.graph.ends, len(self.graph.names))

    def slots_at(self, device: str) -> Ints:
        rows, number = self._ends_by_device, self.numbers[device]
        return np.asarray(rows.indices[rows.indptr[number] : rows.indptr[number + 1]])

    def cables_at(self, device: str) -> Sequence[tuple[End, End]]:
        """A device's cables, its own end first. A loop is there twice."""
        if device not in self._cables:
            slots = self.slots_at(device).tolist()
            self._cables[device] = [(self.end(slot), self.end(slot ^ 1)) for slot in slots]
        return self._cables[device]

    @cached_property
    def _cables(self) -> dict[str, list[tuple[End, End]]]:
        return {}

    def ends_of(self, cable: int) -> tuple[End, End]:
        return self.end(2 * cable), self.end(2 * cable + 1)

    def end(self, slot: int) -> End:
        """Cable `n` has its two ends in slots `2n` and `2n + 1`."""
        graph = self.graph
        port = graph.ports.item(slot)
        return End(
            graph.names[graph.ends.item(slot)], graph.port_names[port] if port >= 0 else None
        )

    def pair_keys(self, pairs: Ints) -> Ints:
        """One number for each row of two devices, whichever comes first."""
        first, second = pairs.T
        return np.asarray(
            np.minimum(first, second) * len(self.graph.names) + np.maximum(first, second)
        )

    def role_of(self, device: str) -> int:
        return int(self.roles[self.numbers[device]])

    def logical_id(self, device: str) -> str | None:
        return self.logical_ids[self.numbers[device]]

    @cached_property
    def is_guessed(self) -> Bools:
        """The devices that might sit elsewhere, if every cable could be traced."""
        doubted: Bools = self.unsupported | self.role_open | (self.positions < 0)
        if self.graph.evidence.is_heard and len(self.unverified_ports) >= max(
            3, self.is_read.sum() / 6
        ):
            return np.array([name not in self.holds.positions for name in self.graph.names])
        return doubted & any(doubted[self.numbers[name]] for name in self.graph.evidence.half_deaf)

    def was_read(self, device: str) -> bool:
        return bool(self.is_read[self.numbers[device]])

    def links_wanted(self, first: str, second: str) -> int:
        near, far = (self.positions[[self.numbers[name]]] for name in (first, second))
        return int(self.design.links_between(near, far)[0])
