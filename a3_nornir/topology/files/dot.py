"""Graphviz DOT as Cumulus PTM uses it: `"leaf1":"swp49" -- "spine1":"swp1"`."""

import re
from collections.abc import Iterator
from itertools import pairwise, product

from a3_nornir.blueprint.checks import MAX_CABLES
from a3_nornir.documents import MAX_DEPTH
from a3_nornir.errors import InputError
from a3_nornir.topology.files.table import CableTable, paired_columns
from a3_nornir.topology.graph import PhysicalGraph

_GAP = r"(?:\s+|(?:#|//)[^\n]*|/\*.*?\*/)*+"
_QUOTED = r'"(?:[^"\\]++|\\.)*+"'
# Graphviz wants `leaf-1` and `Ethernet1/1` in quotes, but they can mean only one thing.
_WORD = r"-?[\w.]++(?:[-/][\w.]++)*+"
_START = re.compile(
    rf"{_GAP}(strict\b{_GAP})?(di)?graph\b{_GAP}(?:{_QUOTED}|{_WORD})?{_GAP}\{{", re.I | re.S
)
_TOKEN = re.compile(rf"{_GAP}({_QUOTED}|--|->|{_WORD}|.|\Z)", re.S)
_ANGLE = re.compile("[<>]")
_ESCAPE = re.compile(r'\\(["\\\n]|u(?!d[89a-f])[0-9a-f]{4})')
_UNSAFE = re.compile("[\\x00-\\x1f\\x7f-\\x9f\u2028-\u202e\u2066-\u2069]|^\\s|\\s$")
# A port, and no speed or address.
_LABEL = re.compile(r"(?![\d.]+ ?[GM]|.*\d\.\d+\.\d)[\w-]{0,30} ?\d[\w/:.-]{0,20}", re.I)
_COMPASS = frozenset(("n", "ne", "e", "se", "s", "sw", "w", "nw", "c", "_"))

_End = tuple[str, str]


def is_dot(text: str) -> bool:
    return bool(_START.match(text))


def read_dot(text: str, source: str) -> CableTable:
    return _Parser(text, source).table()


def links_dot(graph: PhysicalGraph) -> str:
    """A graph's devices and cables in the form that PTM and Graphviz read."""
    nodes = (f"  {_quoted(name)};\n" for name in graph.names)
    edges = (
        f"  {_end(a, a_port)} -- {_end(b, b_port)};\n" for a, a_port, b, b_port in graph.rows()
    )
    return "".join(["graph G {\n", *nodes, *edges, "}\n"])


def _end(device: str, port: str | None) -> str:
    return f"{_quoted(device)}:{_quoted(port)}" if port else _quoted(device)


def _quoted(name: str) -> str:
    name = name.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + _UNSAFE.sub(lambda char: f"\\u{ord(char[0]):04x}", name) + '"'


def _unescaped(name: str) -> str:
    def plain(escape: re.Match[str]) -> str:
        return chr(int(escape[1][1:], 16)) if escape[1][0] == "u" else escape[1].strip("\n")

    return _ESCAPE.sub(plain, name.strip())


def _port_in(facts: dict[str, str], side: str) -> str:
    """A diagram writes the port beside the edge's end."""
    port, text = facts.get(f"{side}port", ""), facts.get(f"{side}label", "").strip()
    return port if port and port not in _COMPASS else text if _LABEL.fullmatch(text) else ""


