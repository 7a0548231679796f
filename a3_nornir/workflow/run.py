"""The main job: collect, solve against the blueprint in NetBox, and write the result back."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

from nornir.core import Nornir

from a3_nornir.errors import NetBoxDownError
from a3_nornir.model import Report
from a3_nornir.netbox import NetBox
from a3_nornir.progress import Progress, no_progress
from a3_nornir.tasks import collect
from a3_nornir.topology import Capture
from a3_nornir.workflow.check import FabricCheck
from a3_nornir.workflow.keeping import keep
from a3_nornir.workflow.polling import Poller


@dataclass(frozen=True)
class Outcome:
    """What a run found, and what NetBox made of it.

    Attributes:
        run: The Run as NetBox's API gives it; None after a dry run.
        tickets_page: Where the fabric's tickets can be read.
    """

    report: Report
    run: dict[str, Any] | None
    tickets_page: str

    @property
    def conflicts(self) -> list[dict[str, str]]:
        """Each `device` whose logical ID could not be written, with the `reason`."""
        return list(self.run["conflicts"]) if self.run else []


def run_fabric(
    fabric: str,
    *,
    netbox: NetBox | None = None,
    nornir: Nornir | None = None,
    captures: Iterable[Capture] | None = None,
    as_of: str | None = None,
    dry_run: bool = False,
    release: Collection[str] = (),
    progress: Progress = no_progress,
    force: bool = False,
) -> Outcome:
    """Check one of NetBox's fabrics, and write its tickets and logical IDs.

    NetBox says which devices belong to the fabric. They are read from `captures` if given, else
    through `nornir`'s inventory if given, else at their primary IPs.

    Args:
        as_of: When the captures were taken, in ISO 8601, so that they override no newer run.
        force: Write tickets and IDs even for a fabric that is plainly not of its design.

    Raises:
        NetBoxDownError: What was read from switches is then kept in a folder that it names.
    """
    netbox = netbox or NetBox()
    keeps = captures is None and not dry_run
    progress("Reading NetBox", 0, 0)
    try:
        state = netbox.fabric_state(fabric)
    except NetBoxDownError as error:
        if keeps and nornir:
            raise keep(error, fabric, collect(nornir, progress), None) from None
        raise
    check = FabricCheck(state, release, progress, force)
    if captures is not None:
        report = check.of_captures(captures)
    else:
        report = check.of_switches(Poller(check.members, nornir, progress))
    run = None
    if not dry_run:
        progress("Writing to NetBox", 0, 0)
        try:
            run = netbox.post_report(replace(state, as_of=as_of or state.as_of), report, progress)
        except NetBoxDownError as error:
            raise keep(error, fabric, check.captures, state.as_of) if keeps else error from None
    return Outcome(report, run, netbox.tickets_page(state))
