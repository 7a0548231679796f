"""A fabric's layout and cables as a blueprint's data: roles, rules, and what is left over."""

import glob
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import groupby, product
from typing import Any

import numpy as np

from a3_nornir.arrays import Ints
from a3_nornir.blueprint.templates import Template
from a3_nornir.learn.formulas import Formula, fit_sum
from a3_nornir.learn.lapses import Lapses
from a3_nornir.learn.layout import Layout
from a3_nornir.learn.names import Numbering, words_of
from a3_nornir.learn.rules import Draft
from a3_nornir.model import DeviceRecord
from a3_nornir.text import counted
from a3_nornir.topology.graph import PhysicalGraph

Entry = tuple[dict[str, Any], str]
"""A role or a rule, and the evidence for it."""

_CHARACTERS_A_CABLE = 50
_MOST_FIELDS = 4


class Description:
    """`has_names` says that the names told the roles, so that they are worth matching.

    One that `is_literal` takes every cable that is lacking as meant.
    """

    def __init__(
        self,
        graph: PhysicalGraph,
        layout: Layout,
        names: list[str],
        has_names: bool,
        is_literal: bool,
    ) -> None:
        self.is_literal = is_literal
        self.graph, self.layout, self.names, self.has_names = graph, layout, names, has_names
        self.is_single = np.ones(len(graph.ends), bool)
        self.logical_ids = np.empty(len(graph.names), object)
        self.incomplete: set[int] = set()

    def rules(self, drafts: list[Draft], lapses: Lapses) -> Iterator[Entry]:
        """Each rule that holds for half of its pairs, and is shorter than a list of its cables."""
        self.is_single &= ~lapses.is_stray
        for draft in drafts:
            is_exception = self._exceptions(draft, lapses)
            described = draft.cables[~is_exception[draft.pair_of]]
            rule = self._rule(draft, draft.pairs[is_exception])
            is_shorter = len(str(rule)) < _CHARACTERS_A_CABLE * (len(described) + draft.is_whole)
            if len(described) > 1 and is_exception.mean() <= 0.5 and is_shorter:
                self.is_single[described] = False
                yield rule, self._evidence(draft, len(described))

    def _exceptions(self, draft: Draft, lapses: Lapses) -> np.ndarray:
        """The pairs that the rule must skip, as they are meant to be otherwise."""
        found = draft.found - np.bincount(
            draft.pair_of, lapses.is_stray[draft.cables], len(draft.pairs)
        )
        is_short, evidence = found < draft.links, self.graph.evidence
        # A server that is silent on a port is common, and in a list one that lacks a cable is rare.
        is_forgiven = draft.is_whole and self.layout.passive[draft.roles[1]]
        is_forgiven &= evidence.is_heard or is_short.mean() <= 0.1
        for pair in np.flatnonzero(is_short).tolist():
            a, b = draft.pairs[pair].tolist()
            is_unheard = all(
                self.graph.names[d] in (*evidence.unread, *evidence.passive) for d in (a, b)
            )
            if self.is_literal:
                continue
            if is_forgiven:
                self.incomplete.add(draft.roles[1])
            elif (a, b) not in lapses.lacking and not is_unheard:
                continue
            is_short[pair] = False
        return np.asarray(is_short | (found > draft.links) | draft.is_off)

    def _rule(self, draft: Draft, skipped: Ints) -> dict[str, Any]:
        rule: dict[str, Any] = {"between": [self.names[role] for role in draft.roles]}
        rule |= {"same": draft.same} if draft.same else {}
        rule |= {"links": draft.links} if draft.links > 1 else {}
        prefixes = [f"{name}." for name in rule["between"]]
        is_mesh, skip = draft.roles[0] == draft.roles[1], []
        only: list[dict[str, Any]] = [{}]
        for side in range(2 - is_mesh) if not draft.is_whole else ():
            joined = np.unique(draft.pairs if is_mesh else draft.pairs[:, side])
            others = np.setdiff1d(self.layout.members(draft.roles[side]), joined)
            chosen, left = (
                _selectors(self._coordinates(each, prefixes[side])) for each in (joined, others)
            )
            if len(chosen) == 1 and left:
                only[0] |= chosen[0]
            else:
                skip += left
        rule |= {"only": only} if only[0] else {}
        prefixes[1] = "peer." if is_mesh else prefixes[1]
        upper, lower = (self._coordinates(skipped[:, side], prefixes[side]) for side in (0, 1))
        skip += _selectors([a | b for a, b in zip(upper, lower, strict=True)])
        return rule | ({"skip": skip} if skip else {}) | draft.keys

    def _coordinates(self, devices: Ints, prefix: str = "") -> list[dict[str, int]]:
        if not len(devices):
            return []
        role = int(self.layout.roles[devices[0]])
        columns = {
            n: v for n, v in self.layout.columns(role).items() if self.layout.size(role, n) > 1
        }
        columns = columns or {"index": self.layout.index}
        return [{prefix + n: int(v[device]) for n, v in columns.items()} for device in devices]

    def _evidence(self, draft: Draft, described: int) -> str:
        """Of the cables that the rule asks for or finds in its pairs."""
        wanted = int(np.maximum(draft.found, draft.links).sum())
        return f"{min(described, wanted):,} of {counted(wanted, 'cable')}"

    def role(self, role: int, records: Mapping[str, DeviceRecord]) -> Entry:
        layout, own = self.layout, self.layout.members(role)
        columns = {name: values[own] for name, values in layout.columns(role).items()}
        sizes = {name: layout.size(role, name) for name in columns}
        data: dict[str, Any] = {"per": layout.per[role]} if layout.per[role] else {}
        data |= {"count": sizes["index"]} if sizes["index"] > 1 else {}
        places = int(np.prod(list(sizes.values())))
        if layout.passive[role]:
            data |= {"passive": True} | ({} if role in self.incomplete else {"complete": True})
        elif places > len(own):
            filled = set(zip(*(values.tolist() for values in columns.values()), strict=True))
            empty = (at for at in product(*map(range, sizes.values())) if at not in filled)
            rows = [{n: v for n, v in zip(sizes, at, strict=True) if sizes[n] > 1} for at in empty]
            data["skip"] = _selectors(rows)
        names = [self.graph.names[device] for device in own]
        patterns, starts = _patterns(names, {n: v for n, v in columns.items() if sizes[n] > 1})
        slugs = {records[name].device_role if name in records else None for name in names}
        others = (r for n, r in records.items() if r.device_role in slugs and n not in set(names))
        if None not in slugs and not any(others):
            data["device_role"] = sorted(map(str, slugs))
        elif self.has_names or (layout.passive[role] and self.graph.evidence.is_heard):
            data["match"] = patterns
        numbers = [*layout.per[role], *["index"] * (sizes["index"] > 1 or not layout.per[role])]
        is_counted = self.has_names and any(starts.values())
        start = {name: starts.get(name, 1) * is_counted for name in numbers}
        text = "-".join(
            [self.names[role], *(f"{{{n}{f'+{s}' * bool(s)}}}" for n, s in start.items())]
        )
        data |= {"logical_id": text} if is_counted else {}
        template = Template(text, columns)
        self.logical_ids[own] = template.fill(template.numbers(columns, len(own)))
        return data, counted(len(own), "device") + f" of {places:,}" * (places > len(own))

    def single_cables(self, is_orderly: bool) -> list[list[str | None]]:
        """With their ports, unless they are a few among rules where ports seem not to matter."""
        ported = self.has_names or is_orderly or self.is_single.mean() > 0.5
        ids = dict(zip(self.graph.names, self.logical_ids, strict=True))
        rows = self.graph.rows(np.flatnonzero(self.is_single))
        return [
            [ids[a], p, ids[b], q] if ported and (p or q) else [ids[a], ids[b]]
            for a, p, b, q in rows
        ]