class _Parser:
    """Descends through the statements. `token` is the next one, and empty at the end."""

    def __init__(self, text: str, source: str) -> None:
        self.text, self.source = text, source
        self.rows: list[tuple[str, str, str, str]] = []
        self.offsets: list[int] = []
        self.declared: dict[str, None] = {}
        self.defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        self.token, self.start, self.end = "", 0, 0

    def table(self) -> CableTable:
        opening = _START.match(self.text)
        if not opening:
            raise self._error("a DOT file starts with `graph {`")
        self.end = opening.end()
        self._advance()
        self._block(1)
        self._skip(";")
        if self.token not in ("", "\x1a"):
            raise self._error("there is more after the graph's closing brace")
        is_strict, is_directed = map(bool, opening.groups())
        self._split_whole_ends()
        if is_strict:
            self._drop_repeats()
        devices, ports = paired_columns(self.rows)
        return CableTable(
            source=self.source,
            devices=devices,
            ports=ports,
            place=lambda row: self._line(self.offsets[row]),
            clean=_unescaped,
            declared=list(map(_unescaped, self.declared)),
            may_mirror=is_directed,
        )

    def _split_whole_ends(self) -> None:
        """Some files quote each end as a whole: `"leaf1:swp49"`."""
        ends = (end for row in self.rows for end in (row[:2], row[2:]))
        if all(":" in name and not port and name not in self.declared for name, port in ends):
            self.rows = [
                (*a.partition(":")[::2], *b.partition(":")[::2]) for a, _, b, _ in self.rows
            ]

    def _drop_repeats(self) -> None:
        """A strict graph has no parallel edges, but edges on other ports are other cables."""
        firsts: dict[frozenset[_End], int] = {}
        for number, row in enumerate(self.rows):
            if firsts.setdefault(frozenset((row[:2], row[2:])), number) != number:
                self.rows[number] = ("", "", "", "")

    def _block(self, depth: int) -> list[_End]:
        """Read up to the closing brace, and give the nodes inside."""
        if depth > MAX_DEPTH:
            raise self._error(f"it is nested past the limit of {MAX_DEPTH} levels")
        inside: dict[_End, None] = {}
        outer = self.defaults
        while not self._skip("}"):
            if (kind := self.token.lower()) in ("graph", "node", "edge"):
                self._advance()
                self.defaults = self.defaults | {kind: self.defaults[kind] | self._attributes()}
            elif not self._skip(";"):
                ends = self._statement(depth)
                if depth > 1:
                    inside.update(dict.fromkeys(ends))
        self.defaults = outer
        return list(inside)

    def _statement(self, depth: int) -> Iterator[_End]:
        start, groups = self.start, [self._group(depth)]
        if self._skip("="):
            self._name()
            return iter(())
        while self._skip("--") or self._skip("->"):
            groups.append(self._group(depth))
        facts = self.defaults["edge" if groups[1:] else "node"] | self._attributes()
        # A diagram has invisible nodes and edges, which only hold its layout in place.
        is_visible = "invis" not in facts.get("style", "")
        if len(groups) == 1 and is_visible:
            self.declared.update(dict.fromkeys(name for name, _ in groups[0]))
        tail, head = (_port_in(facts, side) for side in ("tail", "head"))
        for tails, heads in pairwise(groups) if is_visible else ():
            if len(self.rows) + len(tails) * len(heads) > MAX_CABLES:
                raise self._error(f"it is past the limit of {MAX_CABLES:,} cables")
            for (a, a_port), (b, b_port) in product(tails, heads):
                self.rows.append((a, a_port or tail, b, b_port or head))
                self.offsets.append(start)
        return (end for group in groups for end in group)

    def _group(self, depth: int) -> list[_End]:
        if self.token.lower() == "subgraph":
            self._advance()
            if self.token != "{":
                self._name()
        if self._skip("{"):
            return self._block(depth + 1)
        ends = [self._node()]
        while self._skip(","):
            ends.append(self._node())
        return ends

    def _node(self) -> _End:
        name, parts = self._name(), []
        while self._skip(":"):
            is_compass = self.token in _COMPASS
            part = self._name()
            parts += [] if is_compass else [part]
        return name, ":".join(parts)

    def _attributes(self) -> dict[str, str]:
        facts = {}
        while self._skip("["):
            while not self._skip("]"):
                key = self._name()
                facts[key] = self._name() if self._skip("=") else ""
                _ = self._skip(",") or self._skip(";")
        return facts

    def _name(self) -> str:
        token = self.token
        if token == "<":
            return self._html()
        if len(token) > 1 and token[0] == '"':
            pieces = [token[1:-1]]
            self._advance()
            while self._skip("+") and len(self.token) > 1 and self.token[0] == '"':
                pieces.append(self.token[1:-1])
                self._advance()
            return "".join(pieces)
        if not re.match(r"-?[\w.]", token):
            problems = {"": "it ends before its closing brace", '"': "a quote is not closed"}
            raise self._error(problems.get(token, f"a name should stand where {token!r} does"))
        self._advance()
        return token

    def _html(self) -> str:
        start, depth = self.start, 0
        for angle in _ANGLE.finditer(self.text, start):
            depth += 1 if angle[0] == "<" else -1
            if not depth:
                self.end = angle.end()
                self._advance()
                return self.text[start + 1 : angle.start()]
        raise self._error("a `<` is not closed")

    def _skip(self, token: str) -> bool:
        if self.token != token:
            return False
        self._advance()
        return True

    def _advance(self) -> None:
        if match := _TOKEN.match(self.text, self.end):
            self.token, (self.start, self.end) = match[1], match.span(1)

    def _line(self, offset: int) -> str:
        breaks = self.text.count("\n", 0, offset)
        return f"line {breaks + 1}"

    def _error(self, problem: str) -> InputError:
        return InputError(f"{self.source}, {self._line(self.start)}: {problem}")
