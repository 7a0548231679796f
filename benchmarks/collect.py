"""`a3 collect` beside a plain nornir-netmiko script that sends the same commands.

The switches are the lab's simulated ones, served from another process on this machine, with a
round trip of 50 ms and half a second for each command.
"""

import argparse
import json
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import yaml

from a3_nornir.blueprint import load_blueprint
from a3_nornir.lab.build import Build, build_fabric
from a3_nornir.lab.switches import PLATFORMS, Wiring
from a3_nornir.lldp import get_platform
from a3_nornir.tasks.setup import WORKERS
from benchmarks.common import print_table, run_python
from tests.support.switches import PASSWORD, USERNAME, running_switches

_ROUND_TRIP, _COMMAND_TIME, _NORNIRS_THREADS = 0.05, 0.5, 20
_PLAIN_SCRIPT = """
import json, sys
from nornir import InitNornir
from nornir_netmiko import netmiko_send_command

commands, runner = json.loads(sys.argv[2]), {"options": {"num_workers": int(sys.argv[3])}}

def read(task):
    for command in commands[task.host.platform]:
        task.run(netmiko_send_command, command_string=command)
    task.host.close_connections()  # Thousands of idle sessions would slow it severalfold.

with InitNornir(sys.argv[1], logging={"enabled": False}, runner=runner) as nr:
    sys.exit(nr.run(read).failed)
"""


def seconds(build: Build, threads: int | None) -> float:
    """Of the plain script with so many threads, or with None of `a3 collect`."""
    wiring = Wiring(USERNAME, PASSWORD, build.switches, build.cables, _ROUND_TRIP, _COMMAND_TIME)
    with tempfile.TemporaryDirectory() as name, running_switches(wiring, Path(name)) as switches:
        folder, ports = Path(name), switches.ports
        login = {"hostname": "127.0.0.1", "username": USERNAME, "password": PASSWORD}
        hosts = {
            s.name: login | {"port": ports[s.name], "platform": s.platform} for s in build.switches
        }
        (folder / "hosts.yaml").write_text(yaml.safe_dump(hosts))
        inventory = {"plugin": "SimpleInventory", "options": {"host_file": f"{name}/hosts.yaml"}}
        ssh = {"config_file": f"{name}/ssh_config"}
        (config := folder / "config.yaml").write_text(
            yaml.safe_dump({"inventory": inventory, "ssh": ssh})
        )
        if threads is None:
            ours = "-m", "a3_nornir", "collect", "--nornir-config", config, "--out", folder / "out"
            return run_python(*ours, env=switches.environment()).seconds
        platforms = map(get_platform, PLATFORMS)
        commands = json.dumps({p.name: [p.commands[0], p.identity_command] for p in platforms})
        return run_python("-c", _PLAIN_SCRIPT, config, commands, str(threads)).seconds


def rows(blueprints: list[str]) -> Iterator[list[object]]:
    for blueprint in blueprints:
        build = build_fabric(load_blueprint(blueprint), servers=False)
        # The script with few threads mostly waits, so it runs beside the other two.
        with ThreadPoolExecutor(1) as pool:
            default = pool.submit(seconds, build, _NORNIRS_THREADS)
            a3, *plain = seconds(build, None), seconds(build, WORKERS), default.result()
        yield [len(build.switches), f"{a3:.0f}", *(f"{s:.0f} ({s / a3:.2f} times)" for s in plain)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--blueprint", nargs="+", default=["fattree:16", "fattree:48"])
    plain = [f"Plain script, {threads} threads (s)" for threads in (WORKERS, _NORNIRS_THREADS)]
    print_table(["Switches", "`a3 collect` (s)", *plain], rows(parser.parse_args().blueprint))


if __name__ == "__main__":
    main()
