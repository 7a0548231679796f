"""Recording verified cables as NetBox's own."""

from functools import partial

from django.db.models import F

from a3_nornir.model import End, Report
from netbox_a3.inventory.devices import Inventory
from netbox_a3.inventory.roster import Roster
from netbox_a3.sync import writes
from netbox_a3.sync.plan import Change, Plan
from netbox_a3.sync.records import Records


def plan_cables(report: Report, roster: Roster, records: Records, plan: Plan) -> None:
    """A cable that we recorded, and that nobody has edited since, may make way for the true one."""
    recorded = Inventory(records.fabric, roster.members).ports().cables()
    traced = {frozenset((row[:2], row[2:])) for row in recorded}
    unedited = records.fabric.owned.filter(cable__last_updated__lte=F("written"))
    ours = set(unedited.values_list("cable", flat=True))
    removed: set[int] = set()
    for row in report.cables[: report.cables_seen]:
        ends = End(*row[:2]), End(*row[2:])
        if (
            frozenset((row[:2], row[2:])) in traced
            or not {row[0], row[2]} <= records.devices.keys()
        ):
            continue
        ports = [records.port(end.device, end.port or "") for end in ends]
        if not all(ports):
            plan.waiting.append(
                (row[0], f"NetBox lacks an interface of the cable from {ends[0]} to {ends[1]}")
            )
            continue
        in_the_way = {port.cable for port in ports if port.cable}
        if ports[0].cable and ports[0].cable == ports[1].cable:
            continue  # The right cable, which someone has left planned.
        if in_the_way - ours:
            plan.conflicts.append(
                (row[0], f"{ends[0]} is cabled to {ends[1]}, but NetBox has another cable there")
            )
            continue
        change = partial(Change, row[0], interface=row[1])
        unit = [
            change(
                "remove cable",
                value=f"#{pk}",
                permission="dcim.delete_cable",
                write=partial(writes.remove_cable, pk),
            )
            for pk in sorted(in_the_way - removed)
        ]
        removed |= in_the_way
        write = partial(writes.add_cable, records.fabric, ports[0].pk, ports[1].pk)
        plan.units.append(
            [
                *unit,
                change(
                    "add cable", value=f"to {ends[1]}", permission="dcim.add_cable", write=write
                ),
            ]
        )
