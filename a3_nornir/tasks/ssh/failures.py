"""Why a switch could not be read, in one line."""

import socket

from netmiko.exceptions import NetmikoAuthenticationException, ReadTimeout
from paramiko.ssh_exception import IncompatiblePeer, NoValidConnectionsError

from a3_nornir.errors import A3Error, InputError
from a3_nornir.text import printable


class SwitchError(A3Error):
    """A switch cannot be read, and another try would not help."""


class TransientError(SwitchError):
    """The connection failed in a way that another try might not."""


class LoginRefusedError(SwitchError):
    """The switch refused the credentials."""


class HostKeyError(SwitchError):
    """The switch's host key is not the one on record."""


class SettingError(InputError):
    """The SSH settings on this machine are missing or wrong."""


def explained(error: Exception, secrets: list[str]) -> A3Error:
    """Our error for one from netmiko, which wraps the real cause in a page of advice."""
    if isinstance(error, A3Error):
        return error
    cause = error.__context__ if type(error).__module__.startswith("netmiko") else None
    cause = cause or error
    words = str(cause)
    for secret in secrets:
        words = words.replace(secret, "***")
    words = printable(words.strip().partition("\n")[0][:200]) or type(cause).__name__
    if isinstance(error, NetmikoAuthenticationException):
        timed_out = "timeout" in str(cause).lower()
        return LoginRefusedError(f"authentication {'timed out' if timed_out else 'failed'}")
    if isinstance(cause, IncompatiblePeer):
        return SwitchError("no SSH algorithm in common; for old switches install netmiko[par4]")
    if isinstance(cause, socket.gaierror):
        return SwitchError("the host name does not resolve")
    return TransientError(_connection_trouble(cause) or f"SSH failed: {words}")


def _connection_trouble(cause: BaseException) -> str | None:
    if isinstance(cause, NoValidConnectionsError):
        cause = next(iter(cause.errors.values()))
    if isinstance(cause, ReadTimeout):
        return "no prompt after the login"
    if isinstance(cause, TimeoutError):
        return "the connection timed out"
    if isinstance(cause, EOFError | ConnectionResetError | BrokenPipeError):
        return "the connection was closed"
    if isinstance(cause, OSError) and cause.strerror:
        return cause.strerror.lower()
    if "protocol banner" in str(cause) or "No existing session" in str(cause):
        return "no answer to SSH"
    return None
