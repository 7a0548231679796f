"""Tables, read by the labels in their own header, whatever the columns' order and width."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from a3_nornir.lldp.forms.screen import cut_off, is_prompt, quoted
from a3_nornir.lldp.forms.values import present
from a3_nornir.lldp.neighbor import Neighbor

_RULE = re.compile(r"[-=+… ]*")
_PHRASE = re.compile(r"\S+(?: \S+)*")
_EARLY = re.compile(r"  \S")
_PORT = r"[A-Za-z]\S*"
_LONGEST_HEADER = 2000

Row = dict[str, str]
Spill = Callable[[str, int], tuple[str, str] | None]


@dataclass(frozen=True, kw_only=True)
class Table:
    """The parser for one kind of table.

    Attributes:
        columns: For each field, a regular expression for its label. `local_port` and
            `remote_name` are needed. Fields that `Neighbor` has are kept;
            the others serve to recognise the header and the rows.
        cells: For some fields, a regular expression that the cell of a whole row matches.
        footer: How the line after the last row starts, where the device always prints one.
        cuts_names: A name that fills its column may have been longer.
        cuts_at: A name of this length may have been longer, whatever its column's width.
        spills: The last column but one holds free text, which pushes the last one along. This
            parts the two, given their text and the first one's width, or gives None if they fit.
        wraps: A value that fills its column goes on in the next line.
        by_port: Ports without a neighbour have a row, and further rows for a port do not name it.
    """

    columns: Mapping[str, str]
    cells: Mapping[str, str] = field(default_factory=dict)
    footer: str | None = None
    cuts_names: bool = False
    cuts_at: int | None = None
    spills: Spill | None = None
    wraps: bool = False
    by_port: bool = False

    def __call__(self, text: str) -> list[Neighbor] | None:
        if not re.search(self.columns["remote_name"], text):
            return None
        lines = iter(text.expandtabs().split("\n"))
        starts = next(filter(None, map(self._header, lines)), None)
        if starts is None:
            return None
        neighbors: list[Neighbor] = []
        port = None
        read_rows = self._wrapped_rows if self.wraps else self._rows
        for row in read_rows(self._body(lines), starts):
            port = row["local_port"] or port
            if port and (not self.by_port or row["remote_name"] or row["remote_port"]):
                neighbors.append(self._neighbor(port, row, starts))
        return neighbors

    def _header(self, line: str) -> dict[str, int] | None:
        """Where each column starts, from left to right, if this line is the header."""
        if len(line) > _LONGEST_HEADER:
            return None
        starts = {}
        for name, label in self.columns.items():
            if not (match := re.search(rf"(?<!\S)(?:{label})(?!\S)", line)):
                return None
            starts[name] = match.start()
            line = line[: match.start()] + " " * len(match[0]) + line[match.end() :]
        starts |= {f"other {other.start()}": other.start() for other in _PHRASE.finditer(line)}
        return dict(sorted(starts.items(), key=lambda column: column[1]))

    def _body(self, lines: Iterator[str]) -> Iterator[str]:
        is_empty = True
        for line in lines:
            if self.footer and line.lstrip().startswith(self.footer):
                if is_empty and re.search("[1-9]", line):
                    raise cut_off(f"no row comes before {quoted(line)}")
                return
            if is_prompt(line) and not re.search(r"\S  +\S+  +\S", line[:_LONGEST_HEADER]):
                break
            if not _RULE.fullmatch(line) and not self._header(line):
                is_empty = False
                yield re.sub(r"^\+ ", "  ", line)  # NVUE marks applied rows.
        if self.footer:
            raise cut_off(f'the table does not end with "{self.footer}"')

    def _rows(self, lines: Iterator[str], starts: dict[str, int]) -> Iterator[Row]:
        first = next(iter(starts))
        for line in lines:
            row = self._row_after_cut_name(line, starts) or self._row(line, starts)
            if row is None and first == "remote_name":
                # A long name has a line to itself, and the rest of its row is on the next.
                rest = next(lines, "")
                if not rest[: starts[first] + 1].strip():
                    row = self._row(rest, starts)
                row = row and row | {first: line.strip()}
            if row is None:
                raise cut_off(f"{quoted(line)} is not a whole row")
            yield row

    def _row_after_cut_name(self, line: str, starts: dict[str, int]) -> Row | None:
        """A name that was cut can touch the next cell, and not where the header has that start."""
        (first, begin), (_, following), *_ = starts.items()
        if first != "remote_name" or not self.cuts_at:
            return None
        end = begin + self.cuts_at
        if " " in line[min(end, following) - 1 : end + 1]:
            return None
        row = self._row(" " * following + line[end:], starts)
        return row | {first: line[:end].strip()} if row and not row[first] else None

    def _wrapped_rows(self, lines: Iterator[str], starts: dict[str, int]) -> Iterator[Row]:
        widths = [end - begin - 1 for begin, end in pairwise(starts.values())] + [1]
        rows: list[list[Row]] = []
        for line in lines:
            cells = map(str.strip, _sliced(line, list(starts.values())))
            rest = dict(zip(starts, cells, strict=True))
            if rows and not rest["local_port"]:
                above = zip(rest.values(), rows[-1][-1].values(), widths, strict=True)
                if all(len(begun) >= width - 1 for cell, begun, width in above if cell):
                    rows[-1].append(rest)
                    continue
            rows.append([*self._rows(iter([line]), starts)])
        for parts in rows:
            yield {name: "".join(part[name] for part in parts) for name in starts}

    def _row(self, line: str, starts: dict[str, int]) -> Row | None:
        patterns = {"local_port": f"(?:{_PORT})?" if self.by_port else _PORT, **self.cells}
        for cells in _readings(line, list(starts.values()), self.spills):
            if len(cells) == len(starts):
                row = dict(zip(starts, map(str.strip, cells), strict=True))
                if all(re.fullmatch(pattern, row[name]) for name, pattern in patterns.items()):
                    return row
        return None

    def _neighbor(self, port: str, row: Row, starts: dict[str, int]) -> Neighbor:
        name, start = row["remote_name"], starts["remote_name"]
        width = min((other - start for other in starts.values() if other > start), default=0)
        fills_column = self.cuts_names and 0 < width - 1 <= len(name) <= width
        return Neighbor(
            local_port=port,
            remote_name=present(name),
            remote_port=present(row.get("remote_port")),
            remote_port_description=present(row.get("remote_port_description")),
            remote_chassis_id=present(row.get("remote_chassis_id")),
            name_may_be_cut=fills_column
            or len(name) == self.cuts_at
            or name.endswith(("...", "…", "*")),
        )


def _readings(line: str, starts: list[int], spills: Spill | None) -> Iterator[list[str]]:
    """The ways to cut a line into cells, the likeliest first."""
    sliced = _sliced(line, starts)
    is_in_line = re.fullmatch(r" \S", line[starts[-2] - 1 : starts[-2] + 1])
    if spills and is_in_line and (last := spills(line[starts[-2] :], starts[-1] - starts[-2])):
        yield [*sliced[:-2], *last]
    line = line.rstrip()
    # Some devices print a column one place to the left of its label.
    nudged = [start - bool(_EARLY.match(line, max(start - 3, 0))) for start in starts]
    if not any(line[start - 1 : start].strip() for start in nudged[1:]):
        yield _sliced(line, nudged)
    yield _PHRASE.findall(line)
    yield _pushed(line, starts)
    if not spills:
        yield sliced
    yield line.split()
    if len(line) > starts[-1]:
        # Out of line and with an empty cell, which is then in the widest gap.
        gap = max(re.findall(" +", line.strip()), key=len, default=" ")
        before, _, after = line.strip().partition(gap)
        yield [*_PHRASE.findall(before), "", *_PHRASE.findall(after)]


def _sliced(line: str, starts: list[int]) -> list[str]:
    return [line[begin:end] for begin, end in pairwise([0, *starts[1:], None])]


def _pushed(line: str, starts: list[int]) -> list[str]:
    """Cells where a long one has pushed those after it to the right."""
    cells = []
    begin = starts[0]
    for start, following in pairwise(starts):
        end = begin + following - start - 1
        end += len(line[end:].partition(" ")[0])
        cells.append(line[begin:end])
        begin = end + 1
    return [*cells, line[begin:]]
