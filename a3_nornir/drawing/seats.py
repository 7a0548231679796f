"""What there is to say about each position of a fabric."""

from dataclasses import dataclass

import numpy as np

from a3_nornir.arrays import Ints
from a3_nornir.blueprint.expand import design_of
from a3_nornir.drawing.subject import Job, Subject
from a3_nornir.model import Kind, Suspect

_MOST_TROUBLED = 28
_MOST_MISSING_NAMED = 3


@dataclass(frozen=True)
class Label:
    lines: tuple[str, str]
    tooltip: str
    css: str = ""
    link: str | None = None


class Seats:
    """The arrays have one entry for each position.

    Attributes:
        jobs, suspects: Those that fit in the picture.
        is_troubled: It is not to be folded away.
        is_noted: Its column is not to be folded away, as it is troubled or one of many missing.
    """

    def __init__(self, subject: Subject) -> None:
        self.design = design = design_of(subject.blueprint)
        self._is_design = subject.occupants is None
        numbered = ((design.number(each.position), each) for each in subject.occupants or ())
        self._occupants = {number: each for number, each in numbered if number is not None}
        self.position_of = {each.name: number for number, each in self._occupants.items()}
        self._unread = {self.position_of.get(name, -1) for name in subject.unreachable} - {-1}
        self._missing = self._missing_positions(subject)
        self.is_filled = np.full(design.size, self._is_design)
        self.is_filled[list(self._occupants)] = True
        self.is_filled[list(self._missing)] = False
        self.is_shown = self.is_filled | ~(design.has_role("passive") | design.has_role("optional"))
        self.is_shown[list(self._missing)] = True
        self.is_shown &= design.exists
        self.jobs: list[Job] = []
        self.suspects: list[Suspect] = []
        self.is_troubled, self.is_noted = np.zeros((2, design.size), bool)
        self._choose_trouble(subject)

    def _missing_positions(self, subject: Subject) -> dict[int, Job]:
        jobs = [job for job in subject.jobs if job.ticket.kind is Kind.MISSING_DEVICE]
        numbers = self.design.numbers_by_id() if jobs else {}
        numbers |= {each.logical_id: number for number, each in self._occupants.items() if jobs}
        return {numbers[id_]: job for job in jobs for id_ in job.ticket.positions if id_ in numbers}

    def _choose_trouble(self, subject: Subject) -> None:
        named: set[str] = set()
        for job in subject.jobs:
            missing = [number for number, other in self._missing.items() if other is job]
            devices = {end.device for step in job.ticket.steps for end in step.ends}
            if self.jobs and len(named | devices) + bool(missing) > _MOST_TROUBLED:
                continue
            self.jobs.append(job)
            named |= devices | ({job.label} if missing else set())
            self.is_noted[missing] = True
            self.is_troubled[missing] = len(missing) <= _MOST_MISSING_NAMED
        for suspect in subject.suspects:
            devices = {end.device for step in suspect.steps for end in step.ends}
            if len(named | devices) <= _MOST_TROUBLED and devices <= self.position_of.keys():
                self.suspects.append(suspect)
                named |= devices
        placed = [self.position_of[name] for name in named if name in self.position_of]
        self.is_troubled[placed] = True
        self.is_troubled[sorted(self._unread)[: max(_MOST_TROUBLED - len(named), 0)]] = True
        self.is_noted |= self.is_troubled

    def label(self, position: int) -> Label:
        occupant = self._occupants.get(position)
        [logical_id] = (
            [occupant.logical_id] if occupant else self.design.logical_ids(np.array([position]))
        )
        if job := self._missing.get(position):
            return Label(
                ("missing", logical_id), f"{job.label}: {job.ticket.summary}", "missing", job.link
            )
        if occupant is None:
            if self._is_design:
                return Label((logical_id, ""), logical_id)
            return Label(("empty", logical_id), f"No device is at {logical_id}", "empty")
        tooltip = f"{occupant.name} is {logical_id}{', provisionally' * occupant.is_provisional}"
        if position in self._unread:
            tooltip += ", and could not be read"
            return Label((occupant.name, "unread"), tooltip, "unread", occupant.link)
        lines = occupant.name, logical_id + "?" * occupant.is_provisional
        return Label(lines, tooltip, "touched" * bool(self.is_troubled[position]), occupant.link)

    def folded_label(self, positions: Ints, has_company: bool) -> Label:
        numbers = set(positions.tolist())
        role = self.design.role_names[self.design.role_of[positions[0]]]
        count = f"{'+' * has_company}{len(numbers):,}"
        tooltip = f"{len(numbers):,} {role} positions"
        if missing := numbers & self._missing.keys():
            job = self._missing[min(missing)]
            gone = "missing" if missing == numbers else f"{len(missing)} missing"
            return Label((count, gone), f"{job.label}: {job.ticket.summary}", "missing", job.link)
        if unread := numbers & self._unread:
            return Label((count, f"{len(unread)} unread"), tooltip, "unread")
        if empty := int((~self.is_filled[positions]).sum()):
            return Label((count, f"{empty:,} empty"), tooltip, "empty")
        return Label((count, role), tooltip)
