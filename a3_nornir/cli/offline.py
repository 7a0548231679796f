"""The commands that need neither NetBox nor SSH."""

import gc
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from a3_nornir.cli import output
from a3_nornir.cli.output import ExitCode, Format, FormatOption, ReleaseOption
from a3_nornir.errors import InputError, OutputError

BlueprintOption = Annotated[
    str, typer.Option(metavar="FILE|PRESET", help="A blueprint file, or a preset like fattree:8.")
]
LocationsOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Planned racks: a CSV of logical_id, rack and device_type."),
]
_CAPTURES = typer.Option("--captures", metavar="DIR", help="A captures folder; may be repeated.")
_NEIGHBOR_FIELDS = (
    "local_port",
    "remote_name",
    "remote_port",
    "remote_port_description",
    "remote_chassis_id",
)


class Algorithm(StrEnum):
    AUTO = "auto"
    GREEDY = "greedy"
    HASH = "hash"


class CheckFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    HTML = "html"
    CSV = "csv"


class LinksFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    DOT = "dot"
    GRAPHML = "graphml"


def check(
    blueprint: BlueprintOption,
    links: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A cable list: CSV, xlsx, DOT, GraphML, JSON or containerlab."
        ),
    ] = None,
    captures: Annotated[list[Path] | None, _CAPTURES] = None,
    previous: Annotated[
        Path | None,
        typer.Option(metavar="REPORT", help="An earlier JSON report, whose IDs and tickets go on."),
    ] = None,
    algorithm: Annotated[
        Algorithm, typer.Option(help="greedy and hash are the A3 paper's, for FatTrees only.")
    ] = Algorithm.AUTO,
    release: ReleaseOption = None,
    locations: LocationsOption = None,
    form: Annotated[
        CheckFormat, typer.Option("--format", help="html is one page; csv is the work order.")
    ] = CheckFormat.TABLE,
) -> None:
    """Check a cable list or saved captures against a blueprint, with no NetBox and no SSH."""
    if (links is None) == (not captures):
        raise InputError("give either --links FILE or --captures DIR")
    if links and links.is_dir():
        raise InputError(f"{links} is a folder: give captures with --captures")
    # Millions of small objects and no cycles: collecting would take a third of the time.
    gc.disable()
    from a3_nornir.blueprint import load_blueprint
    from a3_nornir.blueprint.locations import load_locations
    from a3_nornir.blueprint.rules import RuleDesign

    rules = load_blueprint(blueprint)

    from a3_nornir.analysis import analyse
    from a3_nornir.model import History
    from a3_nornir.report.serialize import load_report
    from a3_nornir.topology import build_graph, load_cable_file, load_captures, load_records

    with output.progress_display() as progress:
        progress("Reading cables", 0, 0)
        history = History.from_report(load_report(previous)) if previous else History()
        if locations:
            history.locations.extend(load_locations(locations, RuleDesign(rules)))
        if links:
            cables = load_cable_file(links, rules.ignore)
            graph, records = cables.graph, cables.records
        else:
            records = load_records(*captures or ())
            graph = build_graph(load_captures(*captures or ()), records, rules.ignore)
        report = analyse(
            rules,
            graph,
            history,
            records=records,
            algorithm=algorithm,
            release=release or (),
            progress=progress,
        )
    gc.freeze()  # Or Python collects once more on its way out.
    if form is CheckFormat.HTML:
        from a3_nornir.drawing.page import report_page

        output.write(report_page(rules, report, records))
    elif form is CheckFormat.CSV:
        from a3_nornir.report.work_order import work_order, work_order_csv

        output.write(work_order_csv(work_order(report.tickets, records)))
    else:
        output.print_report(report, Format(form))
    raise typer.Exit(output.exit_code(report))


def links(
    captures: Annotated[list[Path], _CAPTURES],
    form: Annotated[
        LinksFormat, typer.Option("--format", help="How to print the cables.")
    ] = LinksFormat.TABLE,
) -> None:
    """List the cables between the fabric's own devices, from saved captures."""
    from a3_nornir.report.terminal import table
    from a3_nornir.topology import build_graph, links_csv, load_captures, load_records
    from a3_nornir.topology.files.dot import links_dot
    from a3_nornir.topology.files.graphml import links_graphml
    from a3_nornir.topology.files.header import HEADER

    graph = build_graph(load_captures(*captures), load_records(*captures))
    writers = {"csv": links_csv, "dot": links_dot, "graphml": links_graphml}
    if form in writers:
        output.write(writers[form](graph))
    elif form is LinksFormat.JSON:
        output.write_json([dict(zip(HEADER, row, strict=True)) for row in graph.rows()])
    else:
        output.show(table(("Device", "Port", "Far device", "Far port"), graph.rows()))
    evidence = graph.evidence
    for name, reason in evidence.unread.items():
        output.say(f"unread: {name}: {reason}")
    for doubt in evidence.unverified_ports:
        output.say(f"unverified: {doubt.end}: {doubt.reason}")
    raise typer.Exit(
        ExitCode.UNVERIFIED if evidence.unread or evidence.unverified_ports else ExitCode.DONE
    )


def parse(
    file: Annotated[Path, typer.Argument(help="What the switch printed.")],
    platform: Annotated[str, typer.Option(metavar="TYPE", help="A netmiko device type.")],
    form: FormatOption = Format.TABLE,
) -> None:
    """List the neighbours in one switch's LLDP output, in whichever form it is."""
    from a3_nornir.files import MIB, read_text
    from a3_nornir.lldp import get_platform, parse_neighbors
    from a3_nornir.report.terminal import table

    get_platform(platform)
    try:
        neighbors = parse_neighbors(platform, read_text(file, 16 * MIB))
    except OutputError as error:
        raise OutputError(f"{file}: {error}") from None
    rows = [[getattr(neighbor, field) for field in _NEIGHBOR_FIELDS] for neighbor in neighbors]
    if form is Format.JSON:
        output.write_json([dict(zip(_NEIGHBOR_FIELDS, row, strict=True)) for row in rows])
    else:
        output.show(table(("Port", "Neighbour", "Port ID", "Description", "Chassis ID"), rows))
