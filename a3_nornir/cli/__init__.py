"""The `a3` command. Each command imports what it needs itself, so that the others start fast."""

import os
import sys
from typing import Annotated

import typer

from a3_nornir import __version__
from a3_nornir.cli import check, doctor, lab, learn, offline, online, plan, sync, verify, watch
from a3_nornir.cli.output import ExitCode, VerboseOption, complain
from a3_nornir.errors import A3Error, NetBoxError

app = typer.Typer(
    name="a3",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Exit codes: 0 matches or done, 1 work to do, 2 bad usage or input, "
    "3 not all verified, 4 NetBox failed or refused.",
)
app.command()(lab.demo)
app.command()(doctor.doctor)
app.command()(check.check)
app.command()(learn.learn)
app.command()(online.run)
app.command()(verify.verify)
app.command()(sync.sync)
app.command()(watch.watch)
app.command()(online.collect)
app.command()(online.session)
app.command()(learn.accept)
app.command()(offline.links)
app.command()(offline.parse)
app.command()(plan.plan)
app.add_typer(lab.app, name="lab")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"a3 {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
    verbose: VerboseOption = False,
) -> None:
    """Find miscabling in a data centre fabric, and write the fixes and logical IDs to NetBox."""


def main() -> None:
    # The arrays are sparse or small, so more BLAS threads only cost start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        app(prog_name="a3")
    except A3Error as error:
        complain(error)
        sys.exit(ExitCode.NETBOX if isinstance(error, NetBoxError) else ExitCode.BAD_INPUT)
    except Exception:  # noqa: BLE001
        # Python's own exit code for a crash is 1, which scripts would read as "tickets".
        sys.excepthook(*sys.exc_info())
        sys.exit(ExitCode.BUG)
