"""Adjustments to netmiko's drivers, so that they do no more than reading needs."""

from contextlib import suppress
from functools import partial

from netmiko import BaseConnection
from netmiko.mellanox.mellanox_mlnxos_ssh import MellanoxMlnxosSSH

from a3_nornir.errors import InputError
from a3_nornir.lldp import Platform, get_platform


def preparation_for(platform: Platform, device_type: str) -> Platform | None:
    """Whose settings prepare a session through this driver. None leaves it to the driver."""
    if device_type == platform.device_type and platform.settings is not None:
        return platform
    with suppress(InputError):
        if (meant := get_platform(device_type)).settings is not None:
            return meant
    return None


def leave_unprepared(connection: BaseConnection) -> None:
    """Some drivers would enter enable mode, or agree to save the configuration."""
    for step in "special_login_handler", "_try_session_preparation":
        vars(connection)[step] = lambda *_, **__: None


def skip_mode_check(connection: BaseConnection) -> None:
    """Log out without asking for the mode first. Show commands do not change it."""
    vars(connection)["check_config_mode"] = lambda *_, **__: False
    if isinstance(connection, MellanoxMlnxosSSH):  # It would wait for the enable prompt.
        vars(connection)["cleanup"] = partial(connection.write_channel, "exit" + connection.RETURN)
