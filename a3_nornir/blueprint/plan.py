"""A cabling plan as the source of a design: one position for each device that it names."""

import glob
import hashlib
from collections.abc import Iterable
from functools import cached_property

import numpy as np
import orjson

from a3_nornir.arrays import Ints
from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.schema import Ignore, Role
from a3_nornir.model import CableRow, End
from a3_nornir.model.positions import PLANNED


class PlanDesign(Design):
    """A position's logical ID is its planned name, and its index is that name's place in order."""

    def __init__(
        self, name: str, devices: list[str], cables: Iterable[CableRow], unknown: Iterable[End] = ()
    ) -> None:
        """`unknown` has the ports that are in use, but whose far ends the plan does not give."""
        self.devices, self._cables = devices, list(cables)
        ignore = Ignore(ports=tuple(sorted(glob.escape(f"{e.device}:{e.port}") for e in unknown)))
        digest = hashlib.sha256(orjson.dumps([devices, self._cables, ignore.ports])).hexdigest()
        super().__init__(name, digest[:16], ignore, {}, {PLANNED: Role(count=len(devices))})
        self.exact_ports = [(a_port, b_port) for _, a_port, _, b_port in self._cables]

    @cached_property
    def links(self) -> Ints:
        numbers = self.numbers_by_id()
        ends = [(numbers[a], numbers[b]) for a, _, b, _ in self._cables]
        return np.array(ends, np.int64).reshape(-1, 2)

    def logical_ids(self, positions: Ints) -> list[str]:
        return [self.devices[position] for position in positions.tolist()]
