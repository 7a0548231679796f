"""One login to a simulated switch."""

import asyncio
from typing import Protocol

import asyncssh

from a3_nornir.lab.switches.frames import Network, View, hostname
from a3_nornir.lab.switches.vendors import VENDORS
from a3_nornir.lab.switches.vendors.ports import transceiver
from a3_nornir.lab.switches.vendors.vendor import Vendor
from a3_nornir.lab.switches.wiring import Quirk

_STALLS = {Quirk.HANGS, Quirk.DROPS}
_PAGE = 12


class Lab(Protocol):
    """What a session needs from the server."""

    def network(self) -> Network:
        """The wiring as it is now."""

    def record(self, switch: str, event: str, detail: str) -> None:
        """Note what a switch received."""


class Login(asyncssh.SSHServer):
    """Takes or refuses a connection and its password."""

    def __init__(self, lab: Lab, name: str) -> None:
        self._lab = lab
        self._name = name
        self._username = ""

    def connection_made(self, conn: asyncssh.SSHServerConnection) -> None:
        switch = self._lab.network().switches.get(self._name)
        if switch is None or switch.platform is None or switch.refuses_ssh:
            conn.abort()

    def password_auth_supported(self) -> bool:
        return True

    def validate_password(self, username: str, password: str) -> bool:
        network = self._lab.network()
        expected = network.switches[self._name].password or network.wiring.password
        accepted = (username, password) == (network.wiring.username, expected)
        self._lab.record(self._name, "login", "accepted" if accepted else "refused")
        self._username = username
        return accepted

    def session_requested(self) -> "Shell":
        return Shell(self._lab, self._name, self._username)


class Shell(asyncssh.SSHServerSession[str]):
    """A command line. Keys that come while a command runs wait their turn."""

    def __init__(self, lab: Lab, name: str, username: str) -> None:
        self._lab, self._name = lab, name
        switch = lab.network().switches[name]
        self._vendor = VENDORS[switch.platform or ""]
        self._prompt = self._vendor.prompt.format(user=username, name=hostname(switch))
        self._keys: asyncio.Queue[str] = asyncio.Queue()
        self._last_key = ""
        self._task: asyncio.Task[None] | None = None

    def connection_made(self, chan: asyncssh.SSHServerChannel[str]) -> None:
        self._channel = chan

    def connection_lost(self, exc: Exception | None) -> None:
        if self._task:
            # After what was typed last, such as `exit`, has been taken in.
            asyncio.get_running_loop().call_later(0.05, self._task.cancel)

    def shell_requested(self) -> bool:
        return True

    def session_started(self) -> None:
        self._task = asyncio.create_task(self._serve())

    def data_received(self, data: str, datatype: int | None) -> None:
        for key in data:
            if (self._last_key, key) != ("\r", "\n"):
                self._keys.put_nowait(key)
            self._last_key = key

    async def _serve(self) -> None:
        while True:
            self._write(self._prompt)
            if not (command := await self._read_line()):
                continue
            self._lab.record(self._name, "command", command)
            network = self._lab.network()
            if command in ("exit", "quit", "logout") or self._name not in network.switches:
                self._channel.exit(0)
                return
            await asyncio.sleep(network.wiring.command_time)
            view = network.view(self._name)
            output, quirks = reply(self._vendor, view, command), view.switch.quirks
            if command in self._vendor.neighbors and not _STALLS.isdisjoint(quirks):
                self._write(output[: len(output) // 2])
                if Quirk.DROPS in quirks:
                    self._channel.close()
                return
            await self._print(output and output + "\n", Quirk.PAGER in quirks)

    async def _read_line(self) -> str:
        typed = echo = ""
        while (key := await self._keys.get()) not in "\r\n":
            if key in "\b\x7f":
                typed, echo = typed[:-1], echo + "\b \b" * bool(typed)
            else:
                typed, echo = typed + key, echo + key
            if self._keys.empty():
                self._write(echo)
                echo = ""
        self._write(echo + "\n")
        return " ".join(typed.split())

    async def _print(self, output: str, is_paged: bool) -> None:
        lines = output.splitlines(keepends=True)
        while is_paged and len(lines) > _PAGE:
            self._write("".join(lines[:_PAGE]) + self._vendor.pager)
            key = await self._keys.get()
            self._write(self._vendor.erasure)
            lines = [] if key == "q" else lines[_PAGE:]
        self._write("".join(lines))

    def _write(self, text: str) -> None:
        if text and not self._channel.is_closing():
            self._channel.write(text.replace("\n", "\r\n"))


def reply(vendor: Vendor, view: View, command: str) -> str:
    """What a switch prints for a command."""
    if command in vendor.settings:
        if Quirk.DENIES_SETTINGS in view.switch.quirks:
            return f"% Authorization denied for command '{command}'"
        return vendor.settings[command]
    printer = vendor.neighbors.get(command) or vendor.identity.get(command)
    if Quirk.LLDP_ONLY not in view.switch.quirks:
        printer = printer or vendor.ports.get(command)
        if view.switch.platform == "linux" and (text := transceiver(view, command)):
            return text
    if printer is None or (Quirk.OLD_RELEASE in view.switch.quirks and "json" in command):
        return vendor.refusal(command)
    if Quirk.LLDP_OFF in view.switch.quirks and command in vendor.neighbors:
        return vendor.lldp_off
    return printer(view)
