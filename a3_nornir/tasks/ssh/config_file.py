"""OpenSSH's client config, as far as it says how to reach a switch."""

import glob
import re
import shlex
from functools import lru_cache
from pathlib import Path
from typing import Any

import paramiko

from a3_nornir.errors import InputError
from a3_nornir.files import MIB, read_text
from a3_nornir.tasks.ssh.failures import SettingError

_INCLUDE = re.compile(r"^[ \t]*Include[ \t=]+(.+)$", re.IGNORECASE | re.MULTILINE)
_USER = re.compile(r"\w[\w.@-]*")
_MOST_INCLUDES = 4


def config_entry(path: Path, name: str, port: int = 0, user: str = "") -> dict[str, Any]:
    """The settings for a host, by lower-case keyword. A missing file has none.

    A `port` or `user` wins over the file's, also where a proxy's command has `%p` or `%r`.
    """
    # The name can end up in a proxy's command line.
    if not re.fullmatch(r"[\w:][\w.:%-]*", name):
        raise SettingError(f"its address {name!r} is neither an IP address nor a host name")
    try:
        if not path.is_file():
            return {}
        given = f"Port {port}\n" * bool(port) + f"User {user}\n" * bool(_USER.fullmatch(user))
        entry: dict[str, Any] = _parse_config(path, path.stat().st_mtime_ns, given).lookup(name)
    except InputError as error:
        raise SettingError(str(error)) from None
    except (paramiko.SSHException, OSError, ValueError) as error:
        raise SettingError(f"SSH config {path}: {error}") from None
    return entry


@lru_cache(maxsize=16)
def _parse_config(path: Path, version: int, given: str) -> paramiko.SSHConfig:
    return paramiko.SSHConfig.from_text(given + _with_includes(path, _MOST_INCLUDES))


def _with_includes(path: Path, depth: int) -> str:
    """paramiko skips `Include`, which is where many people keep their jump hosts."""

    def included(line: re.Match[str]) -> str:
        patterns = [Path.home() / ".ssh" / Path(p).expanduser() for p in shlex.split(line[1], True)]
        files = [file for pattern in patterns for file in sorted(glob.glob(str(pattern)))]  # noqa: PTH207
        # The lines after an Include belong to the section that it stands in.
        sections = re.findall(r"(?im)^[ \t]*(?:Host|Match)[ \t=].*", line.string[: line.start()])
        section = sections[-1] if sections else "Host *"
        return "".join(f"{_with_includes(Path(file), depth - 1)}\n{section}\n" for file in files)

    text = read_text(path, 16 * MIB)
    return _INCLUDE.sub(included, text) if depth else text


def proxy_command(
    entry: dict[str, Any], config_file: Path, host: str, port: int
) -> list[str] | None:
    """The command that carries a connection through the entry's jump hosts, if it has any."""
    if command := entry.get("proxycommand"):
        return ["sh", "-c", f"exec {command}"]
    if entry.get("proxyjump", "none").lower() == "none":
        return None
    *earlier, last = entry["proxyjump"].split(",")
    return [
        *("ssh", "-F", str(config_file), "-o", "BatchMode=yes"),
        *(("-J", ",".join(earlier)) if earlier else ()),
        *("-W", f"[{host}]:{port}"),
        last if last.startswith("ssh://") else f"ssh://{last}",
    ]
