"""Graph to report: each stage once, in order."""

from collections.abc import Collection, Mapping

from a3_nornir.addressing.assign import assign_addresses
from a3_nornir.blueprint import Blueprint
from a3_nornir.blueprint.addressing import Addressing
from a3_nornir.blueprint.expand import design_of
from a3_nornir.errors import InputError
from a3_nornir.learn.in_placement import find_suspects
from a3_nornir.model import DeviceRecord, History, Report
from a3_nornir.placement import find_constraints, place
from a3_nornir.placement.other_design import how_it_differs
from a3_nornir.progress import Progress, no_progress
from a3_nornir.repair.plan import plan_repair
from a3_nornir.report.assemble import assemble, incomplete
from a3_nornir.topology.graph import PhysicalGraph


def analyse(
    blueprint: Blueprint,
    graph: PhysicalGraph,
    history: History | None = None,
    *,
    records: Mapping[str, DeviceRecord] | None = None,
    algorithm: str = "auto",
    release: Collection[str] = (),
    addressing: Addressing | None = None,
    progress: Progress = no_progress,
    force: bool = False,
) -> Report:
    """Find each device's place in the blueprint, and the least work that makes the fabric right.

    Args:
        history: What earlier runs settled. Its held devices keep their logical IDs, and its
            tickets go on or close.
        records: What an inventory knows about the devices, by name.
        release: Names or patterns of held devices that may get a new logical ID.
        addressing: Stands in for the blueprint's own.
        force: Write tickets and IDs even for a fabric that is plainly not of this design.
    """
    history, records = history or History(), records or {}
    if algorithm != "auto" and not blueprint.rules:
        raise InputError(f"--algorithm {algorithm} needs a blueprint with rules, not a plan")
    progress("Placing devices", 0, 0)
    design = design_of(blueprint)
    if not design.size:
        raise InputError(
            f"{blueprint.name} has no cable in its plan. `plan: netbox` takes those that NetBox "
            "has between the devices of a fabric, and needs `a3 run`"
        )
    constraints = find_constraints(design, graph, records, history, release)
    if why := constraints.why_too_few_are_read:
        return incomplete(design, constraints.graph, history, algorithm, [why])
    placed = place(design, constraints, records, history, algorithm)
    # Past their bounds the paper's algorithms disconnect good cables, whatever the fabric is.
    if not force and algorithm == "auto" and (differences := how_it_differs(placed)):
        return incomplete(design, constraints.graph, history, algorithm, differences)
    progress("Planning the repair", 0, 0)
    repair = plan_repair(placed, history)
    placed, settings = placed.as_named(), addressing or blueprint.addressing
    addresses = assign_addresses(placed, repair.difference.is_right, settings, history)
    report = assemble(placed, repair, addresses, history, algorithm)
    report.suspects = find_suspects(placed, repair, history)
    return report
