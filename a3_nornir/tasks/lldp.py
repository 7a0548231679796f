"""The task that reads one switch."""

import time

import netmiko
from nornir.core.inventory import Host
from nornir.core.task import Result, Task

from a3_nornir.errors import A3Error, InputError, OutputError
from a3_nornir.lldp import Platform, get_platform, parse_neighbors
from a3_nornir.lldp.forms.screen import CommandRefusedError, LldpOffError
from a3_nornir.tasks.ssh.failures import SwitchError, TransientError
from a3_nornir.tasks.ssh.login import connected
from a3_nornir.tasks.ssh.settings import CONNECTION
from a3_nornir.tasks.ssh.terminal import Terminal
from a3_nornir.topology.capture import Capture

_RETRY_SECONDS = 0.5


def read_lldp(task: Task) -> Result:
    """Read a host's LLDP neighbours and its own identity. The result is a `Capture`.

    A host that cannot be read fails, with the reason in the capture's `error`. A host whose data
    has `passive: true` is not logged in to.
    """
    host = task.host
    if host.get("passive"):
        return Result(host, Capture(host.name, passive=True))
    platform = None
    try:
        if reason := host.get("a3_error"):
            raise SwitchError(str(reason))
        platform = _platform_of(host)
        try:
            return Result(host, _read(task, platform))
        except TransientError:
            time.sleep(_RETRY_SECONDS)
            return Result(host, _read(task, platform))
    except A3Error as error:
        capture = Capture(
            host.name, platform.name if platform else None, error=str(error), error_code=error.code
        )
        # A traceback's frames would keep the credentials and the session alive.
        return Result(host, capture, failed=True, exception=type(error)(str(error)))


def _platform_of(host: Host) -> Platform:
    given = host.get_connection_parameters(CONNECTION)
    extras = given.extras or {}
    if not (given.hostname or extras.get("host") or extras.get("ip")):
        raise SwitchError("it has no hostname in the inventory")
    names = [name for name in (host.platform, given.platform, extras.get("device_type")) if name]
    errors = []
    for name in names:
        try:
            return get_platform(str(name))
        except InputError as error:
            errors.append(error)
    raise errors[0] if errors else SwitchError("it has no platform in the inventory")


def _read(task: Task, platform: Platform) -> Capture:
    chosen = task.host.get_connection_parameters(CONNECTION).platform
    is_override = chosen != task.host.platform and chosen in netmiko.platforms
    with connected(task, str(chosen) if is_override else platform.device_type) as connection:
        terminal = Terminal(connection)
        answer = _first_answer(terminal, platform)
        if not isinstance(answer, OutputError):
            command, text = answer
            asked = platform.identity_command
            identity = text if asked == command else asked and terminal.ask(asked)
            return Capture(task.host.name, platform.name, command, text, identity, terminal.prompt)
    raise answer


def _first_answer(terminal: Terminal, platform: Platform) -> tuple[str, str] | OutputError:
    """The first command whose output parses, with that output, or else the most telling error."""
    errors: list[OutputError] = []
    for command in platform.commands:
        text = terminal.ask(command)
        try:
            neighbors = parse_neighbors(platform.name, text)
            if platform.ports_command and not all(each.local_port for each in neighbors):
                text += f"{terminal.prompt}{platform.ports_command}\n"
                text += terminal.ask(platform.ports_command)
                if not all(each.local_port for each in parse_neighbors(platform.name, text)):
                    raise OutputError("the output names no local ports")
        except LldpOffError as error:
            return error  # Another command could only show an empty table.
        except OutputError as error:
            errors.append(error)
        else:
            return command, text
    return min(errors, key=lambda error: isinstance(error, CommandRefusedError))
