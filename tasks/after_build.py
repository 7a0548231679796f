"""Wait until every switch answers, then run the main job. Switches boot slowly after a build."""

import argparse
import sys
import time

from nornir import InitNornir

from a3_nornir.errors import A3Error, NetBoxError
from a3_nornir.tasks import collect
from a3_nornir.text import listed, printable
from a3_nornir.workflow import run_fabric

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("fabric")
parser.add_argument("minutes", type=float, nargs="?", default=30, help="the longest wait")
arguments = parser.parse_args()
fabric, deadline, wait = arguments.fabric, time.monotonic() + 60 * arguments.minutes, 2
try:
    nr = InitNornir(
        inventory={"plugin": "A3Inventory", "options": {"fabric": fabric}},
        runner={"plugin": "threaded", "options": {"num_workers": 64}},
        logging={"enabled": False},
    )
    # A device that nothing marks as a switch may be a PDU, which will never answer.
    silent = nr.filter(filter_func=lambda host: not host.get("unmarked"))
    while names := [capture.name for capture in collect(silent) if capture.error]:
        if time.monotonic() > deadline:
            break  # The run lists them as unreachable, and opens no ticket on their silence.
        print(printable(f"Waiting for {listed(names)}"), flush=True)
        time.sleep(wait := min(2 * wait, 60))
        silent = nr.filter(filter_func=lambda host: host.name in names)
    outcome = run_fabric(fabric, nornir=nr)
except A3Error as error:
    print(*map(printable, str(error).splitlines()), sep="\n", file=sys.stderr)
    sys.exit(4 if isinstance(error, NetBoxError) else 2)

for conflict in outcome.conflicts:
    print(printable(f"not written: {conflict['device']}: {conflict['reason']}"))
print(f"{outcome.report.status}: {outcome.tickets_page}")
sys.exit(1 if outcome.conflicts else {"matches": 0, "faults": 1}.get(outcome.report.status, 3))
