"""The folders of files that a release wrote, and how it is made to write them.

Each fabric has a past, such as a replaced switch or a half-done ticket, so that its report holds
what no fresh run would give.
"""

import csv
import io
import json
import random
import shutil
from collections import Counter

from tests.support.commands import a3, python
from tests.support.lab import RunningLab

HEADER = ["a_device", "a_port", "b_device", "b_port"]
POOLS = """\
name: pools
description: Every key that a blueprint can have
dimensions: {rack: 2}
roles:
  spine: {count: 2, device_role: [switch]}
  leaf: {per: [rack], count: %d, match: ["sw*"], logical_id: "dc1-leaf{rack+1:02}{index+1}"}
  border: {optional: true, match: ["border*"]}
  server: {passive: true, match: ["host*"]}
rules:
  - {between: [spine, leaf], ports: {leaf: "Ethernet[1-2]", spine: ["Ethernet[1-8]"]}}
  - {between: [spine, border], links: 2}
  - {between: [border, server], same: []}
pins: {%s: spine-1}
ignore: {devices: ["oob-*"], ports: [Ethernet48]}
addressing:
  scheme: pools
  loopbacks: [10.255.0.0/24, "2001:db8:ff::/64"]
  links: [10.254.0.0/24]
  asns: 64512-65534
"""


def write_cables(path, cables):
    with path.open("w") as file:
        csv.writer(file, lineterminator="\n").writerows([HEADER, *cables])


def read_cables(text):
    return [[row[key] for key in HEADER] for row in csv.DictReader(io.StringIO(text))]


def check_arguments(folder):
    """What `a3 check` was given to write the folder's report."""
    arguments = ["--blueprint", blueprint_of(folder)]
    for name in ("links.csv", "captures", "locations.csv"):
        if (folder / name).exists():
            arguments += [f"--{(folder / name).stem}", folder / name]
    return arguments


def blueprint_of(folder):
    preset = folder / "preset.txt"
    return preset.read_text().strip() if preset.exists() else str(folder / "blueprint.yaml")


class Fabric:
    """Built as `a3 plan` says. Its devices are named by position here, and at random in files."""

    def __init__(self, folder, blueprint, without=()):
        self.folder = folder
        folder.mkdir(parents=True)
        (folder / ("blueprint.yaml" if "\n" in blueprint else "preset.txt")).write_text(
            f"{blueprint.strip()}\n"
        )
        plan = a3("plan", "--blueprint", blueprint_of(folder), "--format", "csv").stdout
        pairs = [(a, b) for a, _, b, _ in read_cables(plan) if not {a, b} & set(without)]
        used, self.cables = Counter(), []
        for a, b in pairs:
            used.update([a, b])
            self.cables.append([a, f"Ethernet{used[a]}", b, f"Ethernet{used[b]}"])
        order = random.Random(1).sample(list(used), len(used))
        self.names = {place: f"sw{number}" for number, place in enumerate(order, 10)}

    def cable(self, *ends):
        return next(cable for cable in self.cables if set(cable[::2]) == set(ends))

    def check(self, without=(), **renamed):
        names = self.names | {key.replace("_", "-"): name for key, name in renamed.items()}
        cables = [cable for cable in self.cables if not set(cable) & set(without)]
        write_cables(self.folder / "links.csv", [[names.get(c, c) for c in row] for row in cables])
        check(self.folder)


def check(folder):
    report = folder / "report.json"
    arguments = [*check_arguments(folder), *(["--previous", report] if report.exists() else [])]
    result = python("-m", "a3_nornir", "check", *arguments, "--format", "json")
    assert result.returncode in (0, 1, 3), result.stderr
    report.write_text(result.stdout)


