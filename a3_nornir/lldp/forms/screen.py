"""What a terminal session puts around an answer: escapes, prompts, pagers and complaints."""

import re
from collections.abc import Iterator

from a3_nornir.errors import OutputError
from a3_nornir.model import Finding
from a3_nornir.text import printable

_ESCAPE = re.compile(r"\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(?:\x07|\x1b\\)|[()].|[=>78EM])")
_ERASURE = re.compile(r"\x1b\[\d{1,3}D {1,200}\x1b\[\d{1,3}D")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufeff]")
_LINE_END = re.compile(r"(?<!\r)\r+\n|\r")
_SENT_LINE_END = re.compile(r"\r*\n\r*|\r+")
_WIPE = re.compile(
    r"\A(?:(?:[ \r\x08]|\x1b\[\d*[A-Za-z]){0,400}(?:\r(?!\r*\n)|\x08|\x1b\[\d*[DK])| *\r*\n)"
)
_TIMESTAMP = re.compile(
    r"^(?:\[(?:[\w/ -]{6,16}[ T])?\d\d:\d\d:\d\d[\d.,:+Z]*\]"
    r"|\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d[\d.,:+Z]*)(?: |$)",
    re.MULTILINE,
)
_LOG_MESSAGE = re.compile(r"^[\w*][\w .:*-]{8,80} %[A-Z][\w-]{1,40}-\d-\w+:.*\n", re.MULTILINE)
_PAGER = re.compile(
    r"^ *+(?:<?-{2,4} ?\(?more(?: \d+%)?\)? ?-{2,4}>?"
    r"(?:\(\d+%\)|, next page.*(?:Control-C|quit: q))?"
    r"|lines \d+-\d+(?:/\d+)?|:$|Press any key to continue \(Q to quit\))"
    r"(?: *\x08+ +\x08+| *\n +\n| *\n)?",
    re.MULTILINE | re.IGNORECASE,
)
_PROMPT = re.compile(
    r"\{(?:master|backup|primary|secondary|linecard)[^}]*\}(?:\[edit.*\])?$|\[edit(?: .*)?\]$"
    r"|\[/[^\]]*\]$|--\{[^}]*\}--\[[^\]]*\]--$"
    r"|(?:HRP_[A-Z]|RBM_[A-Z])?(?:<(?P<angled>[\w.-]+)>"
    r"|\[[~*]?(?P<squared>[A-Za-z][\w./-]*)\](?=$| ?(?:dis|quit|return)))"
    r"|\[[\w.-]+@(?P<bracketed>[\w.-]+)[^\]]*\][$#]"
    r"|(?:\*?[AB]:)?[\w.\\-]+@(?P<shell>[\w.-]+)(?::[^\s$#]*)? ?[$#>%]"
    r"|\*?(?:[\w/]+:)?(?P<bare>\w[\w.-]*)(?: \[[\w: -]+\] )?(?:\([^)]*\) ?)?[#>]"
    r"|[$#](?: |$)"
)
_LLDP_OFF = re.compile(
    r"lldp.{0,20}(?:not (?:enabled|running|configured)|disabled)|subsystem (?:is )?not running"
    r"|unable to connect to socket(?!.*permission)|container.*is not running",
    re.IGNORECASE,
)
_REFUSAL = re.compile(
    r"^ *% ?\w|\berror:|syntax error|(?:invalid|unknown|unrecognized|incomplete) (?:command|input)"
    r"|not found|no such file|permission denied|authorization (?:failed|denied)|not authorized",
    re.IGNORECASE,
)
_COMPLAINT = re.compile(
    r"^\W{0,4}(?:error|fatal|traceback|failed|cannot|can't|could not|unable|sudo:)|^ *% ?\w"
    r"|\berror:|not (?:running|enabled|found)|permission denied|connection refused|timed out",
    re.IGNORECASE,
)
_INTERRUPTION = re.compile(
    r"\^C|% ?\w|[Ee]rror: |client_loop: |Connection (?:reset|closed by|to \S+ closed by)"
)
_LLDP_COMMAND = re.compile(
    r"[#>$\]] ?(?:(?:run|do|sudo|net|nv) )?(?:(?:sh|dis|info)[\w /-]{0,30} )?lldp"
)
_LOGOUT = re.compile(r"(?:logout|exit|(?:Shared c|C)onnection to \S+ closed\.)$")
_LONGEST_LINE = 300
_LONGEST_QUOTE = 120


class CommandRefusedError(OutputError):
    """The device does not know the command, or does not allow it."""


class LldpOffError(OutputError):
    """The device says that it does not run LLDP."""


def may_lack_lldp(error: Finding | None) -> bool:
    """The device said that LLDP is off, or, as NX-OS then does, that it knows no such command."""
    return error is not None and error.code in (LldpOffError.code, CommandRefusedError.code)


def clean(text: str) -> str:
    """The text as it stood on the screen. Output that stops at a pager is refused."""
    text = _ESCAPE.sub("", _ERASURE.sub("", text)).replace("\xa0", " ")
    if "\r" in text:
        text = _LINE_END.sub("\n", text)
    first, *pages = _PAGER.split(_TIMESTAMP.sub("", text))
    for page in pages:
        following = _CONTROL.sub("", page).strip().partition("\n")[0]
        if following in ("", "q") or is_prompt(following):
            raise OutputError("the output stops at a pager prompt; turn paging off")
    text = _CONTROL.sub("", "".join([first, *pages]))
    return _LOG_MESSAGE.sub("", text) if " %" in text else text


