"""What earlier runs have settled, from a previous report or from NetBox."""

from dataclasses import dataclass, field
from typing import Self

from a3_nornir.model.cables import CableRow
from a3_nornir.model.holds import Hold
from a3_nornir.model.positions import Location
from a3_nornir.model.report import Report
from a3_nornir.model.tickets import Ticket


@dataclass(frozen=True)
class History:
    """The memory that keeps IDs and tickets the same from run to run.

    Attributes:
        holds: Held and pinned devices, by name.
        tickets: Tickets that are neither resolved nor superseded, dismissed ones included.
        dismissed: The IDs of the dismissed ones.
        cables: Cables that are known to have been there, the most trusted first.
        recorded: The inventory's own cables, traced through patch panels.
        allocations: The addresses and ASNs that pools have given out.
        in_use: Prefixes and ASNs in the pools that are someone else's.
        held_links: Cables whose ports carry synced addresses, each from both ends.
        locations: The racks and device types planned for positions.
    """

    holds: dict[str, Hold] = field(default_factory=dict)
    tickets: list[Ticket] = field(default_factory=list)
    dismissed: frozenset[str] = frozenset()
    cables: list[CableRow] = field(default_factory=list)
    recorded: list[CableRow] = field(default_factory=list)
    allocations: dict[str, str] = field(default_factory=dict)
    in_use: list[str] = field(default_factory=list)
    held_links: dict[str, CableRow] = field(default_factory=dict)
    locations: list[Location] = field(default_factory=list)

    @classmethod
    def from_report(cls, report: Report) -> Self:
        holds = {
            device.name: hold
            for device in [*report.vacated, *report.devices]
            if device.role is not None
            and (hold := Hold.of(device.place, device.logical_id, bool(device.flags)))
        }
        return cls(
            holds=holds,
            tickets=[*report.tickets, *report.pending, *report.dismissed],
            dismissed=frozenset(ticket.id for ticket in report.dismissed),
            cables=report.cables,
            allocations=report.allocations,
        )
