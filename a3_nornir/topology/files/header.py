"""Which columns of a sheet hold each end's device, port, rack and so on."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from a3_nornir.errors import InputError
from a3_nornir.text import listed, printable, suggestion

HEADER = ("a_device", "a_port", "b_device", "b_port")
MAX_HEADER_ROW = 50
MAX_COLUMNS = 256

# Of two columns for one field, the one whose word comes first here is read.
_FIELD_WORDS = {
    "device": "devicename device hostname nodename node switchname switch host systemname system "
    "equipment name",
    "port": "port portname interface interfacename intf iface int if ifname hcaport portid "
    "portnumber portno termination nodeinterface nodeport deviceinterface deviceport switchport "
    "switchinterface hostport hostinterface",
    "slot": "slot module card linecard",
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
    "a|source|src|from|local|near|start|1",
    "b|z|destination|dest|dst|target|to|remote|far|peer|neighbou?r|end|2",
)
_FIELD = "|".join(_WORDS)
_SIDED = [
    re.compile(f"{side}({_FIELD})|({_FIELD}){side}")
    for side in (f"(?:side|end)?(?:{words})(?:side|end)?" for words in _SIDE_WORDS)
]
_NETBOX_PORTS = ("sideaname", "sidebname")
_NO_SIDE = 2
_NEEDED = [(field, side) for side in (0, 1) for field in ("device", "port")]
_KEYS = {
    f"{letter}_{field}": (field, side) for side, letter in enumerate("ab") for field in _FIELD_WORDS
}

Headings = Mapping[str, tuple[str, int]]
"""A user's own headings, by label, each with its field and side."""
NO_HEADINGS: Headings = {}


class Dialect(Enum):
    OWN = auto()
    POINT_TO_POINT = auto()
    AVD = auto()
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

    @property
    def has_slots(self) -> bool:
        return not self.is_netbox and any(("slot", side) in self.columns for side in (0, 1))

    def pair(self, field: str) -> list[int]:
        """The field's column for each side; none unless both sides have one."""
        pair = [self.columns[field, side] for side in (0, 1) if (field, side) in self.columns]
        return pair if len(pair) == 2 else []

    def words(self, field: str) -> set[str]:
        return {self.labels[at] for at in self.pair(field)}


def label(cell: str) -> str:
    """A heading without its letter case and punctuation."""
    return re.sub(r"[\W_]", "", cell[:100]).lower()


def parse_headings(text: str) -> Headings:
    """From a text such as `a_device=Von,a_port=Von Port`."""
    headings = {}
    for pair in filter(str.strip, re.split(r",(?=\s*\w+\s*=)", text)):
        key, _, heading = (part.strip() for part in pair.partition("="))
        if key not in _KEYS or not label(heading):
            hint = "it needs a heading" if key in _KEYS else suggestion(key, _KEYS)
            raise InputError(f"--columns takes pairs such as a_device=From, not {pair!r}; {hint}")
        headings[label(heading)] = _KEYS[key]
    return headings


def read_header(cells: Sequence[str], place: str, own: Headings = NO_HEADINGS) -> Header | None:
    """The header that a row is, if it names a device and a port for each end."""
    labels = list(map(label, cells[:MAX_COLUMNS]))
    found = _candidates(labels, own)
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
    elif [labels[columns["port", side]] for side in (0, 1)] == ["nodeinterface", "peerinterface"]:
        dialect = Dialect.AVD
    else:
        dialect = Dialect.POINT_TO_POINT
    return Header(labels + [""] * (len(cells) - len(labels)), columns, dialect)


def missing_columns(rows: Iterable[Sequence[str]], own: Headings = NO_HEADINGS) -> list[str]:
    """What the row that is most like a header lacks."""
    return min((_lacking(row, own) for row in rows), key=len, default=list(HEADER))


def _lacking(row: Sequence[str], own: Headings) -> list[str]:
    found = _candidates(list(map(label, row[:MAX_COLUMNS])), own)
    return [name for name, key in zip(HEADER, _NEEDED, strict=True) if not found.get(key)]


def no_header(rows: Sequence[Sequence[str]], own: Headings = NO_HEADINGS) -> str:
    """Why none of a sheet's first rows is a header, and what was made of the likeliest."""
    row = min(rows, key=lambda r: (len(_lacking(r, own)), -sum(map(bool, r))), default=())
    cells, absent = [printable(cell.strip()[:40]) for cell in row[:MAX_COLUMNS]], _lacking(row, own)
    if any(label(cell) == "terminationa" for cell in cells):
        return "it lacks the columns Device A and Device B; in NetBox choose Export, All Data"
    if sum(map(bool, cells)) < len(HEADER) and len(absent) > 2:
        return (
            f"it has no header; a cable list starts with {','.join(HEADER)} "
            "(xlsx, DOT, GraphML, JSON, containerlab and InfiniBand dumps are read too)"
        )
    found = _candidates(list(map(label, cells)), own)
    meanings = {found[key][0].at: name for name, key in _KEYS.items() if found.get(key)}
    known = listed((f'"{cells[at]}" as {name}' for at, name in sorted(meanings.items())), most=12)
    others = listed((f'"{c}"' for at, c in enumerate(cells) if c and at not in meanings), most=12)
    example = ",".join(f"{name}=HEADING" for name in absent)
    return (
        f"it has no {'column' if meanings else 'header that names'} {listed(absent)}. "
        f"Understood: {known or 'none'}. Not understood: {others or 'none'}. Name the rest with "
        f'--columns "{example}"'
    )


def _candidates(labels: list[str], own: Headings) -> dict[tuple[str, int], list[_Column]]:
    """The columns that could hold each field of each side, the best first."""
    found: defaultdict[tuple[str, int], list[_Column]] = defaultdict(list)
    for at, text in enumerate(labels):
        if text in own:
            found[own[text]].append(_Column(-1, at))
        elif meaning := _meaning(text):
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
        sides = unnamed if field in ("device", "type", "site") else (0, 1)
        lacking = [side for side in sides if not found[field, side]]
        spare = found[field, _NO_SIDE]
        if len(spare) > len(lacking):
            spare = [column for column in spare if column.rank == spare[0].rank]
        if len(spare) == len(lacking):
            for side, column in zip(lacking, sorted(spare, key=lambda c: c.at), strict=True):
                found[field, side] = [column]
    # Often only servers have slots, so there is one such column, before its side's port.
    for slot in found["slot", _NO_SIDE] if not found["slot", 0] + found["slot", 1] else ():
        for side in 0, 1:
            ends = [found[field, side][0].at for field in ("device", "port") if found[field, side]]
            if len(ends) == 2 and ends[0] < slot.at < ends[1]:
                found["slot", side] = [slot]
