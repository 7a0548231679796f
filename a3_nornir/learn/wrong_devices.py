"""Cables on the wrong device: those whose move would make twins of devices that nearly are."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise, product
from math import comb

from a3_nornir.learn.wiring import Fix, Plug, Wiring
from a3_nornir.learn.witnesses import usual_ports

Move = tuple[int, int, int]
"""A device, the neighbour that it has a cable too many to, and the one that it lacks it to."""

_MOST_TWINS, _MOST_DIFFERENCES = 12, 4


class Twins:
    """Twins are siblings with the same numbers of cables to the same neighbours."""

    def __init__(self, wiring: Wiring) -> None:
        self._wiring = wiring
        self._near: dict[int, list[int]] = {}
        self._rows: dict[int, Counter[int]] = {}

    def fixes(self, devices: Iterable[int]) -> Iterator[Fix]:
        moves = dict.fromkeys(move for device in devices for move in self._moves(device))
        by_ends: dict[tuple[int, int], list[int]] = {}
        for device, over, short in moves:
            by_ends.setdefault((over, short), []).append(device)
        for move in moves:
            device, over, short = move
            crossings = [
                [move, (other, short, over)]
                for other in by_ends.get((short, over), ())
                if other > device
            ]
            for group in [[move], *crossings]:
                if gain := self._gain(group):
                    yield from self._with_ports(group, gain)

    def _row(self, device: int) -> Counter[int]:
        if device not in self._rows:
            self._rows[device] = Counter(self._wiring.neighbours(device))
        return self._rows[device]

    def _nearly(self, device: int) -> list[int]:
        """The siblings that share the most neighbours with a device, or are its peers."""
        if device not in self._near:
            kind = self._wiring.kind
            shared = Counter(
                other
                for far in self._row(device)
                for other in (far, *self._row(far))
                if other != device and kind[other] == kind[device]
            )
            self._near[device] = [other for other, _ in shared.most_common(_MOST_TWINS)]
        return self._near[device]

    def _difference(self, device: int, twin: int) -> dict[int, int]:
        ours, theirs = self._row(device), self._row(twin)
        others = (ours.keys() | theirs.keys()) - {device, twin}
        return {far: ours[far] - theirs[far] for far in others if ours[far] != theirs[far]}

    def _moves(self, device: int) -> Iterator[Move]:
        for twin in self._nearly(device):
            difference = self._difference(device, twin)
            over, short = ([f for f, n in difference.items() if n * sign > 0] for sign in (1, -1))
            if len(difference) <= _MOST_DIFFERENCES:
                yield from ((device, *ends) for ends in product(over, short))
                yield from ((far, device, twin) for far in over if difference[far] == 2)

    def _distance(self, device: int, kinds: set[int]) -> int:
        """From its nearest twin, in cables to those kinds of device."""
        kind = self._wiring.kind
        differences = (self._difference(device, twin) for twin in self._nearly(device))
        own = sum(n for far, n in self._row(device).items() if kind[far] in kinds)
        sums = (
            sum(abs(n) for far, n in each.items() if kind[far] in kinds) for each in differences
        )
        return min(sums, default=own)

    def _gain(self, moves: list[Move]) -> float:
        """How many of the devices come nearer to a twin. It is 0 unless two of them get one."""
        kind, staying = self._wiring.kind, {move[0] for move in moves}
        others = set(moves[0][1:])
        sides = [
            (d, {kind[o] for o in far})
            for own, far in ((staying, others), (others, staying))
            for d in own
        ]
        before = [self._distance(*side) for side in sides]
        for sign in 1, -1:
            for device, over, short in moves:
                for far, change in (over, -sign), (short, sign):
                    self._row(device)[far] += change
                    self._row(far)[device] += change
            if sign == 1:
                after = [self._distance(*side) for side in sides]
        for device in staying | others:
            self._rows[device] = +self._rows[device]
        changes = [old - new for old, new in zip(before, after, strict=True)]
        mended = sum(change > 0 and not new for change, new in zip(changes, after, strict=True))
        return mended if min(changes) >= 0 and mended >= 2 else 0

    def _with_ports(self, moves: list[Move], gain: float) -> Iterator[Fix]:
        """Of parallel cables, the one that the ports speak against moves."""
        wiring, (device, over, short) = self._wiring, moves[0]
        sources = [(over, port) for port in wiring.towards(over).get(device, ())]
        if len(moves) > 1:
            targets = [(short, port) for port in wiring.towards(short).get(moves[1][0], ())]
        else:
            free = [p for p in usual_ports(wiring, short, device) if p not in wiring.plugs(short)]
            targets = [(short, port) for port in free or [-1]]
        merits = {ends: self._merit(*ends) for ends in product(sources, targets)}
        if not merits:
            return
        best = max(merits, key=merits.__getitem__)
        support, opposition = self._votes(*best)
        # With no second cable to show for it, a cable that any sibling confirms may be meant.
        if len(moves) > 1 or len(sources) > 1 or not opposition:
            equals = sum(merit[:-1] == merits[best][:-1] for merit in merits.values())
            is_doubtful = equals > 1 or not self._is_confirmed(*best)
            yield Fix(*best, support + gain, opposition, twins=int(gain), is_doubtful=is_doubtful)

    def _once_done(self, source: Plug, target: Plug) -> dict[int, dict[int, Plug]]:
        """The plugs of each device that a fix touches.

        The devices are often each other's siblings, so their ports as they are would mislead.
        """
        moves = self._wiring.moves(source, target)
        plugs = {device: dict(self._wiring.plugs(device)) for move in moves for device, _ in move}
        del plugs[source[0]][source[1]]
        for _, new, far in moves:
            plugs[new[0]][new[1]], plugs[far[0]][far[1]] = far, new
        return plugs

    def _alike(self, plugs: dict[int, Plug]) -> Counter[tuple[int, int]]:
        """How many of a device's cables come from each port of each kind of device."""
        return Counter((self._wiring.kind[far], port) for far, port in plugs.values() if port >= 0)

    def _merit(self, source: Plug, target: Plug) -> tuple[int, int, int]:
        """Once it is done, how well the ports agree with siblings, their use, and names."""
        device = self._wiring.plugs(source[0])[source[1]][0]
        agreeing = falls = 0
        for plugs in self._once_done(source, target).values():
            agreeing += sum(comb(count, 2) for count in self._alike(plugs).values())
            falls += sum(plugs[one][0] > plugs[other][0] for one, other in pairwise(sorted(plugs)))
        is_move = target[1] not in self._wiring.plugs(target[0])
        return agreeing, is_move * (self._uses(target, device) - self._uses(source, device)), -falls

    def _is_confirmed(self, source: Plug, target: Plug) -> bool:
        """Whether each new cable has both its ports where a sibling has a cable like it."""
        kind, after = self._wiring.kind, self._once_done(source, target)
        return all(
            port < 0 or self._alike(after[other])[kind[device], port] > 1
            for _, new, far in self._wiring.moves(source, target)
            for (device, port), (other, _) in ((new, far), (far, new))
        )

    def _votes(self, source: Plug, target: Plug) -> tuple[int, int]:
        """For the cables as they would be, and as they are."""
        wiring, support, opposition = self._wiring, 0, 0
        for old, new, far in wiring.moves(source, target):
            is_own_vote = old[1] == new[1] and wiring.kind[old[0]] == wiring.kind[new[0]]
            support += wiring.votes(far, new[0]) + max(wiring.votes(new, far[0]) - is_own_vote, 0)
            opposition += wiring.votes(far, old[0]) + wiring.votes(old, far[0])
        return support, opposition

    def _uses(self, plug: Plug, far: int) -> int:
        """How many siblings use that port for a device of `far`'s kind."""
        wiring = self._wiring
        ends = (
            wiring.plugs(each).get(plug[1])
            for each in wiring.siblings[wiring.kind[plug[0]]][:_MOST_TWINS]
        )
        return sum(end is not None and wiring.kind[end[0]] == wiring.kind[far] for end in ends)
