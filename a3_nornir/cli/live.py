"""The options that choose switches to read over SSH."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from a3_nornir.errors import InputError
from a3_nornir.progress import Progress

if TYPE_CHECKING:
    from a3_nornir.blueprint import Blueprint
    from a3_nornir.model import History
    from a3_nornir.netbox.site import Site
    from a3_nornir.workflow.members import Members
    from a3_nornir.workflow.polling import Poller


def _filter(name: str, what: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(
        name, metavar="SLUG", help=f"With --site, {what}; may be repeated."
    )
    return option


NornirOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Reach the switches through this Nornir inventory."),
]
SiteOption = Annotated[
    str | None,
    typer.Option(metavar="SLUG", help="Read this NetBox site's switches. It needs no plugin."),
]
RoleOption = Annotated[list[str] | None, _filter("--role", "only devices with this role")]
LocationOption = Annotated[list[str] | None, _filter("--location", "only devices in this location")]
TagOption = Annotated[list[str] | None, _filter("--tag", "only devices with this tag")]
PassiveOption = Annotated[
    list[str] | None, _filter("--passive-role", "a role to take but not log in to")
]
OobOption = Annotated[bool, typer.Option("--oob", help="With --site, log in at the OOB address.")]


def site_of(
    slug: str | None,
    roles: list[str] | None,
    locations: list[str] | None,
    tags: list[str] | None,
    passive_roles: list[str] | None,
    oob: bool,
) -> "Site | None":
    if slug == "":
        raise InputError("--site needs the site's slug")
    if slug is None:
        if roles or locations or tags or passive_roles or oob:
            raise InputError("--role, --location, --tag, --passive-role and --oob need --site")
        return None
    from a3_nornir.netbox.site import Site

    return Site(slug, roles or (), locations or (), tags or (), passive_roles or (), oob)


def require_switches(*choices: object) -> None:
    if not any(choices):
        raise InputError("give --fabric NAME, --site SLUG or --nornir-config FILE")


def open_switches(
    fabric: str | None,
    site: "Site | None",
    nornir_config: Path | None,
    progress: Progress,
    blueprint: "Blueprint | None" = None,
) -> tuple["Members", "Poller", "History"]:
    """The devices of a fabric, a site or an inventory, a way to read them, and known cables."""
    from a3_nornir.model import History
    from a3_nornir.netbox import NetBox
    from a3_nornir.tasks import init_nornir
    from a3_nornir.workflow.members import Members
    from a3_nornir.workflow.polling import Poller
    from a3_nornir.workflow.sources import inventory_members, site_members

    nornir = init_nornir(nornir_config) if nornir_config else None
    if site or fabric:
        progress("Reading NetBox", 0, 0)
    if site:
        members, history = site_members(site, blueprint)
    elif fabric:
        state = NetBox().fabric_state(fabric)
        members, history = Members(state), state.history
    else:
        assert nornir, "each command has checked its options"
        members, history = inventory_members(nornir, blueprint), History()
    return members, Poller(members, nornir, progress), history
