"""Cable sheets: a header, and a cable in each row below it, as people fill them in."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import itemgetter

import numpy as np

from a3_nornir.arrays import Bools, distinct_rows
from a3_nornir.errors import InputError
from a3_nornir.model import Code, End
from a3_nornir.spreadsheet import unescape_cell
from a3_nornir.text import listed
from a3_nornir.topology.columns import Columns
from a3_nornir.topology.files.header import Dialect, EndCells, Header, label
from a3_nornir.topology.files.kinds import end_kinds
from a3_nornir.topology.files.netbox import netbox_links
from a3_nornir.topology.files.table import CableTable, Kind, paired_columns

MAX_CELL = 4096

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))
_UNKNOWN = frozenset(("-", "--", "\u2013", "\u2014", "?", "n/a", "tbd", "tbc", "null", "none"))
_UNUSED = _UNKNOWN | {"", "spare", "unused", "reserved", "empty", "free"}
_FORMULA_ERROR = re.compile(r"\s*#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|UNSAVED!)")
_WHOLE_NUMBER = re.compile(r"\s*(\d+)[.,]0+\s*")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_DATE = re.compile(
    rf"\s*(?:\d\d?-{_MONTH}|{_MONTH}-\d\d$|(?:19|20)\d\d-\d\d-\d\d|\d\d?:\d\d:\d\d$"
    r"|\d\d?([/.])\d\d?\1(?:19|20)\d\d$)"
)


@dataclass(frozen=True)
class Sheet:
    """A header and the rows below it, each as wide as it. `place` names a row by its index."""

    header: Header
    rows: Iterable[Sequence[str]]
    place: Callable[[int], str]


def clean(cell: str) -> str:
    """The name in a cell."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).replace("\xa0", " ")
    cell = (_COLOUR.sub("", cell) if "\x1b" in cell else cell).strip()
    return unescape_cell(cell) if "'" in cell else cell


def sheets_table(source: str, sheets: Sequence[Sheet]) -> CableTable:
    """The cables of all the sheets."""
    headers = [sheet.header for sheet in sheets]
    fields = [field for field in EndCells._fields if any(h.pair(field) for h in headers)]
    starts: list[int] = []
    numbers: list[int] = []

    def rows() -> Iterator[Sequence[str]]:
        for sheet in sheets:
            starts.append(len(numbers))
            for number, row in _links(source, sheet, fields):
                numbers.append(number)
                yield row

    def place(row: int) -> str:
        return sheets[int(np.searchsorted(starts, row, "right")) - 1].place(numbers[row])

    if any(header.is_netbox for header in headers):
        fields = list(EndCells._fields)
    columns = dict(zip(fields, paired_columns(rows(), len(fields)), strict=True))
    return columns_table(source, headers, columns, place)


def _links(source: str, sheet: Sheet, fields: list[str]) -> Iterator[tuple[int, Sequence[str]]]:
    header = sheet.header
    pick = itemgetter(*(header.columns.get((f, side), -1) for side in (0, 1) for f in fields))
    if not header.is_netbox:
        rows = (_with_slots(row, header) for row in sheet.rows) if header.has_slots else sheet.rows
        yield from enumerate(pick([*row, ""]) for row in rows)
        return

    def place(number: int) -> str:
        return f"{source}, {sheet.place(number)}"

    profile = header.labels.index("profile") if "profile" in header.labels else -1
    pairs, profiles = [], []
    for number, row in enumerate([*cells, ""] for cells in sheet.rows):
        cells = pick(row)
        if max(map(len, cells)) > MAX_CELL:
            problem = f"a cell is past the limit of {MAX_CELL:,} characters"
            raise InputError(f"{place(number)}: {problem}")
        cells = list(map(str.strip, cells))
        pairs.append((EndCells(*cells[: len(fields)]), EndCells(*cells[len(fields) :])))
        profiles.append(row[profile][:MAX_CELL])
    for number, a, b in netbox_links(header, pairs, profiles, place):
        if any(pairs[number][0] + pairs[number][1]):
            yield number, a + b


def _with_slots(row: Sequence[str], header: Header) -> list[str]:
    """Port 5 is `1/5` in slot 1, and `ocp:5` in the slot of that name."""
    cells = list(row)
    for side in 0, 1:
        at, slot_at = header.columns["port", side], header.columns.get(("slot", side))
        slot = None if slot_at is None else _whole(_known(cells[slot_at].strip()))
        port = _whole(_known(cells[at].strip()))
        if slot and port and port.isdecimal():
            cells[at] = f"{slot}{'/' if slot[0].isdecimal() else ':'}{port}"
        elif slot and not port:
            cells[at] = "" if slot.isdecimal() else slot
    return cells


