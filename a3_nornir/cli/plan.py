"""`a3 plan`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from a3_nornir.cli import output
from a3_nornir.cli.offline import BlueprintOption, LocationsOption
from a3_nornir.text import counted

_MOST_ROWS = 5_000


class PlanFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


def plan(
    blueprint: BlueprintOption,
    locations: LocationsOption = None,
    previous: Annotated[
        Path | None, typer.Option(metavar="REPORT", help="A JSON report, for the devices' names.")
    ] = None,
    form: Annotated[
        PlanFormat, typer.Option("--format", help="csv is a cable list.")
    ] = PlanFormat.TABLE,
) -> None:
    """For builders: a blueprint's positions, and its cables with their ports, by pair of racks."""
    import orjson

    from a3_nornir.blueprint import load_blueprint
    from a3_nornir.blueprint.expand import design_of
    from a3_nornir.blueprint.locations import load_locations
    from a3_nornir.model import History
    from a3_nornir.report.build_plan import build_plan
    from a3_nornir.report.serialize import load_report
    from a3_nornir.report.terminal import plain, table

    design = design_of(load_blueprint(blueprint))
    size = (
        f"{counted(design.position_count, 'position')}, {counted(len(design.due_links), 'cable')}"
    )
    holds = History.from_report(load_report(previous)).holds if previous else {}
    known = [(hold.position, hold.logical_id or "", name) for name, hold in holds.items()]
    result = build_plan(design, load_locations(locations, design) if locations else (), known)
    if form is PlanFormat.JSON:
        output.write(orjson.dumps(result) + b"\n")
    elif form is PlanFormat.CSV:
        output.write(result.to_csv())
    elif len(design.due_links) + design.position_count > _MOST_ROWS:
        output.show(plain(f"{size}: too many to list here; --format csv or json has them."))
    else:
        rows = [
            (each.logical_id, each.role, each.device, each.rack, each.device_type)
            for each in result.positions
        ]
        output.show(table(("Position", "Role", "Device", "Rack", "Device type"), rows))
        for bundle in result.bundles:
            racks = " to ".join(rack or "no rack" for rack in (bundle.a_rack, bundle.b_rack))
            heading = f"{racks}: " * bool(locations) + counted(len(bundle.cables), "cable")
            output.show("", plain(heading, "bold"), table(("From", "To"), result.ends(bundle)))
        output.show("", plain(f"{size}."))
