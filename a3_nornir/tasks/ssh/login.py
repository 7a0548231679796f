"""Opening and closing a host's netmiko connection."""

import logging
import socket
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

import paramiko
from nornir.core.task import Task
from paramiko.ssh_exception import IncompatiblePeer

from a3_nornir.lldp import Platform
from a3_nornir.lldp.forms.screen import quoted
from a3_nornir.tasks.cores import on_any_core
from a3_nornir.tasks.ssh.drivers import leave_unprepared, preparation_for, skip_mode_check
from a3_nornir.tasks.ssh.failures import (
    LoginRefusedError,
    SettingError,
    TransientError,
    explained,
)
from a3_nornir.tasks.ssh.host_keys import HostKeys
from a3_nornir.tasks.ssh.lockout import guard_of
from a3_nornir.tasks.ssh.settings import CONNECTION, Settings, command_timeout, settings_for
from a3_nornir.tasks.ssh.terminal import Terminal

logger = logging.getLogger(__name__)

# OpenSSH starts to drop connections when 10 are logging in at once.
_jump_host_slots = threading.Semaphore(8)


class _BeforeLogin:
    """A host key policy. paramiko calls it between the key exchange and sending any credentials."""

    def __init__(self, step: Callable[[paramiko.PKey], None]) -> None:
        self._step = step

    def missing_host_key(self, client: object, hostname: str, key: paramiko.PKey) -> None:
        self._step(key)


@contextmanager
def connected(task: Task, platform: Platform, device_type: str) -> Iterator[Terminal]:
    """The host's command line. A connection that was open before is left open, unless it broke."""
    host = task.host
    was_open = CONNECTION in host.connections
    preparation = None if was_open else preparation_for(platform, device_type)
    secrets: list[str] = []
    with ExitStack() as cleanup:
        try:
            if not was_open:
                settings = settings_for(host, task.nornir.config)
                secrets = settings.secrets
                _log_in(task, device_type, settings, cleanup, by_driver=preparation is None)
            terminal = Terminal(host.get_connection(CONNECTION, task.nornir.config), host.name)
            with terminal.raw():
                terminal.prepare(preparation)
                yield terminal
        except Exception as error:  # noqa: BLE001 - netmiko and paramiko share no root error.
            if CONNECTION in host.connections:
                # A polite logout would wait for a prompt that may never come.
                with suppress(OSError, EOFError):
                    host.get_connection(CONNECTION, task.nornir.config).paramiko_cleanup()
                host.close_connection(CONNECTION)
            raise explained(error, secrets) from None
        if not was_open:
            skip_mode_check(host.get_connection(CONNECTION, task.nornir.config))
            host.close_connection(CONNECTION)


def _log_in(
    task: Task, device_type: str, settings: Settings, cleanup: ExitStack, by_driver: bool
) -> None:
    options = {"device_type": device_type, **settings.options, "auto_connect": False}
    options.setdefault("read_timeout_override", command_timeout())
    logger.info("%s: logging in %s", task.host.name, settings)
    guard = guard_of(task.nornir)
    credentials = (options["username"], (options["password"], options["pkey"]))
    guard.check(credentials)
    host_keys = HostKeys(settings)
    disabled = options.get("disabled_algorithms") or {}
    unwanted = [*disabled.get("keys", ()), *host_keys.unwanted_algorithms()]
    options["disabled_algorithms"] = {**disabled, "keys": unwanted}

    def before_login(key: paramiko.PKey) -> None:
        host_keys.check(key)
        # Waiting here, and not before connecting, keeps dead switches from holding up the rest.
        guard.admit(credentials, task.host.name)

    accepted = None
    try:
        with _route(settings, cleanup) as route:
            _open(task, options | route, _BeforeLogin(before_login), by_driver)
        accepted = True
    except Exception as error:  # noqa: BLE001 - netmiko and paramiko share no root error.
        failure = explained(error, settings.secrets)
        if isinstance(failure, LoginRefusedError):
            accepted = False
        elif isinstance(error.__context__, IncompatiblePeer) and "host key" in str(error):
            failure = host_keys.unproven() or failure
        elif "No authentication methods" in str(error):
            failure = SettingError(
                "no SSH credentials: the agent holds no key, and neither A3_SSH_PASSWORD nor "
                "A3_SSH_KEY_FILE is set"
            )
        raise failure from None
    finally:
        guard.settle(credentials, task.host.name, accepted)


def _open(task: Task, options: dict[str, Any], policy: _BeforeLogin, by_driver: bool) -> None:
    plugin = task.host.open_connection(CONNECTION, task.nornir.config, extras=options)
    # netmiko takes no policy as an argument, hence `auto_connect` off and this second step.
    plugin.connection.key_policy = policy
    if not by_driver:
        leave_unprepared(plugin.connection)
    plugin.connection._open()


@contextmanager
def _route(settings: Settings, cleanup: ExitStack) -> Iterator[dict[str, Any]]:
    """netmiko's options for going through a jump host, whose process lives until `cleanup`.

    paramiko's own ProxyCommand spins when its process dies, and never says why it did.
    """
    if not settings.proxy:
        yield {}
        return
    with _jump_host_slots:
        ours, theirs = socket.socketpair()
        cleanup.enter_context(ours)
        complaints = cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        try:
            with theirs, on_any_core():
                process = subprocess.Popen(
                    settings.proxy, stdin=theirs.fileno(), stdout=theirs.fileno(), stderr=complaints
                )
        except OSError as error:
            raise SettingError(f"a jump host needs {settings.proxy[0]}: {error.strerror}") from None
        cleanup.callback(process.wait)
        cleanup.callback(process.kill)
        try:
            yield {"sock": ours}
        except Exception as error:
            complaints.seek(0)
            said = complaints.read(4096).decode(errors="replace").strip()
            if said and isinstance(explained(error, []), TransientError):
                raise TransientError(f"through the jump host: {quoted(said[-120:])}") from None
            raise
