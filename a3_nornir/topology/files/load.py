"""Cable files, in and out."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from a3_nornir.blueprint.schema import Ignore
from a3_nornir.files import MIB, parse_text, read_bytes
from a3_nornir.spreadsheet import csv_text
from a3_nornir.topology.files.assemble import CableFile, assemble
from a3_nornir.topology.files.formats import read_binary, read_textual
from a3_nornir.topology.files.header import HEADER, parse_headings
from a3_nornir.topology.graph import PhysicalGraph

MAX_LINKS_BYTES = 256 * MIB


def load_cable_file(path: Path, ignore: Ignore | None = None, columns: str = "") -> CableFile:
    """The graph and the racks in a cable file of any format.

    `columns` names headings that are not understood, as in `a_device=Von,b_device=Nach`.
    """
    return parse_cable_file(read_bytes(path, MAX_LINKS_BYTES), str(path), ignore, columns)


def parse_cable_file(
    data: bytes, source: str, ignore: Ignore | None = None, columns: str = ""
) -> CableFile:
    ignore, own = ignore or Ignore(), parse_headings(columns)
    if table := read_binary(data, source, own):
        return assemble(table, ignore)
    return parse_text(
        data, source, lambda text: assemble(read_textual(text, source, own), ignore), _names
    )


def load_links(path: Path, ignore: Ignore | None = None) -> PhysicalGraph:
    """The graph of a cable file. Every device in it that is not ignored belongs to the fabric."""
    return load_cable_file(path, ignore).graph


def links_csv(graph: PhysicalGraph) -> str:
    """A graph's cables as a cable list that is safe to open in a spreadsheet."""
    return csv_text(chain([HEADER], graph.rows()))


def _names(file: CableFile) -> Iterator[str]:
    racks = (record.rack or "" for record in file.records.values())
    return chain(file.graph.names, file.graph.port_names, racks)
