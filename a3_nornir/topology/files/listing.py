"""The checks on a file's rows: each cable once, and no port in two cables."""

import re
from typing import NoReturn

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.errors import InputError
from a3_nornir.model import End
from a3_nornir.text import printable
from a3_nornir.topology.files.table import CableTable
from a3_nornir.topology.graph import NO_PORT, PhysicalGraph

_CONTROL = re.compile("[\0\x1a\ud800-\udfff]")


class Listing:
    """A table by numbers, with its rows still as in the file."""

    def __init__(self, table: CableTable, graph: PhysicalGraph) -> None:
        self.table, self.graph = table, graph
        # One number for each port of each device, and one for its unknown ports.
        self.sockets = graph.ends * (len(graph.port_names) + 1) + graph.ports + 1
        self.has_port = graph.ports != NO_PORT

    def check_ends(self, is_cable: Bools) -> None:
        graph = self.graph
        for row in np.flatnonzero((np.minimum(*graph.ends.T) < 0) & is_cable)[:1]:
            self._refuse(row, "a cable needs a device at each end")
        is_stub = (self.sockets[:, 0] == self.sockets[:, 1]) & self.has_port[:, 0] & is_cable
        for row in np.flatnonzero(is_stub)[:1]:
            self._refuse(row, f"both ends are {self._end(row, 0)}")
        for names, cells in ((graph.names, graph.ends), (graph.port_names, graph.ports)):
            if _CONTROL.search("".join(names)):
                number = next(n for n, name in enumerate(names) if _CONTROL.search(name))
                problem = f"{names[number]!r} holds a control character"
                for row, _ in np.argwhere(cells == number)[:1]:
                    self._refuse(row, problem)
                raise InputError(f"{self.table.source}: {problem}")

    def distinct(self, rows: Ints) -> Ints:
        """`rows` without those that repeat a cable."""
        taken = np.sort(self.sockets[rows][self.has_port[rows]])
        if (taken[1:] == taken[:-1]).any():
            rows = self._one_for_each_port(rows)
        return self._without_mirrored(rows) if self.table.may_mirror else rows

    def _one_for_each_port(self, rows: Ints) -> Ints:
        """Keep, of the rows that name a port, the fullest. The others must agree with it."""
        rows = rows[np.argsort(-self.has_port[rows].sum(axis=1), kind="stable")]
        index, side = np.nonzero(self.has_port[rows])
        row = rows[index]
        _, first, group = np.unique(self.sockets[row, side], return_index=True, return_inverse=True)
        model, model_side = row[first][group], side[first][group]
        differs = self.graph.ends[row, 1 - side] != self.graph.ends[model, 1 - model_side]
        differs |= self.has_port[row, 1 - side] & (
            self.sockets[row, 1 - side] != self.sockets[model, 1 - model_side]
        )
        for at in np.flatnonzero(differs)[:1]:
            problem = (
                f"{self._end(row[at], side[at])} has two cables: to "
                f"{self._end(row[at], 1 - side[at])} here, and to "
                f"{self._end(model[at], 1 - model_side[at])} in {self.table.place(int(model[at]))}"
            )
            self._refuse(row[at], problem)
        return np.setdiff1d(rows, row[row != model])

    def _without_mirrored(self, rows: Ints) -> Ints:
        """Rows that lack a port and face each other are one cable, listed from both ends."""
        is_whole = (self.has_port[:, 0] & self.has_port[:, 1])[rows]
        partial = rows[~is_whole]
        if not len(partial):
            return rows
        ends, has_port = self.graph.ends[partial], self.has_port[partial]
        # A row speaks for the end whose port it names, or else for its first.
        ends = np.where(has_port[:, 1:], ends[:, ::-1], ends)
        size = len(self.graph.names)
        views, group, counts = np.unique(
            ends[:, 0] * size + ends[:, 1], return_inverse=True, return_counts=True
        )
        mirrors = views % size * size + views // size
        at = np.searchsorted(views, mirrors).clip(max=len(views) - 1)
        facing = np.where(views[at] == mirrors, counts[at], 0)
        is_kept = (counts > facing) | ((counts == facing) & (views <= mirrors))
        is_sole = (counts == 1) & (facing == 1) & (views < mirrors)
        row_of = np.empty(len(views), np.int64)
        row_of[group] = partial
        self._complete(row_of[is_sole], row_of[at[is_sole]])
        return np.concatenate([rows[is_whole], partial[is_kept[group]]])

    def _complete(self, rows: Ints, mirrors: Ints) -> None:
        """Give each row the port that only its mirror names."""
        ends, ports = self.graph.ends, self.graph.ports
        is_turned = ends[rows, :1] != ends[mirrors, :1]
        theirs = np.where(is_turned, ports[mirrors, ::-1], ports[mirrors])
        ports[rows] = np.maximum(ports[rows], theirs)

    def _end(self, row: int, side: int) -> str:
        return printable(str(end_of(self.graph, row, side)))

    def _refuse(self, row: int, problem: str) -> NoReturn:
        raise self.table.error(row, problem)


def end_of(graph: PhysicalGraph, row: int, side: int) -> End:
    port = graph.ports[row, side]
    return End(graph.names[graph.ends[row, side]], None if port < 0 else graph.port_names[port])
