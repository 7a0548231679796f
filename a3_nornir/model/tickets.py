"""A ticket: one piece of work, in a technician's words."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from a3_nornir.model.cables import End
from a3_nornir.model.findings import Finding


class Kind(StrEnum):
    SWAP = "swap"
    MOVE = "move"
    ROTATE = "rotate"
    ADD = "add"
    CHECK = "check"
    REMOVE = "remove"
    CABLE_DEVICE = "cable-device"
    REMOVE_DEVICE = "remove-device"
    FINISH = "finish"
    MISSING_DEVICE = "missing-device"
    EXCHANGE_DEVICES = "exchange-devices"


class Action(StrEnum):
    DISCONNECT = "disconnect"
    CONNECT = "connect"


@dataclass(frozen=True, slots=True)
class Step:
    action: Action
    a: End
    b: End

    @property
    def ends(self) -> frozenset[End]:
        return frozenset((self.a, self.b))

    @property
    def pair(self) -> frozenset[str]:
        return frozenset((self.a.device, self.b.device))


@dataclass(frozen=True, slots=True)
class Ticket:
    """One piece of work.

    Attributes:
        id: Comes from the fault, so the next run gives the same ticket the same ID.
        steps: What is left to do, in an order that can be carried out.
        why: Sentences on what is wrong and what was heard.
        why_codes: The same as data, in the same order.
        devices: The devices that it is about; in a ticket for one whole device, that one first.
        positions: For `missing-device`, the logical IDs of the empty positions.
        after: The IDs of tickets that free a port which this one needs.
        completed: Steps of this ticket that a run has seen done.
    """

    id: str
    kind: Kind
    summary: str
    steps: tuple[Step, ...] = ()
    why: tuple[str, ...] = ()
    devices: tuple[str, ...] = ()
    positions: tuple[str, ...] = ()
    after: tuple[str, ...] = ()
    completed: tuple[Step, ...] = ()
    why_codes: tuple[Finding, ...] = ()


def new_ticket_id(fault: Iterable[str], used: set[str]) -> str:
    """An ID that depends only on the facts of a fault, and is not in `used`, which it joins."""
    digest = hashlib.sha256("\n".join(sorted(fault)).encode())
    while (candidate := digest.hexdigest()[:10]) in used:
        digest.update(b"+")
    used.add(candidate)
    return candidate
