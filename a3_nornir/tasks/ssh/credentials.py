"""The user, password and key for one host. A key's passphrase is never among them."""

import getpass
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import paramiko
from nornir.core.inventory import Host

from a3_nornir.errors import InputError
from a3_nornir.lldp import get_platform
from a3_nornir.tasks.ssh.failures import SettingError
from a3_nornir.text import variable_name

_USUAL_KEYS = ("~/.ssh/id_ed25519", "~/.ssh/id_ecdsa", "~/.ssh/id_rsa")
_SECRETS = ("PASSWORD", "KEY_FILE", "PASSPHRASE")


class _Key(NamedTuple):
    key: paramiko.PKey | None = None
    is_encrypted: bool = False


def credentials_for(host: Host, own: dict[str, Any], entry: dict[str, Any]) -> dict[str, Any]:
    """netmiko's arguments, from the inventory's `own`, the environment and the config's `entry`."""
    variables = _variables(host)
    password = own.get("password", variables.get("PASSWORD"))
    password = None if password is None else str(password)  # YAML reads 1234 as a number.
    username = own.get("username") or variables.get("USERNAME") or entry.get("user")
    # With a password at hand no key is guessed, since each wrong one counts as a failed login.
    agent = own.get("allow_agent", not password and bool(os.environ.get("SSH_AUTH_SOCK")))
    passphrase = own.get("passphrase", variables.get("PASSPHRASE"))
    found = _Key(own.get("pkey"))
    if not found.key and (named := own.get("key_file") or variables.get("KEY_FILE")):
        found = _load_key(named, passphrase or password)
        if not found.key and not agent:
            raise SettingError(f"{named}: this is no private key, or it needs a passphrase")
    elif not found.key and (not password or own.get("use_keys")):
        files = [*entry.get("identityfile", ()), *(() if agent else _USUAL_KEYS)]
        present = (file for file in files if Path(file).expanduser().is_file())
        keys = (_load_key(file, passphrase or password) for file in present)
        found = next((each for each in keys if each.key), found)
    if found.is_encrypted and passphrase in (None, password):
        password = None  # paramiko would send it to a switch that refuses the key.
    if not (password or found.key or agent):
        raise SettingError(
            "no SSH credentials: set A3_SSH_USERNAME with A3_SSH_PASSWORD or A3_SSH_KEY_FILE, "
            "or give them in the Nornir inventory"
        )
    if password and not username:
        raise SettingError("there is an SSH password but no user name: set A3_SSH_USERNAME")
    return {
        "username": str(username or getpass.getuser()),
        "password": password,
        "pkey": found.key,
        "allow_agent": agent,
        "key_file": None,
        "use_keys": False,
    }


def _variables(host: Host) -> dict[str, str]:
    """Each from the narrowest group that has it. One group's secrets never mix with another's."""
    found: dict[str, str] = {}
    for prefix in (*(f"A3_SSH_{variable_name(*group)}_" for group in _groups(host)), "A3_SSH_"):
        given = {name: os.environ.get(prefix + name) for name in ("USERNAME", *_SECRETS)}
        has_secret = not found.keys().isdisjoint(_SECRETS[:2])
        names = ("USERNAME",) if has_secret else given
        found = {name: value for name in names if (value := given[name])} | found
    return found


def _groups(host: Host) -> Iterator[tuple[str, str]]:
    """The narrowest first. Other inventory plugins give NetBox's objects, not their slugs."""
    platforms = [host.platform]
    with suppress(InputError):
        platforms.append(get_platform(str(host.platform)).name)
    values = {"role": [host.get("role")], "platform": platforms, "site": [host.get("site")]}
    for kind, names in values.items():
        for name in filter(None, names):
            yield kind, str(name.get("slug") if isinstance(name, dict) else name)


def _load_key(file: str, passphrase: str | None) -> _Key:
    path = Path(file).expanduser()
    try:
        return _parse_key(path, path.stat().st_mtime_ns, passphrase)
    except OSError as error:
        raise SettingError(f"SSH key {path}: {error.strerror}") from None


@lru_cache(maxsize=16)
def _parse_key(path: Path, version: int, passphrase: str | None) -> _Key:
    for attempt in (None, str(passphrase or "").encode()):
        with suppress(TypeError, ValueError, paramiko.SSHException, paramiko.UnknownKeyType):
            return _Key(paramiko.PKey.from_path(path, attempt), attempt is not None)
    return _Key(None, is_encrypted=True)
