"""The changes to a blueprint that might make a ticket's cabling right, the plainest first."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.editing import Editor
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.model import Action, CableRow, Kind, Ticket
from a3_nornir.text import counted, listed

_MOST_NEWCOMERS = 8


@dataclass(frozen=True)
class Amendments:
    """For one design and the fabric as it is built.

    Attributes:
        positions: The placed devices' positions, by name.
        cables: The cables that are there.
        newcomers: How many cabled devices have no place.
    """

    document: str
    design: Design
    positions: dict[str, int]
    cables: list[CableRow]
    newcomers: int

    def for_ticket(self, ticket: Ticket) -> Iterator[Editor]:
        if ticket.kind is Kind.MISSING_DEVICE:
            yield self._without_positions(ticket.positions)
            return
        named = dict.fromkeys(end.device for step in ticket.steps for end in (step.a, step.b))
        unplaced = [name for name in named if name not in self.positions]
        if unplaced and not self.design.is_plan:
            yield from self._grown([self.positions[n] for n in named if n in self.positions])
        yield self._with_single_cables(ticket, unplaced)

    def _grown(self, neighbours: list[int]) -> Iterator[Editor]:
        blueprint = self.design.blueprint
        near = {self.design.role_names[role] for role in self.design.role_of[neighbours]}
        roles = [
            role
            for role in blueprint.roles
            if any(role in r.between and near & set(r.between) for r in blueprint.rules)
        ]
        amounts = range(min(self.newcomers, _MOST_NEWCOMERS), 0, -1)
        for more, role in product(amounts, roles):
            yield self._with_more(role, more)
        for more, name in product(amounts, blueprint.dimensions):
            editor, size = Editor(self.document), blueprint.dimensions[name]
            editor.data["dimensions"][name] = size + more
            editor.notes.append(f"has {size + more} of {name} in place of {size}")
            yield editor
        for more, role in product(amounts, roles):
            own = blueprint.roles[role]
            at = {k: v for n in neighbours for k, v in self.design.position(n).coordinates.items()}
            if here := {name: at[name] for name in own.per if name in at}:
                editor, new = self._with_more(role, more), list(range(own.count, own.count + more))
                elsewhere = (
                    {
                        "index": new,
                        name: [n for n in range(blueprint.dimensions[name]) if n != value],
                    }
                    for name, value in here.items()
                    if blueprint.dimensions[name] > 1
                )
                editor.extend(editor.role(role), "skip", elsewhere)
                editor.notes[-1] += f", in {listed(f'{k} {v}' for k, v in here.items())} only"
                yield editor

    def _with_more(self, role: str, more: int) -> Editor:
        editor, count = Editor(self.document), self.design.blueprint.roles[role].count
        editor.role(role)["count"] = count + more
        editor.notes.append(f"counts {count + more} of {role} in place of {count}")
        return editor

    def _without_positions(self, logical_ids: tuple[str, ...]) -> Editor:
        editor, numbers = Editor(self.document), self.design.numbers_by_id()
        for name in () if self.design.is_plan else filter(numbers.__contains__, logical_ids):
            place = self.design.position(numbers[name])
            editor.extend(
                editor.role(place.role), "skip", [place.coordinates | {"index": place.index}]
            )
        self._unlist(editor, lambda ends: not ends.isdisjoint(logical_ids))
        editor.notes.append(f"does without {listed(logical_ids)}")
        return editor

    def _with_single_cables(self, ticket: Ticket, unplaced: list[str]) -> Editor:
        """Two devices that lack a cable leave their rules, and have what they do have listed."""
        editor = Editor(self.document)
        all_ids = self.design.logical_ids(np.array(list(self.positions.values()), np.int64))
        ids = dict(zip(self.positions, all_ids, strict=True))
        ids |= {name: self._new_role(editor, name) for name in unplaced}
        short = {step.pair for step in ticket.steps if step.action is Action.CONNECT}
        cables = [row for row in self.cables if frozenset(row[::2]) in short]
        cables += [
            (step.a.device, step.a.port, step.b.device, step.b.port)
            for step in ticket.steps
            if step.action is Action.DISCONNECT and step.pair not in short
        ]
        for pair in sorted(map(sorted, short)):
            self._skip(editor, self.positions[pair[0]], self.positions[pair[-1]])
        pairs = {frozenset(map(ids.__getitem__, pair)) for pair in short}
        self._unlist(editor, pairs.__contains__)
        if cables:
            rows = ([ids[a], p, ids[b], q] if p or q else [ids[a], ids[b]] for a, p, b, q in cables)
            editor.extend(editor.data, self._list_key, rows)
            editor.notes.append(f"lists {counted(len(cables), 'cable')} as built")
        return editor

    def _new_role(self, editor: Editor, device: str) -> str:
        """Returns the logical ID of its one position."""
        if self.design.is_plan:
            return device
        stem = re.sub(r"[^\w.-]+", "-", device).lstrip(".-")[:40] or "device"
        name = next(
            n
            for n in (stem, *(f"{stem}-{k}" for k in range(2, 99)))
            if n not in editor.data["roles"]
        )
        editor.role(name).update(match=re.sub(r"[\[*?{}]", "?", device), logical_id=name)
        editor.notes.append(f"has a role for {device}")
        return name

    def _skip(self, editor: Editor, *pair: int) -> None:
        design = self.design
        if not isinstance(design, RuleDesign):
            return
        for number, rule in enumerate(design.blueprint.rules):
            links = design.links[design.links_of(number)]
            if len(found := links[(np.sort(links, axis=1) == sorted(pair)).all(axis=1)]):
                places = [design.position(end) for end in found[0].tolist()]
                values = [place.coordinates | {"index": place.index} for place in places]
                fields = design.blueprint.rule_fields(rule, 0).items()
                selector = {f: values[side][name] for f, (side, name) in fields if "." in f}
                editor.extend(editor.data["rules"][number], "skip", [selector])
                editor.notes.append(
                    f"takes {listed(design.logical_ids(found[0]))} out of their rule"
                )

    def _unlist(self, editor: Editor, is_gone: Callable[[frozenset[str]], bool]) -> None:
        listed_now = getattr(self.design.blueprint, self._list_key)
        gone = [n for n, row in enumerate(listed_now) if is_gone(frozenset(row[::2]))]
        for number in reversed(gone):
            del editor.data[self._list_key][number]
        editor.notes += [f"drops {counted(len(gone), 'listed cable')}"] * bool(gone)

    @property
    def _list_key(self) -> str:
        return "plan" if self.design.is_plan else "cables"
