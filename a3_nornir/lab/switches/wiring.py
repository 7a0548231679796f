"""The lab's switches and cables, as the file that its SSH server follows."""

import json
from dataclasses import asdict, dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Self

from a3_nornir.errors import InputError, LabError
from a3_nornir.files import MIB, read_text, write_text

if TYPE_CHECKING:
    from a3_nornir.model import CableRow

_LIMIT = 256 * MIB


class Quirk(StrEnum):
    """Ways in which a switch is awkward, in what it sends or in what it prints."""

    SHORT_PORTS = "short-ports"
    MAC_PORT_ID = "mac-port-id"
    INDEX_PORT_ID = "index-port-id"
    PORT_ALIASES = "port-aliases"
    """It sends other names for its ports than it prints, as SONiC does."""
    FREE_TEXT = "free-text"
    """Its port descriptions mention other ports."""
    DOMAIN = "domain"
    """It sends its name in capitals, with a domain."""
    FACTORY_NAME = "factory-name"
    NO_NAME = "no-name"
    RECEIVE_ONLY = "receive-only"

    CUTS_NAMES = "cuts-names"
    """Its table cuts long names. Its detailed forms do not."""
    SUBINTERFACES = "subinterfaces"
    """It lists each neighbour again on a subinterface."""
    BOND = "bond"
    """It lists a neighbour again on a bond."""
    STALE_ENTRY = "stale-entry"
    """A port still lists a neighbour from before a recabling."""
    MANAGEMENT_CROWD = "management-crowd"
    """Its management port hears itself and eight others."""
    OLD_RELEASE = "old-release"
    """It refuses to print JSON."""
    LLDP_OFF = "lldp-off"
    """It neither sends nor hears LLDP."""
    PAGER = "pager"
    """It prints long output a page at a time."""
    DENIES_SETTINGS = "denies-settings"
    """It refuses every terminal setting, as TACACS can for a read-only user."""
    LLDP_ONLY = "lldp-only"
    """It refuses the commands about its ports."""
    HANGS = "hangs"
    """It falls silent halfway through."""
    DROPS = "drops"
    """It drops the session halfway through."""


@dataclass(frozen=True, slots=True)
class Switch:
    """One simulated device.

    Attributes:
        platform: One of `PLATFORMS`, or None for a server that only sends LLDP.
        refuses_ssh: It closes every connection, and still sends LLDP.
        password: Its own, where that is not the lab's.
        hostname: What it calls itself, where that is not its name.
        shut, muted: Ports that are disabled, and ports on which LLDP is off.
    """

    name: str
    platform: str | None
    ports: tuple[str, ...]
    refuses_ssh: bool = False
    password: str | None = None
    quirks: tuple[Quirk, ...] = ()
    hostname: str | None = None
    management_port: str | None = None
    shut: tuple[str, ...] = ()
    muted: tuple[str, ...] = ()


@dataclass(frozen=True)
class Wiring:
    """The whole lab, the login that its switches take, and the seconds that they take."""

    username: str
    password: str
    switches: list[Switch]
    cables: "list[CableRow]"
    round_trip: float = 0.0
    command_time: float = 0.0

    def save(self, path: Path) -> None:
        """Replace the file in one step. Only its owner may read it."""
        data = vars(self) | {"switches": [asdict(switch) for switch in self.switches]}
        write_text(path, json.dumps(data), mode=0o600)

    @classmethod
    def load(cls, path: Path) -> Self:
        """Read a file that `save` wrote."""
        try:
            data = json.loads(read_text(path, _LIMIT))
            switches = [
                Switch(
                    **each
                    | {key: tuple(each.get(key, ())) for key in ("ports", "shut", "muted")}
                    | {"quirks": tuple(map(Quirk, each["quirks"]))}
                )
                for each in data["switches"]
            ]
            cables = [(a, a_port, b, b_port) for a, a_port, b, b_port in data["cables"]]
            return cls(**data | {"switches": switches, "cables": cables})
        except InputError as error:
            raise LabError(str(error)) from None
        except (ValueError, LookupError, TypeError) as error:
            raise LabError(f"{path}: this is not a lab's wiring: {error}") from None
