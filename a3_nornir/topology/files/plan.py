"""Any cable file, read as the plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from a3_nornir.blueprint.plan import PlanDesign
from a3_nornir.errors import InputError
from a3_nornir.model import Code, DeviceRecord, Finding
from a3_nornir.model.hosts import match_hosts
from a3_nornir.topology.capture import Capture
from a3_nornir.topology.files.load import load_cable_file
from a3_nornir.topology.graph import PhysicalGraph


@dataclass(frozen=True)
class PlanFile:
    """A plan, the racks that it gives by planned name, and what there is to say of its reading."""

    design: PlanDesign
    records: dict[str, DeviceRecord]
    notes: tuple[Finding, ...]

    def uncaptured(self, captures: Sequence[Capture]) -> list[Capture]:
        """The planned devices that nobody logged in to, which the switches may hear."""
        captured = set(match_hosts([each.name for each in captures], self._names).values())
        return [Capture(name, passive=True) for name in self.design.devices if name not in captured]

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

    @property
    def _names(self) -> set[str]:
        return set(self.design.devices)


def load_plan(path: Path) -> PlanFile:
    file = load_cable_file(path)
    graph, evidence = file.graph, file.graph.evidence
    if not len(graph.ends):
        raise InputError(f"{path}: it gives both ends of no cable")
    untraced = [port.end for port in evidence.unverified_ports]
    design = PlanDesign(path.name, graph.names, graph.rows(), {*untraced, *evidence.occupied})
    notes = [Code.IN_THE_PLAN(note=note) for note in evidence.notes]
    if untraced:
        notes.append(Code.PLAN_LEAVES_OPEN(ends=untraced))
    return PlanFile(design, file.records, tuple(notes))
