"""`a3 plan`."""

from enum import StrEnum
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
    form: Annotated[
        PlanFormat, typer.Option("--format", help="csv is a cable list.")
    ] = PlanFormat.TABLE,
) -> None:
    """For builders: a blueprint's positions, and which connects to which, by pair of racks."""
    import orjson

    from a3_nornir.blueprint import load_blueprint
    from a3_nornir.blueprint.locations import load_locations
    from a3_nornir.blueprint.rules import RuleDesign
    from a3_nornir.report.build_plan import build_plan
    from a3_nornir.report.terminal import plain, table

    rules = load_blueprint(blueprint)
    size = f"{counted(rules.position_count, 'position')}, {counted(rules.cable_count, 'cable')}"
    result = build_plan(rules, load_locations(locations, RuleDesign(rules)) if locations else ())
    if form is PlanFormat.JSON:
        output.write(orjson.dumps(result) + b"\n")
    elif form is PlanFormat.CSV:
        output.write(result.to_csv())
    elif rules.cable_count + rules.position_count > _MOST_ROWS:
        output.show(plain(f"{size}: too many to list here; --format csv or json has them."))
    else:
        rows = [
            (each.logical_id, each.role, each.rack, each.device_type) for each in result.positions
        ]
        output.show(table(("Position", "Role", "Rack", "Device type"), rows))
        for bundle in result.bundles:
            racks = " to ".join(rack or "no rack" for rack in (bundle.a_rack, bundle.b_rack))
            heading = f"{racks}: " * bool(locations) + counted(len(bundle.cables), "cable")
            output.show("", plain(heading, "bold"), table(("From", "To"), bundle.cables))
        output.show("", plain(f"{size}."))
