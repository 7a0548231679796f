"""The task that reads one switch."""

import logging
import re
import time

import netmiko
from nornir.core.inventory import Host
from nornir.core.task import Result, Task

from a3_nornir.errors import A3Error, InputError, OutputError
from a3_nornir.lldp import Platform, get_platform, parse_neighbors
from a3_nornir.lldp.forms.screen import CommandRefusedError, LldpOffError
from a3_nornir.tasks.port_states import ask_port_states
from a3_nornir.tasks.ssh.failures import SwitchError, TransientError
from a3_nornir.tasks.ssh.login import connected
from a3_nornir.tasks.ssh.settings import CONNECTION
from a3_nornir.tasks.ssh.terminal import Terminal
from a3_nornir.topology.capture import Capture

logger = logging.getLogger(__name__)

_RETRY_SECONDS = 0.5
_DENIAL = re.compile(r"denied|authoriz", re.IGNORECASE)


def read_lldp(task: Task, port_states: bool = False) -> Result:
    """Read a host's LLDP neighbours and its own identity. The result is a `Capture`.

    A host that cannot be read fails, with the reason in the capture's `error`. A host whose data
    has `passive: true` is not logged in to. With `port_states`, its ports' link states and
    received light are read too.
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
            return Result(host, _read(task, platform, port_states))
        except TransientError as error:
            logger.info("%s: trying once more, since %s", host.name, error)
            time.sleep(_RETRY_SECONDS)
            return Result(host, _read(task, platform, port_states))
    except A3Error as error:
        logger.info("%s: not read: %s", host.name, error)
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
    # nornir_ansible leaves Ansible's word for it, such as arista.eos.eos, in the host's data.
    if ansible := host.get("ansible_network_os"):
        names += [ansible, str(ansible).rpartition(".")[2]]
    errors = []
    for name in names:
        try:
            return get_platform(str(name))
        except InputError as error:
            errors.append(error)
    raise errors[0] if errors else SwitchError("it has no platform in the inventory")


def _read(task: Task, platform: Platform, port_states: bool) -> Capture:
    chosen = task.host.get_connection_parameters(CONNECTION).platform
    is_override = chosen != task.host.platform and chosen in netmiko.platforms
    with connected(
        task, platform, str(chosen) if is_override else platform.device_type
    ) as terminal:
        answer = _first_answer(terminal, platform)
        if not isinstance(answer, OutputError):
            command, text = answer
            asked, folder = platform.identity_command, re.match(r"/\S*/|", command)
            # A program that is not on the PATH has its sibling in the same folder.
            identity = (
                text
                if asked == command
                else asked and terminal.ask(f"{folder and folder[0]}{asked}")
            )
            ports, optics = ask_port_states(terminal, platform) if port_states else (None, None)
            answers = command, text, identity, terminal.prompt
            return Capture(task.host.name, platform.name, *answers, ports=ports, optics=optics)
    raise answer


def _first_answer(terminal: Terminal, platform: Platform) -> tuple[str, str] | OutputError:
    """The first command whose output parses, with that output, or else the most telling error.

    An answer that has management ports alone stands only if no later one has more. On SONiC with
    several ASICs, lldpctl sees none of the front ports.
    """
    errors: list[OutputError] = []
    fallback = None
    for command in filter(None, (*platform.commands, platform.last_resort)):
        text = terminal.ask(command)
        try:
            neighbors = parse_neighbors(platform.name, text)
            if platform.ports_command and not all(each.local_port for each in neighbors):
                text += f"{terminal.prompt}{platform.ports_command}\n"
                text += terminal.ask(platform.ports_command)
                if not all(each.local_port for each in parse_neighbors(platform.name, text)):
                    raise OutputError("the output names no local ports")
        except LldpOffError as error:
            return fallback or error  # Another command could only show an empty table.
        except OutputError as error:
            errors.append(error)
            continue
        if not all(platform.is_management_port(each.local_port or "") for each in neighbors):
            return command, text
        if command != platform.last_resort:
            fallback = fallback or (command, text)
    return fallback or _most_telling(errors, platform)


def _most_telling(errors: list[OutputError], platform: Platform) -> OutputError:
    """A command that the switch lacks says less than one that the user may not run."""
    error = min(
        errors, key=lambda e: (isinstance(e, CommandRefusedError), not _DENIAL.search(str(e)))
    )
    if platform.name == "linux" and _DENIAL.search(str(error)):
        return CommandRefusedError(
            f"{error}; add the user to lldpcli's group, which on Debian is adm"
        )
    return error
