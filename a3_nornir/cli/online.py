"""The commands that talk to NetBox and to switches."""

import gc
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from a3_nornir.cli import live, output
from a3_nornir.cli.live import NornirOption
from a3_nornir.cli.output import ExitCode, Format, FormatOption, ReleaseOption
from a3_nornir.errors import InputError
from a3_nornir.text import suggestion

if TYPE_CHECKING:
    from a3_nornir.workflow import Outcome

FABRIC = typer.Option("--fabric", metavar="NAME", envvar="A3_FABRIC", help="The fabric in NetBox.")
FabricOption = Annotated[str, FABRIC]


def run(
    fabric: FabricOption,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Write nothing.")] = False,
    nornir_config: NornirOption = None,
    captures: Annotated[
        list[Path] | None,
        typer.Option(metavar="DIR", help="Replay a captures folder, with no SSH; may be repeated."),
    ] = None,
    release: ReleaseOption = None,
    force: output.ForceOption = False,
    form: FormatOption = Format.TABLE,
    verbose: output.VerboseOption = False,
) -> None:
    """Read LLDP, solve against the blueprint in NetBox, and write tickets and logical IDs.

    NETBOX_URL and NETBOX_TOKEN name NetBox. A3_SSH_USERNAME, with A3_SSH_PASSWORD,
    A3_SSH_KEY_FILE or an SSH agent, logs in to the switches.
    """
    if nornir_config and captures:
        raise InputError("give --nornir-config or --captures, not both")
    from a3_nornir.tasks import init_nornir
    from a3_nornir.topology import load_captures
    from a3_nornir.workflow import run_fabric
    from a3_nornir.workflow.keeping import kept_as_of

    gc.freeze()  # Or the collector goes through every imported module, again and again.
    with output.progress_display() as progress:
        outcome = run_fabric(
            fabric,
            nornir=init_nornir(nornir_config) if nornir_config else None,
            captures=load_captures(*captures) if captures else None,
            as_of=kept_as_of(captures or []),
            dry_run=dry_run,
            release=release or (),
            force=force,
            progress=progress,
        )
    output.print_report(outcome.report, form)
    output.say(what_was_written(outcome))
    raise typer.Exit(ExitCode.WORK_TO_DO if outcome.conflicts else output.exit_code(outcome.report))


def collect(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The captures folder to write.")],
    fabric: Annotated[str | None, FABRIC] = None,
    nornir_config: NornirOption = None,
    form: FormatOption = Format.TABLE,
    verbose: output.VerboseOption = False,
    ports: Annotated[
        bool,
        typer.Option("--ports", help="Read the port states of all switches, not only at gaps."),
    ] = False,
    site: live.SiteOption = None,
    role: live.RoleOption = None,
    location: live.LocationOption = None,
    tag: live.TagOption = None,
    passive_role: live.PassiveOption = None,
    oob: live.OobOption = False,
) -> None:
    """Read LLDP into a captures folder, which `check`, `links` and `run` can replay."""
    chosen = live.site_of(site, role, location, tag, passive_role, oob)
    live.require_switches(fabric, chosen, nornir_config)
    from a3_nornir import tasks
    from a3_nornir.placement.bystanders import bystander_notes
    from a3_nornir.workflow.polling import collect_inventory, collect_members

    gc.freeze()  # Or the collector goes through every imported module, again and again.
    with output.progress_display() as progress:
        if fabric or chosen:
            members, poll, history = live.open_switches(fabric, chosen, nornir_config, progress)
            captures, left_out = collect_members(members, poll, history, out, ports)
            captures = [each for each in captures if each.name not in left_out]
            notes = bystander_notes(left_out)
        elif (nornir := tasks.init_nornir(nornir_config)).inventory.hosts:
            captures, notes = collect_inventory(nornir, out, progress, ports), []
        else:
            raise InputError(f"{nornir_config}: its inventory has no host")
    read = [each.name for each in captures if each.text is not None]
    failed = [(each.name, each.error) for each in captures if each.error]
    if form is Format.JSON:
        unreachable = [{"name": name, "reason": reason} for name, reason in failed]
        output.write_json({"read": read, "unreachable": unreachable})
    elif failed:
        from a3_nornir.report.terminal import table

        output.show(table(("Unreachable", "Reason"), failed))
    saved = f"Saved {len(read):,} of {len(read) + len(failed):,} switches in {out}."
    output.say("\n".join([*map(str, notes), saved]))
    raise typer.Exit(ExitCode.UNVERIFIED if failed else ExitCode.DONE)


def session(
    device: Annotated[str, typer.Argument(help="The switch's name.")],
    fabric: Annotated[str | None, FABRIC] = None,
    nornir_config: NornirOption = None,
    site: live.SiteOption = None,
    oob: live.OobOption = False,
    verbose: output.VerboseOption = False,
) -> None:
    """Read one switch and print the whole session, with secrets masked."""
    live.require_switches(fabric, site, nornir_config)
    from a3_nornir.tasks import init_nornir
    from a3_nornir.tasks.inventory import A3Inventory
    from a3_nornir.tasks.session_log import logged_session

    inventory = None
    if not nornir_config:
        inventory = (A3Inventory(site=site, oob=oob) if site else A3Inventory(fabric)).load()
    nornir = init_nornir(nornir_config, inventory)
    if device not in (hosts := nornir.inventory.hosts):
        raise InputError(f"there is no switch {device!r}; {suggestion(device, hosts)}")
    text, capture = logged_session(nornir, device)
    output.write(text and text + "\n")
    if capture.text is None:
        output.say(f"{device} was not read: {capture.error or 'it is passive'}")
        raise typer.Exit(ExitCode.UNVERIFIED)
    output.say(f'{device} was read with "{capture.command}".')


def what_was_written(outcome: "Outcome") -> str:
    if outcome.run is None:
        return "Dry run: nothing was written to NetBox."
    counts = outcome.run["changes"].items()
    changes = ", ".join(f"{what.replace('_', ' ')}: {count}" for what, count in counts if count)
    lines = [f"NetBox recorded the run ({changes or 'nothing else changed'})."]
    lines += [f"Conflict: {each['device']}: {each['reason']}" for each in outcome.conflicts]
    if outcome.report.tickets:
        lines.append(f"Tickets: {outcome.tickets_page}")
    return "\n".join(lines)
