"""Tickets in the order of a walk from rack to rack."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from a3_nornir.model import DeviceRecord, End, Kind, Ticket
from a3_nornir.report.instructions import instructions
from a3_nornir.spreadsheet import csv_text
from a3_nornir.text import natural_key, printable

_END_COLUMNS = ("rack", "unit", "device", "port")
COLUMNS = (
    *("rack", "ticket", "kind", "after", "step", "action"),
    *(f"{side}_{column}" for side in "ab" for column in _END_COLUMNS),
    *("summary", "harm", "not_with", "risk", "instructions"),
)


@dataclass(frozen=True, slots=True)
class Spot:
    """Where a technician finds one end of a cable. `device` is the box that has the port."""

    rack: str
    unit: str
    device: str
    port: str


@dataclass(frozen=True)
class Stop:
    """One ticket, at the rack where its first cable end is handled.

    Attributes:
        label: What the reader knows the ticket as. `after` and `not_with` have such labels too.
        steps: Each step's action and its two ends.
    """

    rack: str
    label: str
    ticket: Ticket
    after: list[str]
    steps: list[tuple[str, Spot, Spot]]
    not_with: list[str]
    instructions: list[str]

    @property
    def places(self) -> list[str]:
        """Where each device is that has a rack."""
        spots = (spot for _, *ends in self.steps for spot in ends if spot.rack)
        return list(
            dict.fromkeys(
                f"{s.device} in rack {s.rack}" + f" at U{s.unit}" * bool(s.unit) for s in spots
            )
        )


def work_order(
    tickets: Sequence[Ticket],
    records: Mapping[str, DeviceRecord],
    labels: Mapping[str, str] | None = None,
) -> list[Stop]:
    """By rack, except that a ticket never comes before one that must be done first."""
    labels = labels or {ticket.id: ticket.id for ticket in tickets}
    stops = {ticket.id: _stop(ticket, records, labels) for ticket in tickets}
    numbers = {key: number for number, key in enumerate(stops)}
    waits = TopologicalSorter({key: stops.keys() & stops[key].ticket.after for key in stops})
    try:
        waits.prepare()
    except CycleError:
        return list(stops.values())
    ordered: list[Stop] = []
    ready: list[tuple[bool, str, int, str]] = []
    while waits.is_active():
        for key in waits.get_ready():
            heapq.heappush(
                ready, (not stops[key].rack, natural_key(stops[key].rack), numbers[key], key)
            )
        key = heapq.heappop(ready)[-1]
        ordered.append(stops[key])
        waits.done(key)
    return ordered


def work_order_csv(stops: Sequence[Stop]) -> str:
    """A row for each step, and one for a ticket that has none."""
    return csv_text([COLUMNS, *(map(printable, row) for row in _rows(stops))])


def _rows(stops: Sequence[Stop]) -> Iterator[list[str]]:
    for stop in stops:
        steps = [
            [str(number), action, *(getattr(end, name) for end in ends for name in _END_COLUMNS)]
            for number, (action, *ends) in enumerate(stop.steps, 1)
        ]
        ticket = [stop.rack, stop.label, stop.ticket.kind, " ".join(stop.after)]
        once = list(map(" ".join, (stop.not_with, stop.ticket.risks, stop.instructions)))
        for step in steps or [[""] * (2 + 2 * len(_END_COLUMNS))]:
            yield [*ticket, *step, stop.ticket.summary, stop.ticket.harm or "", *once]
            once = [""] * len(once)


def _stop(ticket: Ticket, records: Mapping[str, DeviceRecord], labels: Mapping[str, str]) -> Stop:
    steps = [
        (
            "check" if ticket.kind is Kind.CHECK else str(s.action),
            spot_of(s.a, records),
            spot_of(s.b, records),
        )
        for s in ticket.steps
    ]
    # In a move or a swap, the second end is the one that changes ports.
    racks = [spot.rack for _, a, b in steps for spot in (b, a)]
    racks += [spot_of(End(name, None), records).rack for name in ticket.devices]
    after, rivals = (
        [labels[k] for k in keys if k in labels] for keys in (ticket.after, ticket.not_with)
    )
    rack = "" if ticket.ports else next(filter(None, racks), "")
    return Stop(
        rack, labels[ticket.id], ticket, after, steps, rivals, instructions(ticket, records)
    )


def spot_of(end: End, records: Mapping[str, DeviceRecord]) -> Spot:
    box = records.get(end.device, DeviceRecord(end.device)).member_with(end.port)
    return Spot(box.rack or "", f"{box.unit:g}" if box.unit else "", box.name, end.port or "")
