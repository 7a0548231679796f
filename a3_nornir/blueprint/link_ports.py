"""The ports that each end of a design's links may use."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from a3_nornir.arrays import Ints
from a3_nornir.model.ports import PortRange

ANY_PORT = -1


@dataclass(eq=False)
class LinkPorts:
    """An exact port is a range of one.

    Attributes:
        of_end: For each end of each link, its index into `ranges`, or `ANY_PORT`.
    """

    of_end: Ints
    ranges: list[PortRange] = field(default_factory=list)
    _numbers: dict[tuple[tuple[str, ...], bool], int] = field(default_factory=dict)

    @classmethod
    def any_will_do(cls, links: int) -> "LinkPorts":
        return cls(np.full((links, 2), ANY_PORT))

    def number(self, ports: Iterable[str | None], is_exact: bool = True) -> int:
        """The index of the range of these ports, which is added if it is new."""
        key = tuple(dict.fromkeys(filter(None, ports))), is_exact
        if key[0] and key not in self._numbers:
            self._numbers[key] = len(self.ranges)
            self.ranges.append(PortRange(*key))
        return self._numbers.get(key, ANY_PORT)

    def at(self, link: int, side: int) -> PortRange | None:
        number = self.of_end[link, side]
        return None if number == ANY_PORT else self.ranges[number]

    def copy(self) -> "LinkPorts":
        return LinkPorts(self.of_end.copy(), self.ranges.copy(), self._numbers.copy())
