"""Accept as built: the change to a blueprint after which a ticket's cabling is right."""

import difflib
from collections import Counter
from dataclasses import dataclass, replace
from itertools import filterfalse
from typing import Any

from a3_nornir.analysis.amendments import Amendments
from a3_nornir.analysis.pipeline import analyse
from a3_nornir.blueprint import Blueprint, parse_blueprint
from a3_nornir.blueprint.addressing import Addressing
from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.expand import design_of
from a3_nornir.blueprint.schema import NETBOX
from a3_nornir.errors import InputError
from a3_nornir.model import Action, CableRow, DeviceRecord, History, Hold, Kind, Report, Ticket
from a3_nornir.model.suspects import was_a_suspect
from a3_nornir.text import counted, listed, printable
from a3_nornir.topology.graph import PhysicalGraph


@dataclass(frozen=True)
class Acceptance:
    """The new `document`, and how it differs from the old one, in lines and in words."""

    document: str
    diff: str
    summary: str


def accept_as_built(
    document: str,
    report: Report,
    ticket: Ticket,
    *,
    records: dict[str, DeviceRecord] | None = None,
    held_links: dict[str, CableRow] | None = None,
    source: str = "blueprint",
) -> Acceptance:
    """Each change is tried on the fabric as `report` saw it, until one holds.

    Raises:
        InputError: Every change would open other work, or move a held ID or an address.
    """
    blueprint = parse_blueprint(document, source, is_stored=True)
    if blueprint.plan == NETBOX:
        raise InputError("the design is NetBox's own cables, so record the cabling there")
    if ticket.kind is Kind.EXCHANGE_DEVICES:
        raise InputError("to accept two devices in each other's places, exchange them in the plan")
    if ticket.kind is Kind.ENABLE_PORT:
        raise InputError(
            "a port that is shut on purpose is no change of cabling: dismiss the ticket"
        )
    design = design_of(blueprint)
    numbers = {each.name: design.number(each.place) for each in report.devices if each.role}
    positions = {name: number for name, number in numbers.items() if number is not None}
    cables = _as_built(report, design, positions)
    graph = PhysicalGraph.from_rows(cables)
    history = History.from_report(replace(report, tickets=[], pending=[], dismissed=[]))
    history.held_links.update(held_links or {})
    # Or the trial could move provisional devices in place of changing the design.
    history.holds.update(
        {d.name: Hold(d.place) for d in report.devices if d.flags and d.name in positions}
    )
    addressing = Addressing(**report.addressing) if report.addressing else None

    def check(candidate: Blueprint) -> Report:
        return analyse(
            candidate, graph, history, records=records, addressing=addressing, force=True
        )

    before, wanted = check(blueprint), _work([ticket])
    if not wanted & _work(before.tickets):
        raise InputError(f"{source} already allows this cabling; run again to close the ticket")
    newcomers = sum(each.role is None for each in before.devices)
    positions |= {d.name: n for d in before.devices if (n := design.number(d.place)) is not None}
    obstacle = ""
    for editor in Amendments(document, design, positions, cables, newcomers).for_ticket(ticket):
        try:
            after = check(parse_blueprint(text := editor.text, source, is_stored=True))
        except InputError as error:
            obstacle = str(error)
            continue
        if not (obstacle := _obstacle(before, after, wanted, history)):
            closed = sum(not _work([each]) & _work(after.tickets) for each in before.tickets)
            summary = f"The blueprint then {listed(editor.notes, most=9)}. "
            summary += f"That closes {counted(closed, 'ticket')}, and moves no held ID or address."
            return Acceptance(text, _diff(document, text, source), summary)
    raise InputError(f"this cannot be accepted as built, so edit the blueprint by hand: {obstacle}")


def _as_built(report: Report, design: Design, positions: dict[str, int]) -> list[CableRow]:
    """A report lists no right cable to a server, so those are the design's, on unknown ports."""
    faults = filterfalse(was_a_suspect, (*report.tickets, *report.dismissed))
    steps = [step for ticket in faults for step in ticket.steps]
    lacking = Counter(step.pair for step in steps if step.action is Action.CONNECT)
    cables = report.cables[: report.cables_seen or None] + [
        (step.a.device, step.a.port, step.b.device, step.b.port)
        for step in steps
        if step.action is Action.DISCONNECT
    ]
    lacking.update(frozenset(row[::2]) for row in report.cables[: report.cables_seen or None])
    names = {number: name for name, number in positions.items()}
    for a, b in design.links[design.due_links].tolist():
        if a in names and b in names:
            lacking[pair := frozenset((names[a], names[b]))] -= 1
            cables += [(names[a], None, names[b], None)] * (lacking[pair] < 0)
    return cables


def _work(tickets: list[Ticket]) -> Counter[Any]:
    """A cable to add is known by its devices alone, since its ports may be a free choice."""
    steps = (step for ticket in tickets for step in ticket.steps)
    work = Counter[Any](s.ends if s.action is Action.DISCONNECT else s.pair for s in steps)
    return work + Counter(position for ticket in tickets for position in ticket.positions)


def _obstacle(before: Report, after: Report, wanted: Counter[Any], history: History) -> str:
    allowed = _work(before.tickets) - wanted
    if extra := _work(after.tickets) - allowed:
        ticket = next(each for each in after.tickets if _work([each]) & extra)
        return f"a run would then say: {ticket.summary}"
    now = {each.name: (each.logical_id, each.addresses, each.asn) for each in after.devices}
    moved = [
        each.name
        for each in before.devices
        if (hold := history.holds.get(each.name))
        and hold.logical_id
        and now[each.name] != (each.logical_id, each.addresses or now[each.name][1], each.asn)
    ]
    links = {(each.a, each.b): each.a_addresses for each in after.links}
    moved += [
        str(e.a) for e in before.links if links.get((e.a, e.b), e.a_addresses) != e.a_addresses
    ]
    return f"the logical ID or an address of {listed(moved)} would change" if moved else ""


def _diff(old: str, new: str, source: str) -> str:
    lines = difflib.unified_diff(old.splitlines(), new.splitlines(), source, source, lineterm="")
    return "".join(f"{printable(line)}\n" for line in lines)
