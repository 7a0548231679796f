"""Host keys: an unknown one is recorded, and a changed one is refused."""

import hmac
import logging
import threading
from base64 import b64decode
from contextlib import suppress
from fnmatch import fnmatchcase
from pathlib import Path

import paramiko

from a3_nornir.tasks.ssh.failures import HostKeyError, SettingError, SwitchError
from a3_nornir.tasks.ssh.settings import SSH_PORT, Settings

logger = logging.getLogger(__name__)

# The SSH algorithms that prove each type of key.
_ALGORITHMS = {
    "ssh-ed25519": ["ssh-ed25519"],
    "ssh-rsa": ["rsa-sha2-512", "rsa-sha2-256", "ssh-rsa"],
    **{f"ecdsa-sha2-nistp{bits}": [f"ecdsa-sha2-nistp{bits}"] for bits in (256, 384, 521)},
}

Key = tuple[str, str]
"""A type and a base64 body."""


class _File:
    """A known_hosts file. paramiko's reader is quadratic, and its writer rewrites the file."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._version: tuple[int, int] | None = None
        self._plain: dict[str, set[Key]] = {}
        self._patterns: list[tuple[str, Key]] = []
        self.revoked: set[Key] = set()

    def keys(self, name: str) -> set[Key]:
        if (version := self._current_version()) != self._version:
            self._load()
            self._version = version
        matched = {key for patterns, key in self._patterns if _matches(patterns, name)}
        return matched | self._plain.get(name, set())

    def add(self, name: str, key: Key) -> None:
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("a+b") as file:
                file.seek(max(file.tell() - 1, 0))
                gap = "" if file.read(1) in (b"", b"\n") else "\n"
                file.write(f"{gap}{name} {key[0]} {key[1]}\n".encode())
        except OSError as error:
            logger.warning("the key of %s is not saved in %s: %s", name, self._path, error.strerror)
        if not self._path.is_char_device():
            self._plain.setdefault(name, set()).add(key)
        self._version = self._current_version()

    def _current_version(self) -> tuple[int, int] | None:
        with suppress(OSError):
            status = self._path.stat()
            return status.st_mtime_ns, status.st_size
        return None

    def _load(self) -> None:
        try:
            lines = self._path.read_text("utf-8", "replace").splitlines()
        except FileNotFoundError:
            lines = []
        except OSError as error:
            raise SettingError(f"known hosts {self._path}: {error.strerror}") from None
        self._plain, self._patterns, self.revoked = {}, [], set()
        for line in lines:
            match line.split():
                case ["@revoked", _, kind, body, *_]:
                    self.revoked.add((kind, body))
                case [names, kind, body, *_] if names[0] not in "#@":
                    if set(names) & set("|*?!"):
                        self._patterns.append((names, (kind, body)))
                    else:
                        for name in names.lower().split(","):
                            self._plain.setdefault(name, set()).add((kind, body))


def _matches(patterns: str, name: str) -> bool:
    if patterns.startswith("|1|"):
        try:
            salt, digest = map(b64decode, patterns[3:].split("|"))
        except ValueError:
            return False
        return hmac.digest(salt, name.encode(), "sha1") == digest
    # Brackets are part of a name with a port, not a set of characters.
    each = patterns.lower().replace("[", "[[]").split(",")
    hits = [pattern for pattern in each if fnmatchcase(name, pattern.removeprefix("!"))]
    return bool(hits) and not any(pattern.startswith("!") for pattern in hits)


_lock = threading.Lock()
_files: dict[Path, _File] = {}


class HostKeys:
    """What is on record for one host."""

    def __init__(self, settings: Settings) -> None:
        host, port = settings.options["host"].lower(), settings.options["port"]
        self._name = host if port == SSH_PORT else f"[{host}]:{port}"
        self._strict = settings.strict
        with _lock:
            self._files = {p: _files.setdefault(p, _File(p)) for p in settings.known_hosts}
            self._known = {path: file.keys(self._name) for path, file in self._files.items()}

    def unwanted_algorithms(self) -> list[str]:
        """Those that would make the host show a key of another type than the one on record."""
        kinds = {kind for keys in self._known.values() for kind, _ in keys} & set(_ALGORITHMS)
        others = [kind for kind in _ALGORITHMS if kinds and kind not in kinds]
        return [algorithm for kind in others for algorithm in _ALGORITHMS[kind]]

    def check(self, offered: paramiko.PKey) -> None:
        """Refuse the key, or accept it and record it if it is the host's first."""
        key = (offered.get_name(), offered.get_base64())
        if any(key in file.revoked for file in self._files.values()):
            raise HostKeyError("its host key is revoked")
        if any(key in keys for keys in self._known.values()):
            return
        if changed := self.changed():
            raise changed
        path, file = next(iter(self._files.items()))
        if self._strict:
            raise HostKeyError(f"its host key is not in {path}, and checking is strict")
        with _lock:
            file.keys(self._name)  # Take in what other processes have added.
            file.add(self._name, key)

    def unproven(self) -> SwitchError | None:
        """The error for a host that offers no algorithm for its key on record, if it has one."""
        kinds = {kind for keys in self._known.values() for kind, _ in keys}
        if kinds & {"ssh-rsa", "ssh-dss"} and "ssh-rsa" not in paramiko.Transport._preferred_keys:
            return SwitchError(
                "it does not prove its key on record by any algorithm that paramiko has; "
                "an old switch needs SHA-1, so install netmiko[par4]"
            )
        return self.changed()

    def changed(self) -> HostKeyError | None:
        """The error for a host that cannot show its key on record, if it has one."""
        for path, keys in self._known.items():
            if keys:
                return HostKeyError(
                    "its host key has changed; if the switch was replaced, "
                    f"run: ssh-keygen -R '{self._name}' -f '{path}'"
                )
        return None
