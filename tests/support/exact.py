"""Fabrics built to a blueprint's own ports, under names that give nothing away."""

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import parse_blueprint
from a3_nornir.blueprint.expand import design_of
from a3_nornir.model import History
from a3_nornir.report.build_plan import build_plan
from a3_nornir.topology import Evidence, PhysicalGraph


def built(blueprint):
    """The cables by logical ID. An end that may use any port gets one named for its row."""
    plan = build_plan(design_of(_parsed(blueprint)))
    cables = [cable for bundle in plan.bundles for cable in plan.ends(bundle)]
    return [
        (a.logical_id, a.port or f"Ethernet{100 + n}", b.logical_id, b.port or f"Ethernet{100 + n}")
        for n, (a, b) in enumerate(cables)
    ]


def check(blueprint, rows, previous=None, devices=(), evidence=None, **options):
    graph = PhysicalGraph.from_rows(rows, devices, evidence or Evidence())
    is_history = previous is None or isinstance(previous, History)
    history = previous if is_history else History.from_report(previous)
    return analyse(_parsed(blueprint), graph, history, **options)


def cables(text):
    """Rows from lines such as `leaf1 e1 spine1 e1`, which commas may also part."""
    return [tuple(line.split()) for line in text.replace(",", "\n").splitlines() if line.strip()]


def without(rows, *devices):
    return [row for row in rows if not {row[0], row[2]} & set(devices)]


def _parsed(blueprint):
    return parse_blueprint(blueprint) if isinstance(blueprint, str) else blueprint