def as_shown(text: str) -> str:
    """What a switch sent, without escapes or padding and with plain line ends."""
    text = _ESCAPE.sub("", text).replace("\0", "").replace("\r\n", "\n")
    return _SENT_LINE_END.sub("\n", text) if "\r" in text else text


def last_line(text: str) -> str:
    """The line that the cursor is in."""
    return _CONTROL.sub("", as_shown(text[-_LONGEST_LINE:])).rpartition("\n")[2].strip()


def is_pager(line: str) -> bool:
    """Whether the device is waiting for a key before it prints more."""
    return bool(_PAGER.fullmatch(line))


def without_erasure(page: str) -> str:
    """What follows a pager's prompt, less the strokes that wipe the prompt out."""
    return _WIPE.sub("", page, count=1)


def is_bare_prompt(line: str) -> bool:
    """Whether a line is a prompt of a known form, and nothing else."""
    found = _PROMPT.fullmatch(line)
    return bool(found and found.lastgroup)


def is_prompt(line: str) -> bool:
    """Whether a line belongs to the session: a prompt, with or without a command, or a logout."""
    line = line.strip()[:_LONGEST_LINE]
    return bool(_PROMPT.match(line) or _LOGOUT.match(line))


def name_in_prompt(prompt: str) -> str | None:
    """The host name in a prompt such as `admin@leaf1>`."""
    match = _PROMPT.match(_ESCAPE.sub("", prompt).strip().rpartition("\n")[2][:_LONGEST_LINE])
    return match[match.lastgroup] if match and match.lastgroup else None


def lldp_commands(text: str) -> Iterator[tuple[int, str]]:
    """Each line in which a prompt asks for LLDP, with where it starts."""
    for command in _LLDP_COMMAND.finditer(text):
        start = max(command.start() - _LONGEST_LINE, 0)
        start = max(text.rfind("\n", start, command.start()) + 1, start)
        yield start, text[start : command.end() + _LONGEST_LINE].partition("\n")[0]


def check_silence(text: str) -> None:
    """Refuse an empty list that comes with a complaint, since it shows only that nothing worked."""
    start = max((start for start, _ in lldp_commands(text)), default=0)
    for line in text[start:].split("\n")[:200]:
        line = line[:_LONGEST_LINE]
        # NX-OS words having none as an error.
        if _COMPLAINT.search(line) and not is_prompt(line) and "no neighbo" not in line.lower():
            if _LLDP_OFF.search(line):
                raise LldpOffError(f"LLDP is not running: {quoted(line)}")
            raise OutputError(f"the list is empty, and comes with {quoted(line)}")


def check_one_device(text: str) -> None:
    """Refuse a log of several devices, whose neighbours would all be credited to one."""
    names = {name_in_prompt(line) for _, line in lldp_commands(text)}
    if len(devices := sorted(filter(None, names))) > 1:
        first, second = map(quoted, devices[:2])
        raise OutputError(f"the output is from more than one device: {first} and {second}")


def check_ending(text: str) -> None:
    """Refuse an answer that an error or a lost connection ended."""
    tail = [line.strip() for line in text[-2000:].split("\n") if line.strip(" ^")]
    while tail and is_prompt(tail[-1]):
        tail.pop()
    if len(tail) > 1 and _INTERRUPTION.match(tail[-1]) and not is_prompt(tail[-2]):
        raise cut_off(f"it ends with {quoted(tail[-1])}")


def check_last_line(text: str, whole: str) -> None:
    """Refuse a form with no end mark whose last line has no line end and does not match `whole`."""
    last = text.rpartition("\n")[2].strip()
    if last and not is_prompt(last) and not re.fullmatch(whole, last[:1000]):
        raise cut_off(f"it ends with {quoted(last)}")


def why_unread(text: str, platform: str) -> OutputError:
    """The error for a text that no parser knew."""
    lines = [line[:_LONGEST_LINE] for line in text.split("\n") if line.strip()]
    lines = [line for line in lines if not is_prompt(line)]
    if not lines:
        return CommandRefusedError("the output is empty")
    for line in lines[-50:]:
        if _LLDP_OFF.search(line):
            return LldpOffError(f"LLDP is not running: {quoted(line)}")
    for line in lines[-5:]:
        if _REFUSAL.search(line):
            return CommandRefusedError(f"the command was refused: {quoted(line)}")
    return OutputError(
        f"the output is not a list of LLDP neighbours from {platform}; it starts {quoted(lines[0])}"
    )


def cut_off(sign: str) -> OutputError:
    """The error for an answer with a part missing."""
    return OutputError(f"the output is cut off or damaged: {sign}")


def quoted(line: str) -> str:
    """A device's words, fit for a one-line message."""
    line = " ".join(line.split())
    ellipsis = "..." if len(line) > _LONGEST_QUOTE else ""
    return f'"{printable(line[:_LONGEST_QUOTE])}{ellipsis}"'
