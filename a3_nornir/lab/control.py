"""One lab in one folder: start it, break it, fix it and stop it."""

import json
import secrets
import shutil
import sys
from dataclasses import asdict, replace
from graphlib import TopologicalSorter
from pathlib import Path

import yaml

from a3_nornir.blueprint import Blueprint
from a3_nornir.blueprint.schema import NETBOX
from a3_nornir.errors import LabError
from a3_nornir.files import write_text
from a3_nornir.lab.build import Build, build_fabric
from a3_nornir.lab.faults import carry_out, cross_ports, plant_faults, silence
from a3_nornir.lab.netbox import NetBoxAccess, Seed, start_netbox, stop_netbox
from a3_nornir.lab.processes import LOOPBACK, Processes
from a3_nornir.lab.quirks import with_quirks
from a3_nornir.lab.switches import Wiring
from a3_nornir.model import DeviceRecord
from a3_nornir.netbox import NetBox
from a3_nornir.progress import Progress, no_progress
from a3_nornir.text import natural_key

FABRIC = "lab"
_SWITCHES = "switches"
_START_SECONDS = 120


class Lab:
    """Everything is kept in `folder/.a3-lab`, and nothing else in `folder` is touched."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.absolute()
        self.root = self.folder / ".a3-lab"
        self.wiring_file = self.root / "wiring.json"
        self.ports_file = self.root / "ports.json"
        self._built_file = self.root / "built.json"
        self._access_file = self.root / "access.json"
        self._netbox_folder = self.root / "netbox"
        self._processes = Processes(self.root)

    @property
    def access(self) -> NetBoxAccess:
        self._require_up()
        return NetBoxAccess(**json.loads(self._access_file.read_bytes()))

    def up(
        self,
        blueprint: Blueprint,
        *,
        servers: bool = False,
        quirks: bool = False,
        as_plan: bool = False,
        workers: int = 1,
        round_trip: float = 0.0,
        command_time: float = 0.0,
        settings: dict[str, int] | None = None,
        build: Build | None = None,
        plugin: bool = True,
        progress: Progress = no_progress,
    ) -> int:
        """Returns the number of switches, once they and NetBox answer.

        With `as_plan`, NetBox gets the cables as planned ones, and takes those as the design.
        """
        if self._processes.is_running(_SWITCHES):
            raise LabError(f"a lab is already up in {self.folder}; `a3 lab down` stops it")
        build = build or build_fabric(blueprint, servers)
        if quirks and as_plan:
            raise LabError("--as-plan needs NetBox's ports to be right, so it cannot have --quirks")
        if as_plan:
            blueprint = Blueprint(name=blueprint.name, plan=NETBOX)
        if quirks:
            build = with_quirks(build)
        self.down()
        try:
            self.root.mkdir(mode=0o700, parents=True)
        except OSError as error:
            raise LabError(f"cannot make {self.root}: {error.strerror}") from None
        try:
            progress("Starting the switches", 0, 0)
            ports = self._start_switches(build, round_trip, command_time)
            ports |= {name: ports[other] for name, other in build.misdirected.items()}
            devices = [
                d if d.passive else replace(d, address=LOOPBACK, ssh_port=ports[d.name])
                for d in build.devices
            ]
            self._write_inventory(devices)
            document, planned = blueprint.to_yaml(), build.cables if as_plan else []
            seed = Seed(
                FABRIC, document, devices, workers, self._login(), settings or {}, planned, plugin
            )
            access = start_netbox(self._netbox_folder, seed, progress)
            write_text(self._access_file, json.dumps(asdict(access)), mode=0o600)
        except BaseException:
            self.down()
            raise
        return sum(not device.passive for device in devices)

    def _start_switches(self, build: Build, *seconds: float) -> dict[str, int]:
        wiring = Wiring("lab", secrets.token_hex(12), build.switches, build.cables, *seconds)
        wiring.save(self.wiring_file)
        wiring.save(self._built_file)
        write_text(self.root / "ssh_config", "")
        module = "a3_nornir.lab.switches"
        argv = [sys.executable, "-m", module, str(self.wiring_file), str(self.ports_file)]
        self._processes.start(_SWITCHES, argv)
        self._processes.wait_until(_SWITCHES, self.ports_file.exists, _START_SECONDS)
        ports: dict[str, int] = json.loads(self.ports_file.read_bytes())
        return ports

    def _write_inventory(self, devices: list[DeviceRecord]) -> None:
        """For trying Nornir with no NetBox."""
        hosts = {
            each.name: {"data": {"passive": True}}
            if each.passive
            else {"hostname": each.address, "port": each.ssh_port, "platform": each.platform}
            for each in sorted(devices, key=lambda each: natural_key(each.name))
        }
        write_text(self.root / "hosts.yaml", yaml.safe_dump(hosts, sort_keys=False))
        write_text(self.root / "nornir.yaml", "inventory:\n  plugin: SimpleInventory\n")

    def down(self) -> bool:
        """Returns whether there was a lab to stop."""
        if not self.root.is_dir():
            return False
        try:
            stop_netbox(self._netbox_folder)
        finally:
            self._processes.stop_all()
        shutil.rmtree(self.root)
        return True

    def environment(self) -> dict[str, str]:
        """The variables that point `a3` at this lab, and away from the user's own SSH files."""
        netbox = {"NETBOX_URL": self.access.url, "NETBOX_TOKEN": self.access.token}
        return netbox | self._login() | {"A3_LAB_DIR": str(self.folder)}

    def _login(self) -> dict[str, str]:
        wiring = Wiring.load(self.wiring_file)
        return {
            "A3_SSH_USERNAME": wiring.username,
            "A3_SSH_PASSWORD": wiring.password,
            "A3_SSH_KNOWN_HOSTS": str(self.root / "known_hosts"),
            "A3_SSH_CONFIG": str(self.root / "ssh_config"),
            # A simulated link never flaps, so there is nothing to wait for.
            "A3_REPOLL_SECONDS": "0",
        }

    def break_(
        self,
        *,
        swaps: int = 0,
        cuts: int = 0,
        unreachable: int = 0,
        crossed: int = 0,
        shut: int = 0,
        mute: int = 0,
        seed: int | None = None,
    ) -> list[str]:
        """Returns a sentence on each fault."""
        self._require_up()
        wiring, built = Wiring.load(self.wiring_file), Wiring.load(self._built_file)
        wiring, faults = plant_faults(wiring, built.cables, swaps, cuts, unreachable, seed)
        wiring, crossings = cross_ports(wiring, built.cables, crossed, seed)
        wiring, silences = silence(wiring, built.cables, shut, mute, seed)
        wiring.save(self.wiring_file)
        return faults + crossings + silences

    def fix(self) -> int:
        """Returns the number of tickets carried out. With no plugin, it undoes every fault."""
        netbox = NetBox(self.access.url, self.access.token)
        if not netbox.status()["plugins"]:
            Wiring.load(self._built_file).save(self.wiring_file)
            return 0
        tickets = {t["key"]: t for t in netbox.tickets(FABRIC, ["open", "in-progress"])}
        order = TopologicalSorter({key: ticket["after"] for key, ticket in tickets.items()})
        steps = [s for key in order.static_order() if key in tickets for s in tickets[key]["steps"]]
        carry_out(Wiring.load(self.wiring_file), steps).save(self.wiring_file)
        return sum(1 for ticket in tickets.values() if ticket["steps"] or ticket["ports"])

    def _require_up(self) -> None:
        if not (self._access_file.exists() and self._processes.is_running(_SWITCHES)):
            raise LabError(f"no lab is up in {self.folder}; `a3 lab up` starts one")
