"""Tickets for empty positions: one for each dead switch, and one for each unbuilt group."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint import Layout
from a3_nornir.repair.memory import Memory
from a3_nornir.repair.scene import Scene
from a3_nornir.repair.ticket import Kind, Ticket, new_ticket_id
from a3_nornir.repair.wording import whereabouts
from a3_nornir.text import counted, listed


@dataclass
class MissingDevices:
    """The `missing-device` tickets, and the fate of the earlier ones that do not go on."""

    tickets: list[Ticket] = field(default_factory=list)
    pending: list[Ticket] = field(default_factory=list)
    resolved: list[str] = field(default_factory=list)
    superseded: list[str] = field(default_factory=list)


def find_missing(scene: Scene, memory: Memory, used_ids: set[str]) -> MissingDevices:
    layout = scene.layout
    is_vacant = ~np.r_[scene.is_seen, False][scene.occupants]
    is_missing = _is_missing(scene)
    result = MissingDevices()
    earlier = [ticket for ticket in memory.tickets if ticket.kind is Kind.MISSING_DEVICE]
    if not earlier and not is_missing.any():
        return result
    vacant_ids = _logical_ids(scene, np.flatnonzero(is_vacant & ~_has_role(layout, "passive")))
    groups = list(_vacant_groups(layout, is_vacant))
    titles = {tuple(members.tolist()): title for title, members in groups}

    def ticket_for(members: Ints, ticket_id: str | None = None) -> Ticket:
        title = titles.get(tuple(members.tolist()))
        members = members[is_missing[members]]
        is_missing[members] = False
        ids = [vacant_ids[position] for position in members.tolist()]
        ticket_id = ticket_id or new_ticket_id(["missing", *ids], used_ids)
        return _ticket(ticket_id, title, members, ids, scene)

    positions = {logical_id: position for position, logical_id in vacant_ids.items()}
    filled = set(scene.logical_ids) - positions.keys()
    for ticket in earlier:
        left = np.array([positions[name] for name in ticket.positions if name in positions], int)
        if is_missing[left].any():
            result.tickets.append(ticket_for(left, ticket.id))
        elif filled.issuperset(ticket.positions):
            result.resolved.append(ticket.id)
        elif len(left) and _may_be_unread(scene, left):
            result.pending.append(ticket)
        else:
            result.superseded.append(ticket.id)
    for _, members in groups:
        if is_missing[members].sum() > 1:
            result.tickets.append(ticket_for(members))
    result.tickets += [ticket_for(alone) for alone in np.flatnonzero(is_missing)[:, None]]
    return result


def _has_role(layout: Layout, quality: str) -> Bools:
    """For each position, whether its role is `passive` or `optional`."""
    has: Bools = np.array([getattr(role, quality) for role in layout.roles])[layout.role_of]
    return has


def _unplaced_unread(scene: Scene) -> list[str]:
    """Unread devices that nobody hears and no position waits for."""
    held = {name for name, _ in scene.vacated.values()}
    return [
        name
        for name in scene.graph.evidence.unread
        if scene.positions[scene.numbers[name]] < 0
        and not scene.is_seen[scene.numbers[name]]
        and name not in held
    ]


def _may_be_unread(scene: Scene, positions: Ints) -> bool:
    evidence = scene.graph.evidence
    is_hidden = _unplaced_unread(scene) or scene.doubts or (evidence.left_out and evidence.unread)
    return bool(is_hidden or (scene.occupants[positions] >= 0).any())


def witnessed(layout: Layout, wanted_positions: Ints, is_witness: Bools) -> Bools:
    """The positions that the rules cable to a position in `is_witness`."""
    result = np.zeros(layout.size, dtype=bool)
    result[wanted_positions[is_witness[wanted_positions][:, ::-1]]] = True
    return result


def _is_missing(scene: Scene) -> Bools:
    layout = scene.layout
    is_due = ~_has_role(layout, "optional")
    is_due[list(scene.vacated)] = True
    is_missing: Bools = is_due & ~_has_role(layout, "passive") & (scene.occupants < 0)
    if is_missing.any() and (_unplaced_unread(scene) or scene.graph.evidence.left_out):
        # One of those may be sitting there, unless a switch that was read would have heard it.
        is_sure = scene.is_read.copy()
        is_sure[[scene.numbers[name] for name in scene.doubts]] = False
        is_witness = np.r_[is_sure, False][scene.occupants]
        is_missing &= witnessed(layout, scene.wanted_positions, is_witness)
        if inaudible := len(scene.inaudible.intersection(_unplaced_unread(scene))):
            # Those could be sitting anywhere, though too few of them to fill an unbuilt group.
            is_certain = np.isin(np.arange(layout.size), list(scene.vacated))
            for _, members in _vacant_groups(layout, scene.occupants < 0):
                is_certain[members] |= len(members) > inaudible
            is_missing &= is_certain
    return is_missing


def _logical_ids(scene: Scene, positions: Ints) -> dict[int, str]:
    ids = dict(zip(positions.tolist(), scene.layout.logical_ids(positions), strict=True))
    for position in ids:
        if position in scene.vacated:
            ids[position] = scene.vacated[position][1]
        elif (device := scene.occupants[position]) >= 0:
            ids[position] = scene.logical_ids[device] or ids[position]
    return ids


def _vacant_groups(layout: Layout, is_vacant: Bools) -> Iterator[tuple[str, Ints]]:
    """Wholly vacant groups: first those that a rule's `same` defines, then a role's own."""
    active = [number for number, role in enumerate(layout.roles) if not role.passive]
    scopes = dict.fromkeys(tuple(sorted(rule.same)) for rule in layout.blueprint.rules if rule.same)
    kinds = [
        ("", scope, [role for role in active if set(scope) <= set(layout.roles[role].per)])
        for scope in sorted(scopes, key=len)
    ]
    kinds += [(f"every {layout.role_names[r]}", layout.roles[r].per, [r]) for r in active]
    groups = []
    for noun, scope, roles in kinds:
        if not roles:
            continue
        sizes = [layout.blueprint.dimensions[name] for name in scope]
        members = np.hstack([layout.group(role, scope)[1] for role in roles])
        for group in np.flatnonzero(is_vacant[members].all(axis=1)).tolist():
            values = zip(scope, np.unravel_index(group, sizes), strict=True)
            place = ", ".join(f"{name} {value}" for name, value in values)
            title = f"{noun} of {place}" if noun and place else noun or f"all of {place}"
            groups.append((bool(noun), title, members[group]))
    return ((title, members) for _, title, members in sorted(groups, key=lambda group: group[0]))


def _ticket(
    ticket_id: str, title: str | None, members: Ints, ids: list[str], scene: Scene
) -> Ticket:
    held = [scene.vacated[position] for position in members.tolist() if position in scene.vacated]
    unread = scene.graph.evidence.unread
    why = [f"The blueprint has {listed(ids)}, and no device is heard there."]
    for name, logical_id in held:
        state = f"It could not be read: {unread[name]}." if name in unread else "It is gone."
        why.append(f"{name} was {logical_id}{whereabouts(scene.records.get(name))}. {state}")
    if len(held) < len(ids) and (unplaced := _unplaced_unread(scene)):
        why.append(
            f"Neither read nor heard: {listed(sorted(unplaced, key=scene.numbers.__getitem__))}."
        )
    if len(ids) > 1:
        what = f"{title} ({counted(len(ids), 'device')})" if title else listed(ids, most=4)
    else:
        what = f"{held[0][0]} ({ids[0]})" if held else f"a device as {ids[0]}"
    return Ticket(
        id=ticket_id,
        kind=Kind.MISSING_DEVICE,
        summary=f"Bring back {what}" if len(held) == len(ids) else f"Install or power on {what}",
        why=tuple(why),
        devices=tuple(name for name, _ in held),
        positions=tuple(ids),
    )
