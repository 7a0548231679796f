"""Where a device sits in a design, and where in the hall that is planned to be."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Position:
    """A role, its coordinates and an index. It keeps its meaning when the blueprint grows.

    In a plan, the role is the planned name.
    """

    role: str
    coordinates: dict[str, int]
    index: int

    def __str__(self) -> str:
        numbers = [*self.coordinates.items(), ("index", self.index)]
        return f"{self.role} ({', '.join(f'{name} {value}' for name, value in numbers)})"


@dataclass(frozen=True, slots=True)
class Location:
    position: Position
    rack: str | None = None
    device_type: str | None = None