def _patterns(names: list[str], columns: Mapping[str, Ints]) -> tuple[list[str], dict[str, int]]:
    """Patterns that fit the names, and for each coordinate that they count, from what number."""
    by_words = defaultdict(list)
    for name in names:
        by_words[words_of(name)[:1]].append(name)
    if len(by_words) > 1:
        return [pattern for own in by_words.values() for pattern in _patterns(own, {})[0]], {}
    numbering, pattern, starts = Numbering(names), "", {}
    for place, texts in enumerate(numbering.tokens):
        numbers = numbering.fields.get(place)
        formula = (
            fit_sum(numbers, columns)
            if numbers is not None and numbering.is_number(place)
            else None
        )
        if formula and _reads_well(formula) and pattern.count("{") < _MOST_FIELDS:
            pattern += f"{{{formula.text}}}"
            if start := re.fullmatch(r"([a-z]\w*)(?:\+(\d+))?", formula.text):
                starts[start[1]] = int(start[2] or 0)
        elif len({text.lower() for text in texts}) == 1:
            pattern += re.sub(r"[{}]", "?", glob.escape(texts[0]))
        else:
            pattern += "?" if {*map(len, texts)} == {1} and not texts[0].isdecimal() else "*"
    pattern = re.sub(r"\*+", "*", pattern + "*" * numbering.has_tail)
    if "{" in pattern and pattern.count("*") > _MOST_FIELDS:
        return _patterns(names, {})
    return [pattern], starts


def _reads_well(formula: Formula) -> bool:
    """Any two numbers fit some sum, so a name's must count in ones."""
    return bool(
        formula.holds.all() and re.fullmatch(r"(\d+\*\w+\+)*[a-z]\w*(\+\d+)?", formula.text)
    )


def _selectors(rows: Collection[dict[str, int]]) -> list[dict[str, Any]]:
    """Rows that differ only in their last field become one selector."""
    selectors = []
    rows = sorted(rows, key=lambda row: list(row.items()))
    for _, run in groupby(rows, key=lambda row: list(row.items())[:-1]):
        own = list(run)
        last = list(own[0])[-1]
        numbers = sorted(row[last] for row in own)
        runs = [
            [n for _, n in each] for _, each in groupby(enumerate(numbers), lambda p: p[1] - p[0])
        ]
        text = ",".join(f"{each[0]}-{each[-1]}" if each[1:] else str(each[0]) for each in runs)
        selectors.append({**own[0], last: int(text) if text.isdecimal() else text})
    return selectors
