"""Held and pinned devices, as positions of the present blueprint."""

from collections.abc import Collection
from dataclasses import dataclass

from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.patterns import matches
from a3_nornir.errors import BlueprintError, InputError
from a3_nornir.model import History
from a3_nornir.model.holds import after_release
from a3_nornir.text import listed


@dataclass(frozen=True)
class Holds:
    """The positions that devices keep.

    Attributes:
        published: By position, the logical IDs that earlier runs gave out.
        released: Devices whose hold ends here.
    """

    positions: dict[str, int]
    published: dict[int, str]
    pinned: frozenset[str]
    released: list[str]


def resolve_holds(
    design: Design, history: History, devices: Collection[str], release: Collection[str]
) -> Holds:
    """Refuses whatever would renumber one of `devices` that `release` does not name."""
    pins = _blueprint_pins(design)
    positions: dict[str, int] = {}
    published: dict[int, str] = {}
    released, displaced = [], []
    standing = after_release(history.holds, sorted(_named(history, release)))
    for name, hold in history.holds.items():
        number = design.number(hold.position)
        is_repinned = name in pins and pins[name] != number and not hold.pinned
        is_gone = number is None and name not in devices
        if name not in standing or is_repinned or is_gone:
            released.append(name)
        elif number is None:
            displaced.append(name)
        else:
            positions[name] = number
            if hold.logical_id:
                published[number] = hold.logical_id
    if displaced:
        raise BlueprintError(
            f"the {'plan' if design.is_plan else 'blueprint'} no longer has the position of "
            f"{listed(displaced)}, such as "
            f"{history.holds[displaced[0]].position}; put it back, or accept new IDs with --release"
        )
    positions = pins | positions
    _refuse_shared_positions(design, positions)
    pinned = {name for name, hold in history.holds.items() if hold.pinned} | pins.keys()
    return Holds(positions, published, frozenset(pinned), released)


def _blueprint_pins(design: Design) -> dict[str, int]:
    pins = design.pins
    numbers = design.numbers_by_id() if pins else {}
    return {device: numbers[logical_id] for device, logical_id in pins.items()}


def _named(history: History, patterns: Collection[str]) -> set[str]:
    chosen = set()
    for pattern in patterns:
        named = {pattern} & history.holds.keys() or {
            name for name in history.holds if matches(name, [pattern])
        }
        if not named:
            raise InputError(f"cannot release {pattern}: no held device has that name")
        # A pattern passes over the pinned devices, unless it names no other.
        chosen |= {name for name in named if not history.holds[name].pinned} or named
    return chosen


def _refuse_shared_positions(design: Design, positions: dict[str, int]) -> None:
    holder: dict[int, str] = {}
    for name, number in positions.items():
        if holder.setdefault(number, name) != name:
            raise InputError(
                f"{holder[number]} and {name} are both held or pinned at "
                f"{design.position(number)}; release one with --release, or drop its pin"
            )
