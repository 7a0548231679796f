"""From neighbours or a cable file to the physical graph.

Names are imported on first use, so that collecting captures does not wait for SciPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from a3_nornir.topology.capture import Capture
    from a3_nornir.topology.files.captures import load_captures, save_captures
    from a3_nornir.topology.files.load import links_csv, load_cable_file, load_links
    from a3_nornir.topology.files.records import load_records
    from a3_nornir.topology.graph import Evidence, PhysicalGraph
    from a3_nornir.topology.reconcile.build import build_graph

__all__ = [
    "Capture", "Evidence", "PhysicalGraph", "build_graph", "links_csv", "load_cable_file",
    "load_captures", "load_links", "load_records", "save_captures",
]  # fmt: skip

_MODULES = ("capture", "files.captures", "files.records", "graph", "reconcile.build", "files.load")


def __getattr__(name: str) -> Any:
    for module in _MODULES if name in __all__ else ():
        if found := getattr(import_module(f"{__name__}.{module}"), name, None):
            return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
