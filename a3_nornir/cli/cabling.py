"""The cabling as it is, from a cable list or from captures."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from a3_nornir.errors import InputError

if TYPE_CHECKING:
    from a3_nornir.blueprint.schema import Ignore
    from a3_nornir.model import DeviceRecord
    from a3_nornir.topology import PhysicalGraph
    from a3_nornir.topology.files.plan import PlanFile

LinksOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="A cable list, topology file or InfiniBand dump."),
]
ColumnsOption = Annotated[
    str,
    typer.Option(
        metavar="FIELD=HEADING,...", help="A sheet's own headings, as in a_port=Von Port."
    ),
]
CapturesOption = Annotated[
    list[Path] | None,
    typer.Option("--captures", metavar="DIR", help="A captures folder; may be repeated."),
]


def require_one(sources: dict[str, object]) -> None:
    """`sources` has each option's usage and its value."""
    if sum(map(bool, sources.values())) != 1:
        *others, last = sources
        raise InputError(f"give either {', '.join(others)} or {last}")


def read_cabling(
    links: Path | None,
    captures: Sequence[Path] | None,
    ignore: "Ignore | None" = None,
    plan: "PlanFile | None" = None,
    columns: str = "",
) -> tuple["PhysicalGraph", dict[str, "DeviceRecord"]]:
    from a3_nornir.blueprint.schema import BLANK
    from a3_nornir.topology import build_graph, load_cable_file, load_captures, load_records

    ignore, captures = ignore or BLANK.ignore, captures or ()
    if links and links.is_dir():
        raise InputError(f"{links} is a folder: give captures with --captures")
    if links:
        cables = load_cable_file(links, ignore, columns)
        graph, records = cables.graph, cables.records
    else:
        records, captured = load_records(*captures), load_captures(*captures)
        captured += plan.uncaptured(captured) if plan else []
        graph = build_graph(captured, records, ignore)
    return (plan.with_notes(graph), plan.with_racks(graph, records)) if plan else (graph, records)
