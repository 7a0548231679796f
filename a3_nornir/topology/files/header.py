"""Which columns of a sheet hold each end's device, port, rack and so on."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from a3_nornir.errors import InputError
from a3_nornir.text import listed

HEADER = ("a_device", "a_port", "b_device", "b_port")
MAX_HEADER_ROW = 50
MAX_COLUMNS = 256

# Of two columns for one field, the one whose word comes first here is read.
_FIELD_WORDS = {
    "device": "devicename device hostname nodename node switchname switch host systemname system "
    "equipment name",
    "port": "port portname interface interfacename intf iface int if ifname hcaport portid "
    "portnumber portno termination",
    "rack": "rack rackname rackid cabinet cab",
    "unit": "u ru unit rackunit racku uposition position elevation",
    "type": "type",
    "site": "site",
}
_WORDS = {
    word: (field, rank)
    for field, words in _FIELD_WORDS.items()
    for rank, word in enumerate(words.split())
} | {"": ("device", 99)}
_SIDE_WORDS = (
    "a|source|src|from|local|near|1",
    "b|z|destination|dest|dst|target|to|remote|far|peer|neighbou?r|2",
)
_FIELD = "|".join(_WORDS)
_SIDED = [
    re.compile(f"{side}({_FIELD})|({_FIELD}){side}")
    for side in (f"(?:side|end)?(?:{words})(?:side|end)?" for words in _SIDE_WORDS)
]
_NETBOX_PORTS = ("sideaname", "sidebname")
_NO_SIDE = 2
_NEEDED = [(field, side) for side in (0, 1) for field in ("device", "port")]


class Dialect(Enum):
    OWN = auto()
    POINT_TO_POINT = auto()
    NETBOX_EXPORT = auto()
    NETBOX_IMPORT = auto()


class _Column(NamedTuple):
    rank: int
    at: int


class EndCells(NamedTuple):
    """What a row says about one end of its cable."""

    device: str = ""
    port: str = ""
    rack: str = ""
    unit: str = ""
    type: str = ""
    site: str = ""


@dataclass(frozen=True)
class Header:
    """A sheet's header row. `columns` has the place of a field for side 0 and side 1."""

    labels: list[str]
    columns: dict[tuple[str, int], int]
    dialect: Dialect

    @property
    def is_netbox(self) -> bool:
        return self.dialect in (Dialect.NETBOX_EXPORT, Dialect.NETBOX_IMPORT)

    def pair(self, field: str) -> list[int]:
        """The field's column for each side; none unless both sides have one."""
        pair = [self.columns[field, side] for side in (0, 1) if (field, side) in self.columns]
        return pair if len(pair) == 2 else []

    def words(self, field: str) -> set[str]:
        return {self.labels[at] for at in self.pair(field)}


def label(cell: str) -> str:
    """A heading without its letter case and punctuation."""
    return re.sub(r"[\W_]", "", cell[:100]).lower()


def read_header(cells: Sequence[str], place: str) -> Header | None:
    """The header that a row is, if it names a device and a port for each end."""
    labels = list(map(label, cells[:MAX_COLUMNS]))
    found = _candidates(labels)
    if not all(found.get(key) for key in _NEEDED):
        return None
    for first, second, *_ in (found[key] for key in _NEEDED if len(found[key]) > 1):
        if first.rank == second.rank:
            raise InputError(f"{place}: the column {cells[second.at].strip()} is given twice")
    columns = {key: ranked[0].at for key, ranked in found.items() if ranked}
    if [labels[columns[key]] for key in _NEEDED] == list(map(label, HEADER)):
        dialect = Dialect.OWN
    elif labels[columns["port", 0]] in _NETBOX_PORTS:
        dialect = Dialect.NETBOX_IMPORT
    elif labels[columns["port", 0]] == "terminationa":
        dialect = Dialect.NETBOX_EXPORT
    else:
        dialect = Dialect.POINT_TO_POINT
    return Header(labels + [""] * (len(cells) - len(labels)), columns, dialect)


def missing_columns(rows: Iterable[Sequence[str]]) -> list[str]:
    """What the row that is most like a header lacks."""
    fewest = list(HEADER)
    for row in rows:
        found = _candidates(list(map(label, row[:MAX_COLUMNS])))
        absent = [name for name, key in zip(HEADER, _NEEDED, strict=True) if not found.get(key)]
        fewest = min(fewest, absent, key=len)
    return fewest


def no_header(rows: Sequence[Sequence[str]]) -> str:
    """Why none of a sheet's first rows is a header."""
    absent = missing_columns(rows)
    if len(absent) > 2:
        return (
            f"it has no header; a cable list starts with {','.join(HEADER)} "
            "(xlsx, DOT, GraphML and containerlab files are read too)"
        )
    if any(label(cell) == "terminationa" for row in rows for cell in row[:MAX_COLUMNS]):
        return "it lacks the columns Device A and Device B; in NetBox choose Export, All Data"
    return f"it has no column {listed(absent)}; a cable list starts with {','.join(HEADER)}"


def _candidates(labels: list[str]) -> dict[tuple[str, int], list[_Column]]:
    """The columns that could hold each field of each side, the best first."""
    found: defaultdict[tuple[str, int], list[_Column]] = defaultdict(list)
    for at, text in enumerate(labels):
        if meaning := _meaning(text):
            word, side = meaning
            field, rank = _WORDS[word]
            found[field, side].append(_Column(rank, at))
    for ranked in found.values():
        ranked.sort()
    for side in (0, 1):
        # NetBox's import calls the port `name`.
        if not found["port", side]:
            found["port", side] = [
                c for c in found["device", side][1:] if labels[c.at] in _NETBOX_PORTS
            ]
    _share_out(found)
    return {key: ranked for key, ranked in found.items() if key[1] != _NO_SIDE}


def _meaning(text: str) -> tuple[str, int] | None:
    if text in _WORDS:
        return (text, _NO_SIDE) if text else None
    for side, pattern in enumerate(_SIDED):
        match = pattern.fullmatch(text)
        if match and len(text) > 1:
            return match[1] or match[2] or "", side
    return None


def _share_out(found: defaultdict[tuple[str, int], list[_Column]]) -> None:
    """Give columns that name no side to the sides that lack them, from left to right."""
    unnamed = [side for side in (0, 1) if not found["device", side]]
    for field in _FIELD_WORDS:
        lacking = [s for s in ((0, 1) if field == "port" else unnamed) if not found[field, s]]
        spare = found[field, _NO_SIDE]
        if len(spare) > len(lacking):
            spare = [column for column in spare if column.rank == spare[0].rank]
        if len(spare) == len(lacking):
            for side, column in zip(lacking, sorted(spare, key=lambda c: c.at), strict=True):
                found[field, side] = [column]
