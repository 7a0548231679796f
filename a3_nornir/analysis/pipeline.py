"""Graph to report: each stage once, in order."""

from collections.abc import Collection, Mapping

from a3_nornir.addressing.assign import assign_addresses
from a3_nornir.blueprint import Blueprint
from a3_nornir.blueprint.addressing import Addressing
from a3_nornir.blueprint.plan import PlanDesign
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.model import DeviceRecord, History, Report
from a3_nornir.placement import PlacedTopology, find_constraints, place
from a3_nornir.placement.by_plan import place_by_plan, plan_constraints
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
) -> Report:
    """Find each device's place in the blueprint, and the least work that makes the fabric right.

    Args:
        history: What earlier runs settled. Its held devices keep their logical IDs, and its
            tickets go on or close.
        records: What an inventory knows about the devices, by name.
        release: Names or patterns of held devices that may get a new logical ID.
        addressing: Stands in for the blueprint's own.
    """
    history, records = history or History(), records or {}
    progress("Placing devices", 0, 0)
    design = RuleDesign(blueprint)
    constraints = find_constraints(design, graph, records, history, release)
    if not constraints.are_enough_read:
        return incomplete(design, constraints, history, algorithm)
    placed = place(design, constraints, records, history.locations, algorithm)
    return _report(placed, history, addressing or blueprint.addressing, algorithm, progress)


def analyse_plan(
    design: PlanDesign,
    graph: PhysicalGraph,
    history: History,
    *,
    records: Mapping[str, DeviceRecord],
    release: Collection[str] = (),
    progress: Progress = no_progress,
) -> Report:
    """The same with a plan as the design. Only the placing differs."""
    progress("Placing devices", 0, 0)
    constraints = plan_constraints(design, graph, history, release)
    if not constraints.are_enough_read:
        return incomplete(design, constraints, history, "auto")
    return _report(place_by_plan(design, constraints, records), history, None, "auto", progress)


def _report(
    placed: PlacedTopology,
    history: History,
    settings: Addressing | None,
    algorithm: str,
    progress: Progress,
) -> Report:
    progress("Planning the repair", 0, 0)
    repair = plan_repair(placed, history)
    addresses = assign_addresses(placed, repair.difference.is_right, settings, history)
    return assemble(placed, repair, addresses, history, algorithm)
