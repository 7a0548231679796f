"""A suspect: what looks wrong but breaks no stated rule. It is no ticket until a person says so."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from a3_nornir.model.cables import End
from a3_nornir.model.findings import Code, Finding
from a3_nornir.model.tickets import Kind, Step, Ticket, new_ticket_id

_KINDS = {1: Kind.ADD, 2: Kind.MOVE, 4: Kind.SWAP}


@dataclass(frozen=True, slots=True)
class Suspect:
    """One departure from the fabric's pattern or from the last run.

    Attributes:
        id: Comes from the cables, so that it can be dismissed for good.
        reason: The evidence, and then the likely fix.
        fix, steps: That fix, as a ticket would have it.
    """

    id: str
    ends: tuple[End, ...]
    reason: str
    code: str = ""
    fix: str = ""
    steps: tuple[Step, ...] = ()

    @classmethod
    def of(cls, ends: Iterable[End], why: Finding, fix: str, steps: Iterable[Step]) -> Self:
        steps = tuple(steps)
        first = (step for step in steps if step.action == steps[0].action)
        key = new_ticket_id(
            ["suspect", *(" ".join(sorted(map(str, s.ends))) for s in first)], set()
        )
        return cls(key, tuple(ends), f"{why} Likely fix: {fix}.", why.code, fix, steps)

    @property
    def evidence(self) -> str:
        return self.reason.removesuffix(f" Likely fix: {self.fix}.")

    def as_ticket(self) -> Ticket:
        why = Code.WAS_A_SUSPECT(evidence=self.evidence)
        return Ticket(
            id=self.id,
            kind=_KINDS.get(len(self.steps), Kind.FINISH),
            summary=self.fix[:1].upper() + self.fix[1:],
            steps=self.steps,
            why=(str(why),),
            why_codes=(why,),
            devices=tuple(dict.fromkeys(e.device for s in self.steps for e in (s.a, s.b))),
        )


def was_a_suspect(ticket: Ticket) -> bool:
    return any(why.code == Code.WAS_A_SUSPECT.key for why in ticket.why_codes)
