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
