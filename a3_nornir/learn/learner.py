"""From a physical graph to a blueprint: the shortest description found, and its exceptions."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import Enum
from itertools import islice

import numpy as np

from a3_nornir.errors import InputError
from a3_nornir.learn.describe import Description, Entry
from a3_nornir.learn.document import listed_remarks, write_document
from a3_nornir.learn.lapses import Lapses, find_lapses
from a3_nornir.learn.layout import Layout
from a3_nornir.learn.odd_ports import find_fixes, is_overwhelming
from a3_nornir.learn.roles import given_kinds, role_names
from a3_nornir.learn.rules import add_ports
from a3_nornir.learn.shortest import best_layout, draft_rules
from a3_nornir.learn.suspects import of_fix, of_gap
from a3_nornir.learn.wiring import Wiring, with_fixes
from a3_nornir.model import Code, DeviceRecord, End, Suspect
from a3_nornir.text import counted, listed
from a3_nornir.topology.graph import PhysicalGraph

_FEW_CABLES, _MOST_SINGLE_CABLES = 12, 5_000


class Trust(Enum):
    """How far a lesson goes beyond the cables as they are, the boldest first."""

    PATTERN = "a cable that is lacking or astray can be a mistake"
    PORTS = "only a port can be a mistake"
    LIST = "the same, and there are no rules"


@dataclass(frozen=True, eq=False)
class Lesson:
    """What a fabric teaches about its design.

    Attributes:
        mistakes: What an overwhelming pattern speaks against. The blueprint leaves these out.
        suspects: What only a weak one does. The blueprint has these as they are built.
        meant: The graph without the mistakes, as far as ports show their fixes.
        logical_ids: By name, where each device was taken to be.
        ruled: The share of the cables that rules describe.
    """

    name: str
    dimensions: dict[str, int]
    roles: dict[str, Entry]
    rules: list[Entry]
    cables: list[list[str | None]]
    mistakes: list[str]
    suspects: list[Suspect]
    meant: PhysicalGraph
    logical_ids: dict[str, str]
    ruled: float
    is_pinned: bool = False

    @property
    def summary(self) -> str:
        sizes = [f"{name} ({evidence})" for name, (_, evidence) in self.roles.items()]
        parts = counted(len(self.rules), "rule"), counted(len(self.cables), "single cable")
        return f"{listed(sizes)}, with {listed(parts[: 1 + bool(self.cables)])}"

    @property
    def has_little_pattern(self) -> bool:
        return self.ruled < 0.5 or len(self.meant.ends) < _FEW_CABLES

    @property
    def document(self) -> str:
        size = counted(len(self.logical_ids), "device"), counted(len(self.meant.ends), "cable")
        remarks = [f"Learnt from {listed(size)}."]
        if unread := self.meant.evidence.unread:
            remarks.append(f"Cables may be lacking, since {listed(unread)} could not be read.")
        remarks += [str(Code.LITTLE_PATTERN())] * self.has_little_pattern
        remarks += listed_remarks("These look like mistakes, and are left out:", self.mistakes)
        suspects = [each.reason for each in self.suspects]
        remarks += listed_remarks("These may be mistakes, but are kept as built:", suspects)
        rest = {"cables": self.cables, "pins": self.logical_ids if self.is_pinned else {}}
        return write_document(self.name, remarks, self.dimensions, self.roles, self.rules, rest)


def learn_design(
    graph: PhysicalGraph, records: Mapping[str, DeviceRecord], name: str, trust: Trust
) -> Lesson:
    if not len(graph.ends):
        hint = "".join(
            f"; {n} was not read: {e}" for n, e in islice(graph.evidence.unread.items(), 1)
        )
        raise InputError(f"no cable joins two of the devices, so there is nothing to learn{hint}")
    graph = graph.without_uncabled(
        set(graph.names) - {graph.names[d] for d in np.unique(graph.ends)}
    )
    given = given_kinds(graph, records)
    layout, has_names = best_layout(graph, given)
    fixes = find_fixes(Wiring(graph, given if has_names else layout.roles))
    if fixes:
        layout, has_names = best_layout(with_fixes(graph, fixes), given)
    wiring = Wiring(graph, layout.roles)
    sure = list(filter(is_overwhelming, fixes))
    meant = with_fixes(graph, sure)

    drafts = [] if trust is Trust.LIST else draft_rules(meant, layout)
    names, is_orderly = role_names(graph, records, layout.roles, layout.passive), wiring.is_orderly
    may_list = has_names and len(meant.ends) <= _MOST_SINGLE_CABLES
    for draft in drafts:
        add_ports(draft, meant, layout, names, is_orderly, may_list)
    lapses = find_lapses(meant, layout, drafts, has_names)
    if is_literal := trust is not Trust.PATTERN:
        lapses = Lapses(np.zeros(len(meant.ends), bool), {}, lapses.lacking | lapses.doubtful)
    description = Description(meant, layout, names, has_names, is_literal)
    rules = list(description.rules(drafts, lapses))
    roles = {each: description.role(role, records) for role, each in enumerate(names)}
    plugs = (each[lapses.is_stray].ravel().tolist() for each in (meant.ends, meant.ports))
    strays = set(zip(*plugs, strict=True))
    suspects = [
        of_fix(fix, wiring) for fix in fixes if fix not in sure and fix.source not in strays
    ]
    touched = {end.device for each in suspects for step in each.steps for end in step.ends}
    for (a, b), draft in lapses.doubtful.items():
        if (
            touched.isdisjoint(pair := [graph.names[a], graph.names[b]])
            and graph.names[a] not in graph.evidence.unread
        ):
            why = Code.LACKS_SIBLINGS_CABLE(devices=pair, others=draft.complete_pairs)
            suspects.append(of_gap(wiring, b, a, why))
    return Lesson(
        name=name,
        dimensions={each: int(values.max()) + 1 for each, values in layout.values.items()},
        roles=roles,
        rules=rules,
        cables=description.single_cables(is_orderly),
        mistakes=[of_fix(fix, wiring).reason for fix in sure] + _worded(meant, layout, lapses),
        suspects=suspects,
        meant=replace(
            meant, ends=meant.ends[~lapses.is_stray], ports=meant.ports[~lapses.is_stray]
        ),
        logical_ids=dict(zip(graph.names, description.logical_ids, strict=True)),
        ruled=1 - float(description.is_single.mean()),
    )


def _worded(graph: PhysicalGraph, layout: Layout, lapses: Lapses) -> list[str]:
    strays = graph.rows(np.flatnonzero(lapses.is_stray))
    lines = [
        f"{End(a, p)} is cabled to {End(b, q)}, unlike their siblings." for a, p, b, q in strays
    ]
    for (a, b), draft in lapses.lacking.items():
        pair, others = [graph.names[a], graph.names[b]], draft.complete_pairs
        is_audible = not {*pair} <= {*graph.evidence.unread, *graph.evidence.passive}
        if is_audible and not layout.passive[draft.roles[1]]:
            lines.append(str(Code.LACKS_SIBLINGS_CABLE(devices=pair, others=others)))
    return lines