def fattree(folder):
    """A replaced core, a half-done swap and a silent cable."""
    servers = [f"server-{p}-{r}-{i}" for p in range(4) for r in range(2) for i in range(2)]
    fabric = Fabric(folder, "fattree:4", without=servers[3:])
    fabric.check(core_0_0="sw1", edge_3_1="sw2")
    one, other = fabric.cable("agg-0-0", "edge-0-1"), fabric.cable("agg-1-1", "edge-1-0")
    one[2:], other[2:] = other[2:], one[2:]
    fabric.check(core_0_0="sw98", edge_3_1="sw99")
    fabric.cables.remove(one)
    fabric.cables.remove(fabric.cable("agg-2-0", "edge-2-0"))
    fabric.check(core_0_0="sw98", edge_3_1="sw99")


def pools(folder):
    """Racks that grew, then a dead leaf, a cable out of its range and one too many."""
    fabric = Fabric(folder, POOLS % (2, "sw1"), without=["border-0"])
    fabric.names["spine-1"] = "sw1"
    (folder / "blueprint.yaml").write_text(POOLS % (1, "sw1"))
    fabric.check(without=["dc1-leaf012", "dc1-leaf022"])
    (folder / "blueprint.yaml").write_text(POOLS % (2, "sw1"))
    fabric.check()
    fabric.cable("spine-0", "dc1-leaf011")[3] = "Ethernet7"
    fabric.cables.append(["dc1-leaf011", "Ethernet9", "dc1-leaf021", "Ethernet9"])
    fabric.cables.append(["spine-0", "Ethernet48", "spine-1", "Ethernet48"])
    fabric.check(without=["dc1-leaf022"])


def traded(folder):
    """A spine and a leaf have traded places, so releasing them would save work."""
    fabric = Fabric(folder, "leafspine:2x3")
    fabric.check()
    fabric.check(spine_0=fabric.names["leaf-0"], leaf_0=fabric.names["spine-0"])


def flagged(folder):
    """A first run, on cables that do not tell the spines from the leaves."""
    fabric = Fabric(folder, "leafspine:2x2x2")
    del fabric.cables[:3]
    fabric.check()


def captured(folder):
    """From a lab: a dismissed ticket, and one that two unreachable switches hide."""
    folder.mkdir(parents=True)
    (folder / "preset.txt").write_text("leafspine:2x3\n")
    a3("lab", "up", "--blueprint", blueprint_of(folder), "--dir", folder)
    try:
        lab = RunningLab(folder)
        held = {each["logical_id"]: each["name"] for each in lab.run(exits=0)["devices"]}
        hidden, cut = {held["spine-0"], held["leaf-0"]}, {held["spine-1"], held["leaf-1"]}
        wiring = read_wiring(lab)
        wiring["cables"] = [c for c in wiring["cables"] if set(c[::2]) not in (hidden, cut)]
        write_wiring(lab, wiring)
        lab.run(exits=1)
        [ticket] = lab.plugin.tickets.filter(device=held["leaf-1"])
        ticket.update({"status": "dismissed", "dismissal_reason": "Waiting for an optic"})
        for switch in wiring["switches"]:
            switch["refuses_ssh"] = switch["name"] in hidden
        write_wiring(lab, wiring)
        a3("collect", "--fabric", "lab", "--out", folder / "captures", env=lab.env, exits=3)
        report = a3("run", "--fabric", "lab", "--format", "json", env=lab.env, exits=3).stdout
    finally:
        a3("lab", "down", "--dir", folder)
    (folder / "report.json").write_text(report)
    (folder / "locations.csv").write_text("logical_id,rack\nleaf-2,R07\n")
    check(folder)


def read_wiring(lab):
    return json.loads((lab.folder / ".a3-lab/wiring.json").read_text())


def write_wiring(lab, wiring):
    """In one step, since the lab's switches follow the file."""
    draft = lab.folder / ".a3-lab/wiring.draft"
    draft.write_text(json.dumps(wiring))
    shutil.move(draft, draft.with_suffix(".json"))


CASES = (fattree, pools, traded, flagged, captured)
