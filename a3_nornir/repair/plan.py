"""From a placed graph to tickets, carrying on those of earlier runs."""

from collections import defaultdict
from dataclasses import dataclass, replace

from a3_nornir.model import Action, History, Kind, Step, Ticket
from a3_nornir.model.suspects import was_a_suspect
from a3_nornir.model.tickets import new_ticket_id
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.port_ranges import PortRanges
from a3_nornir.repair.differences.conventions import PortConventions
from a3_nornir.repair.differences.links import Difference, find_difference
from a3_nornir.repair.differences.previous import PreviousRun
from a3_nornir.repair.tickets import explain
from a3_nornir.repair.tickets.adopted import carry_on
from a3_nornir.repair.tickets.continuity import Fates, Inspector, Share, share_out
from a3_nornir.repair.tickets.exchanged_devices import add_exchanges
from a3_nornir.repair.tickets.free_ports import PortPicker
from a3_nornir.repair.tickets.missing_devices import find_missing
from a3_nornir.repair.tickets.order import Work, in_order
from a3_nornir.repair.tickets.pairing import Change, Job, pair_up
from a3_nornir.repair.tickets.risks import with_risks
from a3_nornir.repair.tickets.shut_ports import add_shut_ports

_WITHOUT_STEPS = Kind.MISSING_DEVICE, Kind.EXCHANGE_DEVICES, Kind.ENABLE_PORT


@dataclass(frozen=True)
class Repair(Fates):
    difference: Difference
    ranges: PortRanges


def plan_repair(placed: PlacedTopology, history: History) -> Repair:
    previous = PreviousRun(
        history.cables, history.tickets, history.held_links.values(), history.dismissed
    )
    ranges, conventions = PortRanges(placed), PortConventions(placed)
    difference = find_difference(placed, ranges, conventions, previous)
    earlier = [t for t in previous.tickets if t.kind not in _WITHOUT_STEPS and not was_a_suspect(t)]
    works = [work for share in share_out(difference, earlier) for work in _works(share, placed)]
    picker = PortPicker(placed, difference, ranges, conventions, previous)
    picker.assign([change for work in works for change in work.changes])

    used_ids = {ticket.id for ticket in previous.tickets}
    fates = find_missing(placed, previous, used_ids)
    inspector = Inspector(placed, difference)
    add_exchanges(fates, placed, previous, inspector, used_ids)
    add_shut_ports(fates, placed, difference, previous, used_ids)
    written: dict[Work, Ticket] = {}
    for work in in_order(works):
        ticket_id = work.earlier.id if work.earlier else new_ticket_id(_fault(work), used_ids)
        ticket = _write(ticket_id, work, placed, inspector)
        written[work] = replace(ticket, after=tuple(written[other].id for other in work.after))

    fates.tickets.extend(written.values())
    _settle(earlier, fates, inspector)
    adopted = filter(was_a_suspect, previous.tickets)
    carry_on(adopted, fates, placed, inspector, previous.held, history.dismissed)
    # A dismissed ticket is not going to be done, so no other may count on it.
    groups = [
        [ticket for ticket in fates.tickets if (ticket.id in history.dismissed) == is_dismissed]
        for is_dismissed in (False, True)
    ]
    # With cables out of sight, the risks are better known from the run that saw them.
    hidden = {t.id: t for t in fates.tickets if t.harm and any(map(inspector.is_hidden, t.steps))}
    weighed = (ticket for group in groups for ticket in with_risks(group, placed, difference))
    fates.tickets[:] = [hidden.get(ticket.id, ticket) for ticket in weighed]
    return Repair(difference, ranges, **vars(fates))


def _works(share: Share, placed: PlacedTopology) -> list[Work]:
    jobs = [_at_fewest_racks(job, placed) for job in pair_up(share.unexpected, share.missing)]
    if share.ticket:
        is_whole_device = share.ticket.kind in (Kind.CABLE_DEVICE, Kind.REMOVE_DEVICE)
        device = share.ticket.devices[0] if is_whole_device else None
        return [Work([change for job in jobs for change in job], share.ticket, device)]
    works = []
    by_device: dict[str, list[Change]] = defaultdict(list)
    for job in jobs:
        if device := _whole_device(job[0], placed):
            by_device[device].extend(job)
        else:
            works.append(Work(job))
    for device, changes in by_device.items():
        works.append(Work(changes, device=device if len(changes) > 1 else None))
    return works


