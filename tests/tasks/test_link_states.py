"""A shut port, a silent link and a cut cable on each simulated vendor, read over SSH."""

from dataclasses import replace

import pytest

from a3_nornir.lab.faults import carry_out
from a3_nornir.lab.switches import PLATFORMS, Switch, Wiring, port_names
from a3_nornir.lab.switches.wiring import Quirk
from a3_nornir.model import DeviceRecord, History
from a3_nornir.netbox.state import FabricState
from a3_nornir.progress import no_progress
from a3_nornir.tasks import init_nornir
from a3_nornir.workflow.check import FabricCheck
from a3_nornir.workflow.members import Members
from a3_nornir.workflow.polling import Poller
from a3_nornir.workflow.verify import verify_ticket
from tests.support.checking import as_data
from tests.support.switches import PASSWORD, USERNAME, running_switches

RULES = """
roles: {spine: {count: 3, match: ["spine*"]}, leaf: {count: 3}}
rules: [{between: [spine, leaf]}]
"""


class Fabric:
    def __init__(self, switches):
        self.switches, self.sound = switches, switches.wiring
        self.records = [
            DeviceRecord(s.name, s.platform, ports=s.ports) for s in self.sound.switches
        ]
        self.history = History()
        self.history = History.from_report(self.run())

    def _parts(self):
        state = FabricState(1, "dc1", RULES, "", self.records, self.history)
        members, nornir = Members(state), init_nornir(inventory=self.switches.inventory())
        return state, members, Poller(members, nornir, no_progress)

    def run(self):
        state, _, poll = self._parts()
        return FabricCheck(state).of_switches(poll)

    def verify(self, ticket):
        _, members, poll = self._parts()
        return verify_ticket(ticket, members, poll, lambda _: None)

    def cut(self):
        self.switches.rewire(replace(self.switches.wiring, cables=self.sound.cables[:-1]))


@pytest.fixture(params=PLATFORMS)
def fabric(request, tmp_path, monkeypatch):
    ports = port_names(request.param, 4)
    names = [f"{role}{n}" for role in ("spine", "leaf") for n in range(3)]
    cables = [(f"spine{s}", ports[n], f"leaf{n}", ports[s]) for s in range(3) for n in range(3)]
    wiring = Wiring(USERNAME, PASSWORD, [Switch(n, request.param, ports) for n in names], cables)
    with running_switches(wiring, tmp_path) as switches:
        for name, value in {**switches.environment(), "A3_REPOLL_SECONDS": "0"}.items():
            monkeypatch.setenv(name, value)
        yield Fabric(switches)


def test_shut_mute_and_cut_are_told_apart(fabric):
    switches, (first, second, *_) = fabric.switches, fabric.records[0].ports
    assert all(
        "lldp" in c or "terminal" in c or "hostname" in c or "cli" in c or c == "exit"
        for c in switches.received("command")
    )
    switches.change("spine0", shut=(first,))
    switches.change("spine1", "leaf1", muted=(second,))
    fabric.cut()
    report = fabric.run()
    tickets = {ticket.kind: ticket for ticket in report.tickets}
    assert (len(report.tickets), set(tickets)) == (2, {"enable-port", "check"})
    shut, dark = tickets["enable-port"], tickets["check"]
    assert (shut.steps, list(map(str, shut.ports))) == ((), [f"spine0 {first}"])
    assert "no-light" in {why.code for why in dark.why_codes}
    assert "connect" not in " ".join((dark.summary, *dark.instructions)).lower()
    assert [each["code"] for each in as_data(report)["unverified"]] == ["up-but-silent"]

    assert "is still shut down" in fabric.verify(shut).message
    assert "no light" in fabric.verify(dark).message
    switches.rewire(fabric.sound)
    assert {fabric.verify(ticket).result for ticket in report.tickets} == {"resolved"}
    fabric.history = History.from_report(report)
    assert set(fabric.run().resolved) == {shut.id, dark.id}


@pytest.mark.parametrize("fabric", ["arista_eos"], indirect=True)
def test_a_refused_command_leaves_a_ticket_to_check(fabric):
    fabric.switches.change("spine0", "leaf0", quirks=(Quirk.LLDP_ONLY,))
    fabric.switches.change("spine0", shut=fabric.records[0].ports[:1])
    report = fabric.run()
    assert ([ticket.kind for ticket in report.tickets], report.unreachable) == (["check"], [])


@pytest.mark.parametrize("fabric", ["cisco_nxos"], indirect=True)
def test_verifying_a_swap_says_what_is_still_wrong(fabric):
    one, *rest, other = fabric.sound.cables
    crossed = [one[:2] + other[2:], *rest, other[:2] + one[2:]]
    fabric.switches.rewire(replace(fabric.sound, cables=crossed))
    [ticket] = (report := fabric.run()).tickets
    assert "is still cabled to" in fabric.verify(ticket).message
    steps = as_data(report)["tickets"][0]["steps"]
    fabric.switches.rewire(carry_out(fabric.switches.wiring, steps[:3]))
    assert fabric.verify(ticket).result == "wrong"
    fabric.switches.change(steps[3]["a"]["device"], steps[3]["b"]["device"], refuses_ssh=True)
    assert fabric.verify(ticket).result == "undecided"
    fabric.switches.rewire(carry_out(fabric.switches.wiring, steps[3:]))
    assert fabric.verify(ticket).result == "resolved"
