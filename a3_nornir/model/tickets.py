"""A ticket: one piece of work, in a technician's words."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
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
    ENABLE_PORT = "enable-port"


class Harm(StrEnum):
    """What a fault and its repair cost the fabric. The alphabet puts the worst first."""

    CRITICAL = "critical"
    MAJOR = "major"
    MINOR = "minor"
    TRIVIAL = "trivial"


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
        after: The IDs of tickets that free a port which this one needs, or that keep a device
            connected while it is done.
        completed: Steps of this ticket that a run has seen done.
        ports: For `enable-port`, the ports that are shut.
        risks: Sentences on what stays connected while the work is done.
        cuts_off: The devices that the work leaves without a way to the rest of the fabric.
        not_with: The IDs of tickets that would cut a device off if they were done at the same time.
        instructions: The steps as a person does them. They follow from the steps and the racks.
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
    ports: tuple[End, ...] = ()
    harm: Harm | None = None
    risks: tuple[str, ...] = ()
    cuts_off: tuple[str, ...] = ()
    not_with: tuple[str, ...] = ()
    instructions: tuple[str, ...] = field(default=(), compare=False)


def new_ticket_id(fault: Iterable[str], used: set[str]) -> str:
    """An ID that depends only on the facts of a fault, and is not in `used`, which it joins."""
    digest = hashlib.sha256("\n".join(sorted(fault)).encode())
    while (candidate := digest.hexdigest()[:10]) in used:
        digest.update(b"+")
    used.add(candidate)
    return candidate
