"""The small languages inside a blueprint: name patterns, and ranges of ports and numbers."""

import fnmatch
import itertools
import math
import re
from collections.abc import Iterable
from functools import lru_cache

MAX_PORTS_IN_RANGE = 4096

_BRACKETS = re.compile(r"\[([^\[\]]*)\]")
_RANGE = re.compile(r"\[(?!\d-\d\])(\d+(?:[-,]\d+)+)\]")
_SPAN = re.compile(r"\s*([0-9]{1,6})\s*(?:-\s*([0-9]{1,6})\s*)?")


@lru_cache(maxsize=256)
def _compiled(patterns: tuple[str, ...]) -> re.Pattern[str]:
    plain = (each for pattern in patterns for each in _without_ranges(pattern))
    return re.compile("|".join(map(fnmatch.translate, plain)), re.IGNORECASE)


def _without_ranges(pattern: str) -> list[str]:
    """`swp[17-18]` means what it does in a rule. To a shell it would be swp1 and swp8."""
    pieces = _RANGE.split(pattern)
    try:
        spans = [expand_numbers(text) for text in pieces[1::2]]
    except ValueError:
        return [pattern]
    if math.prod(sum(map(len, group)) for group in spans) > MAX_PORTS_IN_RANGE:
        return [pattern]
    widths = [len(re.split("[-,]", text)[0]) * text.startswith("0") for text in pieces[1::2]]
    patterns = []
    for numbers in itertools.product(*(itertools.chain(*group) for group in spans)):
        pieces[1::2] = (str(n).zfill(width) for n, width in zip(numbers, widths, strict=True))
        patterns.append("".join(pieces))
    return patterns


def matches(name: str, patterns: Iterable[str]) -> bool:
    """Whether `name` fits one of the shell-style patterns, in any letter case."""
    patterns = tuple(patterns)
    return bool(patterns) and _compiled(patterns).match(name) is not None


def expand_ports(pattern: str) -> list[str]:
    """The ports of a range in NetBox's notation: `Ethernet[1-2,5]/1`."""
    pieces = _BRACKETS.split(pattern)
    if any("[" in text or "]" in text for text in pieces[::2]):
        raise ValueError(f"the brackets in {pattern!r} do not pair up")
    spans = [expand_numbers(group, pattern) for group in pieces[1::2]]
    if math.prod(sum(map(len, group)) for group in spans) > MAX_PORTS_IN_RANGE:
        raise ValueError(f"{pattern!r} is past the limit of {MAX_PORTS_IN_RANGE:,} ports")
    ports = []
    for numbers in itertools.product(*(itertools.chain(*group) for group in spans)):
        pieces[1::2] = map(str, numbers)
        ports.append("".join(pieces))
    return ports


def _span(text: str, pattern: str) -> range:
    found = _SPAN.fullmatch(text)
    span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
    if not span:
        raise ValueError(f"{text!r} in {pattern!r} is not a number or a rising range such as 1-4")
    return span


def expand_numbers(text: str, within: str = "") -> list[range]:
    """The numbers in a list such as `0-3,7`."""
    return [_span(part, within or text) for part in text.split(",")]