def _without_repeated_endpoints(table: CableTable) -> CableTable:
    """AVD checks the ports of its own nodes, and takes those of anything else as they are typed."""
    devices, ports = table.devices.codes, table.ports.codes
    ends = np.column_stack([devices[:, 1], ports[:, 1]])
    first, same = distinct_rows(ends)
    is_outer = ~np.isin(devices[:, 1], devices[:, 0]) & table.ports.where(bool)[:, 1]
    is_repeated = is_outer & (np.bincount(same)[same] > 1)
    if not is_repeated.any():
        return table
    named = (
        End(table.devices.cells[d] or "", table.ports.cells[p])
        for d, p in ends[first[is_repeated[first]]]
    )
    blanked = ports.copy()
    blanked[is_repeated, 1] = len(table.ports.cells)
    columns = replace(table.ports, cells=[*table.ports.cells, None], codes=blanked)
    return replace(
        table, ports=columns, notes=[*table.notes, Code.PORTS_GIVEN_TWICE(ends=list(named))]
    )


def columns_table(
    source: str,
    headers: Sequence[Header],
    columns: Mapping[str, Columns],
    place: Callable[[int], str],
) -> CableTable:
    """The table of a sheet's columns, which are named as the fields of `EndCells` are."""
    devices, ports = columns["device"], columns["port"]
    table = CableTable(source=source, devices=devices, ports=ports, place=place, clean=clean)
    table.check_lengths()
    _check_cells(table)
    is_own = all(header.dialect is Dialect.OWN for header in headers)
    is_skipped = _is_header(table, headers)
    ports = replace(ports, cells=[_whole(_known(cell)) for cell in ports.cells])
    kinds, notes = None, []
    if not is_own or "type" in columns:
        kinds = end_kinds(devices, ports, columns.get("type"), by_name=not is_own)
    if not is_own and kinds is not None:
        is_unused = _is_unused(devices, ports) & (kinds == Kind.FABRIC).all(axis=1)
        is_skipped |= is_unused
        is_filled = devices.where(lambda cell: cell.strip()).any(axis=1)
        if len(rows := np.flatnonzero(is_unused & is_filled)):
            where = listed(map(place, rows.tolist()), most=4)
            notes.append(Code.ROWS_SKIPPED(count=len(rows), where=where))
    table = replace(
        table,
        devices=devices.without(is_skipped),
        ports=ports.without(is_skipped),
        kinds=kinds,
        racks=_without_unknown(columns.get("rack")),
        units=columns.get("unit"),
        notes=notes,
    )
    is_avd = all(header.dialect is Dialect.AVD for header in headers)
    return _without_repeated_endpoints(table) if is_avd else table


def _known(cell: str | None) -> str | None:
    return None if not cell or cell.strip().lower() in _UNKNOWN else cell


def _whole(cell: str | None) -> str | None:
    """A column of numbers with a gap in it is often saved as `1.0`."""
    number = _WHOLE_NUMBER.fullmatch(cell or "")
    return number[1] if number else cell


def _without_unknown(columns: Columns | None) -> Columns | None:
    return columns and replace(columns, cells=list(map(_known, columns.cells)))


def _is_unused(devices: Columns, ports: Columns) -> Bools:
    """Spare ports, and headings between the rows."""
    is_empty = devices.where(lambda cell: cell.strip().lower() in _UNUSED)
    is_empty &= ports.where(lambda cell: cell.strip().lower() in _UNUSED)
    return np.asarray(is_empty.any(axis=1))


def _is_header(table: CableTable, headers: Sequence[Header]) -> Bools:
    """Lists that were joined together repeat their header."""
    ports, devices = ({w for h in headers for w in h.words(field)} for field in ("port", "device"))
    is_header = np.asarray(table.ports.where(lambda cell: label(cell) in ports).all(axis=1))
    for row in np.flatnonzero(is_header):
        cells = (table.devices.cells[code] or "" for code in table.devices.codes[row])
        is_header[row] = devices.issuperset(map(label, cells))
    return is_header


def _check_cells(table: CableTable) -> None:
    def refuse(columns: Columns, is_wrong: Callable[[str], object], problem: str) -> None:
        for row, side in np.argwhere(columns.where(is_wrong))[:1]:
            cell = columns.cells[columns.codes[row, side]] or ""
            raise table.error(row, problem.format(cell.strip()[:60]))

    for columns in (table.devices, table.ports):
        text = "".join(filter(None, columns.cells))
        if "\n" in text:
            problem = "a name runs over two lines; is a quote not closed?"
            refuse(columns, lambda cell: "\n" in cell.strip(), problem)
        if "#" in text:
            problem = "a formula has no value ({}); mend it, and save the file from a spreadsheet"
            refuse(columns, _FORMULA_ERROR.match, problem)
    problem = "the port {!r} is a date or a time; format the column as text and type it again"
    refuse(table.ports, _DATE.match, problem)
