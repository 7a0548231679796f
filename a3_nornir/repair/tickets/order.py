"""Orders jobs so that no step plugs into a port that is still taken."""

import heapq
from dataclasses import dataclass, field
from graphlib import TopologicalSorter

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from a3_nornir.model import Action, Step, Ticket
from a3_nornir.repair.tickets.pairing import Change


@dataclass(eq=False)
class Work:
    """The changes of one ticket.

    Attributes:
        earlier: The open ticket that this carries on.
        device: The device, if this connects all of its cables or removes them all.
        after: Work that frees a port which this needs.
    """

    changes: list[Change]
    earlier: Ticket | None = None
    device: str | None = None
    after: list["Work"] = field(default_factory=list)

    def steps(self) -> tuple[Step, ...]:
        unexpected = [Step(Action.DISCONNECT, *change.old) for change in self.changes if change.old]
        new = (change.new for change in self.changes)
        return (*unexpected, *(Step(Action.CONNECT, a, b) for a, b in new if a and b))


def in_order(works: list[Work]) -> list[Work]:
    """The works in their given order as far as ports allow. Any that wait on each other merge."""
    works = _merge_deadlocks(works)
    waits = _waits(works)
    sorter = TopologicalSorter(dict(enumerate(waits)))
    sorter.prepare()
    ordered = []
    ready: list[int] = []
    while sorter.is_active():
        for number in sorter.get_ready():
            heapq.heappush(ready, number)
        number = heapq.heappop(ready)
        works[number].after = [works[other] for other in waits[number]]
        ordered.append(works[number])
        sorter.done(number)
    return ordered


def _waits(works: list[Work]) -> list[list[int]]:
    freed_by = {
        end: number
        for number, work in enumerate(works)
        for change in work.changes
        for end in change.old or ()
        if end.port
    }
    return [
        sorted({freed_by[e] for c in work.changes for e in c.new if e in freed_by} - {number})
        for number, work in enumerate(works)
    ]


def _merge_deadlocks(works: list[Work]) -> list[Work]:
    arcs = [(number, other) for number, others in enumerate(_waits(works)) for other in others]
    if not arcs:
        return works
    rows, columns = np.array(arcs, dtype=np.int32).T
    waiting = sparse.csr_array((np.ones(len(arcs)), (rows, columns)), shape=(len(works),) * 2)
    _, labels = connected_components(waiting, connection="strong")
    merged: dict[int, Work] = {}
    for label, work in zip(labels.tolist(), works, strict=True):
        merged[label] = Work(merged[label].changes + work.changes) if label in merged else work
    return list(merged.values())
