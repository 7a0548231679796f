"""What earlier runs and NetBox know about cables, by device."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from a3_nornir.model import Action, CableRow, End, Ticket
from a3_nornir.model.suspects import was_a_suspect

Pair = frozenset[str]


class PreviousRun:
    def __init__(
        self,
        cables: Sequence[CableRow],
        tickets: Sequence[Ticket],
        held: Iterable[CableRow] = (),
        dismissed: Collection[str] = (),
    ) -> None:
        """`held` cables have addresses on their ports. Each is given from both ends."""
        self.held = {End(a, a_port): End(b, b_port) for a, a_port, b, b_port in held}
        self.cables = cables
        self.tickets = tickets
        meant = (t for t in tickets if not (t.id in dismissed and was_a_suspect(t)))
        steps = [step for ticket in meant for step in (*ticket.steps, *ticket.completed)]
        self.disconnects = {step.ends for step in steps if step.action is Action.DISCONNECT}
        self._connects: dict[Pair, list[tuple[End, End]]] = defaultdict(list)
        for step in steps:
            if step.action is Action.CONNECT:
                self._connects[step.pair].append((step.a, step.b))

    @cached_property
    def _rows_by_device(self) -> dict[str, list[CableRow]]:
        rows = defaultdict(list)
        for row in self.cables:
            rows[row[0]].append(row)
            rows[row[2]].append(row)
        return rows

    def cables_at(self, device: str) -> list[tuple[End, End]]:
        """The cables that a device is known to have had, its own end first."""
        return [
            (End(a, a_port), End(b, b_port)) if a == device else (End(b, b_port), End(a, a_port))
            for a, a_port, b, b_port in self._rows_by_device.get(device, ())
        ]

    def cables_between(self, device: str, far_device: str) -> list[tuple[End, End]]:
        return [cable for cable in self.cables_at(device) if cable[1].device == far_device]

    def connects_between(self, device: str, far_device: str) -> list[tuple[End, End]]:
        """The cables that open tickets already ask for, with `device`'s end first."""
        planned = self._connects.get(frozenset((device, far_device)), ())
        return [(a, b) if a.device == device else (b, a) for a, b in planned]
