"""`a3 links` and `a3 parse`, and the options of the commands that work on files."""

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
from a3_nornir.cli.output import ExitCode, Format, FormatOption
from a3_nornir.errors import OutputError

BLUEPRINT = typer.Option(
    metavar="FILE|PRESET", help="A blueprint file, or a preset like fattree:8."
)
BlueprintOption = Annotated[str, BLUEPRINT]
LocationsOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Planned racks: a CSV of logical_id, rack and device_type."),
]
_NEIGHBOR_FIELDS = {
    "local_port": "Port",
    "remote_name": "Neighbour",
    "remote_port": "Port ID",
    "remote_port_description": "Description",
    "remote_chassis_id": "Chassis ID",
}
_PORT_FIELDS = {"port": "Port", "state": "State", "fault": "Fault", "light": "Light (dBm)"}


class LinksFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    DOT = "dot"
    GRAPHML = "graphml"


def links(
    captures: CapturesOption = None,
    form: Annotated[
        LinksFormat, typer.Option("--format", help="How to print the cables.")
    ] = LinksFormat.TABLE,
    links: LinksOption = None,
    columns: ColumnsOption = "",
) -> None:
    """List or convert the fabric's own cables, from captures or from a cable file."""
    require_one({"--links FILE": links, "--captures DIR": captures})
    from a3_nornir.report.terminal import table
    from a3_nornir.topology import links_csv
    from a3_nornir.topology.files.dot import links_dot
    from a3_nornir.topology.files.graphml import links_graphml
    from a3_nornir.topology.files.header import HEADER

    graph = read_cabling(links, captures, columns=columns)[0]
    writers = {"csv": links_csv, "dot": links_dot, "graphml": links_graphml}
    if form in writers:
        output.write(writers[form](graph))
    elif form is LinksFormat.JSON:
        output.write_json([dict(zip(HEADER, row, strict=True)) for row in graph.rows()])
    else:
        output.show(table(("Device", "Port", "Far device", "Far port"), graph.rows()))
    evidence = graph.evidence
    for note in evidence.notes if links else ():
        output.say(f"note: {note}")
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
    ports: Annotated[
        bool, typer.Option("--ports", help="It is output on link states or transceivers.")
    ] = False,
) -> None:
    """List the neighbours in one switch's LLDP output, in whichever form it is."""
    from a3_nornir.files import MIB, decode, read_bytes
    from a3_nornir.lldp import get_platform, parse_neighbors
    from a3_nornir.lldp.parse import has_several_answers
    from a3_nornir.lldp.ports import parse_ports
    from a3_nornir.model import Code
    from a3_nornir.report.terminal import table

    get_platform(platform)
    text = decode(read_bytes(file, 16 * MIB), str(file), "replace")
    try:
        found = parse_ports(platform, text) if ports else parse_neighbors(platform, text)
    except OutputError as error:
        raise OutputError(f"{file}: {error}") from None
    if not ports and has_several_answers(platform, text):
        output.say(f"warning: {Code.SEVERAL_ANSWERS(devices=[str(file)])}")
    fields = _PORT_FIELDS if ports else _NEIGHBOR_FIELDS
    rows = [[getattr(each, field) for field in fields] for each in found]
    if form is Format.JSON:
        output.write_json([dict(zip(fields, row, strict=True)) for row in rows])
    else:
        output.show(table(list(fields.values()), rows))
