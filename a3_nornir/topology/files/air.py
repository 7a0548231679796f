"""NVIDIA Air's JSON topology."""

from typing import Any

import numpy as np

from a3_nornir.errors import InputError
from a3_nornir.topology.files.table import CableTable, Kind, paired_columns

_MANAGEMENT = "oob-mgmt"


def is_air(document: Any) -> bool:
    content = _content(document)
    return "topology" not in content and isinstance(content.get("links"), list)


def _content(document: Any) -> dict[str, Any]:
    content = document.get("content", document) if isinstance(document, dict) else None
    return content if isinstance(content, dict) else {}


def read_air(document: Any, source: str) -> CableTable:
    """An end that is a word, such as `unconnected`, is outside, and so is Air's own management."""
    content = _content(document)
    rows = [_row(link, f"{source}, link {n}") for n, link in enumerate(content["links"], 1)]
    is_outside = [[not n or n.startswith(_MANAGEMENT) for n in row[::2]] for row in rows]
    nodes = content.get("nodes") if isinstance(content.get("nodes"), dict) else None
    devices, ports = paired_columns(rows)
    return CableTable(
        source=source,
        devices=devices,
        ports=ports,
        place=lambda row: f"link {row + 1}",
        kinds=np.where(is_outside, Kind.OUTSIDE, Kind.FABRIC).reshape(-1, 2),
        declared=[name.strip() for name in nodes or () if not name.startswith(_MANAGEMENT)],
    )


def _row(link: Any, place: str) -> list[str]:
    if not isinstance(link, list) or len(link) != 2:
        raise InputError(f"{place}: a link should be a pair of ends")
    row: list[Any] = []
    for end in link:
        cells = [end.get("node"), end.get("interface")] if isinstance(end, dict) else ["", ""]
        if not all(isinstance(cell, str) for cell in cells):
            raise InputError(f"{place}: an end needs a node and an interface")
        row += cells
    return row
