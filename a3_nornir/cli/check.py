"""`a3 check`."""

import gc
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from a3_nornir.cli import live, output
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

if TYPE_CHECKING:
    from a3_nornir.blueprint import Blueprint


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
        typer.Option(
            metavar="FILE|netbox",
            help="In place of a blueprint, the cable list that is right, or NetBox's cables.",
        ),
    ] = None,
    links: LinksOption = None,
    captures: CapturesOption = None,
    site: live.SiteOption = None,
    role: live.RoleOption = None,
    location: live.LocationOption = None,
    tag: live.TagOption = None,
    passive_role: live.PassiveOption = None,
    oob: live.OobOption = False,
    nornir_config: live.NornirOption = None,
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
    verbose: output.VerboseOption = False,
) -> None:
    """Check the cabling against a blueprint, a plan, or with neither its own pattern."""
    chosen = live.site_of(site, role, location, tag, passive_role, oob)
    sources = {"--links FILE": links, "--captures DIR": captures, "--site SLUG": site}
    require_one(sources | {"--nornir-config FILE": nornir_config and not site})
    if blueprint is not None and plan:
        raise InputError("give --blueprint FILE|PRESET or --plan FILE, not both")
    if blueprint is None and not plan and (locations or algorithm is not Algorithm.AUTO):
        raise InputError("--locations and --algorithm need --blueprint")
    if links or captures:
        # Millions of small objects and no cycles: collecting would take a third of the time.
        gc.disable()
    rules, plan = _rules_and_plan(blueprint, plan, chosen is not None)
    from a3_nornir.analysis.judge import Judge
    from a3_nornir.blueprint.expand import design_of
    from a3_nornir.blueprint.locations import load_locations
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
        judge = Judge(design, history, algorithm, release or (), force, progress)
        if links or captures:
            graph, records = read_cabling(
                links, captures, design.ignore if design else None, planned, columns
            )
            report = judge(graph, records)
        else:
            from a3_nornir.workflow.sources import check_members

            members, poll, known = live.open_switches(None, chosen, nornir_config, progress, design)
            report, records = check_members(members, poll, known, judge), members.records
    gc.freeze()  # Or Python collects once more on its way out.
    if form is CheckFormat.HTML:
        from a3_nornir.drawing.page import report_page

        output.write(report_page(judge.used, report, records))
    elif form is CheckFormat.CSV:
        from a3_nornir.report.work_order import work_order, work_order_csv

        output.write(work_order_csv(work_order(report.tickets, records)))
    else:
        output.print_report(report, Format(form))
    raise typer.Exit(output.exit_code(report))


def _rules_and_plan(
    blueprint: str | None, plan: Path | None, has_site: bool
) -> tuple["Blueprint | None", Path | None]:
    from a3_nornir.blueprint import load_blueprint
    from a3_nornir.blueprint.schema import NETBOX, Blueprint

    if plan == Path(NETBOX) and has_site:
        return Blueprint(name="NetBox's cables", plan=NETBOX), None
    if plan == Path(NETBOX) and not plan.is_file():
        raise InputError("--plan netbox needs --site SLUG, to say whose cables to take")
    return None if blueprint is None else load_blueprint(blueprint), plan
