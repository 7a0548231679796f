"""Simulated switches for tests, served by the lab's own process."""

import json
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import cycle
from pathlib import Path

from nornir.core.inventory import Defaults, Groups, Host, Hosts, Inventory

from a3_nornir.lab.switches import PLATFORMS, Switch, Wiring, port_names
from tests.support.commands import ROOT

USERNAME = "tester"
PASSWORD = "correct-horse"


def ring(size):
    """Switches sw0, sw1 and so on, of each platform in turn, each cabled to the next."""
    platforms = cycle(PLATFORMS)
    switches = [
        Switch(f"sw{number}", platform, port_names(platform, 3))
        for number, platform in zip(range(size), platforms, strict=False)
    ]
    pairs = zip(switches, [*switches[1:], switches[0]], strict=True)
    cables = [(a.name, a.ports[0], b.name, b.ports[1]) for a, b in pairs]
    return Wiring(USERNAME, PASSWORD, switches, cables)


@dataclass
class RunningSwitches:
    folder: Path
    wiring: Wiring

    @property
    def ports(self):
        return json.loads((self.folder / "ports.json").read_text())

    def rewire(self, wiring):
        self.wiring = wiring
        wiring.save(self.folder / "wiring.json")

    def change(self, *names, **fields):
        """Give some switches other fields, such as `refuses_ssh=True`."""
        switches = [replace(s, **fields) if s.name in names else s for s in self.wiring.switches]
        self.rewire(replace(self.wiring, switches=switches))

    def received(self, event, name=None):
        """Each "command" or "login" so far, of one switch or of all."""
        entries = map(json.loads, (self.folder / "log.jsonl").read_text().splitlines())
        return [e[event] for e in entries if event in e and name in (None, e["switch"])]

    def forget(self):
        (self.folder / "log.jsonl").write_text("")

    def environment(self):
        """Variables that log in to these switches and keep clear of the user's own SSH files."""
        return {
            "A3_SSH_USERNAME": self.wiring.username,
            "A3_SSH_PASSWORD": self.wiring.password,
            "A3_SSH_KNOWN_HOSTS": str(self.folder / "known_hosts"),
            "A3_SSH_CONFIG": str(self.folder / "ssh_config"),
        }

    def inventory(self):
        defaults, ports = Defaults(), self.ports
        hosts = {
            s.name: Host(s.name, "127.0.0.1", ports[s.name], platform=s.platform, defaults=defaults)
            if s.platform
            else Host(s.name, data={"passive": True}, defaults=defaults)
            for s in self.wiring.switches
        }
        return Inventory(Hosts(hosts), Groups(), defaults)


@contextmanager
def running_switches(wiring, folder, module="a3_nornir.lab.switches"):
    switches = RunningSwitches(folder, wiring)
    switches.rewire(wiring)
    switches.forget()
    (folder / "ssh_config").touch()
    command = [sys.executable, "-m", module, folder / "wiring.json", folder / "ports.json"]
    with subprocess.Popen([*command, "--log", folder / "log.jsonl"], cwd=ROOT) as process:
        try:
            deadline = time.monotonic() + 60
            while not (folder / "ports.json").exists():
                assert process.poll() is None and time.monotonic() < deadline
                time.sleep(0.02)
            yield switches
        finally:
            process.terminate()
    assert process.returncode == 0
