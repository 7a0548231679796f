"""Tickets that a person made from suspects. No rule asks for them, so they follow their ports."""

from collections.abc import Collection, Iterable

from a3_nornir.model import Action, End, Step, Ticket
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.repair.tickets.continuity import Fates, Inspector


def carry_on(
    tickets: Iterable[Ticket],
    fates: Fates,
    placed: PlacedTopology,
    inspector: Inspector,
    held: Collection[End],
    dismissed: Collection[str],
) -> None:
    """One gives way to other work on its ports, and to addresses that are synced to them."""
    busy = {end for ticket in fates.tickets for step in ticket.steps for end in step.ends}

    def is_there(step: Step) -> bool:
        return any(
            far.device == step.b.device
            and step.a.port in (None, near.port)
            and step.b.port in (None, far.port)
            for near, far in placed.cables_at(step.a.device)
        )

    for ticket in tickets:
        old = [step for step in ticket.steps if step.action is Action.DISCONNECT]
        ports = {end for step in ticket.steps for end in step.ends if end.port}
        if inspector.has_lost_a_device(ticket):
            is_open = False
        elif all(is_there(step) != (step in old) for step in ticket.steps):
            fates.resolved.append(ticket.id)
            continue
        elif any(map(inspector.is_hidden, old)):
            fates.pending.append(ticket)
            continue
        else:
            is_open = all(map(is_there, old)) and ports.isdisjoint({*busy, *held})
        if is_open:
            fates.tickets.append(ticket)
        elif ticket.id in dismissed:
            fates.pending.append(ticket)
        else:
            fates.superseded.append(ticket.id)
