"""The fabric's connections while cables are unplugged and plugged in."""

from collections import Counter
from collections.abc import Iterable

from a3_nornir.model import Action, Step
from a3_nornir.placement.placed import PlacedTopology


class LiveFabric:
    """Any cable counts, right or wrong, as it may carry traffic. A server forwards nothing."""

    def __init__(self, placed: PlacedTopology) -> None:
        self._placed = placed
        self._neighbours: dict[int, Counter[int]] = {}

    def _of(self, device: int) -> Counter[int]:
        if device not in self._neighbours:
            slots = self._placed.slots_at(self._placed.graph.names[device])
            self._neighbours[device] = Counter(self._placed.graph.ends.ravel()[slots ^ 1].tolist())
        return self._neighbours[device]

    def carry_out(self, steps: Iterable[Step], sign: int = 1) -> None:
        for step in steps:
            if len(ends := self._numbers(step)) == 2:
                for near, far in ends, ends[::-1]:
                    self._of(near)[far] += sign if step.action is Action.CONNECT else -sign

    def _numbers(self, step: Step) -> list[int]:
        return [
            self._placed.numbers[name] for name in sorted(step.pair & self._placed.numbers.keys())
        ]

    def cut_off_by(self, steps: tuple[Step, ...]) -> set[str]:
        """The devices that lose their way to the rest at some step. Nothing is changed."""
        lost: set[int] = set()
        for step in steps:
            self.carry_out([step])
            if step.action is Action.DISCONNECT and len(ends := self._numbers(step)) == 2:
                lost |= self._parted(*ends)
        self.carry_out(steps, -1)
        return {self._placed.graph.names[device] for device in lost}

    def safest(self, steps: tuple[Step, ...]) -> tuple[tuple[Step, ...], set[str]]:
        """The steps as they are, unless plugging in as early as possible cuts fewer devices off."""
        if not (cut := self.cut_off_by(steps)):
            return steps, cut
        choices = [(steps, cut)] + [(each, self.cut_off_by(each)) for each in _eager_orders(steps)]
        return min(choices, key=lambda choice: len(choice[1]))

    def _parted(self, a: int, b: int) -> set[int]:
        """The smaller part, if no way is left between two devices. It is searched from both."""
        is_server = self._placed.is_passive
        if is_server[a] or is_server[b]:
            return {device for device in (a, b) if not any(self._of(device).values())}
        parts = [({a}, [a]), ({b}, [b])]
        while parts[0][1] and parts[1][1]:
            (seen, frontier), (other, _) = sorted(parts, key=lambda part: len(part[0]))
            for far, cables in self._of(frontier.pop(0)).items():
                if cables > 0 and far in other:
                    return set()
                if cables > 0 and far not in seen and not is_server[far]:
                    seen.add(far)
                    frontier.append(far)
        lost = next(seen for seen, frontier in parts if not frontier)
        lost |= {device for device in (a, b) if not any(self._of(device).values())}
        servers = {far for device in lost for far, cables in self._of(device).items() if cables > 0}
        return lost | {
            s for s in servers if all(far in lost or not n for far, n in self._of(s).items())
        }


def _eager_orders(steps: tuple[Step, ...]) -> Iterable[tuple[Step, ...]]:
    """Starting from each disconnect in turn, with each connect as soon as its ports are free."""
    pulls = [step for step in steps if step.action is Action.DISCONNECT]
    for start in range(min(len(pulls), 8)):
        for left in pulls[start:] + pulls[:start], (pulls[start + 1 :] + pulls[: start + 1])[::-1]:
            order: list[Step] = []
            plugs = [step for step in steps if step.action is Action.CONNECT]
            while left or plugs:
                taken = {end for step in left for end in step.ends}
                ready = [step for step in plugs if taken.isdisjoint(step.ends)]
                plugs = [step for step in plugs if step not in ready]
                order += [*ready, *left[:1]]
                left = left[1:]
            yield tuple(order)
