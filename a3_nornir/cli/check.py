"""`a3 check`."""

import gc
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from a3_nornir.cli import output
from a3_nornir.cli.cabling import (
    CapturesOption,
    ColumnsOption,
    LinksOption,
    read_cabling,
    require_one,
)
from a3_nornir.cli.offline import BLUEPRINT, LocationsOption
from a3_nornir.cli.output import ForceOption, Format, ReleaseOption
from a3_nornir.errors import InputError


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
    links: LinksOption = None,
    captures: CapturesOption = None,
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
    columns: ColumnsOption = "",
    form: Annotated[
        CheckFormat, typer.Option("--format", help="html is one page; csv is the work order.")
    ] = CheckFormat.TABLE,
) -> None:
    """Check the cabling against a blueprint, a plan, or with neither its own pattern."""
    require_one({"--links FILE": links, "--captures DIR": captures})
    if blueprint is not None and plan:
        raise InputError("give --blueprint FILE|PRESET or --plan FILE, not both")
    if blueprint is None and not plan and (locations or algorithm is not Algorithm.AUTO):
        raise InputError("--locations and --algorithm need --blueprint")
    # Millions of small objects and no cycles: collecting would take a third of the time.
    gc.disable()
    from a3_nornir.blueprint import load_blueprint
    from a3_nornir.blueprint.expand import design_of
    from a3_nornir.blueprint.locations import load_locations

    rules = None if blueprint is None else load_blueprint(blueprint)

    from a3_nornir.analysis import analyse
    from a3_nornir.analysis.learning import analyse_alone
    from a3_nornir.model import History
    from a3_nornir.report.serialize import load_report
    from a3_nornir.topology.files.plan import load_plan, plan_of

    with output.progress_display() as progress:
        progress("Reading cables", 0, 0)
        history = History.from_report(load_report(previous)) if previous else History()
        planned = load_plan(plan, columns) if plan else plan_of(rules)
        design = planned.blueprint if planned else rules
        if design and locations:
            history.locations.extend(load_locations(locations, design_of(design)))
        graph, records = read_cabling(
            links, captures, design.ignore if design else None, planned, columns
        )
        if design is None:
            design, report = analyse_alone(
                graph, history, records=records, release=release or (), progress=progress
            )
        else:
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
