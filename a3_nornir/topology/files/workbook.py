"""Cable sheets in an Excel workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple

from a3_nornir.errors import InputError
from a3_nornir.files import MIB
from a3_nornir.model import Code
from a3_nornir.topology.files.header import (
    MAX_COLUMNS,
    MAX_HEADER_ROW,
    Headings,
    missing_columns,
    no_header,
    read_header,
)
from a3_nornir.topology.files.sheet import Sheet, sheets_table
from a3_nornir.topology.files.table import CableTable

MAX_UNPACKED_BYTES = 256 * MIB
MAX_PARTS = 10_000
MAX_ROWS = 1 << 20
MAX_CELLS = 20_000_000

_DOCTYPES = ["<!DOCTYPE".encode(encoding) for encoding in ("utf-8", "utf-16-le")]
# openpyxl's streaming reader tells neither merged cells nor formulas that were never worked out.
_CELL = rb"[A-Z]{1,3}[1-9]\d{0,6}"
_MERGED = re.compile(rb'mergeCell ref="(%b):(%b)"' % (_CELL, _CELL))
_UNSAVED = re.compile(
    rb'<c r="(%b)"(?![^<>]*t="str")[^<>]*>\s*<f\b[^<>]*>(?:[^<]*</f>)?(?:<v ?/>|<v></v>)?</c>'
    % _CELL
)


def read_workbook(data: bytes, source: str, own: Headings) -> CableTable:
    """The cables of every visible worksheet that has a header."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which are not read.
            _check_archive(archive, source)
            sheets, skipped = _Workbook(archive, source, own).sheets(data)
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001 - a damaged file raises errors of any class.
        reason = str(error).partition("\n")[0][:100] or type(error).__name__
        raise InputError(f"{source}: not a readable xlsx workbook: {reason}") from None
    table = sheets_table(source, sheets)
    notes = [Code.SHEETS_SKIPPED(names=skipped)]
    return replace(table, notes=[*table.notes, *notes]) if skipped else table


def _check_archive(archive: zipfile.ZipFile, source: str) -> None:
    parts = archive.infolist()
    if len(parts) > MAX_PARTS:
        raise InputError(f"{source}: it is past the limit of {MAX_PARTS:,} parts")
    if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
        limit = MAX_UNPACKED_BYTES // MIB
        raise InputError(f"{source}: unpacked, it is past the limit of {limit} MiB")
    if "[Content_Types].xml" not in archive.namelist():
        raise InputError(f"{source}: it is a zip file but no workbook; save it as xlsx or CSV")
    for part in parts:
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"{source}: it is compressed in a way that xlsx does not allow")
        with archive.open(part) as file:
            # The stated size bounds the work, even if it is false.
            content = file.read(part.file_size + 1)
        if not part.filename.startswith("xl/media/") and any(m in content for m in _DOCTYPES):
            raise InputError(f"{source}: XML entities and DOCTYPEs are refused")


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile, source: str, own: Headings) -> None:
        self.archive, self.source, self.own, self.cells = archive, source, own, 0

    def sheets(self, data: bytes) -> tuple[list[Sheet], list[str]]:
        """The cable sheets, and the titles of the other worksheets that are not empty."""
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        sheets, skipped, heads = [], [], []
        for page in book.worksheets:
            head = list(islice(self._rows(page, MAX_COLUMNS), MAX_HEADER_ROW))
            if page.sheet_state == "visible" and (sheet := self._sheet(page, head)):
                sheets.append(sheet)
            elif any(map(any, head)):
                skipped.append(page.title)
                heads += head if page.sheet_state == "visible" else []
        if not sheets:
            problem = no_header(heads, self.own) if skipped else "it is empty"
            raise InputError(f"{self.source}: {problem}")
        return sheets, skipped

    def _sheet(self, page: Any, head: list[list[str]]) -> Sheet | None:
        for number, cells in enumerate(head, 1):
            place = f"{self.source}, sheet {page.title!r}, row {number}"
            width = max((at for at, cell in enumerate(cells, 1) if cell), default=0)
            if header := read_header(cells[:width], place, self.own):
                rows = list(self._rows(page, width))
                self._complete(page, rows, number)
                return Sheet(header, rows[number:], _placer(page.title, number + 1))
        if len(missing_columns(head, self.own)) == 1:
            # Its cables would be reported as missing.
            raise InputError(f"{self.source}, sheet {page.title!r}: {no_header(head, self.own)}")
        return None

    def _rows(self, page: Any, width: int) -> Iterator[list[str]]:
        page.reset_dimensions()  # Some writers state a size that would cut the sheet short.
        for number, row in enumerate(page.iter_rows(max_col=width, values_only=True)):
            self._count(width)
            if number == MAX_ROWS:
                raise InputError(f"{self.source}: a sheet is past the limit of {MAX_ROWS:,} rows")
            yield list(map(_text, row))

    def _complete(self, page: Any, rows: list[list[str]], header_row: int) -> None:
        """Repeat a cell that is merged downwards, and mark formulas that have no value."""
        content = self.archive.read(page._worksheet_path)
        for cell in _UNSAVED.findall(content):
            row, column = coordinate_to_tuple(cell.decode())
            if row <= len(rows) and column <= len(rows[0]):
                rows[row - 1][column - 1] = "#UNSAVED!"
        for corners in _MERGED.findall(content):
            (top, column), (bottom, _) = (coordinate_to_tuple(cell.decode()) for cell in corners)
            if top > header_row and column <= len(rows[0]):
                for below in rows[top:bottom]:
                    self._count(1)
                    below[column - 1] = rows[top - 1][column - 1]

    def _count(self, cells: int) -> None:
        self.cells += cells
        if self.cells > MAX_CELLS:
            raise InputError(f"{self.source}: it is past the limit of {MAX_CELLS:,} cells")


def _placer(title: str, first_row: int) -> Callable[[int], str]:
    return lambda row: f"sheet {title!r}, row {first_row + row}"


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else str(value)
