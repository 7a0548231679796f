"""What a switch says of a port's link, beside what LLDP hears on it."""

from dataclasses import dataclass
from enum import StrEnum


class Link(StrEnum):
    UP = "up"
    DOWN = "down"
    DISABLED = "disabled"


class PortFault(StrEnum):
    NO_TRANSCEIVER = "no-transceiver"
    ERROR_DISABLED = "error-disabled"
    NO_LIGHT = "no-light"
    LOW_LIGHT = "low-light"


@dataclass(frozen=True, slots=True)
class PortState:
    """A value that was not printed is None.

    Attributes:
        light: The received power in dBm, on the brightest lane.
    """

    port: str
    state: Link | None = None
    fault: PortFault | None = None
    light: float | None = None

    @property
    def is_in_use(self) -> bool:
        """Whether something is at the other end."""
        is_lit = self.light is not None and self.fault is not PortFault.NO_LIGHT
        return self.state is Link.UP or is_lit
