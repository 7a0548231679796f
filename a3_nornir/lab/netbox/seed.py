"""What a new lab NetBox holds, and how that is handed to the process that serves it."""

from dataclasses import dataclass, field

from pydantic import TypeAdapter

from a3_nornir.model import CableRow, DeviceRecord


@dataclass(frozen=True)
class Seed:
    """A fabric's name, its blueprint as YAML text, and its devices.

    Attributes:
        environment: Variables for the queue's workers, such as the switches' login.
        settings: The plugin's.
        planned: Cables to record, with the status `planned`.
        plugin: Without it, NetBox starts with no plugin and gets only the site.
    """

    fabric: str
    blueprint: str
    devices: list[DeviceRecord]
    workers: int = 1
    environment: dict[str, str] = field(default_factory=dict, repr=False)
    settings: dict[str, int] = field(default_factory=dict)
    planned: list[CableRow] = field(default_factory=list)
    plugin: bool = True


@dataclass(frozen=True)
class Launch:
    """All that the server process needs to be told."""

    seed: Seed
    port: int
    username: str
    password: str
    token: str


LAUNCH_ADAPTER = TypeAdapter(Launch)
