"""Tickets for empty positions: one for each dead switch, and one for each unbuilt group."""

from collections.abc import Iterator

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.design import Design
from a3_nornir.model import Code, Kind, Ticket
from a3_nornir.model.tickets import new_ticket_id
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.repair.differences.link_states import is_unheard, is_up
from a3_nornir.repair.differences.previous import PreviousRun
from a3_nornir.repair.tickets.continuity import Fates
from a3_nornir.repair.tickets.explain import rack_location
from a3_nornir.text import counted, listed


def find_missing(placed: PlacedTopology, previous: PreviousRun, used_ids: set[str]) -> Fates:
    design = placed.design
    is_vacant = ~np.r_[placed.is_seen, False][placed.occupants]
    is_missing = _is_missing(placed)
    for position, (name, _) in placed.vacated.items():
        ports = (far for _, far in previous.cables_at(name) if far.device in placed.numbers)
        # Its link is up, so it is there with LLDP off.
        is_missing[position] &= not any(
            is_up(end, placed) and is_unheard(end, placed) for end in ports
        )
    result = Fates()
    earlier = [ticket for ticket in previous.tickets if ticket.kind is Kind.MISSING_DEVICE]
    if not earlier and not is_missing.any():
        return result
    vacant_ids = _logical_ids(
        placed, np.flatnonzero(is_vacant & ~design.has_role("passive") & design.exists)
    )
    groups = list(_vacant_groups(design, is_vacant))
    titles = {tuple(members.tolist()): title for title, members in groups}

    def ticket_for(members: Ints, ticket_id: str | None = None) -> Ticket:
        title = titles.get(tuple(members.tolist()))
        members = members[is_missing[members]]
        is_missing[members] = False
        ids = [vacant_ids[position] for position in members.tolist()]
        ticket_id = ticket_id or new_ticket_id(["missing", *ids], used_ids)
        return _ticket(ticket_id, title, members, ids, placed)

    positions = {logical_id: position for position, logical_id in vacant_ids.items()}
    filled = set(placed.logical_ids) - positions.keys()
    for ticket in earlier:
        left = np.array([positions[name] for name in ticket.positions if name in positions], int)
        if is_missing[left].any():
            result.tickets.append(ticket_for(left, ticket.id))
        elif filled.issuperset(ticket.positions):
            result.resolved.append(ticket.id)
        elif len(left) and _may_be_unread(placed, left):
            result.pending.append(ticket)
        else:
            result.superseded.append(ticket.id)
    for _, members in groups:
        if is_missing[members].sum() > 1:
            result.tickets.append(ticket_for(members))
    result.tickets.extend(map(ticket_for, np.flatnonzero(is_missing)[:, None]))
    return result


def _unplaced_unread(placed: PlacedTopology) -> list[str]:
    """Unread devices that nobody hears and no position waits for."""
    held = {name for name, _ in placed.vacated.values()}
    return [
        name
        for name in placed.graph.evidence.unread
        if placed.positions[placed.numbers[name]] < 0
        and not placed.is_seen[placed.numbers[name]]
        and name not in held
    ]


def _may_be_unread(placed: PlacedTopology, positions: Ints) -> bool:
    evidence = placed.graph.evidence
    is_hidden = (
        _unplaced_unread(placed)
        or evidence.unverified_ports
        or any(
            placed.vacated.get(at, "-")[0] in evidence.unread
            for at in positions.tolist()
            if evidence.states
        )
        or (evidence.left_out and evidence.unread)
    )
    return bool(is_hidden or (placed.occupants[positions] >= 0).any())


