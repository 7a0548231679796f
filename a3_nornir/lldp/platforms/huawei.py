"""Huawei VRP, as on CloudEngine, S series and NetEngine."""

from a3_nornir.lldp.forms.blocks import Block, counted, labelled_identity, split_blocks
from a3_nornir.lldp.forms.screen import check_last_line
from a3_nornir.lldp.forms.tables import Table
from a3_nornir.lldp.forms.values import ip_addresses
from a3_nornir.lldp.neighbor import Neighbor
from a3_nornir.lldp.platform import Platform

_PORT_HEADING = r"((?:\d{1,3}GE )?\S{1,80}) +has +(\d{1,6}) +neighbor"
_WHOLE_LINE = r".*:.*|\S+ +has +0 +neighbor(?:s|\(s\))?|Ca type.*"


def _read_detail(text: str) -> list[Neighbor] | None:
    ports = split_blocks(text, _PORT_HEADING)
    if not ports:
        return None
    check_last_line(text, _WHOLE_LINE)
    return [_detail_block(*entry) for entry in counted(ports, _PORT_HEADING, "Neighbor ?index *:")]


def _detail_block(port: str, block: Block) -> Neighbor:
    # The short labels are those of older routers.
    block.require("portid" if "chassisid" in block else "port id", "expired time")
    return Neighbor(
        local_port=port,
        remote_name=block.get("system name", "sysname"),
        remote_port=block.get("port id", "portid"),
        remote_port_description=block.get("port description", "portdesc"),
        remote_chassis_id=block.get("chassis id", "chassisid"),
        remote_addresses=ip_addresses(block.all("management address", "management address value")),
    )


_TABLE = Table(
    columns={
        "local_port": "Local Int(?:f|erface)",
        "remote_name": "Neighbor Dev(?:ice)?",
        "remote_port": "Neighbor Int(?:f|erface)",
        "ttl": r"Exptime(?: ?\((?:s|sec)\))?",
    },
    cells={"local_port": r"(?:\d+GE |\d*[A-Za-z])\S*\d", "remote_port": ".+", "ttl": r"\d+"},
    cuts_names=True,
)

PLATFORM = Platform(
    name="huawei",
    aliases=(
        *("vrp", "vrpv8", "huawei_vrp", "huawei_vrpv8", "huawei_vrp8", "huawei_yunshan"),
        *("ce", "huawei_ce", "cloudengine", "huawei_cloudengine", "community.network.ce"),
    ),
    device_type="huawei",
    settings=("screen-length 0 temporary",),
    commands=("display lldp neighbor", "display lldp neighbor brief"),
    parsers=(_read_detail, _TABLE),
    identity_command="display lldp local",
    identity_parser=labelled_identity,
    port_types={
        **{f"{speed}GE": f"{speed}GE" for speed in (10, 25, 40, 50, 100, 200, 400)},
        "Eth": "Ethernet",
        "GE": "GigabitEthernet",
        "XGE": "XGigabitEthernet",
        "MEth": "MEth",
        "Eth-Trunk": "Eth-Trunk",
    },
    state_command="display interface brief",
    management_ports=r"MEth[\d/]+",
    aggregate_ports=r"Eth-Trunk\d+",
)
