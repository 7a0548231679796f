"""From a file's table to the graph and the devices' racks."""

import re
import unicodedata
from dataclasses import dataclass, replace

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.schema import Ignore
from a3_nornir.errors import InputError
from a3_nornir.model import Code, DeviceRecord, Finding
from a3_nornir.topology.files.listing import Listing, end_of
from a3_nornir.topology.files.spellings import fold_subinterfaces, unify_devices, unify_ports
from a3_nornir.topology.files.table import CableTable, Kind
from a3_nornir.topology.graph import NO_PORT, Evidence, PhysicalGraph, UnverifiedPort
from a3_nornir.topology.strangers import Stranger, Strangers

_UNIT = re.compile(r"(?:R?U)?[ -]?(\d{1,3}(?:[.,]\d+)?(?:E\+?0?\d)?) ?(?:R?U)?", re.IGNORECASE)
_REASONS = {Kind.PANEL: Code.ENDS_ON_PANEL(), Kind.SHUFFLE: Code.ENDS_UNPAIRED()}


@dataclass(frozen=True)
class CableFile:
    """A cable file's graph, and a record by name for each device whose rack it gives."""

    graph: PhysicalGraph
    records: dict[str, DeviceRecord]


def assemble(table: CableTable, ignore: Ignore) -> CableFile:
    """The graph has each cable once, and no port in two cables."""
    table.check_lengths()
    names, ends = table.devices.numbered(table.declared, table.clean)
    port_names, ports = table.ports.numbered(clean=table.clean)
    declared = set(table.declared)
    graph, notes = unify_devices(PhysicalGraph(names, port_names, ends, ports), declared)
    graph = unify_ports(fold_subinterfaces(graph))
    kinds = np.zeros(ends.shape, np.int64) if table.kinds is None else table.kinds
    is_filled = _either((graph.ends >= 0) | (graph.ports != NO_PORT))
    is_cable = is_filled & ~_either(kinds != Kind.FABRIC)
    is_doubted = (kinds == Kind.FABRIC) & (kinds[:, ::-1] >= Kind.PANEL) & (graph.ends >= 0)
    if not is_cable.any() and not is_doubted.any():
        raise InputError(f"{table.source}: it lists no cables")
    listing = Listing(table, graph)
    listing.check_ends(is_cable)

    # The last entry stands for a blank cell.
    is_member = np.zeros(len(names) + 1, bool)
    is_member[graph.ends[is_cable[:, None] | is_doubted]] = True
    if declared:
        is_member[:-1] |= [name in declared for name in names]
    is_ignored = _ignored_ends(graph, ignore, is_member)
    is_kept = is_cable & ~_either(is_ignored)
    is_doubted &= ~is_ignored
    kept = listing.distinct(np.flatnonzero(is_kept))

    is_taken = ~is_kept[:, None] & ~is_doubted & is_member[graph.ends] & (graph.ports != NO_PORT)
    unverified_ports = {
        end_of(graph, row, side): _REASONS[kinds[row, 1 - side]] for row, side in _where(is_doubted)
    }
    records, rack_notes = _records(table, graph, is_member)
    evidence = Evidence(
        unverified_ports=tuple(
            UnverifiedPort(end, (), unverified_ports[end])
            for end in sorted(unverified_ports, key=str)
        ),
        occupied=frozenset(end_of(graph, row, side) for row, side in _where(is_taken)),
        notes=(*table.notes, *notes, *_kind_notes(graph, kinds, is_member), *rack_notes),
        strangers=_nameless(graph, is_taken & (kinds[:, ::-1] == Kind.NAMELESS)),
    )
    graph = replace(graph, ends=graph.ends[kept], ports=graph.ports[kept], evidence=evidence)
    return CableFile(_without_unused_names(graph, is_member[:-1]).in_order(), records)


def _nameless(graph: PhysicalGraph, is_listener: Bools) -> Strangers:
    ends = sorted((end_of(graph, row, side) for row, side in _where(is_listener)), key=str)
    heard: dict[str, tuple[Stranger, ...]] = {}
    for end in ends:
        heard[end.device] = (*heard.get(end.device, ()), Stranger(end, is_server=True))
    return Strangers(heard)


def _either(ends: Bools) -> Bools:
    return np.logical_or(ends[:, 0], ends[:, 1])


