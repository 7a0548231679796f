"""What A3 needs to know about one network operating system."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from a3_nornir.lldp.neighbor import Identity, Neighbor
from a3_nornir.model.ports import full_port, physical_port

Parser = Callable[[str], list[Neighbor] | None]
"""Reads one form. Gives None for text in another form, and raises OutputError if it is broken."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Platform:
    """A platform's commands, parsers and port spellings.

    Attributes:
        aliases: Other names for it. Case and punctuation do not count.
        device_type: The netmiko driver.
        settings: Commands that set the session's width and paging. They may be refused. With
            None, the driver prepares the session.
        enter_cli: The command that leads from a Unix shell, if the login ends in one.
        commands: Commands that list the neighbours, the best first.
        last_resort: Tried after them. It may not be listening, so its empty answer is no answer.
        parsers: One for each form of output. The first that knows the text reads it.
        ports_command: Sent as well where an answer names no local port. The parsers then get
            both outputs in one text.
        identity_command: The command that prints the device's own name and chassis ID.
        state_command: The command that lists whether each port is up, down or shut.
        optics_commands: Those that show received light, the best first. One with `{port}` is
            sent for each port that is down.
        port_types: The full spelling of each type of port, by its shortest abbreviation.
        management_ports: A regular expression for the full names of out-of-band ports.
        aggregate_ports: A regular expression for the full names of link aggregates.
    """

    name: str
    aliases: tuple[str, ...] = ()
    device_type: str
    settings: tuple[str, ...] | None = None
    enter_cli: str | None = None
    commands: tuple[str, ...]
    last_resort: str | None = None
    parsers: tuple[Parser, ...]
    ports_command: str | None = None
    identity_command: str | None = None
    identity_parser: Callable[[str], Identity] | None = None
    state_command: str | None = None
    optics_commands: tuple[str, ...] = ()
    port_types: Mapping[str, str] = field(default_factory=dict)
    management_ports: str | None = None
    aggregate_ports: str | None = None

    def full_port(self, name: str) -> str:
        """`Ethernet1/2` for `Et1/2`. A name of no known type is left as it is."""
        return full_port(name, self.port_types)

    def physical_port(self, name: str) -> str:
        """The port that carries a subinterface or unit: `xe-0/0/1:2` for `xe-0/0/1:2.0`."""
        return physical_port(name)

    def is_management_port(self, name: str) -> bool:
        """Whether this is, by its name, an out-of-band port."""
        return self._matches(self.management_ports, name)

    def is_aggregate_port(self, name: str) -> bool:
        """Whether this is, by its name, a bundle of ports, which takes no cable itself."""
        return self._matches(self.aggregate_ports, name)

    def _matches(self, pattern: str | None, name: str) -> bool:
        port = self.physical_port(self.full_port(name))
        return bool(pattern and re.fullmatch(pattern, port, re.IGNORECASE))
