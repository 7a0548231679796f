"""Small fabrics whose devices are named for their positions, for tests that read as stories."""

from collections import Counter

import numpy as np

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import load_blueprint, parse_blueprint
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.model import History
from a3_nornir.topology.graph import PhysicalGraph


class Orderly:
    """A correctly cabled fabric to miscable. Ports count up from `e1`, rule by rule."""

    def __init__(self, blueprint, servers=False):
        is_text = "\n" in blueprint
        self.blueprint = parse_blueprint(blueprint) if is_text else load_blueprint(blueprint)
        layout = RuleDesign(self.blueprint)
        names = layout.logical_ids(np.arange(layout.size))
        used = Counter()
        self.rows = []
        for a, b in layout.links.tolist():
            if servers or not any(layout.roles[layout.role_of[end]].passive for end in (a, b)):
                used.update((a, b))
                self.rows.append((names[a], f"e{used[a]}", names[b], f"e{used[b]}"))
        self.devices = {name for row in self.rows for name in row[::2]}

    def cut(self, a, b):
        """Take out a cable, and return it with `a` first."""
        row = next(row for row in self.rows if {row[0], row[2]} == {a, b})
        self.rows.remove(row)
        return row if row[0] == a else (*row[2:], *row[:2])

    def rotate(self, *pairs):
        """Give each cable the far end of the next. With two, that crosses them."""
        rows = [self.cut(*pair) for pair in pairs]
        for row, following in zip(rows, rows[1:] + rows[:1], strict=True):
            self.rows.append((*row[:2], *following[2:]))
        return rows

    def remove(self, *devices):
        self.rows = [row for row in self.rows if not {row[0], row[2]} & set(devices)]
        self.devices -= set(devices)

    def rename(self, old, new):
        self.rows = [tuple(new if cell == old else cell for cell in row) for row in self.rows]
        self.devices = self.devices - {old} | {new}

    def report(self, previous=None, evidence=None, **options):
        rows = self.rows
        if evidence:
            rows = [row for row in rows if not {row[0], row[2]} <= evidence.unread.keys()]
        is_history = previous is None or isinstance(previous, History)
        history = previous if is_history else History.from_report(previous)
        graph = PhysicalGraph.from_rows(rows, self.devices, evidence)
        return analyse(self.blueprint, graph, history, **options)
