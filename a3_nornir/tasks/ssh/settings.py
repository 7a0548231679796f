"""How to reach one host: from its inventory, else the environment, else the SSH config."""

import math
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nornir.core.configuration import Config
from nornir.core.inventory import Host

from a3_nornir.tasks.ssh.config_file import config_entry, proxy_command
from a3_nornir.tasks.ssh.credentials import credentials_for
from a3_nornir.tasks.ssh.failures import SettingError

CONNECTION = "netmiko"
SSH_PORT = 22
_TIMEOUT = 60.0
_CONNECT_TIMEOUT = 10.0
_USUAL_KNOWN_HOSTS = "~/.ssh/known_hosts"


@dataclass(frozen=True)
class Settings:
    """Everything that one login needs.

    Attributes:
        options: netmiko's arguments, which hold the credentials.
        known_hosts: Files of host keys. New keys go into the first.
        strict: An unknown host key is refused.
        proxy: The command that carries the connection, for a jump host.
    """

    options: dict[str, Any] = field(repr=False)
    known_hosts: tuple[Path, ...]
    strict: bool
    proxy: list[str] | None

    def __str__(self) -> str:
        options = self.options
        means = {"a key": "pkey", "the agent": "allow_agent", "a password": "password"}
        used = " and ".join(words for words, option in means.items() if options[option])
        route = ", through a jump host" * bool(self.proxy)
        return "at {host} port {port} as {username}".format_map(options) + f" with {used}{route}"

    @property
    def secrets(self) -> list[str]:
        """The values that no message may hold."""
        values = map(self.options.get, ("password", "secret", "passphrase"))
        return [str(value) for value in values if value]


def command_timeout() -> float:
    """The seconds that a switch may take over one command."""
    text = os.environ.get("A3_SSH_TIMEOUT")
    try:
        seconds = float(text or _TIMEOUT)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < 1e6:
        raise SettingError(f"A3_SSH_TIMEOUT should be a number of seconds, not {text!r}")
    return seconds


def settings_for(host: Host, config: Config) -> Settings:
    """Work out a host's settings. Its `connection_options` win over everything else."""
    given = host.get_connection_parameters(CONNECTION)
    own = {
        "host": given.hostname,
        "port": given.port,
        "username": given.username,
        "password": given.password,
        **(given.extras or {}),
    }
    own = {key: value for key, value in own.items() if value not in (None, "")}
    name = str(own.pop("ip", None) or own["host"]).strip()
    config_file = _config_file(own.pop("ssh_config_file", None), config)
    entry = config_entry(config_file, name)
    timeout = command_timeout()
    options = {
        "conn_timeout": min(timeout, _CONNECT_TIMEOUT),
        "banner_timeout": min(timeout, _CONNECT_TIMEOUT),
        "auth_timeout": timeout,
        **own,
        "host": entry.get("hostname", name),
        "port": _port(own.get("port"), entry),
        # netmiko would read the config again, and start a second proxy.
        "ssh_config_file": None,
    }
    options |= credentials_for(host, own, entry)
    if "proxycommand" in entry:
        entry = config_entry(config_file, name, options["port"], options["username"])
    strict = own.get("ssh_strict", entry.get("stricthostkeychecking", "").lower() == "yes")
    # Host keys are checked by our policy, which netmiko asks only about keys that it lacks.
    options |= {"system_host_keys": False, "alt_host_keys": False}
    proxy = (
        None
        if "sock" in own
        else proxy_command(entry, config_file, options["host"], options["port"])
    )
    return Settings(options, _known_hosts(own, entry), bool(strict), proxy)


def _port(given: object, entry: dict[str, Any]) -> int:
    # As in netmiko, the config's port also replaces an explicit 22.
    port = str(entry.get("port", SSH_PORT) if given in (None, SSH_PORT) else given)
    if not port.isdecimal() or not 0 < int(port) < 1 << 16:
        raise SettingError(f"its SSH port {port!r} is not a port number")
    return int(port)


def _known_hosts(own: dict[str, Any], entry: dict[str, Any]) -> tuple[Path, ...]:
    state = os.environ.get("XDG_STATE_HOME") or "~/.local/state"
    system = [_USUAL_KNOWN_HOSTS] if own.get("system_host_keys") else []
    if own.get("alt_host_keys") and own.get("alt_key_file"):
        files = [own["alt_key_file"], *system]
    elif named := os.environ.get("A3_SSH_KNOWN_HOSTS"):
        files = [named, *system]
    else:
        files = entry.get("userknownhostsfile", "").split()
    files = files or [f"{state}/a3/known_hosts", _USUAL_KNOWN_HOSTS]
    return tuple(Path(file).expanduser() for file in files)


def _config_file(own: str | None, config: Config) -> Path:
    if not own and (named := os.environ.get("A3_SSH_CONFIG")):
        if not Path(named).expanduser().exists():
            raise SettingError(f"A3_SSH_CONFIG names {named}, which does not exist")
        own = named
    return Path(own or config.ssh.config_file).expanduser()
