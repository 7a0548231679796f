"""A Nornir with the defaults that suit reading a fabric."""

import logging
from pathlib import Path
from typing import Any

from nornir.core import Nornir
from nornir.core.configuration import Config
from nornir.core.inventory import Inventory
from nornir.core.plugins.connections import ConnectionPluginRegister
from nornir.init_nornir import load_inventory, load_runner

from a3_nornir.documents import load_document
from a3_nornir.errors import A3Error, InputError
from a3_nornir.files import MIB, read_text
from a3_nornir.text import printable, suggestion

# A login is mostly waiting. Past this many threads, one process is bound by its CPU.
WORKERS = 128

_SECTIONS = ("core", "inventory", "logging", "runner", "ssh", "user_defined")
_SIMPLE_INVENTORY = {
    "host_file": "hosts.yaml",
    "group_file": "groups.yaml",
    "defaults_file": "defaults.yaml",
}


def init_nornir(config_file: Path | None = None, inventory: Inventory | None = None) -> Nornir:
    """A Nornir from a config file, a ready inventory, or both, where `inventory` wins.

    Unless the file says otherwise, it has 128 threads and writes no log. Relative paths of
    inventory files are looked for beside the config file first.

    Raises:
        InputError: The config or its inventory cannot be loaded.
    """
    if config_file is None and inventory is None:
        raise InputError("give a Nornir config file or an inventory")
    sections = _read_sections(config_file) if config_file else {}
    ConnectionPluginRegister.auto_register()
    _quieten_libraries()
    try:
        config = Config.from_dict(**_with_defaults(sections))
        if config_file:
            _anchor_paths(config, config_file.parent)
        config.logging.configure()
        runner = load_runner(config)
        if not isinstance(workers := getattr(runner, "num_workers", 1), int) or workers < 1:
            raise InputError(f"{config_file}: num_workers should be a positive whole number")
        hosts = load_inventory(config) if inventory is None else inventory
    except A3Error:
        raise
    except Exception as error:  # noqa: BLE001 - Nornir and its plugins raise whatever they meet.
        raise InputError(f"{config_file}: {_problem(error)}") from None
    return Nornir(inventory=hosts, config=config, runner=runner)


def _read_sections(path: Path) -> dict[str, Any]:
    sections = load_document(read_text(path, MIB), str(path))
    if not isinstance(sections, dict):
        raise InputError(f"{path}: a Nornir config should be a mapping of keys to values")
    for key, section in sections.items():
        if key not in _SECTIONS:
            raise InputError(f"{path}: unknown key {key!r}; {suggestion(str(key), _SECTIONS)}")
        if not isinstance(section, dict | None):
            raise InputError(f"{path}: {key} should be a mapping of keys to values")
    return {key: section for key, section in sections.items() if section}


def _with_defaults(sections: dict[str, Any]) -> dict[str, Any]:
    runner = sections.get("runner", {})
    if runner.get("plugin", "threaded") == "threaded":
        runner = runner | {"options": {"num_workers": WORKERS, **(runner.get("options") or {})}}
    return {"logging": {"enabled": False}, **sections, "runner": runner}


def _anchor_paths(config: Config, folder: Path) -> None:
    def anchored(name: str) -> str:
        path = Path(name).expanduser()
        return str(path if path.exists() and not (folder / path).exists() else folder / path)

    options = config.inventory.options
    if config.inventory.plugin in ("", "SimpleInventory"):
        config.inventory.plugin = "SimpleInventory"
        options = _SIMPLE_INVENTORY | options
    config.inventory.options = {
        key: anchored(value) if key.endswith("file") and isinstance(value, str) else value
        for key, value in options.items()
    }
    config.ssh.config_file = anchored(config.ssh.config_file)


def _quieten_libraries() -> None:
    """paramiko logs a traceback for each failed connection, which the capture explains."""
    transport = logging.getLogger("paramiko.transport")
    if transport.level == logging.NOTSET:
        transport.setLevel(logging.CRITICAL)
    nornir = logging.getLogger("nornir")
    if not nornir.handlers:
        nornir.addHandler(logging.NullHandler())


def _problem(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    if mark := getattr(error, "problem_mark", None):
        # YAML's own message can quote a value, and that may be a password.
        return f"{mark.name}, line {mark.line + 1}: this is not valid YAML"
    if isinstance(error, KeyError):
        return f"the inventory refers to {error}, which it does not define"
    first_line = str(error).strip().partition("\n")[0]
    return printable(f"it cannot be loaded: {type(error).__name__}: {first_line}")
