"""JSON and XML output, both read into dictionaries and lists so that one walk serves both."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any
from xml.parsers import expat

from a3_nornir.errors import OutputError
from a3_nornir.lldp.forms.screen import cut_off
from a3_nornir.lldp.forms.values import present
from a3_nornir.lldp.neighbor import Neighbor
from a3_nornir.lldp.platform import Parser

MAX_DEPTH = 64
_MOST_DOCUMENTS = 16

# A document starts a line, or follows an echoed command. `{master:0}` is a Junos prompt.
_START = re.compile(
    r'^[ \t]*+(?P<json>(?:\[\s{0,99})?\{\s*(?:"|\}|\Z))'
    r"|^[ \t]*+(?P<xml><(?:\?xml|!DOCTYPE|[\w:-]{0,40}(?:rpc|lldp|data|interface-information)"
    r"[\w:-]*[\s/>]|system xmlns|Response ))",
    re.MULTILINE,
)
# A neighbour's description can hold any byte, and XML has no way to spell some.
_NOT_XML = re.compile(
    r"&#(?:x0*(?:[0-8bcef]|1[0-9a-f])|0*(?:[0-8]|1[124-9]|2\d|3[01]));|[\ufffe\uffff]", re.I
)


def tree_parser(read: Callable[[Any], list[Neighbor] | None]) -> Parser:
    """A parser of JSON and XML text, from a function that reads their data."""

    def parse(text: str) -> list[Neighbor] | None:
        answers = [answer for answer in map(read, documents(text)) if answer is not None]
        if len(answers) > 1:
            raise OutputError(f"the output holds {len(answers)} lists of neighbours, not one")
        return answers[0] if answers else None

    return parse


def documents(text: str) -> Iterator[Any]:
    """The data of each JSON or XML document in a text.

    An XML element becomes a dictionary of its attributes and children, without namespaces, and
    with its text under `value`.
    """
    for _ in range(_MOST_DOCUMENTS):
        if not (start := _START.search(text)):
            return
        load = _load_json if start["json"] else _load_xml
        data, text = load(text[start.start() :].lstrip())
        yield data
    raise OutputError(f"the output is past the limit of {_MOST_DOCUMENTS - 1} documents")


def respelled(node: Any, spell: Callable[[str], str]) -> Any:
    """The same data with every key passed through `spell`."""
    if isinstance(node, dict):
        return {spell(key): respelled(child, spell) for key, child in node.items()}
    return [respelled(child, spell) for child in node] if isinstance(node, list) else node


def each(node: Any) -> list[Any]:
    """A node as a list: devices print a lone entry without the list around it."""
    return node if isinstance(node, list) else [] if node is None else [node]


def children(node: Any, *path: str) -> list[Any]:
    """Everything at the end of a path of keys, through any lists on the way."""
    nodes = each(node)
    for key in path:
        nodes = [child for at in nodes if isinstance(at, dict) for child in each(at.get(key))]
    return nodes


def find(node: Any, key: str) -> list[Any]:
    """The outermost values under a key, at any depth."""
    if isinstance(node, dict):
        if key in node:
            return [node[key]]
        node = list(node.values())
    return [found for child in node for found in find(child, key)] if isinstance(node, list) else []


def entries(node: Any, key: str) -> list[Any]:
    """The entries of the outermost lists under a key."""
    return [entry for found in find(node, key) for entry in each(found)]


def leaves(node: Any, *path: str) -> list[str | None]:
    """The texts at the end of a path, also where they are wrapped in `value` or `data`."""
    values = [
        leaf.get("value", leaf.get("data")) if isinstance(leaf, dict) else leaf
        for leaf in children(node, *path)
    ]
    return [present(str(value)) for value in values if isinstance(value, str | int | float)]


def leaf(node: Any, *path: str) -> str | None:
    """The first text at the end of a path."""
    return next(iter(leaves(node, *path)), None)


def required(node: Any, *keys: str) -> str:
    """The text under the first of these keys that has one. Every entry must have it."""
    for key in keys:
        if value := leaf(node, key):
            return value
    raise cut_off(f"an entry has no {keys[0]}")


def _merged(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """XML repeats a key for each entry of a list, and so does the JSON of some releases."""
    node: dict[str, Any] = {}
    for key, value in pairs:
        if key in node:
            node[key] = each(node[key])
            node[key].extend(each(value))
        else:
            node[key] = value
    return node


def _too_deep() -> OutputError:
    return OutputError(f"the output is nested past the limit of {MAX_DEPTH} levels")


def _load_json(text: str) -> tuple[Any, str]:
    """The first document's data, and the text after it."""
    try:
        try:
            data, end = json.JSONDecoder(object_pairs_hook=_merged).raw_decode(text)
        except json.JSONDecodeError:
            text = _unwrapped(text)
            data, end = json.JSONDecoder(object_pairs_hook=_merged, strict=False).raw_decode(text)
    except RecursionError:
        raise _too_deep() from None
    except ValueError as error:
        raise cut_off(f"the JSON is not valid near {_place(error)}") from None
    level = [data]
    for _ in range(MAX_DEPTH):
        inside = (node.values() if isinstance(node, dict) else node for node in level)
        level = [child for nodes in inside for child in nodes if type(child) in (dict, list)]
    if level:
        raise _too_deep()
    return data, text[end:]


def _place(error: ValueError) -> str:
    if isinstance(error, json.JSONDecodeError) and error.doc[error.pos :].strip():
        return ascii(error.doc[error.pos : error.pos + 30])
    return "its end"


def _unwrapped(text: str) -> str:
    """Join lines that a terminal broke, with the space put back that was trimmed at a break."""
    lines = text.split("\n")
    width = max(map(len, lines))
    if 2 * sum(len(line) == width for line in lines) < len(lines) - 2:
        return "".join(lines)
    return "".join(f"{line} " if len(line) == width - 1 else line for line in lines)


class _DocumentEndError(Exception):
    """Stops the XML parser before it meets the prompt."""


def _load_xml(text: str) -> tuple[Any, str]:
    """The first document's data, and the text after it."""
    # Expat itself: ElementTree has no limit on depth, and refuses an excerpt's unbound prefixes.
    parser = expat.ParserCreate("utf-8")
    unclosed: list[tuple[list[tuple[str, Any]], list[str]]] = [([], [])]

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(unclosed) > MAX_DEPTH:
            raise _too_deep()
        unclosed.append((list(attributes.items()), []))

    def end(tag: str) -> None:
        pairs, texts = unclosed.pop()
        if value := "".join(texts).strip():
            pairs.append(("value", value))
        unclosed[-1][0].append((tag.rpartition(":")[2], _merged(pairs)))
        if len(unclosed) == 1:
            raise _DocumentEndError(parser.CurrentByteIndex)

    def refuse(*_: object) -> None:
        raise OutputError("the XML declares a document type or entities, which is not allowed")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda data: unclosed[-1][1].append(data)
    parser.StartDoctypeDeclHandler = refuse
    encoded = _NOT_XML.sub("\ufffd", text).encode(errors="replace")
    rest = b""
    try:
        parser.Parse(encoded, True)
    except _DocumentEndError as stop:
        rest = encoded[stop.args[0] :]
    except expat.ExpatError as error:
        raise cut_off(f"the XML is not valid: {error}") from None
    return _merged(unclosed[0][0]), rest.decode(errors="replace")
