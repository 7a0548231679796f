"""What names say: which devices are of one kind, and how they are numbered."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import islice

import numpy as np

from a3_nornir.arrays import Ints

_TOKENS = re.compile(r"([0-9]+|[a-z]+)", re.IGNORECASE)
_DIGITS = re.compile(r"(?<!\bl)[0-9]+", re.IGNORECASE)
_WORDS = re.compile(r"(?:(?<![a-z0-9])l[23])?[a-z]{2,}")
_MOST_KINDS = 24


def words_of(name: str) -> tuple[str, ...]:
    """A single letter is a number of sorts, as in `leaf1a` and `lsw1-c3`, unless it is all."""
    return tuple(_WORDS.findall(name.lower()) or re.findall(r"[a-z]", name.lower())[:1])


def name_kinds(names: Sequence[str]) -> Ints:
    """A number for each name's kind. All are 0 if names are too various to be of kinds."""
    shapes = _DIGITS.sub("0", "\n".join(name.replace("\n", " ") for name in names)).split("\n")
    words = {shape: words_of(shape) for shape in set(shapes)}
    kinds = [words[shape] for shape in shapes[: len(names)]]
    # `server3_esi` and `server4_trunk` are of one kind, unlike `dc1-fw` and `dc1-router`.
    sizes, by_start = Counter(kinds), defaultdict(list)
    for device, kind in enumerate(kinds):
        if sizes[kind] == 1 and (found := re.match(r"(\D+)(\d+)", names[device].lower())):
            by_start[found[1]].append((device, found[2]))
    for start, members in by_start.items():
        if len({number for _, number in members}) > 2:
            for device, _ in members:
                kinds[device] = words_of(start)
    numbers = {kind: number for number, kind in enumerate(dict.fromkeys(kinds))}
    lone = list(Counter(kinds).values()).count(1)
    if len(numbers) > _MOST_KINDS or lone > max(0.6 * len(names), 2):
        return np.zeros(len(names), np.int64)
    return np.array([numbers[kind] for kind in kinds], np.int64)


class Numbering:
    """Names of one shape, cut into what they share and the fields in which they differ.

    Attributes:
        tokens: For each place in the shape, every name's text there.
        fields: By place, each name's number or letter as a number, where they differ.
    """

    def __init__(self, names: Sequence[str]) -> None:
        parts = list(map(_TOKENS.split, names))
        is_one_shape = len(set(map(len, parts))) == 1
        shared = min(map(len, parts)) if is_one_shape else _shared_start(parts)
        self.tokens: list[tuple[str, ...]] = list(islice(zip(*parts, strict=False), shared))
        self.has_tail = not is_one_shape
        self.fields: dict[int, Ints] = {}
        for place, texts in enumerate(self.tokens):
            if len(different := set(map(str.lower, set(texts)))) == 1:
                continue
            if all(text.isdecimal() and len(text) < 10 for text in different):
                self.fields[place] = np.array(list(map(int, texts)), np.int64)
            elif all(len(text) == 1 and text.isalpha() for text in different):
                self.fields[place] = np.array([ord(text.lower()) for text in texts], np.int64)

    def is_number(self, place: int) -> bool:
        return self.tokens[place][0].isdecimal()


def _shared_start(parts: list[list[str]]) -> int:
    """How many tokens go by until one differs, with that one if it is a number."""
    for place, texts in enumerate(zip(*parts, strict=False)):
        if len({text.lower() for text in texts}) > 1:
            return place + all(map(str.isdecimal, texts))
    return min(map(len, parts))
