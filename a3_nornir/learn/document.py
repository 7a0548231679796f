"""A learnt blueprint as YAML that reads as a person would write it, with comments."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

import yaml

from a3_nornir.learn.describe import Entry
from a3_nornir.text import printable

_WIDTH = 100
_MOST_LISTED = 50


def write_document(
    name: str,
    remarks: Sequence[str],
    dimensions: dict[str, int],
    roles: dict[str, Entry],
    rules: Sequence[Entry],
    rest: dict[str, Any],
) -> str:
    """`rest` has further keys, such as `cables`, whose items get a line each."""
    lines = [line for remark in remarks for line in _comment(remark)]
    lines += [f"name: {_flow(name)}", *[f"dimensions: {_flow(dimensions)}"] * bool(dimensions)]
    lines.append("roles:")
    for role, (data, evidence) in roles.items():
        lines += _entry(f"  {_flow(role)}: ", data, evidence)
    lines += ["rules:"] * bool(rules)
    for data, evidence in rules:
        lines += _entry("  - ", data, evidence)
    for key, items in rest.items():
        lines += [f"{key}:"] * bool(items)
        if isinstance(items, dict):
            lines += [f"  {_flow(each)}: {_flow(value)}" for each, value in items.items()]
        else:
            lines += [f"  - {_flow(item)}" for item in items]
    return "\n".join(lines) + "\n"


def listed_remarks(heading: str, items: Sequence[str]) -> list[str]:
    more = [f"- and {len(items) - _MOST_LISTED:,} more"] * (len(items) > _MOST_LISTED)
    return [heading, *(f"- {item}" for item in items[:_MOST_LISTED]), *more] if items else []


def _comment(text: str) -> list[str]:
    indent = "#   " if text.startswith("- ") else "# "
    wrapped = textwrap.wrap(
        printable(text),
        _WIDTH,
        initial_indent="# ",
        subsequent_indent=indent,
        break_on_hyphens=False,
    )
    return wrapped or ["#"]


def _entry(start: str, data: dict[str, Any], evidence: str) -> Iterator[str]:
    data = {
        key: value[0]
        if key in ("match", "device_role", "only", "skip") and len(value) == 1
        else value
        for key, value in data.items()
    }
    if len(line := f"{start}{_flow(data)}  # {evidence}") <= _WIDTH:
        yield line
        return
    lines = [f"    {key}: {_flow(value)}" for key, value in data.items()]
    if start.endswith("- "):
        yield f"{start}{lines.pop(0).lstrip()}  # {evidence}"
    else:
        yield f"{start} # {evidence}"
    yield from lines


def _flow(value: Any) -> str:
    text = yaml.safe_dump(
        [value], default_flow_style=True, sort_keys=False, width=1e9, allow_unicode=True
    )
    return text.strip()[1:-1]
