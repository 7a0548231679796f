"""A switch's command line: finding its prompt, and reading all of each answer.

netmiko's drivers wait for fixed times and for the very words that a setting prints, and
`send_command` stops at the first text that looks like the prompt. Here each line is sent only once
the one before it has been answered, so no link is too slow and no refusal is in the way.
"""

import logging
import re
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from netmiko import BaseConnection

from a3_nornir.files import MIB
from a3_nornir.lldp import MAX_OUTPUT, Platform
from a3_nornir.lldp.forms import screen
from a3_nornir.tasks.ssh.failures import SwitchError, TransientError
from a3_nornir.tasks.ssh.settings import command_timeout

logger = logging.getLogger(__name__)

_POLL_SECONDS = 0.02
# After so long a silence an odd line is taken for the prompt, and with none Enter is pressed.
_QUIET_SECONDS = 2.0
_MOST_PAGES, _MOST_QUESTIONS = 20_000, 4
_PROMPT_ENDINGS = (">", "#", "$", "%", "]")
_REPEATS = re.compile(r"^(.{3,}?)(?: *\1)+$")
_SHELL = re.compile(r"[$%]$|^root@\S* ?#$")
_YES_OR_NO = re.compile(r"[\[(]y(?:es)?/no?[\])]\W*$", re.IGNORECASE)
_ACKNOWLEDGE = re.compile(r"acknowledge", re.IGNORECASE)
_PRESS_ENTER = re.compile(r"to continue", re.IGNORECASE)
_PASSWORD = re.compile(r"password\W*:$", re.IGNORECASE)


class Terminal:
    """`name` is the switch's, for the log."""

    def __init__(self, connection: BaseConnection, name: str) -> None:
        self._connection, self._name = connection, name
        self._timeout = connection.read_timeout_override or command_timeout()
        self._arrival = threading.Event()
        self.prompt = ""

    @contextmanager
    def raw(self) -> Iterator[None]:
        """A pager's strokes can be told from the text only before netmiko tidies them."""
        connection = self._connection
        before = connection.ansi_escape_codes, connection.disable_lf_normalization
        connection.ansi_escape_codes, connection.disable_lf_normalization = False, True
        if (buffer := getattr(connection.remote_conn, "in_buffer", None)) is not None:
            buffer.set_event(self._arrival)
        try:
            yield
        finally:
            connection.ansi_escape_codes, connection.disable_lf_normalization = before

    def prepare(self, platform: Platform | None) -> None:
        """Get to the prompt. With no platform, a driver has already set the session up."""
        if platform is None:
            self._send("")
        self._find_prompt()
        if platform and platform.enter_cli and _SHELL.search(self.prompt):
            self._send(platform.enter_cli)
            self._find_prompt(after=platform.enter_cli)
        logger.info("%s: the prompt is %s", self._name, screen.quoted(self.prompt))
        for setting in (platform and platform.settings) or ():
            self.ask(setting)

    def _find_prompt(self, after: str = "") -> None:
        text, questions, may_nudge = "", 0, not after
        deadline = time.monotonic() + self._timeout
        while time.monotonic() < deadline:
            more = self._read("the login", min(_QUIET_SECONDS, self._timeout))
            text = (text + more)[-MIB:]
            line = screen.last_line(text.partition(after)[2] if after else text)
            if (reply := _reply_to(line)) is not None:
                if (questions := questions + (not screen.is_pager(line))) > _MOST_QUESTIONS:
                    break
                self._connection.write_channel(reply.replace("\n", self._connection.RETURN))
                text = after
            elif screen.is_bare_prompt(line) or (not more and line.endswith(_PROMPT_ENDINGS)):
                self.prompt = _REPEATS.sub(r"\1", line)  # Enter may have brought it twice.
                return
            elif not more and _PASSWORD.search(line):
                break
            elif not more and may_nudge and not line:
                self._send("")
                may_nudge = False
        else:
            said = screen.as_shown(text).strip().rpartition("\n")[2]
            hint = f"; it last said {screen.quoted(said)}" if said else ""
            raise TransientError(f"no prompt after the login{hint}")
        raise SwitchError(f"it asks {screen.quoted(line)} at login; log in by hand to answer it")

    def ask(self, command: str) -> str:
        """What the switch prints between the command's echo and the next prompt."""
        self._send(command)
        started, page, size = time.monotonic(), "", 0
        pages: list[str] = []
        deadline = started + self._timeout
        while (left := deadline - time.monotonic()) > 0:
            if not (more := self._read(f'"{command}"', left)):
                continue
            page += more
            if (size := size + len(more)) > MAX_OUTPUT or len(pages) > _MOST_PAGES:
                raise SwitchError(f"the output is past the limit of {MAX_OUTPUT // MIB} MiB")
            line = screen.last_line(page)
            if screen.is_pager(line) or line == "(END)":
                page = screen.without_erasure(page) if pages else page
                pages.append(page[: page.rfind("\n") + 1])
                self._connection.write_channel("q" if line == "(END)" else " ")
                page, deadline = "", time.monotonic() + self._timeout
            elif line.endswith(self.prompt):
                text = "".join([*pages, screen.without_erasure(page) if pages else page])
                if (answer := self._after_echo(screen.as_shown(text), command)) is not None:
                    self._log(command, answer, time.monotonic() - started, len(pages))
                    return answer
        raise TransientError(f'it did not finish "{command}" in {self._timeout:g} s')

    def _after_echo(self, text: str, command: str) -> str | None:
        """None if the prompt at the end of `text` is one from before the command."""
        text = text.rstrip().removesuffix(self.prompt)
        # A narrow terminal folds the echo.
        echo = re.search(r"[\s\x08]*".join(map(re.escape, command.replace(" ", ""))), text)
        if echo and "\n" in text[echo.end() :]:
            return text[echo.end() :].partition("\n")[2].strip("\n") + "\n"
        may_lack_echo = self._connection.global_cmd_verify is False and not echo
        return text if may_lack_echo and text.replace(self.prompt, "").strip() else None

    def _log(self, command: str, answer: str, seconds: float, pages: int) -> None:
        lines = answer.strip().splitlines()
        said = screen.quoted(" ".join(lines)) if len(lines) < 4 else f"{len(lines):,} lines"
        paged = f" and {pages + 1} pages" * bool(pages)
        logger.info('%s: "%s" gave %s in %.1f s%s', self._name, command, said, seconds, paged)

    def _send(self, line: str) -> None:
        self._connection.write_channel(line + self._connection.RETURN)

    def _read(self, during: str, seconds: float) -> str:
        """Empty only if nothing came for so many seconds."""
        channel, deadline = self._connection.remote_conn, time.monotonic() + seconds
        while True:
            is_closed = getattr(channel, "closed", False) or getattr(channel, "eof_received", False)
            if more := self._connection.read_channel():
                return more
            if is_closed:
                raise TransientError(f"it closed the session during {during}")
            if (left := deadline - time.monotonic()) <= 0:
                return ""
            self._arrival.wait(left if hasattr(channel, "in_buffer") else _POLL_SECONDS)


def _reply_to(line: str) -> str | None:
    """A banner is acknowledged. Any other question, such as whether to save, gets a no."""
    if screen.is_pager(line):
        return " "
    if _YES_OR_NO.search(line):
        return "y\n" if _ACKNOWLEDGE.search(line) else "N\n"
    return "\n" if _PRESS_ENTER.search(line) else None
