"""Cables as a file of any format lists them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import chain

import numpy as np

from a3_nornir.arrays import Ints
from a3_nornir.errors import InputError
from a3_nornir.model import Finding
from a3_nornir.model.hosts import MAX_NAME
from a3_nornir.topology.columns import Columns


class Kind(IntEnum):
    """What one end of a cable plugs into."""

    NAMELESS = -2  # A server's adapter that does not say whose it is.
    FABRIC = 0
    OUTSIDE = 1  # Power, console, management, a circuit, a lab's host.
    PANEL = 2
    SHUFFLE = 3  # One of several ends, and the file does not say which.


@dataclass(frozen=True, kw_only=True)
class CableTable:
    """What a reader found in a file, with two cells a row in each `Columns`. Blank is unknown.

    Attributes:
        place: Where the row with a given number stands in the file, such as `row 7`.
        clean: Turns a cell into a name. It is called once for each distinct cell.
        kinds: The `Kind` of each end, unless all are `FABRIC`.
        declared: Devices that the file names in their own right, with or without cables.
        may_mirror: Whether two rows that lack ports and face each other are one cable.
    """

    source: str
    devices: Columns
    ports: Columns
    place: Callable[[int], str]
    clean: Callable[[str], str] = str.strip
    kinds: Ints | None = None
    racks: Columns | None = None
    units: Columns | None = None
    declared: Sequence[str] = ()
    may_mirror: bool = True
    notes: Sequence[Finding] = ()

    def error(self, row: int, problem: str) -> InputError:
        return InputError(f"{self.source}, {self.place(int(row))}: {problem}")

    def check_lengths(self) -> None:
        problem = f"a name is past the limit of {MAX_NAME:,} characters"
        for columns in filter(None, (self.devices, self.ports, self.racks, self.units)):
            if max(map(len, filter(None, columns.cells)), default=0) > MAX_NAME:
                for row, _ in np.argwhere(columns.where(lambda cell: len(cell) > MAX_NAME))[:1]:
                    raise self.error(row, problem)
        if max(map(len, self.declared), default=0) > MAX_NAME:
            raise InputError(f"{self.source}: {problem}")


def paired_columns(rows: Iterable[Sequence[str]], fields: int = 2) -> list[Columns]:
    """A `Columns` for each field, from rows with one end's fields and then the other's."""
    cells, width = list(chain.from_iterable(rows)), 2 * fields
    return [Columns.of(cells[at::width], cells[fields + at :: width]) for at in range(fields)]
