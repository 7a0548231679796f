"""`a3 watch`."""

import json
import time
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from a3_nornir.cli import output
from a3_nornir.cli.live import NornirOption
from a3_nornir.cli.online import FabricOption
from a3_nornir.cli.output import ExitCode, Format, FormatOption
from a3_nornir.errors import NetBoxDownError

if TYPE_CHECKING:
    from a3_nornir.workflow.watch import Round

_STYLES = {"right": "green", "wrong": "bold red", "too-early": "yellow", "unplugged": "dim"}
_MOST_LISTED_AT_FIRST = 40


def watch(
    fabric: FabricOption,
    interval: Annotated[
        float, typer.Option(min=0.1, max=86400, metavar="SECONDS", help="The wait between polls.")
    ] = 10,
    once: Annotated[bool, typer.Option("--once", help="Poll once and stop.")] = False,
    nornir_config: NornirOption = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """During a build: say of each new cable whether it is right, wrong or too early to tell.

    It writes nothing and goes on until Ctrl-C. JSON is one line for each poll that has news.
    """
    from a3_nornir.tasks import init_nornir
    from a3_nornir.workflow.watch import Watcher

    watcher = Watcher(fabric, nornir=init_nornir(nornir_config) if nornir_config else None)
    latest = watcher.poll()
    _print(latest, form, is_first=True)
    try:
        while not once:
            time.sleep(interval)
            try:
                earlier, latest = latest, watcher.poll()
            except NetBoxDownError as error:
                output.say(f"{error}; trying again")
                continue
            if latest.news or latest.unreachable != earlier.unreachable:
                _print(latest, form, is_first=False)
    except KeyboardInterrupt:
        pass
    raise typer.Exit(ExitCode.WORK_TO_DO if latest.wrong else ExitCode.DONE)


def _print(result: "Round", form: Format, is_first: bool) -> None:
    from a3_nornir.report.terminal import plain

    if form is Format.JSON:
        output.write(json.dumps(asdict(result)) + "\n")
        return
    is_backlog = is_first and len(result.news) > _MOST_LISTED_AT_FIRST
    for cable in result.news:
        if cable.verdict == "wrong" or not is_backlog:
            line = f"{cable.verdict.replace('-', ' '):<10} {cable.a} to {cable.b}"
            output.show(plain(f"{line}: {cable.reason}".rstrip(": "), _STYLES[cable.verdict]))
    share = result.right / result.wanted if result.wanted else 1
    counts = {
        "too early to tell": result.too_early,
        "wrong": result.wrong,
        "unreachable switches": result.unreachable,
    }
    rest = "".join(f"; {label}: {count:,}" for label, count in counts.items() if count)
    progress = f"{result.right:,} of {result.wanted:,} cables right ({share:.0%}){rest}"
    output.show(plain(f"{time.strftime('%H:%M:%S')}   {progress}", "bold"))
