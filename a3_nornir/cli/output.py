"""Data goes to stdout; progress and messages go to stderr."""

import json
import logging
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum, StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from a3_nornir.progress import Progress
from a3_nornir.text import printable

if TYPE_CHECKING:
    from rich.console import RenderableType

    from a3_nornir.model import Report

_QUIET_SECONDS = 2


class ExitCode(IntEnum):
    DONE = 0
    WORK_TO_DO = 1
    BAD_INPUT = 2
    UNVERIFIED = 3
    NETBOX = 4
    BUG = 70


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"


FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]
ForceOption = Annotated[
    bool, typer.Option("--force", help="Write tickets even if 40% or more of the cables must go.")
]
ReleaseOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="DEVICE",
        help="Let a held device take a new logical ID. A name or a pattern; may be repeated.",
    ),
]


def _log_to_stderr(asked: bool) -> None:
    if asked and not (logger := logging.getLogger("a3_nornir")).handlers:
        logger.addHandler(_Say())
        logger.setLevel(logging.INFO)


class _Say(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(f"{time.strftime('%X')} {record.getMessage()}")


VerboseOption = Annotated[
    bool,
    typer.Option("--verbose", "-v", callback=_log_to_stderr, help="Say each step of each login."),
]


def say(message: str) -> None:
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr)


def complain(error: Exception) -> None:
    say(f"a3: error: {error}")


def show(*renderables: "RenderableType") -> None:
    from rich.console import Console

    # A pipe has no width, and a line that is not folded can be searched.
    console = Console(highlight=False, width=None if sys.stdout.isatty() else 160)
    for renderable in renderables:
        console.print(renderable)


def write(data: bytes | str) -> None:
    """Machine-readable output is UTF-8, whatever the locale."""
    sys.stdout.flush()
    sys.stdout.buffer.write(data.encode() if isinstance(data, str) else data)
    sys.stdout.buffer.flush()


def write_json(data: Any) -> None:
    write(json.dumps(data, indent=2) + "\n")


def print_report(report: "Report", form: Format) -> None:
    from a3_nornir.report.serialize import report_to_json

    if form is Format.JSON:
        write(report_to_json(report))
        write("\n")
    else:
        from a3_nornir.report.terminal import render_report

        show(*render_report(report))


def exit_code(report: "Report") -> ExitCode:
    from a3_nornir.model import Status

    codes = {Status.MATCHES: ExitCode.DONE, Status.FAULTS: ExitCode.WORK_TO_DO}
    return codes.get(report.status, ExitCode.UNVERIFIED)


@contextmanager
def progress_display() -> Iterator[Progress]:
    """A bar on a terminal. Elsewhere, a line for each stage once the work has proved long."""
    if not sys.stderr.isatty():
        yield _stage_logger()
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (
        bars.SpinnerColumn(),
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.TextColumn("{task.fields[count]}"),
        bars.TimeElapsedColumn(),
    )
    with bars.Progress(*columns, console=Console(stderr=True), transient=True) as display:

        def update(stage: str, done: int, total: int) -> None:
            if not display.tasks or display.tasks[0].description != stage:
                for task in display.task_ids:
                    display.remove_task(task)
                display.add_task(stage, total=total or None, count="")
            count = f"{done}/{total}" if total else ""
            display.update(display.task_ids[0], completed=done, count=count)

        yield update


def _stage_logger() -> Progress:
    started, last = time.monotonic(), ""

    def log(stage: str, done: int, total: int) -> None:
        nonlocal last
        if stage != last and time.monotonic() - started > _QUIET_SECONDS:
            last = stage
            say(f"{stage} ...")

    return log