def _whole_device(change: Change, placed: PlacedTopology) -> str | None:
    """The device that explains a change: one with no cable at all, or one with no place."""
    missing, unexpected = change.missing, change.unexpected
    if missing and not unexpected:
        return next((name for name in (missing.a, missing.b) if not placed.cables_at(name)), None)
    if unexpected and not missing:
        unplaced = [e.device for e in (unexpected.a, unexpected.b) if placed.role_of(e.device) < 0]
        # A new leaf explains its servers' cables, and not the other way round.
        return min(unplaced, key=lambda name: not _has_uplink(name, placed), default=None)
    return None


def _has_uplink(device: str, placed: PlacedTopology) -> bool:
    return any(placed.role_of(far.device) >= 0 for _, far in placed.cables_at(device))


def _at_fewest_racks(job: Job, placed: PlacedTopology) -> Job:
    """A cycle can be undone at either end of its cables. Choose the shorter walk."""
    if len(job) == 1:
        return job
    mirrored = []
    for change, previous in zip(job, job[-1:] + job[:-1], strict=True):
        assert change.old and previous.old
        staying, leaving = change.old[1], change.old[0]
        mirrored.append(
            Change(
                change.unexpected, previous.missing, (staying, leaving), (staying, previous.old[0])
            )
        )

    def walk(changes: Job) -> tuple[int, int]:
        devices = [change.old[1].device for change in changes if change.old]
        records = [placed.records.get(device) for device in devices]
        racks = {r.rack if r and r.rack else d for d, r in zip(devices, records, strict=True)}
        return len(racks), len(set(devices))

    return min(job, mirrored, key=walk)


def _fault(work: Work) -> list[str]:
    """The pairs that lack a cable, which stay the same while ends are moved about."""
    missing = [
        f"{change.missing.a}\0{change.missing.b}" for change in work.changes if change.missing
    ]
    return missing or [f"{step.a}\0{step.b}\0pull" for step in work.steps()]


def _write(ticket_id: str, work: Work, placed: PlacedTopology, inspector: Inspector) -> Ticket:
    earlier, steps = work.earlier, work.steps()
    completed: tuple[Step, ...] = ()
    if earlier:
        if any(map(inspector.is_hidden, earlier.steps)):
            return _without_what_is_seen_done(earlier, inspector)
        left = {(step.action, step.ends) for step in steps}
        completed = tuple(
            step
            for step in (*earlier.completed, *earlier.steps)
            if (step.action, step.ends) not in left and inspector.is_done(step)
        )
    kind = Kind.FINISH if completed and not work.device else explain.kind_of(work)
    devices = [end.device for step in steps for end in (step.a, step.b)]
    why = explain.reasons(work, placed)
    return Ticket(
        id=ticket_id,
        kind=kind,
        summary=explain.summary(kind, work, why[0]),
        steps=steps,
        why=tuple(map(str, why)),
        why_codes=why,
        devices=tuple(dict.fromkeys([work.device, *devices] if work.device else devices)),
        completed=completed,
    )


def _without_what_is_seen_done(ticket: Ticket, inspector: Inspector) -> Ticket:
    """A ticket that is partly out of sight is not planned anew."""
    done = tuple(s for s in ticket.steps if inspector.is_done(s) and not inspector.is_hidden(s))
    if not done:
        return ticket
    steps = tuple(step for step in ticket.steps if step not in done)
    return replace(
        ticket,
        kind=Kind.FINISH,
        summary=explain.rest_of(steps),
        steps=steps,
        completed=(*ticket.completed, *done),
    )


def _settle(earlier: list[Ticket], fates: Fates, inspector: Inspector) -> None:
    carried_on = {ticket.id for ticket in fates.tickets}
    earlier_ids = {ticket.id for ticket in earlier}
    newly_troubled = {
        device
        for ticket in fates.tickets
        if ticket.id not in earlier_ids
        for device in ticket.devices
    }
    for ticket in earlier:
        if ticket.id in carried_on:
            continue
        if any(map(inspector.is_hidden, ticket.steps)):
            fates.pending.append(ticket)
        elif inspector.has_lost_a_device(ticket) and any(
            step.action is Action.CONNECT for step in ticket.steps
        ):
            fates.superseded.append(ticket.id)
        elif all(map(inspector.is_done, ticket.steps)) or newly_troubled.isdisjoint(ticket.devices):
            fates.resolved.append(ticket.id)
        else:
            fates.superseded.append(ticket.id)
