"""The settings of one check, for each reading of the fabric that it judges."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from a3_nornir.analysis.learning import analyse_alone
from a3_nornir.analysis.pipeline import analyse
from a3_nornir.blueprint import Blueprint
from a3_nornir.model import DeviceRecord, History, Report
from a3_nornir.progress import Progress
from a3_nornir.topology.graph import PhysicalGraph


@dataclass
class Judge:
    """With no blueprint it learns one. `used` is the one behind the last report."""

    blueprint: Blueprint | None
    history: History
    algorithm: str
    release: Collection[str]
    force: bool
    progress: Progress
    used: Blueprint = field(init=False)

    def __call__(self, graph: PhysicalGraph, records: Mapping[str, DeviceRecord]) -> Report:
        if self.blueprint is None:
            self.used, report = analyse_alone(
                graph, self.history, records=records, release=self.release, progress=self.progress
            )
            return report
        self.used = self.blueprint
        return analyse(
            self.blueprint,
            graph,
            self.history,
            records=records,
            algorithm=self.algorithm,
            release=self.release,
            progress=self.progress,
            force=self.force,
        )
