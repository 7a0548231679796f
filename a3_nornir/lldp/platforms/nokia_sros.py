"""Nokia SR OS, in its classic and its model-driven command line."""

import re

from a3_nornir.lldp.forms.tables import Table
from a3_nornir.lldp.neighbor import Neighbor
from a3_nornir.lldp.platform import Platform

_TABLE = Table(
    columns={
        "local_port": "Lcl Port",
        "scope": "Scope",
        "remote_chassis_id": "Remote Chassis ID",
        "index": "Index",
        "remote_port": "Remote Port",
        "remote_name": "Remote Sys(?:tem)? Name",
    },
    cells={"local_port": r"\S*\d/\S+|[A-D]/\d", "scope": "N[A-Z]+", "index": r"\d+\*?"},
    footer="Number of neighbors",
)
_REMARK = re.compile(r"^ *(?:\* indicates|No lldp neighbors|No Matching Entries).*\n", re.M | re.I)


def _read_table(text: str) -> list[Neighbor] | None:
    return _TABLE(_REMARK.sub("", text))


PLATFORM = Platform(
    name="nokia_sros",
    aliases=("sros", "alcatel_sros", "timos", "nokia_timos", "nokia_srsim", "vr_sros"),
    device_type="nokia_sros",
    # One for each command line. The other is refused.
    settings=("environment no more", "environment more false"),
    commands=("show system lldp neighbor",),
    parsers=(_read_table,),
    state_command="show port",
    management_ports=r"[A-D]/\d",
    aggregate_ports=r"lag-\S+",
)
