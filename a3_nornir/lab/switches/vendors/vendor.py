"""The command line of one kind of simulated switch."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from a3_nornir.lab.switches.frames import View

Printer = Callable[[View], str]


@dataclass(frozen=True, kw_only=True)
class Vendor:
    """A vendor's port names and replies.

    Attributes:
        port: The name of a front port, from its number counted from 0.
        prompt: A template with `user` and `name`.
        settings: The replies to the terminal settings that netmiko sends.
        neighbors: The commands that list neighbours.
        identity: The commands that describe the switch itself.
        ports: The commands about its ports' states and light.
        refusal: The reply to an unknown command.
        lldp_off: The reply to a command about neighbours while LLDP is off.
        pager, erasure: What ends a page, and what wipes that out again.
    """

    port: Callable[[int], str]
    management_port: str
    prompt: str
    settings: Mapping[str, str]
    neighbors: Mapping[str, Printer]
    identity: Mapping[str, Printer]
    refusal: Callable[[str], str]
    lldp_off: str
    ports: Mapping[str, Printer] = field(default_factory=dict)
    pager: str = " --More-- "
    erasure: str = "\b" * 10 + " " * 10 + "\b" * 10