def _is_missing(placed: PlacedTopology) -> Bools:
    design = placed.design
    is_due = ~design.has_role("optional") & design.exists
    is_due[list(placed.vacated)] = True
    is_missing: Bools = is_due & ~design.has_role("passive") & (placed.occupants < 0)
    is_missing[placed.filled_from_outside] = False
    if placed.is_guessed.any():
        is_missing &= np.isin(np.arange(design.size), list(placed.vacated))
    if is_missing.any() and (_unplaced_unread(placed) or placed.graph.evidence.left_out):
        # One of those may be sitting there, unless a switch that was read would have heard it.
        is_sure = placed.is_read.copy()
        is_sure[[placed.numbers[name] for name in placed.graph.evidence.half_deaf]] = False
        if placed.graph.evidence.half_deaf:
            is_sure &= ~(placed.unsupported | placed.role_open)
        is_witness = np.r_[is_sure, False][placed.occupants]
        is_missing &= design.beside(is_witness)
        if inaudible := len(placed.inaudible.intersection(_unplaced_unread(placed))):
            # Those could be sitting anywhere, though too few of them to fill an unbuilt group.
            is_certain = np.isin(np.arange(design.size), list(placed.vacated))
            for _, members in _vacant_groups(design, placed.occupants < 0):
                is_certain[members] |= len(members) > inaudible
            is_missing &= is_certain
    return is_missing


def _logical_ids(placed: PlacedTopology, positions: Ints) -> dict[int, str]:
    ids = dict(zip(positions.tolist(), placed.design.logical_ids(positions), strict=True))
    for position in ids:
        if position in placed.vacated:
            ids[position] = placed.vacated[position][1]
        elif (device := placed.occupants[position]) >= 0:
            ids[position] = placed.logical_ids[device] or ids[position]
    return ids


def _vacant_groups(design: Design, is_vacant: Bools) -> Iterator[tuple[str, Ints]]:
    """Wholly vacant groups: first the design's own groupings, then a role's own."""
    active = [number for number, role in enumerate(design.roles) if not role.passive]
    kinds = [
        ("", scope, [role for role in active if set(scope) <= set(design.roles[role].per)])
        for scope in design.groupings
    ]
    kinds += (
        []
        if design.is_plan
        else [(f"every {design.role_names[r]}", design.roles[r].per, [r]) for r in active]
    )
    groups = []
    for noun, scope, roles in kinds:
        if not roles:
            continue
        sizes = [design.dimensions[name] for name in scope]
        members = np.hstack([design.group(role, scope)[1] for role in roles])
        for group in np.flatnonzero(is_vacant[members].all(axis=1)).tolist():
            values = zip(scope, np.unravel_index(group, sizes), strict=True)
            place = ", ".join(f"{name} {value}" for name, value in values)
            title = f"{noun} of {place}" if noun and place else noun or f"all of {place}"
            groups.append((bool(noun), title, members[group][design.exists[members[group]]]))
    return ((title, members) for _, title, members in sorted(groups, key=lambda group: group[0]))


def _ticket(
    ticket_id: str, title: str | None, members: Ints, ids: list[str], placed: PlacedTopology
) -> Ticket:
    held = [placed.vacated[position] for position in members.tolist() if position in placed.vacated]
    unread = placed.graph.evidence.unread
    why = [Code.EMPTY_POSITIONS(logical_ids=ids)]
    for name, logical_id in held:
        where = rack_location(placed.records.get(name))
        was = {"device": name, "logical_id": logical_id, "where": where}
        if name in unread:
            why.append(Code.HOLDER_UNREAD(**was, reason=unread[name]))
        else:
            why.append(Code.HOLDER_GONE(**was))
    if len(held) < len(ids) and (unplaced := _unplaced_unread(placed)):
        why.append(
            Code.NEITHER_READ_NOR_HEARD(devices=sorted(unplaced, key=placed.numbers.__getitem__))
        )
    if len(ids) > 1:
        what = f"{title} ({counted(len(ids), 'device')})" if title else listed(ids, most=4)
    else:
        what = f"{held[0][0]} ({ids[0]})" if held else f"a device as {ids[0]}"
    return Ticket(
        id=ticket_id,
        kind=Kind.MISSING_DEVICE,
        summary=f"Bring back {what}" if len(held) == len(ids) else f"Install or power on {what}",
        why=tuple(map(str, why)),
        why_codes=tuple(why),
        devices=tuple(name for name, _ in held),
        positions=tuple(ids),
    )
