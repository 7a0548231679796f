"""`a3 doctor`."""

from typing import Annotated

import typer

from a3_nornir.cli import live, output
from a3_nornir.cli.online import FABRIC
from a3_nornir.cli.output import ExitCode, Format, FormatOption


def doctor(
    fabric: Annotated[str | None, FABRIC] = None,
    site: live.SiteOption = None,
    role: live.RoleOption = None,
    location: live.LocationOption = None,
    tag: live.TagOption = None,
    passive_role: live.PassiveOption = None,
    oob: live.OobOption = False,
    nornir_config: live.NornirOption = None,
    form: FormatOption = Format.TABLE,
    verbose: output.VerboseOption = False,
) -> None:
    """Try what a first run needs, and give the remedy for each failure. Nothing is written."""
    chosen = live.site_of(site, role, location, tag, passive_role, oob)
    from rich.text import Text

    from a3_nornir.report.terminal import plain
    from a3_nornir.tasks import init_nornir
    from a3_nornir.workflow.doctor import examine

    checks = []
    for check in examine(fabric, chosen, init_nornir(nornir_config) if nornir_config else None):
        checks.append(check)
        if form is Format.TABLE:
            mark = ("FAIL ", "bold red") if check.remedy else ("ok   ", "green")
            output.show(Text.assemble(mark, plain(f"{check.name}: {check.found}")))
            output.show(*[plain(f"     {check.remedy}", "bold")] * bool(check.remedy))
    if form is Format.JSON:
        output.write_json([{**vars(check), "passed": not check.remedy} for check in checks])
    raise typer.Exit(ExitCode.WORK_TO_DO if any(c.remedy for c in checks) else ExitCode.DONE)
