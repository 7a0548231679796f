from dataclasses import replace
from typing import Any

from a3_nornir.analysis.learning import checked_against, learn
from a3_nornir.report.serialize import report_to_data
from netbox_a3.access.permissions import require
from netbox_a3.apply.run import storable
from netbox_a3.inventory.state import read_state
from netbox_a3.jobs.run import ReadingJob
from netbox_a3.models import Fabric


class LearnJob(ReadingJob):
    """Its data is a draft blueprint and the report against it. It writes nothing else."""

    class Meta:
        name = "A3 learning"

    def work(self, fabric: Fabric, user: Any, **arguments: Any) -> dict[str, Any]:
        # NetBox's web processes have no use for Nornir and netmiko.
        from a3_nornir.workflow.members import Members
        from a3_nornir.workflow.polling import read_whole
        from netbox_a3.jobs.shards import ShardedPoller

        require(user, "run", Fabric.objects.filter(pk=fabric.pk))
        members = Members(state := read_state(fabric, user))
        poller = ShardedPoller(state, members, fabric.queue_name, self.progress, self.say)
        graph = read_whole(members, poller)
        self.progress("Learning the design", 0, 0)
        lesson = learn(graph, members.records, fabric.name)
        report = checked_against(lesson, graph, records=members.records)[1]
        draft = {
            "document": lesson.document,
            "summary": lesson.summary,
            "has_little_pattern": lesson.has_little_pattern,
            "report": report_to_data(replace(report, cables=[], cables_seen=0)),
        }
        return dict(storable(draft))
