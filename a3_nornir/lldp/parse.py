"""One device's output, in any form that its platform prints."""

import re
from contextlib import suppress
from dataclasses import replace

from a3_nornir.errors import OutputError
from a3_nornir.files import MIB
from a3_nornir.lldp.forms import screen
from a3_nornir.lldp.neighbor import Identity, Neighbor
from a3_nornir.lldp.platform import Platform
from a3_nornir.lldp.registry import get_platform

_MOST_COMMANDS = 16
MAX_OUTPUT = 16 * MIB
"""The most characters that one command may print. A neighbour takes up to 10,000."""


def cleaned_output(text: str) -> str:
    """The text as it stood on the screen, unless it is past the limit."""
    if len(text) > MAX_OUTPUT:
        raise OutputError(f"the output is past the limit of {MAX_OUTPUT // MIB} MiB")
    return screen.clean(text)


def parse_neighbors(platform: str, text: str) -> list[Neighbor]:
    """The neighbours in a command's output. Its form is recognised from the text.

    Raises:
        OutputError: The text is not a whole answer.
        InputError: The platform is unknown.
    """
    declared = get_platform(platform)
    text = cleaned_output(text)
    screen.check_one_device(text)
    answers = _answers(declared, text)
    # Of one command's answers in a log, the last is the newest.
    is_repeated = len(answers) > 1 and answers[-1][0] in dict(answers[:-1])
    return _parse(declared, answers[-1][1] if is_repeated else text)


def has_several_answers(platform: str, text: str) -> bool:
    """Whether a log lists the neighbours more than once, so perhaps from different times."""
    if text.count("lldp") < 2:
        return False
    declared = get_platform(platform)
    commands = [command for command, _ in _answers(declared, screen.clean(text))]
    return len(commands) > 1 + (commands.count(declared.ports_command or "") == 1)


def _parse(platform: Platform, text: str) -> list[Neighbor]:
    for parser in platform.parsers:
        if (neighbors := parser(text)) is not None:
            screen.check_ending(text)
            if not neighbors:
                screen.check_silence(text)
            return neighbors
    raise screen.why_unread(text, platform.name)


def _answers(platform: Platform, text: str) -> list[tuple[str, str]]:
    """In a log with several commands, each command that got a whole list, and its part."""
    asked = list(screen.lldp_commands(text))[-_MOST_COMMANDS:]
    ends = [start for start, _ in asked[1:]] + [len(text)]
    answers = []
    for (start, line), end in zip(asked, ends, strict=True) if asked[1:] else ():
        with suppress(OutputError):
            _parse(platform, text[start:end])
            answers.append((" ".join(re.split(r"[#>$]", line)[-1].split()), text[start:end]))
    return answers


def parse_identity(platform: str, text: str | None, prompt: str | None = None) -> Identity:
    """As much as the identity command's output, or else the prompt, says about a device."""
    parser = get_platform(platform).identity_parser
    identity = Identity()
    if parser and text:
        with suppress(OutputError):
            identity = parser(cleaned_output(text))
    if prompt and not identity.name:
        return replace(identity, name=screen.name_in_prompt(prompt))
    return identity
