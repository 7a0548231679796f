"""Who sits where. Nothing here moves or renumbers a held device that was not released."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, Self

from a3_nornir import blueprint as core
from a3_nornir.report.model import PlacedDevice, Report
from netbox_a3.apply.checks import refuse_repeats
from netbox_a3.apply.writer import Writer
from netbox_a3.errors import ConflictError, RefusedError
from netbox_a3.inventory.roster import Roster
from netbox_a3.models import Fabric, Position


@dataclass(frozen=True)
class _Seat:
    """The columns of a position that a run decides."""

    device_id: int | None
    logical_id: str
    coordinates: dict[str, int]
    flags: list[str]
    pinned: bool = False
    id_written: bool = False
    released: bool = False

    @classmethod
    def of(cls, row: Position) -> Self:
        return cls(**{name: getattr(row, name) for name in cls.__dataclass_fields__})


class Seating:
    """A fabric's positions as they are, and as a report would have them."""

    def __init__(
        self, fabric: Fabric, layout: core.Layout, roster: Roster, report: Report, as_of: datetime
    ) -> None:
        self._as_of = as_of
        self._fabric = fabric
        self._layout = layout
        self._names = {pk: name for name, pk in roster.known.items()}
        self._rows: list[Position] = list(fabric.positions.select_for_update(of=["self"]))
        # Numbers, unlike coordinates, still match after a role has gained a dimension.
        self._numbers = {row.pk: layout.number(row.place) for row in self._rows}
        self._holds = self._standing_holds({roster.known[name] for name in report.released})
        placed = [device for device in report.devices if device.role is not None]
        self._placed = {roster.members[each.name]: (self._number(each), each) for each in placed}
        refuse_repeats("position", (str(device.place) for device in placed))
        self._check_holds()
        self._check_other_fabrics()

    def written_ids(self) -> dict[int, str]:
        """What A3 has put in each device's custom field."""
        return {
            row.device_id: row.logical_id for row in self._rows if row.device_id and row.id_written
        }

    def published_ids(self) -> dict[int, str]:
        """What each device's custom field should hold after this report."""
        ids = {pk: row.logical_id for pk, row in self._holds.items() if not row.flags}
        for pk, (_, device) in self._placed.items():
            if device.logical_id and not device.flags:
                ids[pk] = device.logical_id
        return ids

    def save(self, written: set[int], writer: Writer) -> int:
        """Write the rows that differ, and count them. A3 owns the IDs on the `written` devices."""
        seats = self._seats(written)
        changed = [(row, seat) for row, seat in seats if not row.pk or _Seat.of(row) != seat]
        writer.will_change(Position, [row for row, _ in changed if row.pk])
        # A device has one position at a time, so all that move get up before any sits down.
        leaving = [row.pk for row, seat in changed if row.pk and row.device_id != seat.device_id]
        Position.objects.filter(pk__in=leaving).update(device=None)
        for row, seat in changed:
            for name, value in vars(seat).items():
                setattr(row, name, value)
            row.changed_by_run = True
            writer.save(row)
        return len(changed)

    def _seats(self, written: set[int]) -> list[tuple[Position, _Seat]]:
        by_number: dict[Any, Position] = {
            self._numbers[row.pk]: row for row in [*self._rows, *self._holds.values()]
        }
        seats = []
        for pk, (number, device) in self._placed.items():
            place, hold = device.place, self._holds.get(pk)
            row = by_number.get(number) or Position(
                fabric=self._fabric, role=place.role, index=place.index
            )
            # A published ID stays published, however thin this run's evidence is.
            flags = [] if hold and not hold.flags else [flag.value for flag in device.flags]
            pinned = bool(hold and hold.pinned)
            logical_id = device.logical_id or ""
            # A release that this run could not have known of is for the next.
            released = row.released and row.device_id == pk and row.last_updated > self._as_of
            seat = _Seat(pk, logical_id, place.coordinates, flags, pinned, pk in written, released)
            seats.append((row, seat))
        taken = {row.pk for row, _ in seats}
        for row in self._rows:
            if row.pk in taken:
                continue
            if row.device_id in self._holds:
                seats.append((row, replace(_Seat.of(row), id_written=row.device_id in written)))
            else:
                seats.append((row, _Seat(None, row.logical_id, row.coordinates, [])))
        return seats

    def _standing_holds(self, released: set[int]) -> dict[int, Position]:
        held = {
            row.device_id: row for row in self._rows if row.is_held and row.device_id in self._names
        }
        for pk in released:
            if pk in held and held.pop(pk).pinned:
                raise ConflictError(f"The report releases {self._names[pk]}, which is pinned.")
        return held

    def _number(self, device: PlacedDevice) -> int:
        place = device.place
        number = self._layout.number(place)
        if number is None or set(place.coordinates) != set(
            self._layout.blueprint.roles[place.role].per
        ):
            raise RefusedError(f"The report puts {device.name} at {place}, not in the blueprint.")
        return number

    def _check_holds(self) -> None:
        by_number = {self._numbers[row.pk]: pk for pk, row in self._holds.items()}
        by_id = {row.logical_id: pk for pk, row in self._holds.items() if not row.flags}
        for pk, (number, device) in self._placed.items():
            hold = self._holds.get(pk)
            if hold and self._numbers[hold.pk] != number:
                problem = f"move {device.name} from {hold.place} to {device.place}"
            elif hold and not hold.flags and hold.logical_id != device.logical_id:
                problem = f"renumber {device.name} from {hold.logical_id} to {device.logical_id}"
            elif (holder := by_number.get(number, pk)) != pk:
                problem = f"give {device.name} the position of {self._names[holder]}"
            elif (holder := by_id.get(device.logical_id, pk)) != pk:
                problem = f"give {device.name} the logical ID of {self._names[holder]}"
            else:
                continue
            raise ConflictError(f"The report would {problem}, but that hold was not released.")

    def _check_other_fabrics(self) -> None:
        elsewhere = Position.objects.exclude(fabric=self._fabric)
        if row := elsewhere.filter(device__in=list(self._placed)).first():
            raise ConflictError(
                f"{self._names[row.device_id]} has a position in another fabric: "
                f"delete position {row.pk}, or leave the device out of fabric {self._fabric}."
            )
