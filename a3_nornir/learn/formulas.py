"""The sum of coordinates that gives most of some numbers, as a template writes it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from a3_nornir.arrays import Bools, Ints, distinct_rows

_NUMBERS = re.compile(r"([0-9]{1,9})")
_DIVISORS = 2, 4, 8, 3, 6, 16, 12


@dataclass(frozen=True, eq=False)
class Formula:
    """`holds` says which of the rows it is right for."""

    text: str
    holds: Bools


def commonest(values: Ints) -> int:
    found, counts = np.unique(values, return_counts=True)
    return int(found[counts.argmax()])


def fit_sum(numbers: Ints, fields: Mapping[str, Ints]) -> Formula:
    """Each field's step is read from the pairs of rows that differ in that field alone."""
    terms, left = [], numbers.copy()
    for name, values in fields.items():
        others = distinct_rows(
            np.column_stack([0 * values, *(v for n, v in fields.items() if n != name)])
        )[1]
        order = np.argsort(others * (values.max() + 1) + values)
        apart, rise = np.diff(values[order]), np.diff(numbers[order])
        pairs = np.flatnonzero((np.diff(others[order]) == 0) & (apart > 0))
        if not len(pairs):
            continue
        low, high = values[order][pairs], values[order][pairs + 1]
        step, divisor, jump = _steps(low, high, rise[pairs])
        left -= step * values + jump * (values // divisor)
        if jump and jump == -divisor * step:
            terms.append((step, f"{name}%{divisor}"))
        else:
            terms += [(step, name), (jump, f"{name}//{divisor}")]
    constant = commonest(left)
    return Formula(_written(terms, constant), left == constant)


def _steps(low: Ints, high: Ints, rise: Ints) -> tuple[int, int, int]:
    """The rise for each step, and an extra one at every so many, as at a breakout's next port."""
    step = commonest(rise // (high - low))
    best, right = (step, 1, 0), int((rise == step * (high - low)).sum())
    for divisor in _DIVISORS if right < len(rise) and len(np.unique(low)) > 2 else ():
        crossings = high // divisor - low // divisor
        if crossings.all() or not crossings.any():
            continue
        step = commonest((rise // (high - low))[crossings == 0])
        extra = rise - step * (high - low)
        jump = commonest(extra[crossings > 0] // crossings[crossings > 0])
        now = int((extra == jump * crossings).sum())
        # A further term must explain nearly all, and more than a mistake or two would.
        if now >= 0.95 * len(rise) and now > right + (len(rise) > 3):
            best, right = (step, divisor, jump), now
    return best


def _written(terms: list[tuple[int, str]], constant: int) -> str:
    words = []
    for factor, name in sorted((term for term in terms if term[0]), key=lambda term: -term[0]):
        size, is_plain = abs(factor), name.replace(".", "").replace("-", "").isalnum()
        word = name if size == 1 else f"{size}*{name}" if is_plain else f"{name}*{size}"
        words.append("-+"[factor > 0] + word)
    is_falling = not words or words[0][0] == "-"
    words.insert(0 if is_falling else len(words), f"{constant:+}" if constant or is_falling else "")
    return "".join(words).removeprefix("+")


def fit_ports(names: list[str], ports: Ints, fields: Mapping[str, Ints]) -> Formula | None:
    """A template for the commonest style of port among the rows."""
    parts = {port: _NUMBERS.split(names[port]) for port in np.unique(ports[ports >= 0]).tolist()}
    styles = {
        tuple(each[::2]): None
        for each in parts.values()
        if not re.search(r"[\[\]{}]", "".join(each))
    }
    if not styles:
        return None
    style_of = np.full(len(names) + 1, -1)
    for port, each in parts.items():
        style_of[port] = [*styles, tuple(each[::2])].index(tuple(each[::2])) % (len(styles) + 1)
    known = style_of[ports]
    chosen = commonest(known[(known >= 0) & (known < len(styles))])
    texts, rows = list(styles)[chosen], np.flatnonzero(known == chosen)
    holds, text = np.zeros(len(ports), bool), texts[0]
    holds[rows] = True
    for place, after in enumerate(texts[1:]):
        digits = {
            port: each[2 * place + 1] for port, each in parts.items() if style_of[port] == chosen
        }
        table = np.zeros(len(names), np.int64)
        table[list(digits)] = list(map(int, digits.values()))
        formula = fit_sum(
            table[ports[rows]], {name: values[rows] for name, values in fields.items()}
        )
        width = max(
            (len(each) for each in digits.values() if each[0] == "0" and len(each) > 1), default=0
        )
        holds[rows] &= formula.holds
        is_constant = formula.text.isdecimal()
        text += (
            formula.text.zfill(width)
            if is_constant
            else f"{{{formula.text}{f':0{width}' * bool(width)}}}"
        )
        text += after
    return Formula(text, holds)
