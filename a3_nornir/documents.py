"""YAML and JSON documents from users: safe loading, and validation errors in plain words."""

import json
import re
from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any

import yaml
from pydantic import ValidationError

from a3_nornir.errors import InputError

MAX_DEPTH = 32
MAX_VALUES = 1_000_000
_MOST_PROBLEMS = 5
_CHARACTERS_PER_VALUE = 64
_ESCAPED_PAIR = re.compile(r"\\\\|(\\ud[89ab]..\\ud[c-f]..)", re.IGNORECASE)


class _UniqueKeys(yaml.constructor.SafeConstructor):
    """PyYAML keeps the last of two equal keys, which would silently drop a role."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value if isinstance(node, yaml.MappingNode) else ():
            if isinstance(key, yaml.ScalarNode) and key.value != "<<":
                if key.value in seen:
                    problem = f"{key.value!r} is given twice"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


class _Loader(_UniqueKeys, yaml.SafeLoader):
    """Keeps `1:2` as a port's name, which YAML would read in base 60."""

    def resolve(self, kind: type[yaml.Node], value: str, implicit: tuple[bool, bool]) -> str:
        tag: str = super().resolve(kind, value, implicit)  # type: ignore[no-untyped-call]
        return "tag:yaml.org,2002:str" if tag.endswith(":int") and ":" in value else tag


class _TextLoader(_UniqueKeys, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Keeps `007`, `no` and `1:2` as they are written, and is fast where libyaml is there."""

    def resolve(self, kind: type[yaml.Node], value: str, implicit: tuple[bool, bool]) -> str:
        tag: str = super().resolve(kind, value, implicit)
        is_typed = kind is yaml.ScalarNode and not tag.endswith((":null", ":merge"))
        return "tag:yaml.org,2002:str" if is_typed else tag


def load_json(text: str, source: str) -> Any:
    """The data in a JSON text. Repeated keys are refused."""
    try:
        return json.loads(text, object_pairs_hook=_unique)
    except json.JSONDecodeError as error:
        raise InputError(f"{source}, line {error.lineno}: not valid JSON: {error.msg}") from None
    except ValueError as error:
        raise InputError(f"{source}: {error}") from None
    except RecursionError:
        raise InputError(f"{source}: it is nested too deeply") from None


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise ValueError(f"{key!r} is given twice")
    return mapping


def load_document(text: str, source: str, *, as_text: bool = False) -> Any:
    """The data in a YAML or JSON text. Repeated keys, deep nesting and alias bombs are refused.

    With `as_text`, numbers and truth values stay text.
    """
    loader = _TextLoader if as_text else _Loader
    if _is_json(text):
        # Valid JSON can hold a raw tab only as white space, where YAML forbids one.
        text = text.replace("\t", " ")
        # JSON escapes an emoji in two halves, which YAML would not join.
        text = _ESCAPED_PAIR.sub(lambda m: json.loads(f'"{m[0]}"') if m[1] else m[0], text)
    try:
        _check_size(yaml.parse(text, loader))
        documents = [each for each in yaml.load_all(text, loader) if each is not None]
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{source}{line}: {error.problem}{_hint(text, error)}") from None
    except (yaml.YAMLError, ValueError, LookupError, AttributeError) as error:
        # PyYAML lets built-in errors out for scalars such as `2026-13-45` or `!!bool maybe`.
        raise InputError(f"{source}: {str(error).splitlines()[0]}") from None
    if len(documents) != 1:
        found = f"it holds {len(documents)} documents, not one" if documents else "it is empty"
        raise InputError(f"{source}: {found}")
    return documents[0]


def _hint(text: str, error: yaml.MarkedYAMLError) -> str:
    """The cause of a syntax error, where it cannot be seen in an editor."""
    if not isinstance(error, yaml.scanner.ScannerError | yaml.parser.ParserError):
        return ""
    if re.search(r"^ *\t", text, re.MULTILINE):
        return "; indent with spaces, not tabs"
    if space := re.search(r"(?:^ *|[:-])\xa0", text, re.MULTILINE):
        line = text.count("\n", 0, space.end()) + 1
        return f"; line {line} has a no-break space where a plain one belongs"
    return ""


def _is_json(text: str) -> bool:
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def _check_size(events: Iterable[Any]) -> None:
    """Count the values that the text would have with its aliases expanded, building none."""
    values = 0
    anchored: dict[str | None, int] = {}
    unclosed: list[tuple[str | None, int]] = []
    for event in events:
        mark = event.start_mark
        if isinstance(event, yaml.AliasEvent):
            is_cycle = any(anchor == event.anchor for anchor, _ in unclosed)
            values += MAX_VALUES + 1 if is_cycle else anchored.get(event.anchor, 1)
        elif isinstance(event, yaml.CollectionStartEvent):
            unclosed.append((event.anchor, values))
            values += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = unclosed.pop()
            anchored[anchor] = values - before
        elif isinstance(event, yaml.ScalarEvent):
            anchored[event.anchor] = 1 + len(event.value) // _CHARACTERS_PER_VALUE
            values += anchored[event.anchor]
        if len(unclosed) > MAX_DEPTH:
            problem = f"it is nested past the limit of {MAX_DEPTH} levels"
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=mark)
        if values > MAX_VALUES:
            problem = f"with its aliases expanded it is past the limit of {MAX_VALUES:,} values"
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=mark)


def explain(error: ValidationError) -> str:
    """What pydantic found wrong, as `place: problem` phrases."""
    problems: list[str] = []
    for detail in error.errors():
        place = "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in detail["loc"])
        if detail["type"] == "too_short" and any(p.startswith(place[1:]) for p in problems):
            continue  # A list is also "too short" when one of its items was wrong.
        problem = _PLAIN_WORDS.get(detail["type"]) or detail["msg"].removeprefix("Value error, ")
        problem = problem.replace("Input should", "should")
        problems.append(f"{place.lstrip('.')}: {problem}" if place else problem)
    if len(problems) > _MOST_PROBLEMS:
        problems[_MOST_PROBLEMS:] = [f"and {len(problems) - _MOST_PROBLEMS} more"]
    return "; ".join(problems)


_PLAIN_WORDS = {
    "extra_forbidden": "unknown key",
    "missing": "is required",
    "model_type": "should be a mapping of keys to values",
    "dataclass_type": "should be a mapping of keys to values",
    "dict_type": "should be a mapping of keys to values",
    "tuple_type": "should be a list",
}
