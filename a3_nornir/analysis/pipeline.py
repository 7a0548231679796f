"""Graph to report."""

from collections.abc import Collection, Mapping

import numpy as np

from a3_nornir.analysis import findings
from a3_nornir.analysis.addresses import add_addresses
from a3_nornir.analysis.bystanders import bystander_notes, without_bystanders
from a3_nornir.analysis.holds import resolve_holds
from a3_nornir.analysis.limits import allowed_roles, set_aside
from a3_nornir.analysis.mismatches import cable_mismatches, location_mismatches
from a3_nornir.analysis.placing import Placed, place
from a3_nornir.analysis.port_roles import best_by_ports
from a3_nornir.blueprint import Blueprint, Layout
from a3_nornir.blueprint.addressing import Addressing
from a3_nornir.progress import Progress, no_progress
from a3_nornir.repair.memory import Memory
from a3_nornir.repair.plan import Repair, plan_repair
from a3_nornir.report.history import History
from a3_nornir.report.model import PlacedDevice, Report, Status, Unreachable
from a3_nornir.text import natural_key
from a3_nornir.topology.graph import PhysicalGraph
from a3_nornir.topology.records import DeviceRecord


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
    layout = Layout(blueprint)
    graph = without_bystanders(graph, records, blueprint, history.holds)
    holds = resolve_holds(layout, history, set(graph.names) if history.holds else (), release)
    allowed = allowed_roles(layout, graph, records)
    is_outsider = ~allowed.any(axis=1)
    for device in np.flatnonzero(is_outsider):
        allowed[device] = graph.names[device] in holds.positions
    is_outsider = ~allowed.any(axis=1)
    graph = set_aside(graph, is_outsider)

    unread = graph.evidence.unread
    report = Report(
        blueprint=blueprint.name,
        blueprint_digest=blueprint.digest,
        algorithm=algorithm,
        unreachable=[Unreachable(name, unread[name]) for name in sorted(unread, key=natural_key)],
        devices=[],
        notes=bystander_notes(graph.evidence.left_out),
        allocations=history.allocations,
    )
    outsiders = {graph.names[device] for device in np.flatnonzero(is_outsider)}
    switches = len(graph.names) - len(graph.evidence.passive | outsiders)
    if switches == 0 or 2 * len(unread) > switches:
        _leave_as_it_was(report, history, switches)
        return report

    placed = best_by_ports(
        layout,
        graph,
        allowed,
        holds.positions.keys(),
        lambda roles: place(layout, graph, records, roles, holds, history.locations, algorithm),
    )
    progress("Planning the repair", 0, 0)
    repair = plan_repair(
        placed.scene, Memory(history.cables, history.tickets, history.held_links.values())
    )
    report.devices = findings.placed_devices(placed)
    report.vacated = findings.vacated_devices(placed.scene)
    report.released = sorted([*holds.released, *placed.replaced], key=natural_key)
    report.unverified = findings.unverified_cables(placed.scene, repair.difference)
    report.cables = findings.right_cables(placed.scene, repair.difference)
    report.cables_seen = len(report.cables)
    report.cables += findings.owed_cables(
        placed.scene, repair.difference, report.cables, history.cables
    )
    report.saving = placed.saving
    report.notes += findings.notes(placed, repair, holds)
    report.mismatches = [
        *location_mismatches(placed.scene, history.locations),
        *cable_mismatches(placed.scene, history.recorded),
    ]
    if addressing := addressing or blueprint.addressing:
        report.addressing = addressing.model_dump(mode="json")
        add_addresses(report, placed.scene, repair.difference.is_right, addressing, history)
    _record_tickets(report, repair, history)
    _record_proof(report, placed, repair, holds.positions.keys())
    if report.tickets:
        report.status = Status.FAULTS
    elif report.unreachable or report.unverified or report.pending:
        report.status = Status.UNVERIFIED
    return report


def _record_tickets(report: Report, repair: Repair, history: History) -> None:
    report.tickets = [t for t in repair.tickets if t.id not in history.dismissed]
    report.pending = [t for t in repair.pending if t.id not in history.dismissed]
    report.dismissed = [t for t in (*repair.tickets, *repair.pending) if t.id in history.dismissed]
    report.resolved, report.superseded = repair.resolved, repair.superseded


def _record_proof(report: Report, placed: Placed, repair: Repair, held: Collection[str]) -> None:
    report.pulled = len(repair.difference.pulls)
    proof = placed.placement.proof
    if report.pulled > placed.placement.pulled:
        # The solver does not weigh port ranges, so its argument does not cover their moves.
        all_held = all(device.name in held for device in report.devices)
        proof = "Every device is held, so there is no other placement." if all_held else None
    report.proven_minimal = proof is not None
    report.proof = proof or "No argument shows that fewer cables could not be pulled."


def _leave_as_it_was(report: Report, history: History, switches: int) -> None:
    """An incomplete report carries the history forward, so it still serves as `--previous`."""
    report.status = Status.INCOMPLETE
    report.proof = "Nothing was solved."
    report.notes += [
        f"Only {switches - len(report.unreachable):,} of {switches:,} switches could be read, too "
        "few to trust a placement. No ticket or ID has changed."
        if switches
        else "The fabric has no switch to check. No ticket or ID has changed."
    ]
    report.devices = [
        PlacedDevice(name, at.role, at.coordinates, at.index, hold.logical_id)
        for name in sorted(history.holds, key=natural_key)
        if (hold := history.holds[name]).logical_id and (at := hold.position)
    ]
    report.pending = [t for t in history.tickets if t.id not in history.dismissed]
    report.dismissed = [t for t in history.tickets if t.id in history.dismissed]
    report.cables = history.cables
