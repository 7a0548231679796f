"""What real equipment does at login, each as a scripted SSH server on loopback."""

import asyncio
import json
import os
import shutil
import socket
import sys
import threading
from dataclasses import dataclass, field

import asyncssh
import paramiko
import pytest
from nornir.core.inventory import Defaults, Groups, Host, Hosts, Inventory

from a3_nornir.errors import InputError
from a3_nornir.lab.switches.frames import Network
from a3_nornir.lab.switches.vendors import VENDORS
from a3_nornir.lldp import get_platform
from a3_nornir.tasks import collect, init_nornir
from a3_nornir.topology.reconcile.parsed import parse_capture
from tests.lldp import samples
from tests.support.commands import a3
from tests.support.switches import ring

LINUX, VIEW = VENDORS["linux"], Network(ring(4)).view("sw3")
HEARD = LINUX.neighbors["lldpctl -f json0"](VIEW)
BASH = "ops@sw3:~$ "


@dataclass
class Script:
    """`steps` are what it prints after each line, before it takes commands."""

    answers: dict = field(default_factory=lambda: {"lldpctl -f json0": HEARD})
    prompt: str = BASH
    steps: tuple = ()
    pause: float = 0
    typed: list = field(default_factory=list)
    passwords: list = field(default_factory=list)


@pytest.fixture
def serve(tmp_path, monkeypatch):
    for name in ("SSH_AUTH_SOCK", "A3_SSH_KEY_FILE"):
        monkeypatch.delenv(name, raising=False)
    (tmp_path / "config").touch()
    variables = {"USERNAME": "ops", "PASSWORD": "hunter2"}
    variables |= {"CONFIG": tmp_path / "config", "KNOWN_HOSTS": tmp_path / "known_hosts"}
    for name, value in variables.items():
        monkeypatch.setenv(f"A3_SSH_{name}", str(value))
    loop = asyncio.new_event_loop()
    (thread := threading.Thread(target=loop.run_forever)).start()

    def start(script, key=None, **options):
        class Server(asyncssh.SSHServer):
            def password_auth_supported(self):
                return True

            def validate_password(self, username, password):
                script.passwords.append(password)
                return password == "hunter2"

        async def session(process):
            for step in script.steps:
                process.stdout.write(step)
                script.typed.append((await process.stdin.readline()).strip())
            await asyncio.sleep(script.pause)
            process.stdout.write(script.prompt)
            async for line in process.stdin:
                script.typed.append(command := line.strip())
                answer = script.answers.get(command, f"-bash: {command}: command not found")
                process.stdout.write(f"{answer}\n" * bool(command) + script.prompt)

        async def listen():
            keys = [key or asyncssh.generate_private_key("ssh-ed25519")]
            return await asyncssh.create_server(
                Server, "127.0.0.1", 0, server_host_keys=keys, process_factory=session, **options
            )

        return asyncio.run_coroutine_threadsafe(listen(), loop).result().get_port()

    yield start
    loop.call_soon_threadsafe(loop.stop)
    thread.join()


def read(port, platform="linux", **data):
    host = Host("sw3", "127.0.0.1", port, platform=platform, data=data)
    inventory = Inventory(Hosts({"sw3": host}), Groups(), Defaults())
    return parse_capture(*collect(init_nornir(inventory=inventory)))


class Refuser(paramiko.ServerInterface):
    """Unlike asyncssh, it lets a client go on to its password once its key is refused."""

    def __init__(self):
        self.passwords = []

    def get_allowed_auths(self, username):
        return "publickey,password"

    def check_auth_password(self, username, password):
        self.passwords.append(password)
        return paramiko.AUTH_FAILED

    def take_one(self, listener):
        transport = paramiko.Transport(listener.accept()[0])
        transport.add_server_key(paramiko.ECDSAKey.generate())
        transport.start_server(server=self)


@pytest.mark.parametrize(("passphrase", "sent"), [("hunter2", []), ("open sesame", ["hunter2"])])
def test_a_keys_passphrase_never_reaches_a_switch(serve, tmp_path, monkeypatch, passphrase, sent):
    paramiko.ECDSAKey.generate().write_private_key_file(tmp_path / "key", passphrase)
    monkeypatch.setenv("A3_SSH_KEY_FILE", str(tmp_path / "key"))
    if sent:
        monkeypatch.setenv("A3_SSH_PASSPHRASE", passphrase)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        switch = Refuser()
        threading.Thread(target=switch.take_one, args=[listener], daemon=True).start()
        with pytest.raises(InputError, match="authentication failed"):
            read(listener.getsockname()[1])
    assert switch.passwords == sent


