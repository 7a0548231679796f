"""Asking a switch for its ports' states and light. A refusal is no error."""

import re
from contextlib import suppress

from a3_nornir.errors import OutputError
from a3_nornir.lldp import Platform
from a3_nornir.lldp.ports import parse_ports
from a3_nornir.model.port_states import Link, PortState
from a3_nornir.tasks.ssh.terminal import Terminal

_MOST_PORTS_ONE_BY_ONE = 32
# The name comes from the switch and goes into its shell.
_FRONT_PORT = re.compile(r"(?:swp|en[ops]|eth)\w{1,12}")


def ask_port_states(terminal: Terminal, platform: Platform) -> tuple[str | None, str | None]:
    """The outputs on states and on light, each None unless it lists a port."""
    text = platform.state_command and terminal.ask(platform.state_command)
    if not (states := _listed(platform, text)):
        return None, None
    down = [s.port for s in states if s.state is Link.DOWN and _FRONT_PORT.fullmatch(s.port)]
    for command in platform.optics_commands:
        if "{port}" not in command:
            optics = terminal.ask(command)
        else:
            optics = ""
            for asked in (command.format(port=port) for port in down[:_MOST_PORTS_ONE_BY_ONE]):
                optics += f"{terminal.prompt} {asked}\n{(answer := terminal.ask(asked))}"
                if re.search(r"not found|No such file|not permitted|not one of", answer):
                    break
        if _listed(platform, optics):
            return text, optics
    return text, None


def _listed(platform: Platform, text: str | None) -> list[PortState]:
    with suppress(OutputError):
        return parse_ports(platform.name, text)
    return []
