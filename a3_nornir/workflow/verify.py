"""Verifying one ticket at the rack, from its own switches alone."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import StrEnum

from a3_nornir.model import Action, Code, End, Step, Ticket
from a3_nornir.model.port_states import Link
from a3_nornir.model.ports import may_be_same_port
from a3_nornir.text import listed
from a3_nornir.topology import PhysicalGraph
from a3_nornir.workflow.check import repoll_seconds
from a3_nornir.workflow.members import INVENTORY, Members, Poll

_PAUSE_SECONDS = 3.0


class Result(StrEnum):
    RESOLVED = "resolved"
    WRONG = "wrong"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Verification:
    result: Result
    message: str


def verify_ticket(
    ticket: Ticket, members: Members, poll: Poll, meanwhile: Callable[[str], None]
) -> Verification:
    """Until LLDP has had time to appear, what is wrong only goes to `meanwhile`."""
    if not (ticket.steps or ticket.ports):
        return Verification(Result.UNDECIDED, "Only a full run can verify this kind of ticket.")
    deadline, port_states = time.monotonic() + repoll_seconds(), bool(ticket.ports)
    while True:
        answers = poll(members.polled, port_states=port_states)
        found = judge(ticket, members.graph(members.completed(answers, INVENTORY)))
        is_late = time.monotonic() >= deadline
        if found.result is not Result.WRONG or (is_late and port_states):
            return found
        if port_states:
            meanwhile(found.message)
            time.sleep(_PAUSE_SECONDS)
        port_states = True


def judge(ticket: Ticket, graph: PhysicalGraph) -> Verification:
    pulls, plugs = (
        [found for s in ticket.steps if s.action is action for found in _of_step(s, ticket, graph)]
        for action in (Action.DISCONNECT, Action.CONNECT)
    )
    # A cable that is still in its old port says all that there is to say of its new one.
    findings = pulls if any(kind is Result.WRONG for kind, _ in pulls) else pulls + plugs
    for end in ticket.ports:
        if (state := graph.evidence.state_of(end)) is None:
            findings.append((Result.UNDECIDED, f"The state of {end} could not be read."))
        elif state.state is Link.DISABLED:
            findings.append((Result.WRONG, f"{end} is still shut down."))
    for result in Result.WRONG, Result.UNDECIDED:
        if sentences := dict.fromkeys(text for kind, text in findings if kind is result):
            return Verification(result, " ".join(sentences))
    return Verification(Result.RESOLVED, "The switches show that the work is done.")


def _of_step(step: Step, ticket: Ticket, graph: PhysicalGraph) -> Iterator[tuple[Result, str]]:
    evidence = graph.evidence
    cables = [
        (End(*r[:2]), End(*r[2:])) for row in graph.rows() for r in (row, (*row[2:], *row[:2]))
    ]
    between = [(a, b) for a, b in cables if (a.device, b.device) == (step.a.device, step.b.device)]
    exact = [(a, b) for a, b in between if _is_at(a, step.a) and _is_at(b, step.b)]
    unread = [name for name in step.pair if name in evidence.unread or name not in graph.names]
    is_doubtful = any(
        _is_at(port.end, end) for port in evidence.unverified_ports for end in step.ends
    )
    # A parallel cable could pass for this one, unless the ticket and LLDP both name the ports.
    is_sure = all(end.port for cable in (step.ends, *exact) for end in cable) or not any(
        why.fields.get("wanted", 0) > 1 for why in ticket.why_codes
    )
    if exact and not is_sure:
        yield (
            Result.UNDECIDED,
            f"Only a full run can tell the cables of {listed(sorted(step.pair))} apart.",
        )
    elif exact:
        if step.action is Action.DISCONNECT:
            yield Result.WRONG, f"{step.b} is still cabled to {step.a}."
    elif unread:
        yield from (
            (Result.UNDECIDED, f"{n} could not be read: {evidence.unread.get(n, 'it has left')}.")
            for n in unread
        )
    elif is_doubtful:
        yield Result.UNDECIDED, f"What {step.a} and {step.b} hear is in doubt."
    elif step.action is Action.CONNECT:
        yield _lacking(step, ticket, cables, graph)


def _lacking(
    step: Step, ticket: Ticket, cables: list[tuple[End, End]], graph: PhysicalGraph
) -> tuple[Result, str]:
    evidence = graph.evidence
    heard = [(near, str(far)) for near, far in cables]
    heard += [
        (s.end, s.name or "a nameless device")
        for own in evidence.strangers.heard.values()
        for s in own
    ]
    is_free_choice = {why.code for why in ticket.why_codes} & {Code.MISSING_LINK.key}
    if is_free_choice and any({a.device, b.device} == step.pair for a, b in cables):
        return (
            Result.UNDECIDED,
            f"{listed(sorted(step.pair))} are cabled on other ports. A full run will judge those.",
        )
    for end, meant in (step.a, step.b), (step.b, step.a):
        for near, far in heard:
            if end.port and near.port and _is_at(near, end):
                return Result.WRONG, f"{end} leads to {far}, and should lead to {meant}."
    states = {end: state for end in (step.a, step.b) if (state := evidence.state_of(end))}
    for end, state in states.items():
        if state.state is Link.DISABLED:
            return Result.WRONG, str(Code.ALSO_SHUT(end=end))
        if state.fault and state.state is not Link.UP:
            return Result.WRONG, str(Code[state.fault.name](end=end, light=state.light))
    if states and all(state.state is Link.UP for state in states.values()):
        return (
            Result.WRONG,
            f"The link is up at {listed(map(str, states))}, but LLDP is not heard there yet.",
        )
    return Result.WRONG, f"No cable is heard between {step.a} and {step.b}."


def _is_at(found: End, meant: End) -> bool:
    ports = found.port, meant.port
    return found.device == meant.device and (None in ports or may_be_same_port(*map(str, ports)))
