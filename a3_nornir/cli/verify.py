"""`a3 verify`."""

from typing import Annotated

import typer

from a3_nornir.cli import output
from a3_nornir.cli.live import NornirOption
from a3_nornir.cli.output import ExitCode, Format, FormatOption
from a3_nornir.progress import no_progress
from a3_nornir.text import printable


def verify(
    ticket: Annotated[int, typer.Argument(min=1, help="The ticket's number in NetBox.")],
    nornir_config: NornirOption = None,
    form: FormatOption = Format.TABLE,
    verbose: output.VerboseOption = False,
) -> None:
    """Read one ticket's own switches, and resolve it or say what is still wrong."""
    from a3_nornir.netbox import NetBox
    from a3_nornir.tasks import init_nornir
    from a3_nornir.workflow.members import Members
    from a3_nornir.workflow.polling import Poller
    from a3_nornir.workflow.verify import Result, verify_ticket

    state = (netbox := NetBox()).ticket_state(ticket)
    members = Members(state)
    poll = Poller(members, init_nornir(nornir_config) if nornir_config else None, no_progress)
    [work] = state.history.tickets
    found = verify_ticket(
        work, members, poll, lambda text: output.say(f"{text} Waiting for LLDP ...")
    )
    status = netbox.post_verification(ticket, state.as_of, found.result, found.message)
    if form is Format.JSON:
        output.write_json({"ticket": ticket, "status": status, **vars(found)})
    else:
        output.write(printable(f"{found.message} Ticket {ticket} is {status}.") + "\n")
    codes = {Result.RESOLVED: ExitCode.DONE, Result.WRONG: ExitCode.WORK_TO_DO}
    raise typer.Exit(codes.get(found.result, ExitCode.UNVERIFIED))
