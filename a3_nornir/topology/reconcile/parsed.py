"""A capture, parsed."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from a3_nornir.errors import InputError
from a3_nornir.lldp import parse_identity, parse_neighbors
from a3_nornir.lldp.forms.screen import lldp_commands
from a3_nornir.lldp.neighbor import Identity, Neighbor
from a3_nornir.lldp.parse import has_several_answers
from a3_nornir.lldp.ports import parse_ports
from a3_nornir.model import Finding
from a3_nornir.model.port_states import PortState
from a3_nornir.topology.capture import Capture

# Captures that version 0.1 saved have only the sentence.
_UNCODED = {"LLDP is not running": "lldp-off", "the command was refused": "command-refused"}


@dataclass(frozen=True, slots=True)
class ParsedCapture:
    """What one device hears and calls itself, or why that is not known."""

    name: str
    platform: str | None = None
    neighbors: Sequence[Neighbor] = ()
    identity: Identity = field(default_factory=Identity)
    error: Finding | None = None
    passive: bool = False
    has_several_answers: bool = False
    states: Sequence[PortState] = ()

    @property
    def is_read(self) -> bool:
        return self.error is None and not self.passive


def parse_capture(capture: Capture) -> ParsedCapture:
    """Parse a capture. Whatever is wrong with it becomes the result's `error`."""
    name, platform = capture.name, capture.platform
    if capture.passive:
        return ParsedCapture(name, platform, passive=True)
    if capture.error is not None or capture.text is None:
        detail = capture.error or "no output was captured"
        released = (code for start, code in _UNCODED.items() if detail.startswith(start))
        code = capture.error_code or next(released, "unread")
        return ParsedCapture(name, platform, error=Finding(code, {"detail": detail}))
    try:
        if not platform:
            raise InputError("its platform is not given")
        neighbors = parse_neighbors(platform, capture.text)
    except InputError as error:
        return ParsedCapture(name, platform, error=Finding(error.code, {"detail": str(error)}))
    # In a folder that a person made, only the saved prompt may say whose output this is.
    prompt = capture.prompt or next((line for _, line in lldp_commands(capture.text)), None)
    try:
        identity = parse_identity(platform, capture.identity, prompt)
    except InputError:
        identity = Identity()  # The neighbours are worth having without it.
    states: list[PortState] = []
    with suppress(InputError):  # A refused command leaves LLDP to speak alone.
        states = parse_ports(platform, capture.ports, capture.optics) if capture.ports else []
    is_log = has_several_answers(platform, capture.text)
    return ParsedCapture(
        name, platform, neighbors, identity, has_several_answers=is_log, states=states
    )
