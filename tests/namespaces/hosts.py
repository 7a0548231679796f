"""Linux hosts in network namespaces, each with a real lldpd and sshd, cabled by veth pairs.

The management network is a bridge in a namespace of its own, where `a3` runs too, so nothing on the
machine's own network is touched.
"""

import getpass
import os
import shlex
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import yaml

TOOLS = ("ip", "lldpd", "lldpcli", "sshd", "ssh-keygen", "unshare", "nsenter")
SEARCH_PATH = f"{os.environ['PATH']}:/usr/sbin:/sbin"

# Private mounts give each host its own lldpd socket, where a plain `lldpctl` finds it.
_BOOT = """
set -e
mount -t tmpfs none /run
mkdir /run/sshd /run/lldpd
hostname {name}
echo 'configure lldp tx-interval 1' > /run/lldpd.conf
echo 'configure lldp portidsubtype ifname' >> /run/lldpd.conf
echo 'configure system hostname {name}' >> /run/lldpd.conf
lldpd -d -O /run/lldpd.conf &
exec "$(command -v sshd)" -D -e -f {config}
"""


def _run(*command):
    environment = os.environ | {"PATH": SEARCH_PATH}
    return subprocess.run(command, check=True, capture_output=True, text=True, env=environment)


class Hosts:
    def __init__(self, folder, cleanup):
        self.folder, self._cleanup = folder, cleanup
        self._inventory = {}
        self._hub = self._namespace("hub")
        self._ip("hub", "link add br0 up type bridge", "address add 192.0.2.254/24 dev br0")
        for key in ("host_key", "user_key"):
            _run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / key)
        (folder / "ssh_config").touch()
        (folder / "config.yaml").write_text("inventory: {plugin: SimpleInventory}\n")
        (folder / "sshd_config").write_text(
            f'HostKey "{folder}/host_key"\nAuthorizedKeysFile "{folder}/user_key.pub"\n'
            f'StrictModes no\nPidFile none\nPasswordAuthentication no\nSetEnv "HOME={folder}"\n'
        )

    @staticmethod
    def _name(host):
        return f"a3-{os.getpid()}-{host}"

    def _namespace(self, host):
        _run("ip", "netns", "add", self._name(host))
        self._cleanup.callback(_run, "ip", "netns", "delete", self._name(host))
        return self._name(host)

    def _ip(self, host, *commands):
        for command in commands:
            _run("ip", "-n", self._name(host), *command.split())

    def add(self, name):
        namespace, address = self._namespace(name), f"192.0.2.{len(self._inventory) + 1}"
        self._ip("hub", f"link add {name} up master br0 type veth peer name eth0 netns {namespace}")
        self._ip(name, "link set eth0 up", f"address add {address}/24 dev eth0")
        boot = _BOOT.format(name=name, config=shlex.quote(str(self.folder / "sshd_config")))
        # As the first process of its own PID namespace, sshd takes all the others with it.
        isolated = ["unshare", "--uts", "--mount", "--pid", "--fork", "--kill-child"]
        process = subprocess.Popen(
            ["ip", "netns", "exec", namespace, *isolated, "sh", "-c", boot],
            env={"PATH": SEARCH_PATH},
            stderr=self._cleanup.enter_context((self.folder / f"{name}.log").open("w")),
        )
        self._cleanup.callback(process.wait)
        self._cleanup.callback(process.kill)
        self._inventory[name] = {"hostname": address, "platform": "linux"}
        (self.folder / "hosts.yaml").write_text(yaml.safe_dump(self._inventory))

    def connect(self, a, a_port, b, b_port):
        self._ip(a, f"link add {a_port} up type veth peer name {b_port} netns {self._name(b)}")
        self._ip(b, f"link set {b_port} up")

    def disconnect(self, a, a_port, *_):
        self._ip(a, f"link delete {a_port}")

    def set_port(self, host, port, setting):
        self._ip(host, f"link set {port} {setting}")

    def mute(self, host, port):
        command = f"lldpcli configure ports {port} lldp status disabled"
        _run("nsenter", "--mount", "--target", self._sshd(host), *command.split())

    def _sshd(self, host):
        pids = _run("ip", "netns", "pids", self._name(host)).stdout.split()
        return next(pid for pid in pids if Path(f"/proc/{pid}/comm").read_text() == "sshd\n")

    def collect(self, *options):
        """`a3 collect` from inside the management network. Gives its exit code."""
        settings = {
            "PATH": SEARCH_PATH,
            "A3_SSH_USERNAME": getpass.getuser(),
            "A3_SSH_KEY_FILE": str(self.folder / "user_key"),
            "A3_SSH_KNOWN_HOSTS": str(self.folder / "known_hosts"),
            "A3_SSH_CONFIG": str(self.folder / "ssh_config"),
        }
        a3 = [sys.executable, "-m", "a3_nornir", "collect", "--nornir-config", "config.yaml"]
        command = ["ip", "netns", "exec", self._hub, *a3, "--out", "captures", *options]
        return subprocess.run(command, cwd=self.folder, env=settings, check=False).returncode


@contextmanager
def running_hosts(folder, names):
    with ExitStack() as cleanup:
        hosts = Hosts(folder, cleanup)
        for name in names:
            hosts.add(name)
        yield hosts
