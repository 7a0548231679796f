"""`a3 learn` and `a3 accept`, which write blueprints from the cabling as it is."""

import gc
import sys
from pathlib import Path
from typing import Annotated

import typer

from a3_nornir.cli import live, output
from a3_nornir.cli.cabling import (
    CapturesOption,
    ColumnsOption,
    LinksOption,
    read_cabling,
    require_one,
)
from a3_nornir.cli.live import NornirOption
from a3_nornir.cli.output import ExitCode
from a3_nornir.errors import InputError
from a3_nornir.text import counted, suggestion


def learn(
    links: LinksOption = None,
    captures: CapturesOption = None,
    fabric: Annotated[
        str | None, typer.Option(metavar="NAME", help="Read this fabric of NetBox's over SSH.")
    ] = None,
    site: live.SiteOption = None,
    role: live.RoleOption = None,
    location: live.LocationOption = None,
    tag: live.TagOption = None,
    passive_role: live.PassiveOption = None,
    oob: live.OobOption = False,
    nornir_config: NornirOption = None,
    columns: ColumnsOption = "",
    verbose: output.VerboseOption = False,
) -> None:
    """Print the blueprint that the fabric's own pattern gives, and what breaks that pattern."""
    chosen = live.site_of(site, role, location, tag, passive_role, oob)
    sources = {"--links FILE": links, "--captures DIR": captures, "--fabric NAME": fabric}
    inventory = nornir_config and not (fabric or site)
    require_one(sources | {"--site SLUG": site, "--nornir-config FILE": inventory})
    from a3_nornir.analysis.learning import learn

    with output.progress_display() as progress:
        if not (links or captures):
            from a3_nornir.workflow.polling import read_whole

            members, poll, _ = live.open_switches(fabric, chosen, nornir_config, progress)
            graph, records = read_whole(members, poll), members.records
        else:
            gc.disable()  # As in `check`.
            graph, records = read_cabling(links, captures, columns=columns)
        progress("Learning the design", 0, 0)
        lesson = learn(graph, records, fabric or site or "learnt-design")
    gc.freeze()
    output.write(lesson.document)
    if odd := len(lesson.mistakes) + len(lesson.suspects):
        output.say(f"The comment at the top lists {counted(odd, 'exception')} to the pattern.")
        raise typer.Exit(ExitCode.WORK_TO_DO)
    raise typer.Exit(ExitCode.UNVERIFIED if graph.evidence.unread else ExitCode.DONE)


def accept(
    ticket: Annotated[str, typer.Argument(help="The ticket's ID in the report.")],
    blueprint: Annotated[Path, typer.Option(metavar="FILE", help="The blueprint to change.")],
    report: Annotated[Path, typer.Option(metavar="FILE", help="The JSON report with the ticket.")],
    yes: Annotated[bool, typer.Option("--yes", help="Make the change without asking.")] = False,
) -> None:
    """Accept a ticket's cabling as built: show the change to the blueprint, and then make it."""
    from a3_nornir.analysis.acceptance import accept_as_built
    from a3_nornir.blueprint.load import MAX_FILE_BYTES
    from a3_nornir.files import read_text, write_text
    from a3_nornir.report.serialize import load_report

    if not blueprint.is_file():
        raise InputError(
            f"{blueprint}: no such file. `a3 learn` writes one; a preset cannot change"
        )
    earlier = load_report(report)
    tickets = {each.id: each for each in (*earlier.tickets, *earlier.dismissed)}
    if ticket not in tickets:
        hint = suggestion(ticket, list(tickets)) if tickets else "it has none"
        raise InputError(f"{report} has no ticket {ticket}; {hint}")
    document = read_text(blueprint, MAX_FILE_BYTES)
    change = accept_as_built(document, earlier, tickets[ticket], source=str(blueprint))
    output.write(change.diff)
    output.say(change.summary)
    if not (yes or (sys.stdin.isatty() and typer.confirm(f"Change {blueprint}?", err=True))):
        output.say("Nothing was changed; --yes makes the change.")
        raise typer.Exit(ExitCode.WORK_TO_DO)
    write_text(blueprint.resolve(), change.document, blueprint.stat().st_mode & 0o777)
    output.say(f"Changed {blueprint}.")
