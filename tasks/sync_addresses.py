"""Check the cabling through your own Nornir inventory, then sync the addresses to NetBox."""

import argparse
import sys
from pathlib import Path

from a3_nornir.errors import A3Error, NetBoxError
from a3_nornir.netbox import NetBox
from a3_nornir.tasks import init_nornir
from a3_nornir.text import printable
from a3_nornir.workflow import run_fabric

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("nornir_config", type=Path)
parser.add_argument("fabric")
arguments = parser.parse_args()
config, fabric = arguments.nornir_config, arguments.fabric
try:
    netbox = NetBox()
    outcome = run_fabric(fabric, netbox=netbox, nornir=init_nornir(config))
    if outcome.report.status == "incomplete":
        print("The run is incomplete, so nothing is synced.")
        sys.exit(3)
    result = netbox.sync(fabric)
except A3Error as error:
    print(*map(printable, str(error).splitlines()), sep="\n", file=sys.stderr)
    sys.exit(4 if isinstance(error, NetBoxError) else 2)

for change in result["changes"]:
    print(printable(f"{change['device']}: {change['action']} {change['value']}"))
for problem in (problems := outcome.conflicts + result["conflicts"] + result["unconfirmed"]):
    print(printable(f"{problem['device']} needs a person: {problem['reason']}"))
sys.exit(1 if problems else 0)
