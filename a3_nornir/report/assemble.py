"""From the stages' results to the report. Findings get their sentences here."""

from dataclasses import replace

import numpy as np

from a3_nornir.addressing.assign import Addresses
from a3_nornir.arrays import Ints
from a3_nornir.blueprint.design import Design
from a3_nornir.model import (
    CableRow,
    Code,
    End,
    Finding,
    Flag,
    History,
    PlacedDevice,
    Report,
    Status,
)
from a3_nornir.model.report import Unreachable, Unverified
from a3_nornir.placement import PlacedTopology
from a3_nornir.placement.bystanders import bystander_notes
from a3_nornir.repair.differences.links import Difference
from a3_nornir.repair.plan import Repair
from a3_nornir.report.instructions import instructions
from a3_nornir.report.mismatches import cable_mismatches, location_mismatches
from a3_nornir.report.notes import notes
from a3_nornir.text import natural_key
from a3_nornir.topology.graph import Evidence, PhysicalGraph


def assemble(
    placed: PlacedTopology, repair: Repair, addresses: Addresses, history: History, algorithm: str
) -> Report:
    difference, dismissed = repair.difference, history.dismissed
    right = _right_cables(placed, difference)
    proof = _proof(placed, len(difference.unexpected))
    report = replace(
        _heading(placed.design, placed.graph.evidence, algorithm, proof or Code.UNPROVEN),
        pulled=len(difference.unexpected),
        proven_minimal=proof is not None,
        tickets=[
            replace(ticket, instructions=tuple(instructions(ticket, placed.records)))
            for ticket in repair.tickets
            if ticket.id not in dismissed
        ],
        pending=[ticket for ticket in repair.pending if ticket.id not in dismissed],
        dismissed=[each for each in (*repair.tickets, *repair.pending) if each.id in dismissed],
        resolved=repair.resolved,
        superseded=repair.superseded,
        unverified=_unverified(placed, difference),
        devices=_devices(placed, addresses),
        vacated=_vacated(placed),
        released=sorted([*placed.holds.released, *placed.replaced], key=natural_key),
        cables=right + _owed_cables(placed, difference, right, history.cables),
        cables_seen=len(right),
        saving=placed.saving,
        mismatches=[
            *location_mismatches(placed, history.locations),
            *cable_mismatches(placed, history.recorded),
        ],
        addressing=addresses.settings.model_dump(mode="json") if addresses.settings else None,
        addressing_error=addresses.error,
        links=addresses.links,
        allocations=addresses.allocations,
    )
    report.add_notes(*notes(placed, repair))
    if addresses.error:
        report.add_notes(Code.ADDRESSES_INCOMPLETE(detail=addresses.error))
    if report.tickets:
        report.status = Status.FAULTS
    elif report.unreachable or report.unverified or report.pending:
        report.status = Status.UNVERIFIED
    return report


def incomplete(
    design: Design, graph: PhysicalGraph, history: History, algorithm: str, why: list[Finding]
) -> Report:
    """It carries the history forward, so it still serves as `--previous`."""
    report = replace(
        _heading(design, graph.evidence, algorithm, Code.UNSOLVED),
        status=Status.INCOMPLETE,
        devices=[
            PlacedDevice(name, at.role, at.coordinates, at.index, hold.logical_id)
            for name in sorted(history.holds, key=natural_key)
            if (hold := history.holds[name]).logical_id and (at := hold.position)
        ],
        pending=[ticket for ticket in history.tickets if ticket.id not in history.dismissed],
        dismissed=[ticket for ticket in history.tickets if ticket.id in history.dismissed],
        cables=history.cables,
        allocations=history.allocations,
    )
    report.add_notes(*why)
    return report


def _heading(design: Design, evidence: Evidence, algorithm: str, proof: Code) -> Report:
    unread = sorted(evidence.unread.items(), key=lambda each: natural_key(each[0]))
    report = Report(
        blueprint=design.name,
        blueprint_digest=design.digest,
        algorithm=algorithm,
        proof=str(proof()),
        proof_code=proof.key,
        unreachable=[Unreachable(name, str(error), error.code) for name, error in unread],
        devices=[],
    )
    report.add_notes(*bystander_notes(evidence.left_out))
    return report