@pytest.mark.parametrize(
    ("platform", "sample", "steps", "replies"),
    [
        ("huawei", samples.HUAWEI, ["Security risks. Save the configuration? [y/n]:"], ["N"]),
        ("dell_os9", samples.OS9, ["Do you acknowledge the above statement? [y/n]: "], ["y"]),
        ("hp_comware", samples.COMWARE, ["Press Y or ENTER to continue, N to exit."], [""]),
        ("cisco_ios", samples.IOS, ["#####\n# Staff only #\n#####\n"], [""]),
        ("dell_sonic", samples.ENTERPRISE_SONIC, ["admin@leaf1:~$ "], ["sonic-cli"]),
    ],
)
def test_what_comes_before_the_prompt_is_got_past(serve, platform, sample, steps, replies):
    answers = dict.fromkeys(get_platform(platform).commands, sample.text)
    script = Script(answers, samples.PROMPTS[platform], steps)
    assert len(read(serve(script), platform).neighbors) == len(sample.cables)
    assert script.typed[:1] == replies


def test_a_demand_for_a_new_password_gets_no_answer(serve):
    script = Script(steps=["You must change it now.\nCurrent password: "])
    assert "log in by hand" in str(read(serve(script)).error)
    assert not any(script.typed)


def test_a_switch_may_take_as_long_as_the_timeout_allows(serve, monkeypatch):
    port = serve(Script(pause=3, prompt="odd (prompt) >>> "))
    assert len(read(port).neighbors) == 2
    monkeypatch.setenv("A3_SSH_TIMEOUT", "0.5")
    assert "no prompt" in str(read(port).error)


def test_debians_lldpcli_is_found_in_sbin_or_its_group_is_named(serve):
    identity = LINUX.identity["lldpcli -f json0 show chassis"](VIEW)
    answers = {
        "/usr/sbin/lldpctl -f json0": HEARD,
        "/usr/sbin/lldpcli -f json0 show chassis": identity,
    }
    assert read(serve(Script(answers))).identity.chassis_id
    denied = dict.fromkeys(answers, "-bash: /usr/sbin/lldpctl: Permission denied")
    assert "on Debian is adm" in str(read(serve(Script(denied))).error)


def test_sonic_with_several_asics_is_asked_for_its_front_ports(serve):
    managed = json.loads(HEARD)
    for entry in managed["lldp"][0]["interface"]:
        entry["name"] = "eth0"
    answers = {"lldpctl -f json0": json.dumps(managed)}
    assert {each.local_port for each in read(serve(Script(answers))).neighbors} == {"eth0"}
    answers["show lldp neighbors"] = LINUX.neighbors["lldpctl"](VIEW)
    assert {n.local_port for n in read(serve(Script(answers))).neighbors} == {"swp1", "swp2"}


def test_ansibles_name_for_the_platform_is_enough(serve):
    script = Script({"show lldp neighbors detail": samples.IOS.text}, "leaf1>")
    assert read(serve(script), None, ansible_network_os="cisco.ios.ios").platform == "cisco_ios"


@pytest.mark.skipif("ssh-rsa" in paramiko.Transport._preferred_keys, reason="paramiko has SHA-1")
def test_an_old_switchs_known_key_is_not_called_changed(serve, tmp_path):
    key = asyncssh.generate_private_key("ssh-rsa")
    [pair] = asyncssh.load_keypairs([key])
    pair.host_key_algorithms = pair.sig_algorithms = (b"ssh-rsa",)
    port = serve(Script(), pair)
    (tmp_path / "known_hosts").write_text(f"[127.0.0.1]:{port} {key.export_public_key().decode()}")
    error = str(read(port).error)
    assert "SHA-1" in error and "changed" not in error


@pytest.mark.skipif(not shutil.which("sh"), reason="needs a shell")
def test_a_proxy_command_gets_the_real_port_and_user(serve, tmp_path):
    note = f"{sys.executable} -c 'import sys; open(sys.argv[1], \"w\").write(sys.argv[2])'"
    (tmp_path / "config").write_text(f"ProxyCommand {note} {tmp_path}/given %r@%h:%p\n")
    read(port := serve(Script()))
    assert (tmp_path / "given").read_text() == f"ops@127.0.0.1:{port}"


def test_the_session_and_its_steps_can_be_printed_without_the_password(serve, tmp_path):
    port = serve(Script(answers={}, steps=["Your password hunter2 is weak. Change it? [y/n]"]))
    (tmp_path / "hosts.yaml").write_text(
        f"sw3: {{hostname: 127.0.0.1, port: {port}, platform: linux}}"
    )
    (tmp_path / "nornir.yaml").write_text("inventory: {plugin: SimpleInventory}")
    env = {name: value for name, value in os.environ.items() if name.startswith("A3_SSH_")}
    said = a3("session", "sw3", "--nornir-config", tmp_path / "nornir.yaml", "-v", exits=3, env=env)
    assert "lldpctl -f json0: command not found" in said.stdout and "is weak" in said.stdout
    assert f"port {port} as ops with a password" in said.stderr
    assert "hunter2" not in said.stdout + said.stderr
