"""Which ends in a sheet of all a site's cables are no ports of the fabric."""

import re
from collections.abc import Callable

import numpy as np

from a3_nornir.arrays import Ints
from a3_nornir.topology.columns import Columns
from a3_nornir.topology.files.header import label
from a3_nornir.topology.files.table import Kind

_UNKNOWN = -1
_TYPES = {
    "interface": Kind.FABRIC,
    "shuffle": Kind.SHUFFLE,
    **dict.fromkeys(("frontport", "rearport", "patchpanel", "panel", "odf"), Kind.PANEL),
    **dict.fromkeys(("powerport", "poweroutlet", "powerfeed", "power", "pdu"), Kind.OUTSIDE),
    **dict.fromkeys(("consoleport", "consoleserverport", "console"), Kind.OUTSIDE),
    **dict.fromkeys(("circuittermination", "outside"), Kind.OUTSIDE),
}
_OUTSIDE_PORT = re.compile(
    r"\s*(?:psu?|pwr|power|pem|outlet|inlet|con|console|serial|aux|tty[a-z]*"
    r"|ma|mgmt|management|fxp|bmc|ipmi|idrac|ilo|oobm?)(?![a-z])",
    re.IGNORECASE,
)
_PANEL_PORT = re.compile(r"(?<![a-z])(?:front|rear|mpo|mtp)(?:port)?(?![a-z])", re.IGNORECASE)
_PANEL_NAME = re.compile(r"(?<![a-z])(?:patch|panel|cassette|(?:f?pp|odf)(?![a-z]))", re.IGNORECASE)
_PLAIN_PORT = re.compile(r"\s*(?:port|lc|[a-z]|[fr]p)?[ -]?\d+(?:[-/]\d+)?[a-z]?\s*", re.IGNORECASE)


def end_kind(type_name: str, port: str) -> Kind:
    """By the end's type if that tells, and else by its port's name."""
    kind = _by_type(type_name)
    return Kind(_by_name(port) if kind == _UNKNOWN else kind)


def end_kinds(devices: Columns, ports: Columns, types: Columns | None, by_name: bool) -> Ints:
    """The `Kind` of each end in a sheet."""
    typed = _each(types, _by_type) if types else np.full(ports.codes.shape, _UNKNOWN)
    if not by_name:
        return typed.clip(min=Kind.FABRIC)
    named = _each(ports, _by_name)
    is_plain = _each(ports, lambda port: bool(_PLAIN_PORT.fullmatch(port))) > 0
    is_panel = np.zeros(len(devices.cells), bool)
    is_panel[devices.codes[named == Kind.PANEL]] = True
    for code in np.flatnonzero(np.bincount(devices.codes[is_plain])).tolist():
        is_panel[code] |= bool(_PANEL_NAME.search(devices.cells[code] or ""))
    named[is_panel[devices.codes] & is_plain] = Kind.PANEL
    # HPE Cray's sheets call whatever is beyond the system SITE.
    named[_each(devices, lambda name: name.strip().upper() == "SITE") > 0] = Kind.OUTSIDE
    return np.where(typed == _UNKNOWN, named, typed)


def is_plain_port(port: str) -> bool:
    """Whether a name is little more than a number, as a patch panel's ports are."""
    return bool(_PLAIN_PORT.fullmatch(port))


def _by_type(name: str) -> int:
    return _TYPES.get(label(name.rpartition(".")[2]), _UNKNOWN)


def _by_name(port: str) -> int:
    if _OUTSIDE_PORT.match(port):
        return Kind.OUTSIDE
    return Kind.PANEL if _PANEL_PORT.search(port) else Kind.FABRIC


def _each(columns: Columns, value: Callable[[str], int]) -> Ints:
    values: Ints = np.array([value(cell or "") for cell in columns.cells], np.int64)
    return values[columns.codes]
