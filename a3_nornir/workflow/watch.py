"""Incremental deployment: a verdict on each cable while a fabric is being built."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from nornir.core import Nornir

from a3_nornir.analysis import analyse
from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.expand import design_of
from a3_nornir.model import Action, End, History, Kind, Report
from a3_nornir.netbox import NetBox
from a3_nornir.placement.bystanders import without_bystanders
from a3_nornir.progress import no_progress
from a3_nornir.repair.tickets.explain import instruction
from a3_nornir.text import listed
from a3_nornir.topology import PhysicalGraph, build_graph
from a3_nornir.workflow.check import FabricCheck
from a3_nornir.workflow.members import INVENTORY, Members
from a3_nornir.workflow.polling import Poller


class Verdict(StrEnum):
    RIGHT = "right"
    WRONG = "wrong"
    TOO_EARLY = "too-early"
    UNPLUGGED = "unplugged"


@dataclass(frozen=True, slots=True)
class Cable:
    a: End
    b: End
    verdict: Verdict
    reason: str


@dataclass(frozen=True)
class Round:
    """One poll. The counts are of cables between switches, but `wrong` is of any.

    Attributes:
        news: The cables that are new, are gone, or have a new verdict.
    """

    news: list[Cable]
    right: int
    too_early: int
    wrong: int
    wanted: int
    unreachable: int


class Watcher:
    """Writes nothing. NetBox is read again on each poll, as devices are added during a build."""

    def __init__(
        self, fabric: str, netbox: NetBox | None = None, nornir: Nornir | None = None
    ) -> None:
        self._fabric, self._netbox, self._nornir = fabric, netbox or NetBox(), nornir
        self._judge = Judge()

    def poll(self) -> Round:
        state = self._netbox.fabric_state(self._fabric)
        members = FabricCheck(state).members
        answers = Poller(members, self._nornir, no_progress)(members.polled)
        graph = build_graph(
            members.completed(answers, INVENTORY), members.records, members.blueprint.ignore
        )
        return self._judge.round(
            members, graph, replace(state.history, tickets=[], dismissed=frozenset())
        )


class Judge:
    """Remembers its verdicts, so as to give only the news."""

    def __init__(self) -> None:
        self._known: dict[tuple[End, End], Cable] = {}

    def round(self, members: Members, graph: PhysicalGraph, history: History) -> Round:
        graph = without_bystanders(graph, members.records, members.blueprint, history.holds)
        blueprint, unread = members.blueprint, graph.evidence.unread
        # Most switches being off is the normal state of a build, not a reason to give up.
        heard = replace(graph, evidence=replace(graph.evidence, unread={}))
        report = analyse(blueprint, heard, history, records=members.records, force=True)
        cables = {(each.a, each.b): each for each in _verdicts(graph, report)}
        news = [
            each
            for ends, each in cables.items()
            if ends not in self._known or self._known[ends].verdict != each.verdict
        ]
        for (a, b), earlier in self._known.items():
            if (a, b) not in cables and {a.device, b.device} <= unread.keys():
                cables[a, b] = earlier  # Nobody could have heard it.
            elif (a, b) not in cables:
                news.append(Cable(a, b, Verdict.UNPLUGGED, ""))
        self._known = cables

        passive = {d.name for d in report.devices if blueprint.has_passive_role(d.role)}
        if blueprint.plan:
            passive = set(graph.evidence.passive)
        verdicts = [
            each.verdict
            for each in cables.values()
            if passive.isdisjoint((each.a.device, each.b.device))
        ]
        return Round(
            news,
            right=verdicts.count(Verdict.RIGHT),
            too_early=verdicts.count(Verdict.TOO_EARLY),
            wrong=sum(each.verdict is Verdict.WRONG for each in cables.values()),
            wanted=_wanted(design_of(blueprint), report, passive),
            unreachable=len(unread),
        )


def _wanted(design: Design, report: Report, passive: set[str]) -> int:
    """The cables between switches, less those of optional positions that are empty."""
    is_due = ~(design.has_role("optional") | design.has_role("passive"))
    for device in report.devices:
        if device.role:
            is_due[design.number(device.place)] = device.name not in passive
    return int(is_due[design.links[design.due_links]].all(axis=1).sum())


def _verdicts(graph: PhysicalGraph, report: Report) -> Iterator[Cable]:
    ids = {device.name: device.logical_id for device in report.devices}
    unsure = {device.name for device in report.devices if device.flags}
    remedies = {}
    misplaced = {
        name: ticket.summary
        for ticket in report.tickets
        if ticket.kind is Kind.EXCHANGE_DEVICES
        for name in ticket.devices
    }
    for ticket in report.tickets:
        for step in ticket.steps:
            if step.action is Action.DISCONNECT:
                moves = (
                    instruction(each)
                    for each in ticket.steps
                    if each.action is Action.CONNECT and each.a == step.a
                )
                remedies[step.ends] = next(moves, "remove it")
    for a, a_port, b, b_port in graph.rows():
        ends = End(a, a_port), End(b, b_port)
        remedy = remedies.get(frozenset(ends)) or misplaced.get(a) or misplaced.get(b)
        if doubted := [name for name in (a, b) if name in unsure and a != b]:
            yield Cable(
                *ends, Verdict.TOO_EARLY, f"the cables so far do not place {listed(doubted)}"
            )
        elif remedy:
            yield Cable(*ends, Verdict.WRONG, remedy)
        else:
            yield Cable(*ends, Verdict.RIGHT, f"{ids[a]} to {ids[b]}")
