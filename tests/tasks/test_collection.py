"""Real netmiko, over SSH, against simulated switches."""

import logging
import threading
import time
from dataclasses import replace

import pytest
from nornir.core import Nornir
from nornir.core.inventory import ConnectionOptions
from nornir.plugins.runners import ThreadedRunner

from a3_nornir.errors import InputError
from a3_nornir.lab.switches import Quirk
from a3_nornir.lldp import parse_identity, parse_neighbors
from a3_nornir.tasks import collect, init_nornir, read_lldp
from tests.support.switches import PASSWORD, ring, running_switches

SIZE = 12
FIRST_FOUR = ("sw0", "sw1", "sw2", "sw3")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running_switches(ring(SIZE), tmp_path_factory.mktemp("switches")) as switches:
        yield switches


@pytest.fixture
def lab(server, monkeypatch, tmp_path):
    server.rewire(ring(SIZE))
    server.forget()
    for name, value in server.environment().items():
        monkeypatch.setenv(name, value)
    monkeypatch.setenv("HOME", str(tmp_path))
    for name in ("SSH_AUTH_SOCK", "A3_SSH_KEY_FILE"):
        monkeypatch.delenv(name, raising=False)
    return server


@pytest.fixture
def nr(lab):
    return init_nornir(inventory=lab.inventory())


def only(nr, *names):
    return nr.filter(filter_func=lambda host: host.name in names)


def errors(captures):
    return {capture.name: capture.error for capture in captures if capture.error}


def heard(capture):
    return {neighbor.remote_name for neighbor in parse_neighbors(capture.platform, capture.text)}


def test_every_vendor_is_read_with_show_commands_only(lab, nr, caplog):
    steps = []
    with caplog.at_level(logging.DEBUG):
        captures = collect(nr, lambda *step: steps.append((*step[1:], threading.current_thread())))
    assert [capture.name for capture in captures] == list(nr.inventory.hosts)
    for number, capture in enumerate(captures):
        assert heard(capture) == {f"sw{(number + step) % SIZE}" for step in (1, -1)}
        assert parse_identity(capture.platform, capture.identity).name == capture.name
        assert parse_identity(capture.platform, None, capture.prompt).name == capture.name
    assert steps == [(done, SIZE, threading.current_thread()) for done in range(SIZE + 1)]
    harmless = ("show ", "lldpctl ", "lldpcli -f json0 show ", "terminal ", "set cli ", "exit")
    assert all(command.startswith(harmless) for command in lab.received("command"))
    assert not any(host.connections for host in nr.inventory.hosts.values())
    assert PASSWORD not in caplog.text + repr(captures)


def test_each_session_logs_out(lab, nr):
    collect(nr)
    deadline = time.monotonic() + 10
    while lab.received("command").count("exit") < SIZE and time.monotonic() < deadline:
        time.sleep(0.05)
    assert all(lab.received("command", name)[-1] == "exit" for name in nr.inventory.hosts)


def test_old_releases_are_read_by_a_fallback(lab, nr):
    lab.change(*FIRST_FOUR, quirks=(Quirk.OLD_RELEASE,))
    for capture in collect(only(nr, *FIRST_FOUR)):
        assert len(heard(capture)) == 2 and "json" not in capture.command


def test_switches_without_neighbours_are_read(lab, nr):
    lab.rewire(replace(lab.wiring, cables=[]))
    assert [heard(capture) for capture in collect(only(nr, *FIRST_FOUR))] == [set()] * 4


def test_a_neighbour_that_looks_like_the_prompt_does_not_end_the_output(lab, nr):
    lab.rewire(replace(lab.wiring, cables=[("sw0", "Ethernet1", "sw1", "sw0>")]))
    [capture] = collect(only(nr, "sw0"))
    assert parse_neighbors("eos", capture.text)[0].remote_port == "sw0>"


def test_each_failure_has_its_reason_and_stops_no_other_switch(lab, nr, capfd):
    lab.change("sw0", quirks=(Quirk.LLDP_OFF,))
    lab.change("sw1", quirks=(Quirk.LLDP_OFF,))
    lab.change("sw2", quirks=(Quirk.HANGS,))
    lab.change("sw3", quirks=(Quirk.DROPS,))
    lab.change("sw4", refuses_ssh=True)
    lab.change("sw5", password="another")
    hosts = nr.inventory.hosts
    hosts["sw2"].connection_options["netmiko"] = ConnectionOptions(
        extras={"read_timeout_override": 2}
    )
    hosts["sw6"].hostname = None
    hosts["sw7"].platform = None
    hosts["sw8"].platform = "abacus"
    hosts["sw9"].data["a3_error"] = "it is in the post"
    hosts["sw10"].data["passive"] = True
    captures = collect(nr)
    reasons = ["LLDP is not running", "refused", "did not finish", "closed the session"]
    reasons += ["no answer to SSH", "authentication failed", "no hostname", "no platform"]
    reasons += ["unknown platform 'abacus'", "it is in the post"]
    for capture, reason in zip(captures, reasons, strict=False):
        assert reason in capture.error and "\n" not in capture.error and capture.text is None
    assert captures[10].passive and not lab.received("login", "sw10")
    assert heard(captures[11]) == {"sw10"}
    assert lab.received("login", "sw3") == ["accepted"] * 2
    assert lab.received("login", "sw5") == ["refused"]
    assert capfd.readouterr().err == ""


