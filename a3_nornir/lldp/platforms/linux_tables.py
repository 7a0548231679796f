"""The tables that SONiC, Cumulus Linux and systemd-networkd print."""

import re
from dataclasses import replace

from a3_nornir.lldp.forms.screen import cut_off
from a3_nornir.lldp.forms.tables import Table
from a3_nornir.lldp.neighbor import Neighbor

_SONIC_TABLE = Table(
    columns={
        "local_port": "LocalPort",
        "remote_name": "RemoteDevice",
        "remote_port": "RemotePortID",
        "remote_port_description": "RemotePortDescr",
    },
    cells={"remote_port": ".+"},
    footer="Total entries displayed",
)


def _read_sonic(text: str) -> list[Neighbor] | None:
    """Enterprise SONiC has a rule above the header, and no total below the rows."""
    is_enterprise = re.search(r"-{20} *\n *LocalPort ", text) and "Total entries" not in text
    return (replace(_SONIC_TABLE, footer=None) if is_enterprise else _SONIC_TABLE)(text)


_NCLU_TABLE = Table(
    columns={
        "local_port": "Local ?Port",
        "remote_name": "Remote {0,2}Host",
        "remote_port": "Remote ?Port",
    },
    cells={"remote_port": ".+"},
    by_port=True,
)


def _read_nclu(text: str) -> list[Neighbor] | None:
    # Cumulus 3 has a column of `====` with no label, and continues a summary on further lines.
    text = re.sub(r"(?m)^ {40,}+[A-Z][\w ]*: .*\n?", "", text.replace(" ==== ", " " * 6))
    return _NCLU_TABLE(text)


_NVUE_TABLE = Table(
    columns={"local_port": "Interface", "remote_name": "Remote Host", "remote_port": "Remote Port"},
    by_port=True,
)


_NETWORKCTL_TABLE = Table(
    columns={
        "local_port": "LINK",
        "remote_chassis_id": "CHASSIS[- ]ID",
        "remote_name": "SYSTEM[- ]NAME",
        "capabilities": "CAPS",
        "remote_port": "PORT[- ]ID",
        "remote_port_description": "PORT[- ]DESCRIPTION",
    },
    cells={"capabilities": r"[a-z.]{8,16}|n/a|-", "remote_port": ".+"},
)
_NETWORKCTL_END = re.compile(r"^[ \t]*(?:Capability Flags:|(\d{1,6}) neighbor\(?s\)? listed)", re.M)


def _read_networkctl(text: str) -> list[Neighbor] | None:
    rows = re.sub(r"(?<= )n/a(?= |$)", "-  ", _NETWORKCTL_END.split(text)[0], flags=re.M)
    neighbors = _NETWORKCTL_TABLE(rows)
    for total in filter(None, _NETWORKCTL_END.findall(text)):
        if int(total) > len(neighbors or ()):
            raise cut_off(f"it counts {total} neighbours and lists {len(neighbors or ())}")
        return neighbors or []
    return neighbors


PARSERS = _read_sonic, _read_nclu, _NVUE_TABLE, _read_networkctl
