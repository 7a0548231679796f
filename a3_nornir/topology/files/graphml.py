"""GraphML, with the edge attributes that `a3_nornir.graphs` uses."""

from typing import NoReturn
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from a3_nornir.documents import MAX_DEPTH
from a3_nornir.errors import InputError
from a3_nornir.text import printable
from a3_nornir.topology.files.header import HEADER
from a3_nornir.topology.files.table import CableTable, paired_columns
from a3_nornir.topology.graph import PhysicalGraph


def links_graphml(graph: PhysicalGraph) -> str:
    """A graph's devices and cables. Control characters, which XML cannot hold, are spelled out."""
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'  <key id="{key}" for="edge" attr.name="{key}" attr.type="string"/>' for key in HEADER),
        '  <graph edgedefault="undirected">',
        *(f"    <node id={quoteattr(printable(name))}/>" for name in graph.names),
    ]
    for row in graph.rows():
        cells = [printable(cell or "") for cell in row]
        facts = zip(HEADER, cells, strict=True)
        data = "".join(f'<data key="{key}">{escape(cell)}</data>' for key, cell in facts if cell)
        ends = f"source={quoteattr(cells[0])} target={quoteattr(cells[2])}"
        lines.append(f"    <edge {ends}>{data}</edge>")
    return "\n".join([*lines, "  </graph>", "</graphml>", ""])


def read_graphml(text: str, source: str) -> CableTable:
    return _Reader(source).table(text)


class _Reader:
    """Collects nodes and edges as the parser streams through them."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.open: list[tuple[str, dict[str, str]]] = []
        self.text: list[str] = []
        self.keys: dict[str, str] = {}
        self.nodes: list[str] = []
        self.rows: list[tuple[str, str, str, str]] = []
        self.lines: list[int] = []
        self.is_directed = False
        self.parser = expat.ParserCreate(namespace_separator=" ")
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = lambda *_: self._refuse("XML entities are refused")

    def table(self, text: str) -> CableTable:
        try:
            self.parser.Parse(text.strip("\x1a").lstrip(), True)
        except expat.ExpatError as error:
            self._refuse(f"not valid XML: {expat.ErrorString(error.code)}")
        devices, ports = paired_columns(self.rows)
        return CableTable(
            source=self.source,
            devices=devices,
            ports=ports,
            place=lambda row: f"line {self.lines[row]}",
            declared=self.nodes,
            may_mirror=self.is_directed,
        )

    def _start(self, name: str, facts: dict[str, str]) -> None:
        tag = name.rpartition(" ")[2]
        if not self.open and tag != "graphml":
            self._refuse("it is XML or HTML, but not GraphML; save a sheet as xlsx or CSV")
        if tag == "hyperedge":
            self._refuse("a hyperedge is no cable")
        if len(self.open) == MAX_DEPTH:
            self._refuse(f"it is nested past the limit of {MAX_DEPTH} levels")
        self.open.append((tag, facts))
        self.text.clear()

    def _end(self, _: str) -> None:
        tag, facts = self.open.pop()
        if tag == "key":
            self.keys[facts.get("id", "")] = facts.get("attr.name", "")
        elif tag == "data":
            key = facts.get("key", "")
            self.open[-1][1].setdefault(self.keys.get(key) or key, "".join(self.text))
        elif tag == "graph":
            self.is_directed = facts.get("edgedefault") == "directed"
        elif tag == "node":
            self.nodes.append(facts.get("id", "").strip())
        elif tag == "edge":
            self.rows.append(self._row({key: value.strip() for key, value in facts.items()}))
            self.lines.append(self.parser.CurrentLineNumber)

    def _row(self, facts: dict[str, str]) -> tuple[str, str, str, str]:
        a, b = facts.get("source", ""), facts.get("target", "")
        if not a or not b:
            self._refuse("an edge needs a source and a target")
        if "a_port" not in facts and "b_port" not in facts:
            return a, facts.get("sourceport", ""), b, facts.get("targetport", "")
        # Tools turn undirected edges round, so `a_device` says whose port `a_port` is.
        first = facts.get("a_device", a)
        if first not in (a, b):
            self._refuse(f"the a_device {first!r} is at neither end of its edge")
        return first, facts.get("a_port", ""), b if first == a else a, facts.get("b_port", "")

    def _refuse(self, problem: str) -> NoReturn:
        raise InputError(f"{self.source}, line {self.parser.CurrentLineNumber}: {problem}")
