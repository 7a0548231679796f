"""`a3 check`."""

import gc
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from a3_nornir.cli import output
from a3_nornir.cli.offline import BLUEPRINT, CAPTURES, LocationsOption
from a3_nornir.cli.output import ForceOption, Format, ReleaseOption
from a3_nornir.errors import InputError

if TYPE_CHECKING:
    from a3_nornir.blueprint.schema import Ignore
    from a3_nornir.model import DeviceRecord
    from a3_nornir.topology import PhysicalGraph
    from a3_nornir.topology.files.plan import PlanFile


class Algorithm(StrEnum):
    AUTO = "auto"
    GREEDY = "greedy"
    HASH = "hash"


class CheckFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    HTML = "html"
    CSV = "csv"


def check(
    blueprint: Annotated[str | None, BLUEPRINT] = None,
    plan: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="In place of a blueprint, the cable list that is right."),
    ] = None,
    links: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A cable list: CSV, xlsx, DOT, GraphML, JSON or containerlab."
        ),
    ] = None,
    captures: Annotated[list[Path] | None, CAPTURES] = None,
    previous: Annotated[
        Path | None,
        typer.Option(metavar="REPORT", help="An earlier JSON report, whose IDs and tickets go on."),
    ] = None,
    algorithm: Annotated[
        Algorithm, typer.Option(help="greedy and hash are the A3 paper's, for FatTrees only.")
    ] = Algorithm.AUTO,
    release: ReleaseOption = None,
    locations: LocationsOption = None,
    force: ForceOption = False,
    form: Annotated[
        CheckFormat, typer.Option("--format", help="html is one page; csv is the work order.")
    ] = CheckFormat.TABLE,
) -> None:
    """Check a cable list or saved captures against a blueprint or a plan, with no NetBox or SSH."""
    if (links is None) == (not captures):
        raise InputError("give either --links FILE or --captures DIR")
    if links and links.is_dir():
        raise InputError(f"{links} is a folder: give captures with --captures")
    if (blueprint is None) == (plan is None):
        raise InputError("give either --blueprint FILE|PRESET or --plan FILE")
    # Millions of small objects and no cycles: collecting would take a third of the time.
    gc.disable()
    from a3_nornir.blueprint import load_blueprint
    from a3_nornir.blueprint.expand import design_of
    from a3_nornir.blueprint.locations import load_locations

    rules = None if blueprint is None else load_blueprint(blueprint)

    from a3_nornir.analysis import analyse
    from a3_nornir.model import History
    from a3_nornir.report.serialize import load_report
    from a3_nornir.topology.files.plan import load_plan, plan_of

    with output.progress_display() as progress:
        progress("Reading cables", 0, 0)
        history = History.from_report(load_report(previous)) if previous else History()
        planned = load_plan(plan) if plan else plan_of(rules)
        design = planned.blueprint if planned else rules
        assert design
        if locations:
            history.locations.extend(load_locations(locations, design_of(design)))
        graph, records = _cabling(links, captures or (), design.ignore, planned)
        report = analyse(
            design,
            graph,
            history,
            records=records,
            algorithm=algorithm,
            release=release or (),
            progress=progress,
            force=force,
        )
    gc.freeze()  # Or Python collects once more on its way out.
    if form is CheckFormat.HTML:
        from a3_nornir.drawing.page import report_page

        output.write(report_page(design, report, records))
    elif form is CheckFormat.CSV:
        from a3_nornir.report.work_order import work_order, work_order_csv

        output.write(work_order_csv(work_order(report.tickets, records)))
    else:
        output.print_report(report, Format(form))
    raise typer.Exit(output.exit_code(report))


def _cabling(
    links: Path | None, captures: Sequence[Path], ignore: "Ignore", plan: "PlanFile | None"
) -> tuple["PhysicalGraph", dict[str, "DeviceRecord"]]:
    from a3_nornir.topology import build_graph, load_cable_file, load_captures, load_records

    if links:
        cables = load_cable_file(links, ignore)
        graph, records = cables.graph, cables.records
    else:
        records, captured = load_records(*captures), load_captures(*captures)
        captured += plan.uncaptured(captured) if plan else []
        graph = build_graph(captured, records, ignore)
    return (plan.with_notes(graph), plan.with_racks(graph, records)) if plan else (graph, records)
