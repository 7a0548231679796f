"""What a picture of a fabric shows, whether it comes from a report or from NetBox."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from a3_nornir.blueprint import Blueprint
from a3_nornir.model import Position, Report, Suspect, Ticket


@dataclass(frozen=True, slots=True)
class Occupant:
    name: str
    position: Position
    logical_id: str
    is_provisional: bool = False
    link: str | None = None


@dataclass(frozen=True, slots=True)
class Job:
    """A ticket, what the reader knows it as, and where it can be read."""

    ticket: Ticket
    label: str
    link: str | None = None


@dataclass(frozen=True)
class Subject:
    """With no `occupants` given, it is the design itself, with every position filled."""

    blueprint: Blueprint
    occupants: Iterable[Occupant] | None = None
    jobs: Sequence[Job] = ()
    unreachable: Collection[str] = ()
    suspects: Sequence[Suspect] = ()

    @classmethod
    def of_report(cls, blueprint: Blueprint, report: Report, jobs: Sequence[Job]) -> Self:
        occupants = [
            Occupant(each.name, each.place, each.logical_id or "", bool(each.flags))
            for each in (*report.vacated, *report.devices)
            if each.role
        ]
        unreachable = {each.name for each in report.unreachable}
        return cls(blueprint, occupants, jobs, unreachable, report.suspects)
