"""Cable sheets saved as text, whatever the delimiter."""

import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from a3_nornir.arrays import Ints
from a3_nornir.errors import InputError
from a3_nornir.topology.columns import Columns
from a3_nornir.topology.files.header import MAX_HEADER_ROW, Header, Headings, no_header, read_header
from a3_nornir.topology.files.sheet import Sheet, columns_table, sheets_table
from a3_nornir.topology.files.table import CableTable

_DELIMITERS = ",;\t|"
_HEAD_CHARACTERS = 1 << 16
_QUOTE, _NEWLINE = b'"\n'


def read_csv(text: str, source: str, own: Headings) -> CableTable:
    lines = io.StringIO(text[:_HEAD_CHARACTERS]).readlines()
    tried = []
    for start in range(min(len(lines), MAX_HEADER_ROW)):
        for delimiter in _DELIMITERS:
            reader = csv.reader(lines[start:], delimiter=delimiter, skipinitialspace=True)
            try:
                tried.append(next(reader))
            except csv.Error:
                continue
            if header := read_header(tried[-1], f"{source}, row {start + 1}", own):
                body = text[sum(map(len, lines[: start + reader.line_num])) :]
                return _Body(body, delimiter, header, source, start + 2).table()
    raise InputError(f"{source}: {no_header(tried, own) if text.strip() else 'it is empty'}")


class _Body:
    """The text below a header."""

    def __init__(
        self, text: str, delimiter: str, header: Header, source: str, first_row: int
    ) -> None:
        self.text, self.delimiter, self.header = text.rstrip("\n\x1a"), delimiter, header
        self.source, self.first_row, self.width = source, first_row, len(header.labels)

    def table(self) -> CableTable:
        data = f"{self.text}\n".encode()
        is_plain = not (self.header.is_netbox or self.header.has_slots)
        found = self._regular_rows(data) if is_plain else None
        if found is None:
            return sheets_table(self.source, [Sheet(self.header, self._rows(), self._place)])
        bounds, firsts, numbers = found
        columns = {
            field: _columns(data, bounds, firsts[:, None] + pair)
            for field in ("device", "port", "rack", "unit", "type")
            if (pair := self.header.pair(field))
        }
        return columns_table(
            self.source, [self.header], columns, lambda row: self._place(numbers[row])
        )

    def _place(self, number: int) -> str:
        return f"row {number + self.first_row}"

    def _regular_rows(self, data: bytes) -> tuple[Ints, Ints, Ints] | None:
        """The bounds of all cells, and each row's first cell and number, with no loop in Python.

        None unless every row is empty or as wide as the header, and quotes enclose whole cells.
        """
        octets = np.frombuffer(data, np.uint8)
        is_end = (octets == _NEWLINE) | (octets == ord(self.delimiter))
        if _QUOTE in data:
            is_quote = octets == _QUOTE
            is_inside = np.logical_xor.accumulate(is_quote)
            is_text = ~(is_end | is_quote | is_inside)
            touches = (is_text[:-1] & is_quote[1:]).any() or (is_quote[:-1] & is_text[1:]).any()
            if touches or is_inside[-1]:
                return None
            is_end &= ~is_inside
        bounds = np.r_[-1, np.flatnonzero(is_end)]
        row_bounds = np.r_[0, np.flatnonzero(octets[bounds[1:]] == _NEWLINE) + 1]
        is_full = np.diff(row_bounds) == self.width
        if not is_full.any() or (np.diff(bounds[row_bounds])[~is_full] > 1).any():
            return None
        return bounds, row_bounds[:-1][is_full], np.flatnonzero(is_full)

    def _rows(self) -> Iterator[Sequence[str]]:
        reader = csv.reader(io.StringIO(self.text), delimiter=self.delimiter, skipinitialspace=True)
        number, lines = -1, 0
        try:
            for number, row in enumerate(reader):
                if reader.line_num > lines + 1 and any(map(self._holds_a_row, row)):
                    raise self._error(number, "a cell holds the next rows; is a quote not closed?")
                lines = reader.line_num
                yield row if len(row) == self.width else self._fitted(row, number)
        except csv.Error:
            raise self._error(number + 1, "a cell is too long; is a quote not closed?") from None

    def _holds_a_row(self, cell: str) -> bool:
        return any(line.count(self.delimiter) >= self.width - 1 for line in cell.split("\n")[1:])

    def _fitted(self, row: list[str], number: int) -> list[str]:
        # Only a row of another width is a comment, since a rack or a name may start with `#`.
        if row and row[0].startswith("#"):
            row = []
        elif any(map(str.strip, row[self.width :])) or (
            len(row) <= max(self.header.pair("device")) and any(map(str.strip, row))
        ):
            raise self._error(number, f"the header has {self.width} cells and this row {len(row)}")
        return row + [""] * (self.width - len(row))

    def _error(self, number: int, problem: str) -> InputError:
        return InputError(f"{self.source}, {self._place(number)}: {problem}")


def _columns(data: bytes, bounds: Ints, cells: Ints) -> Columns:
    starts, ends = bounds[cells] + 1, bounds[cells + 1]
    if _QUOTE not in data:
        return Columns.of_spans(data, starts, ends)
    is_quoted = np.frombuffer(data, np.uint8)[starts] == _QUOTE
    columns = Columns.of_spans(data, starts + is_quoted, ends - is_quoted)
    return replace(columns, cells=[cell and cell.replace('""', '"') for cell in columns.cells])