def _proof(placed: PlacedTopology, disconnected: int) -> Code | None:
    if disconnected <= placed.disconnected or placed.proof is Code.ALL_HELD:
        return placed.proof
    # The solver's argument does not cover the moves that ranges, quotas or addresses ask for.
    is_free = (placed.graph.names[n] not in placed.holds.positions for n in _listed(placed))
    return None if any(is_free) else Code.ALL_HELD


def _listed(placed: PlacedTopology) -> list[int]:
    """Every device but the switches that are neither read nor heard."""
    is_listed = np.ones(len(placed.positions), bool)
    is_listed[[placed.numbers[name] for name in placed.graph.evidence.unread]] = False
    return list(np.flatnonzero(is_listed | placed.is_seen | (placed.positions >= 0)).tolist())


def describe(
    design: Design, names: list[str], positions: Ints, logical_ids: list[str | None]
) -> list[PlacedDevice]:
    columns = zip(names, design.places(positions), logical_ids, strict=True)
    return [PlacedDevice(name, role, at, index, id_) for name, (role, at, index), id_ in columns]


def _devices(placed: PlacedTopology, addresses: Addresses) -> list[PlacedDevice]:
    devices = describe(placed.design, placed.graph.names, placed.positions, placed.logical_ids)
    for flag, has_it in (Flag.UNSUPPORTED, placed.unsupported), (Flag.ROLE_OPEN, placed.role_open):
        for number in np.flatnonzero(has_it & (placed.positions >= 0)).tolist():
            devices[number].flags += (flag,)
    for number, own in addresses.own.items():
        devices[number].addresses = own
    for number, port in addresses.interfaces.items():
        devices[number].interface = port
    for number, asn in addresses.asns.items():
        devices[number].asn = asn
    return list(map(devices.__getitem__, _listed(placed)))


def _vacated(placed: PlacedTopology) -> list[PlacedDevice]:
    vacated = placed.vacated
    positions = sorted(vacated, key=lambda position: natural_key(vacated[position][0]))
    names, ids = [vacated[at][0] for at in positions], [vacated[at][1] for at in positions]
    return describe(placed.design, names, np.array(positions, dtype=np.int64), list(ids))


def _unverified(placed: PlacedTopology, difference: Difference) -> list[Unverified]:
    cables = [
        (port.end, port.candidates[0] if len(port.candidates) == 1 else None, port.reason)
        for port in placed.graph.evidence.unverified_ports
    ] + [
        (End(link.a, link.ports.get(link.a)), End(link.b, link.ports.get(link.b)), reason)
        for link, reason in difference.unverified
    ]
    return [Unverified(a, b, str(reason), reason.code) for a, b, reason in cables]


def _right_cables(placed: PlacedTopology, difference: Difference) -> list[CableRow]:
    """Those between switches."""
    is_between_switches = ~placed.is_passive[placed.graph.ends].any(axis=1)
    return list(placed.graph.rows(np.flatnonzero(difference.is_right & is_between_switches)))


def _owed_cables(
    placed: PlacedTopology, difference: Difference, right: list[CableRow], known: list[CableRow]
) -> list[CableRow]:
    """The known cables that were not seen and are still wanted."""
    rows: list[CableRow] = []
    owed = {link.pair for link in (*difference.missing, *difference.shut)}
    owed |= {link.pair for link, _ in difference.unverified}
    silent = {name for name, _ in placed.vacated.values()}
    silent |= {placed.graph.names[device] for device in np.flatnonzero(~placed.is_seen)}
    touched = silent.union(*owed)
    if not known or not touched:
        return rows
    in_use = {end for row in right for end in (row[:2], row[2:]) if end[1]}
    for row in known:
        a, _, b, _ = row
        is_owed = a in silent or b in silent or (a in touched and frozenset((a, b)) in owed)
        if is_owed and row[1] and row[3] and in_use.isdisjoint((row[:2], row[2:])):
            in_use.update((row[:2], row[2:]))
            rows.append(row)
    return rows
