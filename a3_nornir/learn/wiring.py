"""A graph's cables by device and port, to try fixes on."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from a3_nornir.arrays import Ints, distinct_rows, ranks, slots_by_owner
from a3_nornir.topology.graph import PhysicalGraph

Plug = tuple[int, int]
"""A device and one of its ports, by their numbers in the graph."""

# A pattern holds if this share of the ends that could follow it do.
_FOLLOWING, _MAJORITY = 0.7, 0.66
_FEW_ENDS = 16
_SAMPLED_CABLES = 20_000


@dataclass(frozen=True)
class Fix:
    """The cable in `source` belongs in `target`, and any cable there belongs in `source`.

    The target's port is -1 where nothing says which it should be.

    Attributes:
        support, opposition: How many witnesses speak for it, and for the cabling as it is.
        by_names: The only witness is the order of names.
        twins: How many devices it gives the same neighbours as a sibling has.
        is_doubtful: Another cable could move as well, or siblings do not confirm its ports.
    """

    source: Plug
    target: Plug
    support: float
    opposition: float
    by_names: bool = False
    twins: int = 0
    is_doubtful: bool = False

    @property
    def merit(self) -> float:
        return self.support - self.opposition


class Wiring:
    """`kinds` says which devices are siblings."""

    def __init__(self, graph: PhysicalGraph, kinds: Ints) -> None:
        self.graph, self.kinds, self.kind = graph, kinds, kinds.tolist()
        self._plugs: dict[int, dict[int, Plug]] = {}
        self._towards: dict[int, dict[int, list[int]]] = {}
        self._slots = slots_by_owner(graph.ends, len(graph.names))

    def plugs(self, device: int) -> dict[int, Plug]:
        """By known port, in port order, the far end of its cable."""
        if device not in self._plugs:
            graph, rows = self.graph, self._slots
            slots = rows.indices[rows.indptr[device] : rows.indptr[device + 1]]
            columns = (
                graph.ports.ravel()[slots],
                graph.ends.ravel()[slots ^ 1],
                graph.ports.ravel()[slots ^ 1],
            )
            cables = sorted(zip(*(column.tolist() for column in columns), strict=True))
            self._plugs[device] = {p: (far, q) for p, far, q in cables if p >= 0 and far != device}
        return self._plugs[device]

    def neighbours(self, device: int) -> list[int]:
        """One for each cable as it was given, whether or not its port is known."""
        rows = self._slots
        slots = rows.indices[rows.indptr[device] : rows.indptr[device + 1]]
        return [far for far in self.graph.ends.ravel()[slots ^ 1].tolist() if far != device]

    def towards(self, device: int) -> dict[int, list[int]]:
        """By neighbour, the device's ports that lead there."""
        if device not in self._towards:
            self._towards[device] = {}
            for port, (far, _) in self.plugs(device).items():
                self._towards[device].setdefault(far, []).append(port)
        return self._towards[device]

    def users(self, far: int) -> dict[int, list[int]]:
        """By neighbour, that neighbour's ports that lead to `far`."""
        found: dict[int, list[int]] = {}
        for device, port in self.plugs(far).values():
            found.setdefault(device, []).append(port)
        return found

    def moves(self, source: Plug, target: Plug) -> list[tuple[Plug, Plug, Plug]]:
        """For each cable that a fix moves: the plug it leaves, the one it takes, its far end."""
        ways = (source, target), (target, source)
        return [(old, new, far) for old, new in ways if (far := self.plugs(old[0]).get(old[1]))]

    def votes(self, plug: Plug, far: int) -> int:
        """How many siblings reach `far` by that port."""
        device, port = plug
        others = (other for other, own in self.plugs(far).values() if own == port)
        return sum(other != device and self.kind[other] == self.kind[device] for other in others)

    @cached_property
    def siblings(self) -> dict[int, list[int]]:
        return {kind: np.flatnonzero(self.kinds == kind).tolist() for kind in set(self.kind)}

    def apply(self, fix: Fix) -> None:
        far_ends = [self.plugs(device).get(port) for device, port in (fix.source, fix.target)]
        for device, port in fix.source, fix.target:
            self.plugs(device).pop(port, None)
        for near, far in zip((fix.target, fix.source), far_ends, strict=True):
            for one, other in ((near, far), (far, near)) if far else ():
                if one[1] >= 0:
                    self._plugs[one[0]] = dict(
                        sorted((self.plugs(one[0]) | {one[1]: other}).items())
                    )
        self._towards.clear()

    @cached_property
    def is_orderly(self) -> bool:
        """Whether siblings mostly reach a neighbour by the same port, or at least in one order."""
        step = len(self.graph.ends) // _SAMPLED_CABLES + 1
        follows = self._follows(step)[0]
        return bool(len(follows) and follows.mean() >= _FOLLOWING)

    @cached_property
    def disorderly(self) -> set[tuple[int, int]]:
        """Pairs of kinds between which the first one's ports plainly follow no pattern."""
        follows, slots = self._agreement
        pairs = self.kinds[
            np.column_stack([self.graph.ends.ravel()[s] for s in (slots, slots ^ 1)])
        ]
        first, pair = distinct_rows(pairs)
        ends, following = np.bincount(pair), np.bincount(pair, follows)
        is_loose = (ends >= _FEW_ENDS) & (following < _FOLLOWING * ends)
        return set(map(tuple, pairs[first[is_loose]].tolist()))

    @cached_property
    def _agreement(self) -> tuple[Ints, Ints]:
        return self._follows(1)

    def _follows(self, step: int) -> tuple[Ints, Ints]:
        """For the ends whose neighbour a sibling reaches too: that most do alike, and slots."""
        graph, ports = self.graph, self.graph.ports.ravel()
        near, far = graph.ends.ravel(), graph.ends[:, ::-1].ravel()
        is_chosen = (ports >= 0) & (near != far)
        if step > 1:
            is_chosen &= far % step == 0
        slots = np.flatnonzero(is_chosen)
        kinds = int(self.kinds.max()) + 1
        group = np.unique(far[slots] * kinds + self.kinds[near[slots]], return_inverse=True)[1]
        is_first = ranks(group * len(graph.names) + near[slots]) == 0
        devices = np.bincount(group, is_first)[group]
        values = [ports[slots]]
        if step == 1 or len(self.styles) > 1:
            order = np.argsort(ports, kind="stable")
            turn = np.empty(len(ports), np.int64)
            turn[order] = ranks((near * kinds + self.kinds[far])[order])
            values.append(turn[slots])
        follows = np.zeros(len(slots), bool)
        for value in values:
            same = distinct_rows(np.column_stack([group, value]))[1]
            follows |= np.bincount(same)[same] >= _MAJORITY * devices
        return follows[devices > 1].astype(np.int64), slots[devices > 1]

    @cached_property
    def styles(self) -> set[str]:
        return {name.rstrip("0123456789") for name in self.graph.port_names}

    def odd_ends(self) -> list[Plug]:
        """Those that depart from their siblings, or from an order of names that otherwise holds."""
        follows, slots = self._agreement
        graph, kinds = self.graph, int(self.kinds.max()) + 1
        near, far, ports = graph.ends.ravel(), graph.ends[:, ::-1].ravel(), graph.ports.ravel()
        run = near * kinds + self.kinds[far]
        order = np.argsort(run * (len(graph.port_names) + 1) + ports)
        run = np.unique(run[order], return_inverse=True)[1]
        falls = np.flatnonzero((np.diff(far[order]) < 0) & (np.diff(run) == 0))
        is_rare = (
            3 * np.bincount(run[falls], minlength=len(run))[run[falls]]
            < np.bincount(run)[run[falls]]
        )
        odd = np.r_[slots[follows == 0], order[falls[is_rare]], order[falls[is_rare] + 1]]
        plugs = zip(
            near[odd].tolist(), ports[odd].tolist(), self.kinds[far[odd]].tolist(), strict=True
        )
        return [
            (d, p) for d, p, kind in plugs if p >= 0 and (self.kind[d], kind) not in self.disorderly
        ]


def with_fixes(graph: PhysicalGraph, fixes: list[Fix]) -> PhysicalGraph:
    ends, ports = graph.ends.copy(), graph.ports.copy()
    for fix in fixes:
        at = [
            (ends == device) & (ports == port) & (port >= 0)
            for device, port in (fix.source, fix.target)
        ]
        for where, (device, port) in zip(at, (fix.target, fix.source), strict=True):
            ends[where], ports[where] = device, port
    return replace(graph, ends=ends, ports=ports).in_order() if fixes else graph
