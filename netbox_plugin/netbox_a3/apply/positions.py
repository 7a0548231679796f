"""Stores a report's places, unless they would break a hold."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, Self

from a3_nornir.blueprint.design import Design
from a3_nornir.errors import InputError
from a3_nornir.model import PlacedDevice, Report
from a3_nornir.model.holds import after_release, broken_hold, published_ids
from netbox_a3.apply.checks import refuse_repeats
from netbox_a3.apply.writer import Writer
from netbox_a3.errors import ConflictError, RefusedError
from netbox_a3.inventory.roster import Roster
from netbox_a3.models import Fabric, Position


@dataclass(frozen=True)
class _Occupancy:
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


class Positions:
    """A fabric's positions as they are, and as a report would have them.

    Attributes:
        published: What each device's custom field should hold after this report.
    """

    def __init__(
        self,
        fabric: Fabric,
        design: Design,
        roster: Roster,
        report: Report,
        as_of: datetime,
    ) -> None:
        self._as_of = as_of
        self._fabric = fabric
        self._design = design
        self._names = {pk: name for name, pk in roster.known.items()}
        self._rows: list[Position] = list(fabric.positions.select_for_update(of=["self"]))
        # Numbers, unlike coordinates, still match after a role has gained a dimension.
        self._numbers = {row.pk: design.number(row.place) for row in self._rows}
        rows = {self._names[r.device_id]: r for r in self._rows if r.device_id in self._names}
        holds = {name: hold for name, row in rows.items() if (hold := row.to_hold())}
        try:
            holds = after_release(holds, report.released)
        except InputError as error:
            raise ConflictError(f"The report {error}.") from None
        self._holds = {roster.known[name]: rows[name] for name in holds}
        placed = [device for device in report.devices if device.role is not None]
        self._placed = {roster.members[each.name]: (self._number(each), each) for each in placed}
        refuse_repeats("position", (str(device.place) for device in placed))
        if problem := broken_hold(holds, placed, design.number):
            raise ConflictError(f"The report would {problem}, but that hold was not released.")
        self._check_other_fabrics()
        self.published = {roster.known[n]: id_ for n, id_ in published_ids(holds, placed).items()}

    def written_ids(self) -> dict[int, str]:
        """What A3 has put in each device's custom field."""
        return {
            row.device_id: row.logical_id for row in self._rows if row.device_id and row.id_written
        }

    def save(self, written: set[int], writer: Writer) -> int:
        """Write the rows that differ, and count them. A3 owns the IDs on the `written` devices."""
        rows = self._occupancies(written)
        changed = [
            (row, occupancy)
            for row, occupancy in rows
            if not row.pk or _Occupancy.of(row) != occupancy
        ]
        writer.will_change(Position, [row for row, _ in changed if row.pk])
        # A device has one position at a time, so all that move leave before any arrives.
        leaving = [
            row.pk for row, occupancy in changed if row.pk and row.device_id != occupancy.device_id
        ]
        Position.objects.filter(pk__in=leaving).update(device=None)
        for row, occupancy in changed:
            for name, value in vars(occupancy).items():
                setattr(row, name, value)
            row.changed_by_run = True
            writer.save(row)
        return len(changed)

    def _occupancies(self, written: set[int]) -> list[tuple[Position, _Occupancy]]:
        by_number: dict[Any, Position] = {
            self._numbers[row.pk]: row for row in [*self._rows, *self._holds.values()]
        }
        rows = []
        for pk, (number, device) in self._placed.items():
            place, hold = device.place, self._holds.get(pk)
            row = by_number.get(number) or Position(
                fabric=self._fabric, role=place.role, index=place.index
            )
            flags = [] if pk in self.published else [flag.value for flag in device.flags]
            pinned = bool(hold and hold.pinned)
            logical_id = device.logical_id or ""
            # A release that this run could not have known of is for the next.
            released = row.released and row.device_id == pk and row.last_updated > self._as_of
            occupancy = _Occupancy(
                pk, logical_id, place.coordinates, flags, pinned, pk in written, released
            )
            rows.append((row, occupancy))
        taken = {row.pk for row, _ in rows}
        for row in self._rows:
            if row.pk in taken:
                continue
            if row.device_id in self._holds:
                rows.append((row, replace(_Occupancy.of(row), id_written=row.device_id in written)))
            else:
                rows.append((row, _Occupancy(None, row.logical_id, row.coordinates, [])))
        return rows

    def _number(self, device: PlacedDevice) -> int:
        place = device.place
        number = self._design.number(place)
        if number is None or set(place.coordinates) != set(
            self._design.roles[self._design.role_of[number]].per
        ):
            raise RefusedError(f"The report puts {device.name} at {place}, not in the blueprint.")
        return number

    def _check_other_fabrics(self) -> None:
        elsewhere = Position.objects.exclude(fabric=self._fabric)
        if row := elsewhere.filter(device__in=list(self._placed)).first():
            raise ConflictError(
                f"{self._names[row.device_id]} has a position in another fabric: "
                f"delete position {row.pk}, or leave the device out of fabric {self._fabric}."
            )
