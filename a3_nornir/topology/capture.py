"""What one device printed, or why it printed nothing."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Capture:
    """One device's answer. It has `text`, has an `error`, or is `passive`.

    Attributes:
        command: The command that printed `text`.
        identity: The output of the platform's command for the device's own LLDP identity.
        prompt: The device's prompt, which on some platforms is all that names it.
        error_code: The `code` of the error whose message is `error`.
        ports, optics: The outputs on its ports' states and received light, if it was asked.
    """

    name: str
    platform: str | None = None
    command: str | None = None
    text: str | None = None
    identity: str | None = None
    prompt: str | None = None
    error: str | None = None
    passive: bool = False
    error_code: str | None = None
    ports: str | None = None
    optics: str | None = None
