"""From a fabric's state to its report, however its switches are read."""

import os
import time
from collections.abc import Callable, Collection, Iterable

from a3_nornir.analysis import analyse
from a3_nornir.errors import InputError
from a3_nornir.model import Action, Code, History, Kind, Report
from a3_nornir.netbox.state import FabricState
from a3_nornir.progress import Progress, no_progress
from a3_nornir.topology import Capture
from a3_nornir.workflow.members import INVENTORY, Members, Poll

DEFAULT_REPOLL_SECONDS = 30.0
"""LLDP's usual interval, so a link that was only flapping has been heard again by then."""


class FabricCheck:
    """`captures` are what the last report was made from."""

    def __init__(
        self,
        state: FabricState,
        release: Collection[str] = (),
        progress: Progress = no_progress,
        force: bool = False,
    ) -> None:
        if not state.blueprint:
            raise InputError(
                f"fabric {state.name} has no blueprint yet: press Learn from the Fabric on its page"
            )
        self._state, self._release, self._progress = state, release, progress
        self._force = force
        self.members = Members(state)
        self.captures: list[Capture] = []

    def of_captures(self, captures: Iterable[Capture]) -> Report:
        return self._report(self.members.answers(captures, "the captures"))

    def of_switches(self, poll: Poll) -> Report:
        return check_switches(self.members, poll, self._state.history, self._report, self._progress)

    def _report(self, captures: list[Capture]) -> Report:
        self.captures, members = captures, self.members
        report = analyse(
            members.blueprint,
            members.graph(captures),
            self._state.history,
            records=members.records,
            release=self._release,
            addressing=self._state.addressing,
            progress=self._progress,
            force=self._force,
        )
        if members.strangers:
            report.add_notes(Code.NOT_IN_FABRIC(names=members.strangers))
        return report


def check_switches(
    members: Members,
    poll: Poll,
    history: History,
    judge: Callable[[list[Capture]], Report],
    progress: Progress,
) -> Report:
    """Poll every switch. Where a cable is lacking, ask for port states, and later once more."""
    wait, answers = repoll_seconds(), poll(members.polled)
    report = judge(members.completed(answers, INVENTORY))
    read = {name for name, capture in answers.items() if capture.text is not None}
    if asked := _where_states_matter(report, history) & read:
        again = poll(asked, port_states=True)
        answers |= {name: each for name, each in again.items() if each.text is not None}
        report = judge(members.completed(answers, INVENTORY))
    if not (silent := _newly_silent(report, history) & answers.keys()):
        return report
    if wait:
        progress(f"Waiting {wait:g} s to ask silent links again", 0, 0)
        time.sleep(wait)
    return judge(members.completed(answers | poll(silent, port_states=True), INVENTORY))


def _where_states_matter(report: Report, history: History) -> set[str]:
    """The ends of cables that are lacking or need a free port, and around missing switches."""
    devices: set[str] = set()
    for ticket in (*report.tickets, *report.dismissed):
        freed = {end for s in ticket.steps if s.action is Action.DISCONNECT for end in s.ends}
        plugs = (step for step in ticket.steps if step.action is Action.CONNECT)
        devices.update(end.device for step in plugs for end in step.ends - freed)
        if ticket.kind is Kind.MISSING_DEVICE:
            devices |= _neighbours(set(ticket.devices), history)
    return devices


def _neighbours(devices: set[str], history: History) -> set[str]:
    rows = history.cables if devices else ()
    return {name for a, _, b, _ in rows if a in devices or b in devices for name in (a, b)}


def _newly_silent(report: Report, history: History) -> set[str]:
    """The devices in new tickets for something known and now silent, and those that heard it."""
    earlier = {ticket.id for ticket in history.tickets}
    devices: set[str] = set()
    gone: set[str] = set()
    for ticket in report.tickets:
        if ticket.id in earlier:
            continue
        if ticket.kind is Kind.MISSING_DEVICE:
            gone.update(ticket.devices)
        elif ticket.kind is Kind.CHECK or (
            ticket.kind is Kind.CABLE_DEVICE and ticket.devices[0] in history.holds
        ):
            devices.update(ticket.devices)
    return devices | gone | _neighbours(gone, history)


def repoll_seconds() -> float:
    text = os.environ.get("A3_REPOLL_SECONDS", "").strip()
    try:
        seconds = float(text) if text else DEFAULT_REPOLL_SECONDS
    except ValueError:
        seconds = -1
    if not 0 <= seconds <= 3600:
        raise InputError(f"A3_REPOLL_SECONDS is {text!r}; it should be a number from 0 to 3600")
    return seconds
