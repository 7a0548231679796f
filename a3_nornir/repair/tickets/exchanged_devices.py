"""One ticket for two devices that are racked in each other's places, and none for their cables."""

from a3_nornir.model import Code, End, Kind, Ticket
from a3_nornir.model.tickets import new_ticket_id
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.repair.differences.previous import PreviousRun
from a3_nornir.repair.tickets.continuity import Fates, Inspector
from a3_nornir.repair.tickets.explain import place_of


def add_exchanges(
    fates: Fates,
    placed: PlacedTopology,
    previous: PreviousRun,
    inspector: Inspector,
    used: set[str],
) -> None:
    earlier = {
        ticket.devices: ticket
        for ticket in previous.tickets
        if ticket.kind is Kind.EXCHANGE_DEVICES
    }
    for pair in placed.exchanged:
        old = earlier.pop(pair, None)
        ticket_id = old.id if old else new_ticket_id([*pair, "\0exchanged"], used)
        fates.tickets.append(_ticket(ticket_id, pair, placed))
    for ticket in earlier.values():
        if inspector.has_lost_a_device(ticket):
            fates.superseded.append(ticket.id)
        elif all(map(placed.cables_at, ticket.devices)):
            fates.resolved.append(ticket.id)
        else:
            fates.pending.append(ticket)


def _ticket(ticket_id: str, pair: tuple[str, str], placed: PlacedTopology) -> Ticket:
    why = [Code.CABLED_AS_ANOTHER(device=name, planned=placed.logical_id(name)) for name in pair]
    if places := [place for name in pair if (place := place_of(End(name, None), placed))]:
        why.append(Code.WHERE(places=places))
    return Ticket(
        id=ticket_id,
        kind=Kind.EXCHANGE_DEVICES,
        summary=f"{pair[0]} and {pair[1]} are in each other's places: exchange them or their names",
        why=tuple(map(str, why)),
        why_codes=tuple(why),
        devices=pair,
    )
