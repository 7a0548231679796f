"""Dell OS9, which was Force10's FTOS. It prints as OS10 does, with a space in each port's name."""

import re
from dataclasses import replace

from a3_nornir.lldp.forms.screen import cut_off
from a3_nornir.lldp.neighbor import Neighbor
from a3_nornir.lldp.platform import Platform
from a3_nornir.lldp.platforms import dell_os10

_HEADING = re.compile(r"Local Interface \S+ \S+ has (\d{1,6}) neighbor")


def _read_detail(text: str) -> list[Neighbor] | None:
    counts = list(map(int, _HEADING.findall(text)))
    neighbors = dell_os10.read_detail(text)
    if sum(counts) > len(neighbors or ()):
        raise cut_off(f"it announces {sum(counts)} neighbours and lists {len(neighbors or ())}")
    return neighbors or ([] if counts else None)


PLATFORM = Platform(
    name="dell_os9",
    aliases=(
        "os9",
        "dellos9",
        "ftos",
        "dell_ftos",
        "dell_force10",
        "force10",
        "dell_dnos9",
        "dnos9",
    ),
    device_type="dell_force10",
    settings=("terminal length 0",),
    commands=("show lldp neighbors detail", "show lldp neighbors"),
    parsers=(
        _read_detail,
        replace(
            dell_os10.TABLE, cells={**dell_os10.TABLE.cells, "local_port": r"[A-Za-z]+ ?\d\S*"}
        ),
    ),
    port_types={
        "Gi": "GigabitEthernet",
        "Te": "TenGigabitEthernet",
        "Tf": "twentyFiveGigE",
        "Tw": "twentyFiveGigE",
        "Fo": "fortyGigE",
        "Fi": "fiftyGigE",
        "Hu": "hundredGigE",
        "Ma": "ManagementEthernet",
        "Po": "Port-channel",
    },
    state_command="show ip interface brief",
    management_ports=r"ManagementEthernet[\d/]+",
    aggregate_ports=r"Port-channel\d+",
)
