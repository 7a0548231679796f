"""The stages after the solver need no rules: any positions and links will do."""

import numpy as np

from a3_nornir.addressing.assign import assign_addresses
from a3_nornir.blueprint import load_blueprint
from a3_nornir.blueprint.addressing import Addressing
from a3_nornir.blueprint.design import Design
from a3_nornir.model import History
from a3_nornir.model.ports import PortRange
from a3_nornir.placement import PlacedTopology
from a3_nornir.placement.holds import Holds
from a3_nornir.repair.plan import plan_repair
from a3_nornir.report.assemble import assemble
from a3_nornir.topology import PhysicalGraph
from tests.support.checking import as_data, carry_out

NAMES = ["a", "b", "c", "d", "e"]
# No rule gives this: leaf e has one uplink, and every port is exact.
PLAN = [
    ("a", "e1", "c", "e49"),
    ("a", "e2", "d", "e49"),
    ("a", "e3", "e", "e49"),
    ("b", "e1", "c", "e50"),
    ("b", "e2", "d", "e50"),
]


class Listed(Design):
    links = np.array([[NAMES.index(row[0]), NAMES.index(row[2])] for row in PLAN])
    port_ranges = (
        [PortRange([port]) for row in PLAN for port in row[1::2]],
        np.arange(10).reshape(5, 2),
    )


def report_on(rows):
    design, history = Listed(load_blueprint("leafspine:2x3")), History()
    given = design, PhysicalGraph.from_rows(rows), {}, Holds({}, {}, frozenset(), [])
    yes, no = np.ones(5, bool), np.zeros(5, bool)
    placed = PlacedTopology(*given, np.arange(5), yes, yes, no, no, 0, None)
    repair, pools = plan_repair(placed, history), Addressing(scheme="pools", links=["10.8.0.0/24"])
    addresses = assign_addresses(placed, repair.difference.is_right, pools, history)
    return assemble(placed, repair, addresses, history, "auto")


def test_a_listed_design_matches_and_is_addressed():
    report = report_on(PLAN)
    assert (report.status, len(report.links)) == ("matches", 5)


def test_exchanged_exact_ports_are_one_swap():
    rows = [("a", "e1", "c", "e50"), ("b", "e1", "c", "e49"), *PLAN[1:3], PLAN[4]]
    [ticket] = as_data(report_on(rows))["tickets"]
    assert (ticket["kind"], sorted(carry_out(rows, [ticket]))) == ("swap", PLAN)
