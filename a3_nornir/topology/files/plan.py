"""Any cable file, read as the plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from a3_nornir.blueprint.schema import NETBOX, Blueprint
from a3_nornir.errors import InputError
from a3_nornir.model import Code, DeviceRecord, Finding
from a3_nornir.model.hosts import match_hosts
from a3_nornir.topology.capture import Capture
from a3_nornir.topology.files.assemble import CableFile
from a3_nornir.topology.files.load import load_cable_file
from a3_nornir.topology.graph import PhysicalGraph


@dataclass(frozen=True)
class PlanFile:
    """A plan, the racks that it gives by planned name, and what there is to say of its reading."""

    blueprint: Blueprint
    records: dict[str, DeviceRecord]
    notes: tuple[Finding, ...]

    def uncaptured(self, captures: Sequence[Capture]) -> list[Capture]:
        """The planned devices that nobody logged in to, which the switches may hear."""
        captured = set(match_hosts([each.name for each in captures], self._names).values())
        return [Capture(name, passive=True) for name in sorted(self._names) if name not in captured]

    def with_racks(
        self, graph: PhysicalGraph, records: dict[str, DeviceRecord]
    ) -> dict[str, DeviceRecord]:
        """`records`, and the planned rack of each device that has none."""
        planned = match_hosts(graph.names, self._names) if self.records else {}
        return {
            name: replace(self.records[meant], name=name)
            for name, meant in planned.items()
            if meant in self.records
        } | records

    def with_notes(self, graph: PhysicalGraph) -> PhysicalGraph:
        notes = (*self.notes, *graph.evidence.notes)
        return replace(graph, evidence=replace(graph.evidence, notes=notes))

    @cached_property
    def _names(self) -> set[str]:
        return {name for row in self.blueprint.plan for name in (row[0], row[2])}


def plan_of(blueprint: Blueprint | None) -> PlanFile | None:
    """A blueprint that lists its cables under `plan`, as the file that it could have been."""
    is_plan = blueprint and blueprint.plan and blueprint.plan != NETBOX
    return PlanFile(blueprint, {}, ()) if blueprint and is_plan else None


def load_plan(path: Path, columns: str = "") -> PlanFile:
    return plan_from(load_cable_file(path, columns=columns), path.name)


def plan_from(file: CableFile, name: str) -> PlanFile:
    graph, evidence = file.graph, file.graph.evidence
    if not len(graph.ends):
        raise InputError(f"{name}: it gives both ends of no cable")
    untraced = [port.end for port in evidence.unverified_ports]
    unknown = *untraced, *evidence.occupied
    blueprint = Blueprint(name=name[-100:], plan=NETBOX).with_plan(graph.rows(), unknown)
    notes = [Code.IN_THE_PLAN(note=note) for note in evidence.notes]
    if untraced:
        notes.append(Code.PLAN_LEAVES_OPEN(ends=untraced))
    return PlanFile(blueprint, file.records, tuple(notes))
