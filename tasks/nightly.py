"""Run the main job, and print only what needs a person. Silence means that all is right."""

import argparse
import sys

from a3_nornir.errors import A3Error, NetBoxError
from a3_nornir.text import printable
from a3_nornir.workflow import run_fabric

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("fabric")
try:
    outcome = run_fabric(parser.parse_args().fabric)
except A3Error as error:
    print(*map(printable, str(error).splitlines()), sep="\n", file=sys.stderr)
    sys.exit(4 if isinstance(error, NetBoxError) else 2)

report = outcome.report
for switch in report.unreachable:
    print(printable(f"unreachable: {switch.name}: {switch.reason}"))
for ticket in report.tickets:
    print(printable(f"{ticket.kind}: {ticket.summary}"))
for conflict in outcome.conflicts:
    print(printable(f"not written: {conflict['device']}: {conflict['reason']}"))
if report.status != "matches":
    print(f"{report.status}: {outcome.tickets_page}")

sys.exit(1 if outcome.conflicts else {"matches": 0, "faults": 1}.get(report.status, 3))
