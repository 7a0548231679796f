"""Text with sums in braces, such as `swp{2*spine.index+link+33}`, for ports, names and IDs."""

import ast
import fnmatch
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from a3_nornir.arrays import Floats, Ints
from a3_nornir.text import suggestion

_FIELD = re.compile(r"\{([^{}:]{1,200})(?::0([1-9])d?)?\}")
_LARGEST = 10**12
_OPERATIONS = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.FloorDiv: np.floor_divide,
    ast.Mod: np.mod,
}


def is_template(text: str) -> bool:
    return "{" in text or "}" in text


@dataclass(frozen=True)
class _Field:
    """The sum calls each of `names` by its place there, since a role may be `super-spine`."""

    sum: ast.expr
    names: list[str]
    width: int

    def value(self, node: ast.expr, columns: Mapping[str, Ints]) -> Floats | float:
        match node:
            case ast.Constant(int(number)):
                return float(number)
            case ast.Name(place):
                return columns[self.names[int(place[1:])]].astype(np.float64)
            case ast.UnaryOp(ast.USub(), operand):
                return -self.value(operand, columns)
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATIONS:
                both = self.value(left, columns), self.value(right, columns)
                return np.asarray(_OPERATIONS[type(operator)](*both))
        raise SyntaxError


class Template:
    """Raises `ValueError` for a field that is no sum of whole numbers and `known` names."""

    def __init__(self, text: str, known: Collection[str]) -> None:
        self.text, parts = text, _FIELD.split(text)
        self._literals = parts[::3]
        try:
            if any(map(is_template, self._literals)):
                raise SyntaxError
            fields = zip(parts[1::3], parts[2::3], strict=True)
            self._fields = [_parse(each, int(width or 0), known) for each, width in fields]
            self.names = {name for field in self._fields for name in field.names}
            self.numbers(dict.fromkeys(self.names, np.zeros(0, np.int64)), 0)
        except SyntaxError:
            example = next(iter(known))
            raise ValueError(
                f"a field in {text!r} is not like {{{example}}}, {{2*{example}+1}} or "
                f"{{{example}:02}}"
            ) from None

    def numbers(self, columns: Mapping[str, Ints], rows: int) -> Ints:
        """Rows by fields. `columns` has the values of each name."""
        values = np.zeros((rows, len(self._fields)))
        with np.errstate(all="ignore"):
            for place, field in enumerate(self._fields):
                values[:, place] = field.value(field.sum, columns)
        if len(wrong := values[~((values >= 0) & (values < _LARGEST))]):
            outcome = f"comes to {wrong[0]:g}" if np.isfinite(wrong[0]) else "divides by zero"
            raise ValueError(f"a field in {self.text!r} {outcome}")
        return values.astype(np.int64)

    def fill(self, numbers: Ints) -> list[str]:
        """The text for each row of `numbers`."""
        slots = [f"%0{field.width}d" if field.width else "%d" for field in self._fields]
        texts = [text.replace("%", "%%") for text in self._literals]
        form = "".join(map(str.__add__, texts, [*slots, ""]))
        rows = zip(*numbers.T.tolist(), strict=True) if slots else [()] * len(numbers)
        return [form % row for row in rows]


def _parse(text: str, width: int, known: Collection[str]) -> _Field:
    longest_first = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    tokens = re.findall(rf"(?:{longest_first})(?![\w.])|[\w.]+|//|\S", text)
    names = [token for token in dict.fromkeys(tokens) if token in known]
    words = []
    for token in tokens:
        if token in known:
            words.append(f"v{names.index(token)}")
        elif re.fullmatch("[0-9]{1,12}", token):
            words.append(str(int(token)))
        elif token in ("+", "-", "*", "//", "%", "(", ")"):
            words.append(token)
        elif token[0].isalpha():
            raise ValueError(f"unknown field {token!r}; {suggestion(token, known)}")
        else:
            raise SyntaxError
    return _Field(ast.parse(" ".join(words), mode="eval").body, names, width)


def numbers_in(name: str, pattern: str) -> tuple[int, ...] | None:
    """The numbers that stand for a name pattern's fields in `name`, or None if it does not fit."""
    found = _as_regex(pattern).match(name)
    return found and tuple(map(int, found.groups()))


@lru_cache(maxsize=256)
def _as_regex(pattern: str) -> re.Pattern[str]:
    """A field takes a whole run of digits, so that `*leaf{index}*` does not read 1 from leaf12."""
    parts = _FIELD.split(pattern)
    texts, regex = parts[::3], ""
    for before, width, after in zip(texts, parts[2::3], texts[1:], strict=False):
        start = "(?<![0-9])" * before.endswith("*")
        digits = f"[0-9]{{{width or 1},12}}?"
        regex += f"{_shell(before)}{start}({digits}){'(?![0-9])' * after.startswith('*')}"
    return re.compile(rf"{regex}{_shell(texts[-1])}\Z", re.IGNORECASE)


def _shell(text: str) -> str:
    """fnmatch's own stars never give back, so they could not stand before a field."""
    return ".*?".join(fnmatch.translate(piece)[:-2] for piece in re.split(r"\*+", text))
