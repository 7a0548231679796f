"""A ticket for each switch with ports that are shut. It is work for the network team."""

from collections import defaultdict

from a3_nornir.model import End, Finding, Kind, Ticket
from a3_nornir.model.port_states import Link
from a3_nornir.model.tickets import new_ticket_id
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.repair.differences.links import Difference
from a3_nornir.repair.differences.previous import PreviousRun
from a3_nornir.repair.tickets.continuity import Fates
from a3_nornir.text import listed, natural_key


def add_shut_ports(
    fates: Fates,
    placed: PlacedTopology,
    difference: Difference,
    previous: PreviousRun,
    used_ids: set[str],
) -> None:
    reasons: dict[str, list[tuple[End, Finding, str]]] = defaultdict(list)
    for link, shut in difference.shut.items():
        for end, why in shut.items():
            reasons[end.device].append((end, why, link.other(end.device)))
    earlier = {t.devices[0]: t for t in previous.tickets if t.kind is Kind.ENABLE_PORT}
    for device, own in reasons.items():
        ports = sorted({end for end, _, _ in own}, key=lambda end: natural_key(str(end)))
        whys = tuple({str(why): why for _, why, _ in own}.values())
        carried_on = earlier.pop(device, None)
        fates.tickets.append(
            Ticket(
                id=carried_on.id
                if carried_on
                else new_ticket_id(["shut", *map(str, ports)], used_ids),
                kind=Kind.ENABLE_PORT,
                summary=f"Enable {device} {listed(str(end.port) for end in ports)}",
                why=tuple(map(str, whys)),
                why_codes=whys,
                devices=tuple(dict.fromkeys([device, *(far for _, _, far in own)])),
                ports=tuple(ports),
            )
        )
    for device, ticket in earlier.items():
        if device not in placed.numbers:
            fates.superseded.append(ticket.id)
        elif all(_is_enabled(end, placed) for end in ticket.ports):
            fates.resolved.append(ticket.id)
        elif not placed.was_read(device):
            fates.pending.append(ticket)
        else:
            fates.superseded.append(ticket.id)


def _is_enabled(end: End, placed: PlacedTopology) -> bool:
    state = placed.graph.evidence.state_of(end)
    is_heard = any(near == end for near, _ in placed.cables_at(end.device))
    return is_heard or bool(state and state.state in (Link.UP, Link.DOWN))
