"""What has become of earlier cabling tickets: which go on, and how the others end."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from a3_nornir.model import Action, End, Step, Ticket
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.repair.differences.faults import MissingLink, UnexpectedLink
from a3_nornir.repair.differences.links import Difference
from a3_nornir.repair.differences.previous import Pair


@dataclass(frozen=True, kw_only=True)
class Fates:
    """The work to do, and the fate of each earlier ticket that is not in it."""

    tickets: list[Ticket] = field(default_factory=list)
    pending: list[Ticket] = field(default_factory=list)
    resolved: list[str] = field(default_factory=list)
    superseded: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Share:
    """The links that one earlier ticket covers, or with no ticket, the new ones."""

    ticket: Ticket | None
    unexpected: list[UnexpectedLink]
    missing: list[MissingLink]


def share_out(difference: Difference, tickets: list[Ticket]) -> list[Share]:
    """Give each earlier ticket what is left of its work, unless a new fault is in its way."""
    unexpected: dict[frozenset[End], list[UnexpectedLink]] = defaultdict(list)
    missing: dict[Pair, list[MissingLink]] = defaultdict(list)
    for cable in difference.unexpected:
        unexpected[cable.ends].append(cable)
    for link in difference.missing:
        missing[link.pair].append(link)
    shares = [_claim(ticket, unexpected, missing) for ticket in tickets]
    newly_taken = {end for left in unexpected.values() for p in left for end in p.ends if end.port}
    shares = [
        share
        for share in shares
        if (share.unexpected or share.missing)
        and newly_taken.isdisjoint(End(*e) for link in share.missing for e in link.ports.items())
    ]
    claimed = {item for share in shares for item in (*share.unexpected, *share.missing)}
    new_unexpected = [link for link in difference.unexpected if link not in claimed]
    new_missing = [link for link in difference.missing if link not in claimed]
    return [*shares, Share(None, new_unexpected, new_missing)]


def _claim(
    ticket: Ticket,
    unexpected: dict[frozenset[End], list[UnexpectedLink]],
    missing: dict[Pair, list[MissingLink]],
) -> Share:
    share = Share(ticket, [], [])
    for step in (*ticket.steps, *ticket.completed):
        if step.action is Action.DISCONNECT:
            if unexpected[step.ends]:
                share.unexpected.append(unexpected[step.ends].pop(0))
            continue
        # Among parallel cables, a step takes the one on its own ports and leaves the others.
        own_ports = {step.a.device: step.a.port, step.b.device: step.b.port}
        choices = [link for link in missing[step.pair] if link.ports == own_ports]
        if not choices and step not in ticket.completed and not unexpected[step.ends]:
            choices = [link for link in missing[step.pair] if not link.ports]
            choices.sort(key=lambda link: not all(map(link.fits, step.ends)))
        if choices:
            missing[step.pair].remove(choices[0])
            share.missing.append(choices[0])
    return share


class Inspector:
    """Says of an earlier step whether this run saw it done, or could not have."""

    def __init__(self, placed: PlacedTopology, difference: Difference) -> None:
        self._placed = placed
        self._lacking = Counter(link.pair for link in (*difference.missing, *difference.shut))
        self._unverified = {link.pair for link, _ in difference.unverified}

    def _cables(self, step: Step) -> list[tuple[End, End]]:
        cables = self._placed.cables_at(step.a.device)
        return [cable for cable in cables if cable[1].device == step.b.device]

    def has_lost_a_device(self, ticket: Ticket) -> bool:
        """Whether a device that the ticket names is missing or has left the fabric."""
        placed = self._placed
        numbers = [placed.numbers.get(device) for device in ticket.devices]
        return any(
            n is None or not (placed.is_seen[n] or placed.positions[n] >= 0) for n in numbers
        )

    def is_hidden(self, step: Step) -> bool:
        placed = self._placed
        if not step.pair <= placed.numbers.keys():
            return False
        if step.action is Action.CONNECT:
            is_passive = any(placed.is_passive[placed.numbers[device]] for device in step.pair)
            is_unheard = is_passive and not self._cables(step)
            is_wanted = is_unheard and placed.links_wanted(step.a.device, step.b.device) > 0
            if step.pair in self._unverified or is_wanted:
                return not self._lacking[step.pair]
        if step.pair & placed.inaudible:
            return True
        unverified = {
            port.end for device in step.pair for port in placed.unverified_ports.get(device, ())
        }
        return bool(unverified & step.ends) or not any(map(placed.was_read, step.pair))

    def is_done(self, step: Step) -> bool:
        if not step.pair <= self._placed.numbers.keys():
            return step.action is Action.DISCONNECT
        cables = self._cables(step)
        is_there = (step.a, step.b) in cables
        if step.action is Action.DISCONNECT:
            return not is_there
        return is_there or (bool(cables) and not self._lacking[step.pair])
