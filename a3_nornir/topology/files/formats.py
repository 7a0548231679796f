"""Tells the format of a cable file from its content."""

import re
from typing import Any

from a3_nornir.documents import load_document, load_json
from a3_nornir.errors import InputError
from a3_nornir.files import MIB
from a3_nornir.topology.files.air import is_air, read_air
from a3_nornir.topology.files.delimited import read_csv
from a3_nornir.topology.files.dot import is_dot, read_dot
from a3_nornir.topology.files.header import MAX_COLUMNS, Headings, no_header, read_header
from a3_nornir.topology.files.infiniband import read_infiniband
from a3_nornir.topology.files.sheet import Sheet, sheets_table
from a3_nornir.topology.files.table import CableTable

MAX_YAML_BYTES = 16 * MIB

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected workbook; save it as plain xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"%PDF": "a PDF; save the sheet as xlsx or CSV",
}
_XML = re.compile(r"\s*<(?:[?!]|(?:\w+:)?graphml|html|table)", re.IGNORECASE)
_JSON = re.compile(r'\s*(?:\[\s*[\[\]{]|\{\s*["}])')
_TOPOLOGY_KEY = re.compile(r"""topology["']? *:\s*(?:[#&{]|\n)""")


def read_binary(data: bytes, source: str, own: Headings) -> CableTable | None:
    """None for a file that may be text."""
    for mark, what in _UNREADABLE.items():
        if data.startswith(mark):
            raise InputError(f"{source}: it is {what}")
    if not data.startswith(b"PK\x03\x04"):
        return None
    from a3_nornir.topology.files.workbook import read_workbook

    return read_workbook(data, source, own)


def read_textual(text: str, source: str, own: Headings) -> CableTable:
    if is_dot(text):
        return read_dot(text, source)
    if table := read_infiniband(text, source):
        return table
    if _XML.match(text):
        from a3_nornir.topology.files.graphml import read_graphml

        return read_graphml(text, source)
    if _JSON.match(text):
        document = load_json(text, source)
    elif _TOPOLOGY_KEY.search(text, 0, MIB) and re.search(r"\b(?:nodes|links)\W? *:", text):
        if len(text) > MAX_YAML_BYTES:
            raise InputError(f"{source}: it is past the limit of {MAX_YAML_BYTES // MIB} MiB")
        document = load_document(text, source, as_text=True)
    else:
        return read_csv(text, source, own)
    if isinstance(document, list):
        return _read_objects(document, source, own)
    if is_air(document):
        return read_air(document, source)
    from a3_nornir.topology.files.containerlab import read_containerlab

    return read_containerlab(document, source)


def _read_objects(items: list[Any], source: str, own: Headings) -> CableTable:
    """A list of objects whose keys are a sheet's columns, as `a3 links` prints it."""
    if not items:
        raise InputError(f"{source}: it lists no cables")
    if not all(isinstance(item, dict) for item in items):
        raise InputError(f"{source}: each item of the list should be an object")
    keys = [key for key in dict.fromkeys(k for item in items for k in item) if isinstance(key, str)]
    header = read_header(keys, source, own)
    if not header:
        raise InputError(f"{source}: {no_header([keys], own)}")
    used = {keys[at] for at in header.columns.values()} | {"profile"}
    keys = keys[:MAX_COLUMNS]

    def cell(number: int, key: str) -> str:
        value = items[number].get(key) if key in used else None
        if header.is_netbox and isinstance(value, list):
            return ",".join(map(str, value))
        if isinstance(value, dict | list | bool):
            raise InputError(f"{source}, item {number + 1}: {key} should be text")
        return "" if value is None else str(value)

    rows = ([cell(number, key) for key in keys] for number in range(len(items)))
    return sheets_table(source, [Sheet(header, rows, lambda row: f"item {row + 1}")])
