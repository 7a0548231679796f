"""A cable, by its two ends."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class End:
    """One end of a cable. `port` is None where it is not known."""

    device: str
    port: str | None

    def __str__(self) -> str:
        return f"{self.device} {self.port}" if self.port else self.device


CableRow = tuple[str, str | None, str, str | None]
"""`a_device, a_port, b_device, b_port`."""


def distinct_cables(cables: list[CableRow]) -> list[CableRow]:
    """Each cable once, whichever end is named first."""
    first: dict[frozenset[object], CableRow] = {}
    for cable in cables:
        first.setdefault(frozenset((cable[:2], cable[2:])), cable)
    return list(first.values())
