from functools import lru_cache
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.db import models
from netbox.models import NetBoxModel

from a3_nornir import model
from a3_nornir.blueprint import parse_blueprint
from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.expand import design_of
from a3_nornir.model import Hold, Location
from a3_nornir.text import suggestion
from netbox_a3.models.fields import set_null_in_main


class Position(NetBoxModel):
    """A place in a fabric that has a plan, or has or once had a device."""

    fabric = models.ForeignKey("netbox_a3.Fabric", models.CASCADE, related_name="positions")
    role = models.CharField(max_length=255, blank=True)
    coordinates = models.JSONField(default=dict, blank=True)
    index = models.PositiveIntegerField(default=0)
    logical_id = models.CharField("logical ID", max_length=255, db_collation="natural_sort")
    device = models.OneToOneField(
        "dcim.Device", set_null_in_main, related_name="a3_position", null=True, blank=True
    )
    flags = ArrayField(
        models.CharField(max_length=50),
        default=list,
        blank=True,
        help_text="Why the logical ID is provisional",
    )
    pinned = models.BooleanField(default=False, help_text="No run may release this device")
    released = models.BooleanField(
        default=False, help_text="The next run may give this device a new ID"
    )
    planned_rack = models.ForeignKey(
        "dcim.Rack", set_null_in_main, related_name="+", null=True, blank=True
    )
    planned_device_type = models.ForeignKey(
        "dcim.DeviceType", set_null_in_main, related_name="+", null=True, blank=True
    )
    id_written = models.BooleanField(
        default=False, editable=False, help_text="A3, not a person, put the ID on the device"
    )

    changed_by_run = False

    docs_url = None  # NetBox's Help button would lead nowhere.

    class Meta:
        ordering = ("fabric", "logical_id", "pk")
        constraints = [
            models.UniqueConstraint(
                fields=("fabric", "role", "coordinates", "index"),
                name="netbox_a3_position_unique_place",
            )
        ]

    def __str__(self) -> str:
        return self.logical_id

    def clean(self) -> None:
        super().clean()
        if self.pinned and self.device_id is None:
            raise ValidationError({"pinned": "There is no device here to pin."})
        if self.pinned and self.released:
            raise ValidationError({"released": "A pinned device cannot be released."})
        if self.fabric_id is None:
            return
        if self.logical_id and not self.role:
            self._find_place()
        if self.planned_rack and self.planned_rack.site_id != self.fabric.site_id:
            raise ValidationError(
                {"planned_rack": f"{self.planned_rack} is not at {self.fabric.site}."}
            )

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self.role:
            self._find_place()
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> Any:
        """Not called when the whole fabric goes."""
        from netbox_a3.access.steering import check_position_deletion

        check_position_deletion(self)
        return super().delete(*args, **kwargs)

    def _find_place(self) -> None:
        """A person names a position by its logical ID."""
        from netbox_a3.inventory.design import fabric_design

        if not self.fabric.blueprint_id:
            raise ValidationError(f"Fabric {self.fabric} has no blueprint yet.")
        design, numbers = _numbered(self.fabric.blueprint.document)
        if not design.size:  # Its plan is NetBox's cables.
            numbers = (design := fabric_design(self.fabric)).numbers_by_id()
        if self.logical_id not in numbers:
            hint = suggestion(self.logical_id, list(numbers)[:5000])
            raise ValidationError({"logical_id": f"The blueprint has no such position; {hint}"})
        place = design.position(numbers[self.logical_id])
        # A row from before a role gained a dimension lacks it.
        rows = self.fabric.positions.filter(role=place.role, index=place.index)
        same = rows.filter(coordinates__contained_by=place.coordinates)
        if any(design.number(row.place) == numbers[self.logical_id] for row in same):
            raise ValidationError({"logical_id": "This position exists already: edit it instead."})
        self.role, self.coordinates, self.index = place.role, place.coordinates, place.index

    def pin(self, device: Any) -> None:
        """Place a device by hand, where no other is held."""
        if self.is_held and self.device != device:
            raise ValidationError(f"{self.device} is held here: release it first.")
        if not self.fabric.members().filter(pk=device.pk).exists():
            raise ValidationError(f"{device} is not in fabric {self.fabric}.")
        if self.device != device and self.id_written:
            raise ValidationError(f"{self.device} still carries this ID: run the fabric first.")
        self.device, self.pinned, self.released, self.flags = device, True, False, []

    def vacate(self) -> None:
        """Forget the device, and all that was true only of it."""
        self.device, self.flags = None, []
        self.pinned = self.released = self.id_written = False

    @property
    def place(self) -> model.Position:
        return model.Position(self.role, self.coordinates, self.index)

    @property
    def coordinates_text(self) -> str:
        return ", ".join(f"{name} {value}" for name, value in self.coordinates.items())

    @property
    def flags_text(self) -> str:
        return ", ".join(self.flags)

    @property
    def is_held(self) -> bool:
        return self.to_hold() is not None

    def to_hold(self) -> Hold | None:
        hold = Hold.of(self.place, self.logical_id, bool(self.flags), self.pinned, self.released)
        return hold if self.device_id else None

    def to_location(self) -> Location:
        rack, kind = self.planned_rack, self.planned_device_type
        return Location(self.place, rack and rack.name, kind and kind.model)


@lru_cache(maxsize=2)
def _numbered(document: str) -> tuple[Design, dict[str, int]]:
    """An import asks once for each row."""
    design = design_of(parse_blueprint(document, is_stored=True))
    return design, design.numbers_by_id()
