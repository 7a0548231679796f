"""Devices' names now, and what was stored under their earlier ones."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from dcim.models import Device
from django.db.models import Case, CharField, QuerySet, Value, When
from django.db.models.functions import Coalesce, Concat, NullIf

from a3_nornir.model import CableRow, End, Report, Step, Suspect, Ticket


def device_name(path: str = "") -> Any:
    """A device's name in a query. As in NetBox, a nameless member of a stack is `stack:2`."""
    stack = f"{path}virtual_chassis"
    member = Concat(f"{stack}__name", Value(":"), f"{path}vc_position", output_field=CharField())
    stacked = Case(When(**{f"{stack}__isnull": False}, then=member))
    return Coalesce(NullIf(f"{path}name", Value("")), stacked, output_field=CharField())


def positions_named(fabric: Any, devices: Iterable[str]) -> QuerySet:
    return fabric.positions.alias(name=device_name("device__")).filter(name__in=list(devices))


def names_now(devices: Iterable[int]) -> dict[int, str]:
    rows = Device.objects.filter(pk__in=list(devices)).order_by().values_list("pk", device_name())
    return {pk: name for pk, name in rows if name}


def current_tickets(rows: Iterable[Any]) -> list[Ticket]:
    """Stored tickets, under the names that their devices have now."""
    rows = list(rows)
    names = names_now({pk for row in rows for pk in row.device_ids.values()})
    return [Renames(row.device_ids, names).ticket(row.to_ticket()) for row in rows]


class Renames:
    """From the names that devices had when something was stored. A deleted one keeps its name."""

    def __init__(self, then: Mapping[str, int], now: Mapping[int, str] | None = None) -> None:
        now = names_now(then.values()) if now is None else now
        self._new = {old: now[pk] for old, pk in then.items() if now.get(pk, old) != old}

    def name(self, old: str) -> str:
        return self._new.get(old, old)

    def cable(self, row: CableRow) -> CableRow:
        return self.name(row[0]), row[1], self.name(row[2]), row[3]

    def ticket(self, ticket: Ticket) -> Ticket:
        if not self._new:
            return ticket
        return replace(
            ticket,
            summary=self._text(ticket.summary),
            why=tuple(map(self._text, ticket.why)),
            devices=tuple(map(self.name, ticket.devices)),
            steps=tuple(map(self._step, ticket.steps)),
            completed=tuple(map(self._step, ticket.completed)),
            ports=tuple(map(self._end, ticket.ports)),
            risks=tuple(map(self._text, ticket.risks)),
            cuts_off=tuple(map(self.name, ticket.cuts_off)),
        )

    def report(self, report: Report) -> Report:
        """Only the parts that later work builds on are renamed."""
        return replace(
            report,
            devices=[replace(each, name=self.name(each.name)) for each in report.devices],
            links=[
                replace(each, a=self._end(each.a), b=self._end(each.b)) for each in report.links
            ],
            cables=list(map(self.cable, report.cables)),
            tickets=list(map(self.ticket, report.tickets)),
            pending=list(map(self.ticket, report.pending)),
            dismissed=list(map(self.ticket, report.dismissed)),
        )

    def suspect(self, suspect: Suspect) -> Suspect:
        if not self._new:
            return suspect
        return replace(
            suspect,
            ends=tuple(map(self._end, suspect.ends)),
            reason=self._text(suspect.reason),
            fix=self._text(suspect.fix),
            steps=tuple(map(self._step, suspect.steps)),
        )

    def _end(self, end: End) -> End:
        return End(self.name(end.device), end.port)

    def _step(self, step: Step) -> Step:
        return Step(step.action, self._end(step.a), self._end(step.b))

    def _text(self, text: str) -> str:
        names = "|".join(map(re.escape, sorted(self._new, key=len, reverse=True)))
        whole = rf"(?<![\w./-])(?:{names})(?![\w/-]|[.:]\w)"
        return re.sub(whole, lambda found: self._new[found[0]], text)
