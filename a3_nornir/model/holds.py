"""The rules of holds: which devices keep their positions, and what may never happen to them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Self

from a3_nornir.errors import InputError
from a3_nornir.model.positions import Position
from a3_nornir.model.report import PlacedDevice


@dataclass(frozen=True, slots=True)
class Hold:
    """A position that a device keeps. A pin that no run has published has no ID yet."""

    position: Position
    logical_id: str | None = None
    pinned: bool = False

    @classmethod
    def of(
        cls,
        at: Position,
        name: str | None,
        flagged: bool,
        pinned: bool = False,
        released: bool = False,
    ) -> Self | None:
        """A device is held if it is pinned, or if its ID is published and not released."""
        is_held = pinned or not (flagged or released)
        return cls(at, None if flagged else name, pinned) if is_held else None


def after_release(holds: Mapping[str, Hold], released: Iterable[str]) -> dict[str, Hold]:
    left = dict(holds)
    for name in released:
        if name in left and left.pop(name).pinned:
            raise InputError(f"cannot release {name}: it is pinned; unpin it first")
    return left


def published_ids(holds: Mapping[str, Hold], placed: Iterable[PlacedDevice]) -> dict[str, str]:
    """By device. A published ID stays published, however thin this run's evidence is."""
    ids = {name: hold.logical_id for name, hold in holds.items() if hold.logical_id}
    return ids | {
        each.name: each.logical_id for each in placed if each.logical_id and not each.flags
    }


def broken_hold(
    holds: Mapping[str, Hold],
    placed: Iterable[PlacedDevice],
    number: Callable[[Position], int | None],
) -> str | None:
    """What these places would do that a hold forbids. `number` is the design's."""
    by_number = {number(hold.position): name for name, hold in holds.items()}
    by_id = {hold.logical_id: name for name, hold in holds.items() if hold.logical_id}
    for device in placed:
        name, hold, at = device.name, holds.get(device.name), number(device.place)
        if hold and number(hold.position) != at:
            return f"move {name} from {hold.position} to {device.place}"
        if hold and hold.logical_id not in (None, device.logical_id):
            return f"renumber {name} from {hold.logical_id} to {device.logical_id}"
        if (holder := by_number.get(at, name)) != name:
            return f"give {name} the position of {holder}"
        if (holder := by_id.get(device.logical_id or "", name)) != name:
            return f"give {name} the logical ID of {holder}"
    return None