def test_a_second_poll_reads_switches_that_failed(lab, nr):
    lab.change("sw1", refuses_ssh=True)
    lab.change("sw2", password="another")
    assert set(errors(collect(only(nr, *FIRST_FOUR)))) == {"sw1", "sw2"}
    assert errors(collect(only(nr, "sw2"))) == {"sw2": "authentication failed"}
    nr.inventory.hosts["sw3"].port = "ssh"
    assert "not a port number" in errors(collect(only(nr, "sw3")))["sw3"]
    lab.rewire(ring(SIZE))
    assert not errors(collect(only(nr, "sw1", "sw2")))


def test_a_wrong_password_reaches_three_switches(lab, nr, monkeypatch):
    monkeypatch.setenv("A3_SSH_PASSWORD", "wrong-horse")
    with pytest.raises(InputError, match="authentication failed for user 'tester'") as raised:
        collect(nr)
    assert lab.received("login") == ["refused"] * 3
    assert "horse" not in str(raised.value)
    with pytest.raises(InputError, match="authentication failed"):
        collect(only(nr, "sw0"))


@pytest.mark.parametrize(
    "refusers", [("sw0", "sw1", "sw2"), ("sw0", "sw4", "sw8", "sw1", "sw5", "sw9")]
)
def test_a_part_that_refuses_the_login_does_not_stop_the_rest(lab, nr, refusers):
    lab.change(*refusers, password="factory")
    assert set(errors(collect(nr))) == set(refusers)


def test_more_refusals_can_be_allowed(lab, nr, monkeypatch):
    lab.change(*(f"sw{n}" for n in range(SIZE) if n != 7), password="factory")
    monkeypatch.setenv("A3_SSH_REFUSALS", "12")
    assert len(errors(collect(nr))) == SIZE - 1


def test_a_platform_role_or_site_has_its_own_login(lab, nr, monkeypatch):
    hosts = nr.inventory.hosts
    lab.change("sw2", "sw6", password="junos")
    lab.change("sw10", password="border")
    lab.change("sw3", password="far")
    hosts["sw10"].data["role"], hosts["sw3"].data["site"] = "border-leaf", {"slug": "dc-2"}
    groups = {"PLATFORM_JUNIPER_JUNOS": "junos", "ROLE_BORDER_LEAF": "border", "SITE_DC_2": "far"}
    for group, password in groups.items():
        monkeypatch.setenv(f"A3_SSH_{group}_PASSWORD", password)
    assert not errors(collect(nr)) and "refused" not in lab.received("login")


def test_a_password_that_expires_between_polls_reaches_three_switches(lab, nr):
    assert not errors(collect(only(nr, "sw0")))
    lab.rewire(replace(lab.wiring, password="rotated"))
    with pytest.raises(InputError, match="no more were tried"):
        collect(nr)
    assert lab.received("login").count("refused") == 3


@pytest.mark.parametrize(
    ("variable", "value", "message"),
    [
        ("A3_SSH_PASSWORD", "", "no SSH credentials"),
        ("A3_SSH_USERNAME", "", "no user name"),
        ("A3_SSH_KEY_FILE", "absent.key", "absent.key: No such file"),
        ("A3_SSH_CONFIG", "absent.conf", "does not exist"),
        ("A3_SSH_TIMEOUT", "soon", "number of seconds"),
    ],
)
def test_a_bad_setting_is_one_error(lab, nr, monkeypatch, variable, value, message):
    monkeypatch.setenv(variable, value)
    with pytest.raises(InputError, match=message):
        collect(nr)
    assert not lab.received("login")


def test_the_task_in_a_script_of_ones_own(lab, nr, monkeypatch):
    monkeypatch.setenv("A3_SSH_PASSWORD", "the inventory wins")
    lab.change("sw2", refuses_ssh=True)
    own = only(Nornir(lab.inventory(), runner=ThreadedRunner()), "sw0", "sw1", "sw2")
    own.inventory.defaults.username, own.inventory.defaults.password = "tester", PASSWORD
    hosts = own.inventory.hosts
    hosts["sw1"].platform, hosts["sw1"].port = "cisco-nx-os", None
    hosts["sw1"].connection_options["netmiko"] = ConnectionOptions(port=lab.ports["sw1"])
    opened_before = hosts["sw0"].get_connection("netmiko", own.config)
    results = own.run(read_lldp)
    assert heard(results["sw0"].result) == {"sw1", "sw11"}
    assert results["sw1"].result.platform == "cisco_nxos"
    assert set(results.failed_hosts) == {"sw2"}
    assert str(results["sw2"].exception) == results["sw2"].result.error
    assert opened_before.is_alive() and not hosts["sw1"].connections
    own.close_connections()