def _where(ends: Bools) -> list[tuple[int, int]]:
    return [divmod(at, 2) for at in np.flatnonzero(ends).tolist()]


def _ignored_ends(graph: PhysicalGraph, ignore: Ignore, is_member: Bools) -> Bools:
    """Also takes the ignored devices out of `is_member`."""
    is_ignored = np.zeros(graph.ends.shape, bool)
    if ignore.devices:
        is_outside = np.array([*map(ignore.covers_device, graph.names), False])
        is_member &= ~is_outside
        is_ignored |= is_outside[graph.ends]
    if ignore.ports:
        at = (graph.ends >= 0) & (graph.ports != NO_PORT)
        devices = map(graph.names.__getitem__, graph.ends[at].tolist())
        ports = map(graph.port_names.__getitem__, graph.ports[at].tolist())
        is_ignored[at] |= np.fromiter(map(ignore.covers_port, devices, ports), bool)
    return is_ignored


def _kind_notes(graph: PhysicalGraph, kinds: Ints, is_member: Bools) -> list[Finding]:
    if not kinds.any():
        return []
    notes = []
    if outside := int((_either(kinds == Kind.OUTSIDE) & _either(graph.ends >= 0)).sum()):
        notes.append(Code.OTHER_CABLES(count=outside))
    if nameless := int((kinds == Kind.NAMELESS).sum()):
        notes.append(Code.NAMELESS_NODES(count=nameless))
    panels = np.unique(graph.ends[(kinds == Kind.PANEL) & (graph.ends >= 0)])
    if names := [graph.names[number] for number in panels if not is_member[number]]:
        notes.append(Code.PATCH_PANELS(names=names))
    return notes


def _records(
    table: CableTable, graph: PhysicalGraph, is_member: Bools
) -> tuple[dict[str, DeviceRecord], list[Finding]]:
    if table.racks is None:
        return {}, []
    racks, rack_cells = table.racks.numbered(clean=table.clean)
    rack_of, is_disputed = _agreed(graph, rack_cells)
    units: list[float | None] = []
    unit_of = np.full(len(graph.names), -1)
    if table.units is not None:
        texts, unit_cells = table.units.numbered(clean=lambda cell: _unit(table.clean(cell)))
        units = list(map(float, texts))
        unit_of, _ = _agreed(graph, unit_cells)
    units.append(None)
    records = {
        name: DeviceRecord(name, rack=racks[rack], unit=units[unit])
        for name, rack, unit, is_in in zip(
            graph.names, rack_of.tolist(), unit_of.tolist(), is_member.tolist(), strict=False
        )
        if is_in and rack >= 0
    }
    disputed = [graph.names[number] for number in np.flatnonzero(is_disputed & is_member[:-1])]
    notes = [Code.SEVERAL_RACKS(devices=disputed)] if disputed else []
    return records, notes


def _unit(text: str) -> str:
    """`40.0` for `U40` and `40` alike; blank for text that is no unit."""
    match = _UNIT.fullmatch(unicodedata.normalize("NFKC", text))
    return str(float(match[1].replace(",", "."))) if match else ""


def _agreed(graph: PhysicalGraph, cells: Ints) -> tuple[Ints, Bools]:
    """Each device's value where all its rows that have one agree, else -1; and who disagrees."""
    at = (graph.ends >= 0) & (cells >= 0)
    devices, values = graph.ends[at], cells[at]
    agreed, is_disputed = np.full(len(graph.names), -1), np.zeros(len(graph.names), bool)
    agreed[devices] = values
    is_disputed[devices[agreed[devices] != values]] = True
    agreed[is_disputed] = -1
    return agreed, is_disputed


def _without_unused_names(graph: PhysicalGraph, is_member: Bools) -> PhysicalGraph:
    is_used = np.zeros(len(graph.port_names) + 1, bool)
    is_used[graph.ports] = True
    is_used = is_used[:-1]
    if is_member.all() and is_used.all():
        return graph
    return replace(
        graph,
        names=[graph.names[number] for number in np.flatnonzero(is_member)],
        port_names=[graph.port_names[number] for number in np.flatnonzero(is_used)],
        ends=(np.cumsum(is_member) - 1)[graph.ends],
        ports=np.r_[np.cumsum(is_used) - 1, NO_PORT][graph.ports],
    )
