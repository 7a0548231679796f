"""The report: what `a3 check` prints, `--previous` reads and NetBox is sent."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal

from a3_nornir.model.cables import CableRow, End
from a3_nornir.model.findings import Finding
from a3_nornir.model.positions import Position
from a3_nornir.model.suspects import Suspect
from a3_nornir.model.tickets import Ticket


class Status(StrEnum):
    MATCHES = "matches"
    FAULTS = "faults"
    UNVERIFIED = "unverified"
    INCOMPLETE = "incomplete"


class Flag(StrEnum):
    """Why a device's logical ID is provisional."""

    UNSUPPORTED = "position-unsupported"
    ROLE_OPEN = "role-undetermined"


@dataclass  # With slots, orjson takes five times as long to write it.
class PlacedDevice:
    """A device and its position. All but the name is empty for one that has no place.

    Attributes:
        addresses: A switch's loopbacks, or a server's address.
        interface: The port that a server's address belongs on, if it is cabled rightly.
    """

    name: str
    role: str | None
    position: dict[str, int] | None
    index: int | None
    logical_id: str | None
    flags: tuple[Flag, ...] = ()
    addresses: tuple[str, ...] = ()
    interface: str | None = None
    asn: int | None = None

    @property
    def place(self) -> Position:
        return Position(
            self.role or "", dict(sorted((self.position or {}).items())), self.index or 0
        )


@dataclass(frozen=True, slots=True)
class AddressedLink:
    """A right cable. `a` is in the upper tier, and `number` tells parallel ones apart."""

    a: End
    b: End
    number: int
    a_addresses: tuple[str, ...]
    b_addresses: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Mismatch:
    """A planned `rack` or `device-type`, or a recorded `cable`, that is not what was found."""

    kind: str
    device: str
    reason: str


@dataclass(frozen=True, slots=True)
class Saving:
    """With new logical IDs for `devices`, there would be `cables` fewer to disconnect."""

    devices: list[str]
    cables: int


@dataclass(frozen=True, slots=True)
class Unreachable:
    name: str
    reason: str
    code: str = ""


@dataclass(frozen=True, slots=True)
class Unverified:
    """A cable that this run could neither confirm nor fault. `b` is None if it is not known."""

    a: End
    b: End | None
    reason: str
    code: str = ""


@dataclass(kw_only=True)
class Report:
    """One analysis. It holds no time or random value, so the same input gives the same report.

    Attributes:
        pulled: How many cables the tickets disconnect.
        proof: The argument for `proven_minimal`, or why there is none.
        note_codes: The notes as data, in the same order.
        vacated: Held devices that are missing. Their positions wait for them.
        released: Held devices that lose their logical ID: a person released them, or another
            device took over the position that they had vacated.
        dismissed: Tickets that a person dismissed, whose fault is still there.
        pending: Earlier tickets that this run could not verify either way.
        resolved: The IDs of earlier tickets whose cabling is now right.
        superseded: The IDs of earlier tickets that other work replaces.
        cables: The right cables between switches, seen now or remembered. A later run that
            misses one knows which ports to have checked.
        cables_seen: How many of those, from the first, were seen in this run.
        addressing: The settings that the addresses come from.
        allocations: What pools have given out so far, by position, for later runs to keep.
        suspects: What looks wrong but breaks no stated rule. They do not change the status.
    """

    schema: Literal[1] = 1
    blueprint: str = ""
    blueprint_digest: str = ""
    status: Status = Status.MATCHES
    algorithm: str = "auto"
    pulled: int = 0
    proven_minimal: bool = False
    proof: str = ""
    tickets: list[Ticket] = field(default_factory=list)
    unreachable: list[Unreachable] = field(default_factory=list)
    unverified: list[Unverified] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    devices: list[PlacedDevice]
    vacated: list[PlacedDevice] = field(default_factory=list)
    released: list[str] = field(default_factory=list)
    dismissed: list[Ticket] = field(default_factory=list)
    pending: list[Ticket] = field(default_factory=list)
    resolved: list[str] = field(default_factory=list)
    superseded: list[str] = field(default_factory=list)
    cables: list[CableRow] = field(default_factory=list)
    cables_seen: int = 0
    saving: Saving | None = None
    mismatches: list[Mismatch] = field(default_factory=list)
    addressing: dict[str, Any] | None = None
    addressing_error: str | None = None
    links: list[AddressedLink] = field(default_factory=list)
    allocations: dict[str, str] = field(default_factory=dict)
    proof_code: str = ""
    note_codes: list[Finding] = field(default_factory=list)
    suspects: list[Suspect] = field(default_factory=list)

    def add_notes(self, *notes: Finding) -> None:
        self.notes += map(str, notes)
        self.note_codes += notes
