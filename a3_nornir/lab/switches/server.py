"""One SSH listener on loopback for each simulated switch."""

import asyncio
import hashlib
import json
import resource
import signal
from contextlib import suppress
from functools import partial
from pathlib import Path

import asyncssh
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from a3_nornir.errors import LabError
from a3_nornir.files import write_text
from a3_nornir.lab.switches.frames import Network
from a3_nornir.lab.switches.session import Login
from a3_nornir.lab.switches.slow_link import slow_link
from a3_nornir.lab.switches.vendors import VENDORS
from a3_nornir.lab.switches.wiring import Wiring

_POLL_SECONDS = 0.2
_FILES_FOR_SESSIONS = 1024


class Server:
    """Serves the switches of a wiring file, and follows changes to it."""

    def __init__(self, wiring_file: Path, ports_file: Path, log_file: Path | None = None) -> None:
        self._wiring_file = wiring_file
        self._ports_file = ports_file
        self._log_file = log_file
        self._version = self._file_version()
        self._network = self._load()
        self._listeners: dict[str, asyncssh.SSHAcceptor] = {}
        self._ports: dict[str, int] = {}
        self._options = asyncssh.SSHServerConnectionOptions(
            server_host_keys=[_host_key()], line_editor=False, gss_host=None
        )

    def network(self) -> Network:
        """The wiring as the file has it now. While that is unreadable, the last one stands."""
        if (version := self._file_version()) != self._version:
            with suppress(LabError):
                self._network, self._version = self._load(), version
        return self._network

    def record(self, switch: str, event: str, detail: str) -> None:
        """Add a line of JSON to the log, if there is one."""
        if self._log_file:
            with self._log_file.open("a", encoding="utf-8") as file:
                print(json.dumps({"switch": switch, event: detail}), file=file)

    async def serve(self) -> None:
        """Run until SIGTERM or SIGINT."""
        stop = asyncio.Event()
        for number in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
        served = None
        while not stop.is_set():
            if (network := self.network()) is not served:
                await self._listen(network)
                served = network
            with suppress(TimeoutError):
                await asyncio.wait_for(stop.wait(), _POLL_SECONDS)
        for listener in self._listeners.values():
            listener.close()

    async def _listen(self, network: Network) -> None:
        names = [name for name, switch in network.switches.items() if switch.platform]
        new = [name for name in names if name not in self._listeners]
        round_trip = network.wiring.round_trip
        _allow_open_files((len(self._listeners) + len(new)) * (2 if round_trip else 1))
        for name in new:
            self._listeners[name] = await asyncssh.listen(
                "127.0.0.1",
                0,
                server_factory=partial(Login, self, name),
                options=self._options,
                config=None,
            )
            self._ports[name] = self._listeners[name].get_port()
            if round_trip:
                link = await slow_link(self._ports[name], round_trip)
                self._ports[name] = link.sockets[0].getsockname()[1]
        write_text(self._ports_file, json.dumps({name: self._ports[name] for name in names}))

    def _load(self) -> Network:
        network = Network(Wiring.load(self._wiring_file))
        for name, switch in network.switches.items():
            if switch.platform and switch.platform not in VENDORS:
                raise LabError(f"{name}: the lab does not simulate {switch.platform!r}")
        return network

    def _file_version(self) -> tuple[int, int, int] | None:
        try:
            status = self._wiring_file.stat()
        except OSError:
            return None
        return status.st_ino, status.st_mtime_ns, status.st_size


def _host_key() -> asyncssh.SSHKey:
    """The same key in every lab, so that a port used again is no changed key. It is no secret."""
    key = Ed25519PrivateKey.from_private_bytes(hashlib.sha256(b"simulated switch").digest())
    return asyncssh.import_private_key(
        key.private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.NoEncryption(),
        )
    )


def _allow_open_files(listeners: int) -> None:
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = listeners + _FILES_FOR_SESSIONS
    if hard != resource.RLIM_INFINITY:
        if hard < listeners + _FILES_FOR_SESSIONS // 8:
            raise LabError(
                f"{listeners:,} switches need more open files than the limit of {hard:,}"
            )
        wanted = min(wanted, hard)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
