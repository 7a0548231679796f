"""What the work puts at risk on a live fabric, and the order that risks least."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from a3_nornir.model import Action, Kind, Step, Ticket
from a3_nornir.model.tickets import Harm
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.repair.differences.links import Difference
from a3_nornir.repair.tickets.live_fabric import LiveFabric
from a3_nornir.text import counted, listed


def with_risks(
    tickets: Sequence[Ticket], placed: PlacedTopology, difference: Difference
) -> list[Ticket]:
    """The most harmful first, unless another order spares a device from being cut off."""
    if not tickets:
        return []
    now, later = LiveFabric(placed), LiveFabric(placed)
    ordered: dict[str, Ticket] = {}
    uplinks, ids = _Uplinks(placed, difference), {ticket.id for ticket in tickets}
    waiting = sorted(tickets, key=lambda ticket: list(Harm).index(uplinks.harm(ticket)))

    def take(ticket: Ticket, may_cut: bool) -> bool:
        if not ids.intersection(ticket.after) <= ordered.keys():
            return False
        steps, cut = later.safest(ticket.steps)
        if cut and not may_cut:
            return False
        rescued = now.cut_off_by(steps) - cut
        helpers = (t.id for t in ordered.values() if rescued and _reaches(t, rescued))
        after = tuple(dict.fromkeys((*ticket.after, *helpers)))
        names = tuple(
            sorted(cut, key=lambda name: (_is_server(name, placed), placed.numbers[name]))
        )
        ordered[ticket.id] = replace(ticket, steps=steps, after=after, cuts_off=names)
        later.carry_out(steps)
        return True

    while waiting:
        left = [ticket for ticket in waiting if not take(ticket, may_cut=False)]
        if len(left) == len(waiting):
            left = [ticket for ticket in left if not take(ticket, may_cut=True)]
        waiting = left
    rivals = uplinks.rivals(ordered.values())
    return [
        replace(
            ticket,
            harm=uplinks.harm(ticket),
            risks=uplinks.risks(ticket),
            not_with=rivals[ticket.id],
        )
        for ticket in ordered.values()
    ]


def _reaches(ticket: Ticket, devices: set[str]) -> bool:
    return any(s.action is Action.CONNECT and not devices.isdisjoint(s.pair) for s in ticket.steps)


def _is_server(device: str, placed: PlacedTopology) -> bool:
    return bool(placed.is_passive[placed.numbers[device]])


class _Uplinks:
    """An uplink is a cable towards the design's top tier."""

    def __init__(self, placed: PlacedTopology, difference: Difference) -> None:
        self._placed = placed
        self._depth = np.r_[placed.design.depths, np.inf][placed.roles]
        self._wrong = Counter(
            low
            for link in difference.unexpected
            if (low := self._lower(link.a.device, link.b.device))
        )
        absent = (*difference.missing, *difference.shut)
        self._absent = Counter(low for link in absent if (low := self._lower(link.a, link.b)))

    def _lower(self, a: str, b: str) -> str | None:
        first, second = (self._depth[self._placed.numbers[name]] for name in (a, b))
        return None if first == second else a if first > second else b

    def _count(self, device: str) -> int:
        return sum(
            self._lower(device, far.device) == device for _, far in self._placed.cables_at(device)
        )

    def _lost(self, steps: Iterable[Step]) -> Counter[str]:
        known = (
            s
            for s in steps
            if s.action is Action.DISCONNECT and s.pair <= self._placed.numbers.keys()
        )
        return Counter(low for step in known if (low := self._lower(step.a.device, step.b.device)))

    def risks(self, ticket: Ticket) -> tuple[str, ...]:
        cuts = [f"This cuts {listed(ticket.cuts_off)} off from the fabric."] * bool(ticket.cuts_off)
        keeps = (
            f"{device} keeps {total - lost} of {counted(total, 'uplink')} meanwhile."
            if lost < total
            else f"{device} has no uplink meanwhile, and is reached only by its other cables."
            for device, lost in self._lost(ticket.steps).items()
            if device not in ticket.cuts_off and (total := self._count(device))
        )
        return (*cuts, *keeps)

    def rivals(self, tickets: Iterable[Ticket]) -> dict[str, tuple[str, ...]]:
        """Tickets that between them take all of a device's uplinks."""
        takers: dict[str, dict[str, int]] = defaultdict(dict)
        rivals: dict[str, tuple[str, ...]] = defaultdict(tuple)
        for ticket in tickets:
            for device, lost in self._lost(ticket.steps).items():
                takers[device][ticket.id] = lost
        for device, own in takers.items():
            for key in own if sum(own.values()) >= self._count(device) else ():
                rivals[key] = tuple(dict.fromkeys((*rivals[key], *(k for k in own if k != key))))
        return rivals

    def harm(self, ticket: Ticket) -> Harm:
        """By the share of right uplinks that the worst hit of its switches is left with."""
        placed = self._placed
        known = [name for name in ticket.devices if name in placed.numbers]
        switches = [
            name for name in known if not _is_server(name, placed) and placed.role_of(name) >= 0
        ]
        if ticket.kind is Kind.MISSING_DEVICE or not set(switches).isdisjoint(ticket.cuts_off):
            return Harm.CRITICAL
        pairs = [step.pair for step in ticket.steps if step.action is Action.CONNECT]
        pairs += [frozenset((ticket.devices[0], far)) for far in ticket.devices[1:] if ticket.ports]
        hit = {
            low
            for pair in pairs
            if pair <= set(switches) and (low := self._lower(min(pair), max(pair)))
        }
        shares = (
            right / max(right + self._absent[device], 1)
            for device in hit
            for right in [self._count(device) - self._wrong[device]]
        )
        if (worst := min(shares, default=1)) <= 0:
            return Harm.CRITICAL
        if worst <= 0.5 or ticket.cuts_off or ticket.kind is Kind.EXCHANGE_DEVICES:
            return Harm.MAJOR
        return Harm.MINOR if pairs else Harm.TRIVIAL
