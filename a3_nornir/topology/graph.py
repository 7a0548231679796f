"""The physical graph: what is cabled to what, and how sure that is."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from typing import Any, Self

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Ints
from a3_nornir.lldp.forms.screen import may_lack_lldp
from a3_nornir.model import CableRow, End, Finding
from a3_nornir.model.port_states import PortState
from a3_nornir.model.ports import same_port
from a3_nornir.topology.columns import Columns
from a3_nornir.topology.strangers import Strangers

NO_PORT = -1


@dataclass(frozen=True, slots=True)
class UnverifiedPort:
    """A port that may hold a fabric cable, though the evidence does not say where it leads.

    `candidates` are the far ends that it could have. With none, it could lead anywhere.
    """

    end: End
    candidates: tuple[End, ...]
    reason: Finding


@dataclass(frozen=True)
class Evidence:
    """What is known about a fabric beside its cables. A cable list has none of it.

    Attributes:
        unread: Devices that should have been read and could not be, with the reason.
        passive: Devices that nobody logs in to.
        unverified_ports: Ports whose cable is unverified. They are not among the graph's cables.
        occupied: Ports that are in use outside the fabric or ignored, so never free.
        one_sided: Ends that did not report the cable that their far end heard.
        notes: For the report, such as neighbours outside the fabric.
        is_heard: The cables come from LLDP.
        left_out: Devices that were taken for no switches, and so are not in the graph.
        strangers: The neighbours outside the fabric, some of which may only seem to be.
        states: By device and port, the link states of the switches that were asked for them.
    """

    unread: Mapping[str, Finding] = field(default_factory=dict)
    passive: frozenset[str] = frozenset()
    unverified_ports: tuple[UnverifiedPort, ...] = ()
    occupied: frozenset[End] = frozenset()
    one_sided: frozenset[End] = frozenset()
    notes: tuple[Finding, ...] = ()
    is_heard: bool = False
    left_out: tuple[str, ...] = ()
    strangers: Strangers = field(default_factory=Strangers)
    states: Mapping[str, Mapping[str, PortState]] = field(default_factory=dict)

    def state_of(self, end: End) -> PortState | None:
        """A design may spell the port otherwise than the switch does."""
        own = self.states.get(end.device, {})
        alike = (state for port, state in own.items() if end.port and same_port(port, end.port))
        return own.get(end.port or "") or next(alike, None)

    @cached_property
    def half_deaf(self) -> frozenset[str]:
        """Devices that may have a cable to a switch which the graph does not show."""
        unverified = {port.end.device for port in self.unverified_ports}
        return frozenset(unverified | self.strangers.listeners)

    @cached_property
    def lldp_off(self) -> frozenset[str]:
        """Unread devices that answered, but may not run LLDP, so that nobody would hear them."""
        return frozenset(name for name, error in self.unread.items() if may_lack_lldp(error))


@dataclass(frozen=True, eq=False)
class PhysicalGraph:
    """A fabric's devices and the cables between them, in columns so that millions fit.

    Names, ports and cables are in natural order, so nothing downstream depends on input order.

    Attributes:
        names: Every device of the fabric, cabled or not.
        port_names: Every port name that occurs.
        ends: For each cable, its two devices as indexes into `names`, the lower first.
        ports: For each cable, its two ports as indexes into `port_names`, or `NO_PORT`.
    """

    names: list[str]
    port_names: list[str]
    ends: Ints
    ports: Ints
    evidence: Evidence = field(default_factory=Evidence)

    @classmethod
    def from_rows(
        cls,
        rows: Iterable[CableRow],
        devices: Iterable[str] = (),
        evidence: Evidence | None = None,
    ) -> Self:
        """A graph with one cable for each row. `devices` may add devices that have none."""
        columns: list[Sequence[Any]] = list(zip(*rows, strict=True)) or [(), (), (), ()]
        return cls.from_columns(columns[0], columns[1], columns[2], columns[3], devices, evidence)

    @classmethod
    def from_columns(
        cls,
        a_devices: Sequence[str],
        a_ports: Sequence[str | None],
        b_devices: Sequence[str],
        b_ports: Sequence[str | None],
        devices: Iterable[str] = (),
        evidence: Evidence | None = None,
    ) -> Self:
        """Like `from_rows`, from the four columns of a cable list."""
        names, ends = Columns.of(a_devices, b_devices).numbered(devices)
        port_names, ports = Columns.of(a_ports, b_ports).numbered()
        return cls(names, port_names, ends, ports, evidence or Evidence()).in_order()

    def in_order(self) -> Self:
        """The same graph with its cables, and the two ends of each, in natural order."""
        first, second = (self.ends * (len(self.port_names) + 1) + self.ports + 1).T
        lower, higher = np.minimum(first, second), np.maximum(first, second)
        # A port has one cable, so the lower end alone sorts all cables whose ports are known.
        order = np.argsort(lower)
        if (np.diff(lower[order]) == 0).any():
            order = np.lexsort((higher, lower))
        ends, ports = np.divmod(np.column_stack([lower, higher])[order], len(self.port_names) + 1)
        ports -= 1
        return replace(self, ends=ends, ports=ports)

    def without_uncabled(self, devices: Collection[str]) -> Self:
        """The same graph less some devices, which have no cables."""
        stays = np.array([name not in devices for name in self.names])
        evidence = replace(
            self.evidence,
            unread={n: why for n, why in self.evidence.unread.items() if n not in devices},
            passive=self.evidence.passive.difference(devices),
        )
        names, ends = list(compress(self.names, stays)), (np.cumsum(stays) - 1)[self.ends]
        return replace(self, names=names, ends=ends, evidence=evidence)

    def rows(self, cables: Ints | None = None) -> Iterator[CableRow]:
        """All cables, or those with the given numbers, by name."""
        chosen = slice(None) if cables is None else cables
        devices = np.array(self.names, dtype=object)[self.ends[chosen]]
        ports = np.array([*self.port_names, None], dtype=object)[self.ports[chosen]]
        return zip(devices[:, 0], ports[:, 0], devices[:, 1], ports[:, 1], strict=True)

    def adjacency(self) -> sparse.csr_array:
        """The symmetric matrix of cable counts. A loop counts once, on the diagonal."""
        first, second = self.ends.T
        apart = first != second
        rows, columns = np.r_[first, second[apart]], np.r_[second, first[apart]]
        size = len(self.names)
        return sparse.csr_array((np.ones(len(rows), np.int32), (rows, columns)), shape=(size, size))
