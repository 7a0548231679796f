"""What a sync would do. A dry run shows this, and a sync carries it out."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from a3_nornir.text import natural_key
from netbox_a3.apply.writer import Writer


@dataclass(frozen=True)
class Options:
    """What a sync does only on request.

    Attributes:
        confirm: Names or patterns of devices that may take over or give up addresses.
        primary: Make each device's address its primary IP.
        cables: Record the verified cables.
        after_run: Nobody has previewed it, so the report must be the user's own.
    """

    confirm: tuple[str, ...] = ()
    primary: bool = False
    cables: bool = False
    after_run: bool = False


@dataclass(frozen=True)
class Change:
    """One write, and the permission that it needs."""

    device: str
    action: str
    interface: str | None
    value: str
    permission: str
    write: Callable[[Writer], None]


@dataclass
class Plan:
    """The lists of problems hold a device and a reason.

    Attributes:
        units: Changes that are made together or not at all, such as a link's two addresses.
        seats: By device, the position that the plan rests on.
        unconfirmed: Devices whose addresses would move.
    """

    units: list[list[Change]] = field(default_factory=list)
    seats: dict[int, int] = field(default_factory=dict)
    conflicts: list[tuple[str, str]] = field(default_factory=list)
    unconfirmed: list[tuple[str, str]] = field(default_factory=list)
    waiting: list[tuple[str, str]] = field(default_factory=list)

    @property
    def changes(self) -> list[Change]:
        return [change for unit in self.units for change in unit]

    def to_data(self) -> dict[str, Any]:
        columns = ("device", "action", "interface", "value")
        changes = sorted(self.changes, key=lambda change: natural_key(change.device))
        data = {"changes": [{name: getattr(each, name) for name in columns} for each in changes]}
        for name in ("conflicts", "unconfirmed", "waiting"):
            problems = sorted(
                set(getattr(self, name)), key=lambda each: natural_key(" ".join(each))
            )
            data[name] = [{"device": device, "reason": reason} for device, reason in problems]
        return data
