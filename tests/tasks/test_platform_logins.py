"""Every platform, through its own netmiko driver, on an easy link and on an awkward one."""

from dataclasses import replace

import pytest

from a3_nornir.lab.switches import Quirk, Switch
from a3_nornir.lldp import get_platform
from a3_nornir.lldp.platforms import BUILT_IN
from a3_nornir.tasks import collect, init_nornir
from a3_nornir.topology.reconcile.parsed import parse_capture
from tests.support.sample_vendors import SRL_SETTINGS, SWITCHES
from tests.support.switches import ring, running_switches

SIMULATED = ring(4)
CONDITIONS = {
    "easy": ((), {}),
    "awkward": ((Quirk.DENIES_SETTINGS, Quirk.PAGER), {"round_trip": 0.15, "command_time": 0.3}),
}


@pytest.fixture(scope="module", params=CONDITIONS)
def lab(request, tmp_path_factory):
    quirks, seconds = CONDITIONS[request.param]
    switches = [*SIMULATED.switches, *(Switch(name, name, ()) for name in SWITCHES)]
    wiring = replace(SIMULATED, switches=[replace(s, quirks=quirks) for s in switches], **seconds)
    folder = tmp_path_factory.mktemp("switches")
    with running_switches(wiring, folder, "tests.support.sample_vendors") as running:
        yield running


@pytest.fixture(scope="module")
def readings(lab):
    inventory = lab.inventory()
    for name, (platform, _) in SWITCHES.items():
        inventory.hosts[name].platform = platform
    with pytest.MonkeyPatch.context() as patch:
        for name, value in lab.environment().items():
            patch.setenv(name, value)
        captures = collect(init_nornir(inventory=inventory))
    return {capture.name: parse_capture(capture) for capture in captures}


def test_no_platform_is_left_out():
    tested = {each.platform for each in SIMULATED.switches} | {p for p, _ in SWITCHES.values()}
    assert tested == {platform.name for platform in BUILT_IN}


@pytest.mark.parametrize("name", SWITCHES)
def test_it_is_read_once_and_nothing_is_changed(lab, readings, name):
    (platform, answers), reading = SWITCHES[name], readings[name]
    declared = get_platform(platform)
    assert (reading.error, lab.received("login", name)) == (None, ["accepted"])
    heard = [(n.local_port, n.remote_name, n.remote_port) for n in reading.neighbors]
    assert heard == answers[-1].cables
    assert reading.identity.name == "leaf1"
    assert bool(reading.identity.chassis_id) == bool(declared.identity_command)
    typed = lab.received("command", name)
    others = {line for line in typed if not line.startswith(("show ", "display ", "info "))}
    assert others <= {"exit", "quit", "logout", *(declared.settings or SRL_SETTINGS)}


@pytest.mark.parametrize("number", range(4))
def test_the_labs_own_vendors_are_read(readings, number):
    reading = readings[f"sw{number}"]
    heard = sorted(each.remote_name for each in reading.neighbors)
    assert heard == sorted(f"sw{(number + step) % 4}" for step in (1, -1))
    assert reading.identity.name == f"sw{number}"


def test_old_ios_keeps_the_detail_that_its_table_lacks(lab, readings):
    assert all(neighbor.remote_chassis_id for neighbor in readings["old-ios"].neighbors)
    assert "show lldp neighbors" not in lab.received("command", "ios")
