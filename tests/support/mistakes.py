"""The mistakes that installers make, planted on any cable list, and whether a report mends them."""

import csv
import json
import os
from collections import defaultdict
from itertools import combinations
from pathlib import Path

from tests.support.checking import as_data, carry_out, logical_ids

FABRICS = Path(os.environ["A3_FABRIC_DATA"]) if os.environ.get("A3_FABRIC_DATA") else None
RULES = Path(__file__).parents[2] / "benchmarks" / "blueprints"
PUBLIC = sorted(path.parent for path in FABRICS.glob("*/links.csv")) if FABRICS else []


def read_rows(path):
    with path.open(newline="") as file:
        return [tuple(cell or None for cell in row) for row in csv.reader(file)][1:]


def cable_set(rows):
    return {frozenset([row[:2], row[2:]]) for row in rows}


class Fabric:
    """A sound cable list. `roles` says which devices are spines and which are servers."""

    def __init__(self, rows, roles):
        self.rows, self.roles = rows, roles
        self.at = defaultdict(list)
        for row in rows:
            if row[0] != row[2]:
                self.at[row[0]].append(row)
                self.at[row[2]].append((*row[2:], *row[:2]))

    @classmethod
    def load(cls, folder):
        return cls(read_rows(folder / "links.csv"), json.loads((folder / "roles.json").read_text()))

    def tier(self, device):
        role = self.roles[device].lower()
        if "spine" in role or role in ("super", "core"):
            return "spine"
        return "leaf" if any(word in role for word in ("leaf", "switch", "dist")) else "server"

    def cables(self, near, *far):
        """From the end on a device of the tier `near`."""
        own = (row for device, rows in self.at.items() if self.tier(device) == near for row in rows)
        return [row for row in own if self.tier(row[2]) in far]

    def mistakes(self):
        """By kind, every way to make it, as the cables that go and those that come."""
        uplinks, downlinks = self.cables("leaf", "spine"), self.cables("spine", "leaf")
        servers = self.cables("server", "leaf", "spine")
        return {
            "Uplinks exchanged": _exchanges(uplinks, on_one_device=True),
            "Leaves exchanged": _exchanges(downlinks, on_one_device=True),
            "NICs exchanged": _exchanges(servers, on_one_device=True),
            "Wrong leaf of a pair": [
                ([row], [(peer, self._free_port(peer, row[3]), *row[:2])])
                for row in downlinks + servers
                for peer in sorted({each[2] for each in self.at[row[2]]})
                if self.roles[peer] == self.roles[row[2]] and peer != row[0]
            ],
            "Crossed between spines": _exchanges(downlinks, on_one_device=False),
            "Fabric cable missing": [([row], []) for row in uplinks],
            "Server cable missing": [([row], []) for row in servers if len(self.at[row[0]]) > 1],
            "Dead switch": [
                (rows, []) for name, rows in self.at.items() if self.tier(name) != "server"
            ],
        }

    def _free_port(self, device, like):
        stem, used = (like or "port").rstrip("0123456789"), {row[1] for row in self.at[device]}
        return next(f"{stem}{number}" for number in range(1, 999) if f"{stem}{number}" not in used)

    def broken(self, gone, new):
        gone = cable_set(gone)
        return [row for row in self.rows if frozenset([row[:2], row[2:]]) not in gone] + new

    def is_mended(self, rows, report, sound):
        """The tickets restore the list port for port, bar dead devices, and touch no good cable.

        Each dead switch is asked for by the ID that it has in `sound`, the sound fabric's report.
        """
        known = logical_ids(sound)
        asked = {name for ticket in report.tickets for name in ticket.positions}
        tickets = as_data(report)["tickets"]
        dead = self.at.keys() - {device for row in rows for device in row[::2]}
        wanted = cable_set(row for row in self.rows if dead.isdisjoint(row[::2]))
        steps = [step for ticket in tickets for step in ticket["steps"]]
        return (
            cable_set(carry_out(rows, tickets)) == wanted
            and len(steps) == len(cable_set(rows) ^ wanted)
            and {known[name] for name in dead if self.tier(name) != "server"} <= asked
            and asked <= {known[name] for name in dead}
        )


def points_at(report, gone, new):
    """Whether a ticket or a suspect names some of a mistake's ports, and no others."""
    ports = {end for row in gone + new for end in (row[:2], row[2:])}
    named = [[end for step in ticket.steps for end in step.ends] for ticket in report.tickets]
    named += [suspect.ends for suspect in report.suspects]
    ends = ({(end.device, end.port) for end in each if end.port} for each in named)
    return any(each and each <= ports for each in ends)


def false_tickets(report, sound):
    """Those that pull a cable of the sound list, or ask for one that it lacks."""
    good = cable_set(sound)

    def is_false(step):
        ends = {(end.device, end.port) for end in step.ends}
        if step.action == "disconnect":
            return ends in good
        return not any(ends <= cable | {(device, None) for device, _ in cable} for cable in good)

    return [ticket for ticket in report.tickets if any(map(is_false, ticket.steps))]


def _exchanges(rows, on_one_device):
    return [
        ([one, other], [(*one[:2], *other[2:]), (*other[:2], *one[2:])])
        for one, other in combinations(rows, 2)
        if (one[0] == other[0]) == on_one_device and one[2] != other[2] and one[1] and other[1]
    ]


def renamed(rows, rng):
    """The rows with names that give nothing away, and each new name's old one."""
    old = sorted({device for row in rows for device in row[::2]})
    new = dict(zip(old, rng.sample([f"box{n}" for n in range(len(old))], len(old)), strict=True))
    return [(new[a], p, new[b], q) for a, p, b, q in rows], {name: was for was, name in new.items()}


def exchange(rows, one, other):
    """The cables with two ends traded. One of them may be a free port."""
    ends = {one: other, other: one}
    return [(*ends.get(row[:2], row[:2]), *ends.get(row[2:], row[2:])) for row in rows]


def kinds(report):
    return [ticket.kind for ticket in report.tickets]


def ids(report):
    """A provisional ID ends in a question mark."""
    return {each.name: each.logical_id + "?" * bool(each.flags) for each in report.devices}


def mended(rows, report):
    return cable_set(carry_out(rows, as_data(report)["tickets"]))
