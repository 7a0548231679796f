"""All that one switch prints while it is read, fit to be sent to someone else."""

import io
from contextlib import suppress

from nornir.core import Nornir
from nornir.core.inventory import ConnectionOptions

from a3_nornir.errors import InputError
from a3_nornir.lldp.forms.screen import as_shown
from a3_nornir.tasks.collection import collect
from a3_nornir.tasks.ssh.settings import CONNECTION, settings_for
from a3_nornir.text import printable
from a3_nornir.topology.capture import Capture


def logged_session(nr: Nornir, name: str) -> tuple[str, Capture]:
    """The session's text with its secrets masked, and what was made of it."""
    host, log = nr.inventory.hosts[name], io.BytesIO()
    given = host.get_connection_parameters(CONNECTION)
    extras = {**(given.extras or {}), "session_log": log}
    host.connection_options[CONNECTION] = ConnectionOptions(**given.dict() | {"extras": extras})
    [capture] = collect(nr.filter(filter_func=lambda each: each is host))
    text = as_shown(log.getvalue().decode(errors="replace"))
    with suppress(InputError):  # Then there was no session.
        for secret in settings_for(host, nr.config).secrets if text else ():
            text = text.replace(secret, "********")
    return "\n".join(map(printable, text.split("\n"))), capture
