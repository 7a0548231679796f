"""Small helpers for names and messages."""

import difflib
import re
from collections.abc import Iterable

_DIGIT_RUNS = re.compile(r"([0-9]+)")
_PADDED_WIDTH = 20


def _pad(number: re.Match[str]) -> str:
    return number[0].zfill(_PADDED_WIDTH)


def natural_key(name: str) -> str:
    """A sort key that puts `leaf2` before `leaf10`. Different names never tie."""
    return f"{_DIGIT_RUNS.sub(_pad, name.lower())}\0{name}"


def natural_sorted(names: Iterable[str]) -> list[str]:
    """`names` in the order of `natural_key`, twice as fast for a long list."""
    names = list(names)
    parts = _DIGIT_RUNS.split("\n".join(names).lower())
    width = min(max(map(len, parts[1::2]), default=0), _PADDED_WIDTH)
    parts[1::2] = [digits.zfill(width) for digits in parts[1::2]]
    padded = "".join(parts).split("\n")
    if len(padded) != len(names):
        return sorted(names, key=natural_key)
    keys = list(map("\0".join, zip(padded, names, strict=True)))
    return [names[at] for at in sorted(range(len(keys)), key=keys.__getitem__)]


def printable(text: str) -> str:
    """`text` with control characters spelled out, so that it cannot drive a terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def counted(number: int, singular: str, plural: str | None = None) -> str:
    """`1 cable`, `2 cables`."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def listed(names: Iterable[str], most: int = 6) -> str:
    """`a, b and c`, with the tail of a long list only counted."""
    items = list(names)
    if len(items) > most:
        items[most - 1 :] = [f"{len(items) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, or all of them."""
    choices = list(known)
    if close := difflib.get_close_matches(word, choices, n=1):
        return f"did you mean {close[0]!r}?"
    return f"known: {listed(choices, most=12)}" if choices else "none is defined"


def variable_name(*words: str) -> str:
    """`PLATFORM_CISCO_NX_OS` for `platform` and `cisco-nx-os`."""
    return re.sub(r"[^A-Z0-9]+", "_", "_".join(words).upper())
