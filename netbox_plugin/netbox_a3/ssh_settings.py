"""The plugin's `ssh` setting, as the variables that the Nornir tasks read."""

from typing import Any

from a3_nornir.text import listed, variable_name

_LOGIN = ("username", "password", "key_file", "passphrase")
_GENERAL = (*_LOGIN, "config", "known_hosts", "timeout", "refusals")
_GROUPS = {"platforms": "platform", "roles": "role", "sites": "site"}


def ssh_variables(setting: Any) -> dict[str, str]:
    """Raises `ValueError` with what it should be."""
    variables = {}
    for name, value in _items(setting, (*_GENERAL, *_GROUPS), ""):
        if name not in _GROUPS:
            variables[variable_name("a3_ssh", name)] = str(value)
            continue
        if not isinstance(value, dict):
            raise ValueError(f"[{name!r}] should be a dict by slug")
        for slug, login in value.items():
            for key, text in _items(login, _LOGIN, f"[{name!r}][{slug!r}]"):
                variables[variable_name("a3_ssh", _GROUPS[name], str(slug), key)] = str(text)
    return variables


def _items(section: Any, keys: tuple[str, ...], place: str) -> list[tuple[str, Any]]:
    if not isinstance(section, dict) or not section.keys() <= set(keys):
        raise ValueError(f"{place} should be a dict with any of {listed(keys, most=20)}")
    return list(section.items())
