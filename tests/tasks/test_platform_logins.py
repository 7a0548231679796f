"""Each platform that the lab does not simulate, read through its own netmiko driver."""

import asyncio
import re
import threading

import asyncssh
import pytest
from nornir.core.inventory import Defaults, Groups, Host, Hosts, Inventory

from a3_nornir.lldp import get_platform
from a3_nornir.tasks import collect, init_nornir
from a3_nornir.topology.reconcile.parsed import parse_capture
from tests.lldp import samples

SESSION_SETTINGS = {
    *("terminal width 511", "terminal length 0", "no page", "no cli session paging enable"),
    *("screen-length 0 temporary", "screen-length disable"),
    *("environment complete-on-space false", "environment cli-engine type basic"),
}
IDENTITY = "Chassis ID : 02:AA\nSystem name : leaf1\n"
QUESTION = "There are security risks in the configuration file. Save it now? [y/n]:"

# By name: the platform, and the answers to its commands in order. None is a refusal.
SWITCHES = {
    "ios": ("cisco_ios", [samples.IOS]),
    "old-ios": ("cisco_ios", [samples.OLD_IOS, samples.IOS_TABLE]),
    "xe": ("cisco_xe", [samples.IOS]),
    "xr": ("cisco_xr", [samples.XR]),
    "srl": ("nokia_srl", [samples.SRL]),
    "dell": ("dell_os10", [samples.DELL]),
    "dell-without-xml": ("dell_os10", [None, samples.DELL_DETAIL]),
    "huawei": ("huawei", [samples.HUAWEI]),
    "huawei-asking": ("huawei", [samples.HUAWEI]),
    "comware": ("hp_comware", [samples.COMWARE]),
    "comware-5": ("hp_comware", [None, samples.COMWARE_5]),
    "comware-alone": (
        "hp_comware",
        [
            *[samples.Sample("", [])] * 3,
            samples.Sample(
                "Global status of LLDP: Enable\nThe current number of LLDP neighbors: 0\n", []
            ),
        ],
    ),
    "aruba": ("aruba_aoscx", [samples.ARUBA]),
    "onyx": ("mellanox_mlnxos", [samples.ONYX]),
}
TYPED = {name: [] for name in SWITCHES}


class Responder(asyncssh.SSHServer):
    """The switch that the user name asks for."""

    def password_auth_supported(self):
        return True

    def validate_password(self, username, password):
        self.name = username
        return True

    def session_requested(self):
        return Session(self.name)


class Session(asyncssh.SSHServerSession):
    def __init__(self, name):
        platform, answers = SWITCHES[name]
        declared = get_platform(platform)
        self.answers = dict.fromkeys(["", *SESSION_SETTINGS], "")
        self.answers[declared.identity_command] = IDENTITY
        pairs = zip(declared.commands, answers, strict=False)
        self.answers |= {command: answer.text for command, answer in pairs if answer}
        self.prompt, self.typed, self.pending = samples.PROMPTS[platform], TYPED[name], ""
        self.asking = name.endswith("asking")

    def connection_made(self, channel):
        self.channel = channel

    def shell_requested(self):
        return True

    def session_started(self):
        self.write("Staff only\n" + (QUESTION if self.asking else self.prompt))

    def data_received(self, data, datatype):
        *lines, self.pending = re.split("\r\n|\r|\n", self.pending + data)
        for line in lines:
            self.typed.append(line)
            answer = "" if self.asking else self.answers.get(line, "% Unrecognized command\n")
            self.asking = False
            self.write(f"{line}\n{answer}{self.prompt}")

    def write(self, text):
        if not self.channel.is_closing():
            self.channel.write(text.replace("\n", "\r\n"))


@pytest.fixture(scope="module")
def port():
    async def listen():
        keys = [asyncssh.generate_private_key("ssh-ed25519")]
        return await asyncssh.create_server(
            Responder, "127.0.0.1", 0, server_host_keys=keys, line_editor=False
        )

    loop = asyncio.new_event_loop()
    listener = loop.run_until_complete(listen())
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    yield listener.get_port()
    loop.call_soon_threadsafe(listener.close)
    loop.call_soon_threadsafe(loop.stop)
    thread.join()


@pytest.fixture(scope="module")
def readings(port, tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    (home / "config").touch()
    hosts = {
        name: Host(name, "127.0.0.1", port, name, "secret", platform)
        for name, (platform, _) in SWITCHES.items()
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("A3_SSH_CONFIG", str(home / "config"))
        patch.setenv("A3_SSH_KNOWN_HOSTS", str(home / "known_hosts"))
        captures = collect(init_nornir(inventory=Inventory(Hosts(hosts), Groups(), Defaults())))
    return {capture.name: parse_capture(capture) for capture in captures}


@pytest.mark.parametrize("name", SWITCHES)
def test_it_is_read_and_nothing_is_changed(readings, name):
    platform, answers = SWITCHES[name]
    reading = readings[name]
    assert reading.error is None
    heard = [(n.local_port, n.remote_name, n.remote_port) for n in reading.neighbors]
    assert heard == answers[-1].cables
    assert reading.identity.name == "leaf1"
    assert bool(reading.identity.chassis_id) == bool(get_platform(platform).identity_command)
    others = {line for line in TYPED[name] if not line.startswith(("show ", "display ", "info "))}
    assert others <= {"", "N", "exit", "quit", *SESSION_SETTINGS}


def test_old_ios_keeps_the_detail_that_its_table_lacks(readings):
    assert all(neighbor.remote_chassis_id for neighbor in readings["old-ios"].neighbors)
    assert "show lldp neighbors" not in TYPED["ios"]


def test_an_offer_to_save_the_configuration_is_declined(readings):
    assert TYPED["huawei-asking"][0] == "N"
