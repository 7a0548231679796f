"""Adjustments to netmiko's drivers, so that they do no more than reading needs."""

import re
from functools import partial

from netmiko import BaseConnection
from netmiko.huawei.huawei import HuaweiSSH
from netmiko.mellanox.mellanox_mlnxos_ssh import MellanoxMlnxosSSH

from a3_nornir.tasks.ssh.failures import SwitchError

_MOST_QUESTIONS = 4


def keep_read_only(connection: BaseConnection) -> None:
    """Adjust a connection that is not open yet."""
    replaced: dict[str, object] = {}
    if isinstance(connection, HuaweiSSH):
        # netmiko answers a warning about the configuration with yes, which saves it.
        replaced = {"special_login_handler": partial(_decline_questions, connection)}
    elif isinstance(connection, MellanoxMlnxosSSH):
        # Some releases of netmiko enter enable mode, and all wait for its prompt to log out.
        replaced = {
            "session_preparation": partial(_prepare_unprivileged, connection),
            "cleanup": partial(connection.write_channel, "exit" + connection.RETURN),
        }
    vars(connection).update(replaced)


def skip_needless_stripping(connection: BaseConnection) -> None:
    """netmiko tries some 35 patterns for escape codes on every read, even an empty one."""
    # A driver's own version also strips things that have no escape character.
    if type(connection).strip_ansi_escape_codes is BaseConnection.strip_ansi_escape_codes:
        strip = connection.strip_ansi_escape_codes
        vars(connection)["strip_ansi_escape_codes"] = lambda text: (
            strip(text) if "\x1b" in text else text
        )


def skip_mode_check(connection: BaseConnection) -> None:
    """Log out without asking for the mode first. Show commands do not change it."""
    vars(connection)["check_config_mode"] = lambda *_, **__: False


def _decline_questions(connection: BaseConnection) -> None:
    for _ in range(_MOST_QUESTIONS):
        said = connection.read_until_pattern(r"\[y/n\]|[>\]]\s*\Z", re_flags=re.IGNORECASE)
        if not said.lower().endswith("[y/n]"):
            return
        connection.write_channel("N" + connection.RETURN)
    raise SwitchError("it keeps asking a question at login; log in by hand to answer it")


def _prepare_unprivileged(connection: BaseConnection) -> None:
    connection.read_until_pattern(r"[>#]\s*\Z", read_timeout=20)
    connection.set_base_prompt()
    connection.disable_paging()
