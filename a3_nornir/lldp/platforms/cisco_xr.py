"""Cisco IOS XR."""

from typing import Any

from a3_nornir.lldp.forms.trees import (
    children,
    find,
    leaf,
    leaves,
    required,
    respelled,
    tree_parser,
)
from a3_nornir.lldp.forms.values import ip_addresses
from a3_nornir.lldp.neighbor import Neighbor
from a3_nornir.lldp.platform import Platform
from a3_nornir.lldp.platforms import cisco_ios


def _read_tree(tree: Any) -> list[Neighbor] | None:
    """The operational data, which NETCONF spells `port-id-detail` and XML `PortIDDetail`."""
    tree = respelled(tree, lambda key: key.rpartition(":")[2].replace("-", "").lower())
    tables = find(find(tree, "lldp"), "neighbors")
    entries = [
        *children(tables, "details", "detail", "lldpneighbor"),
        *children(tables, "detailtable", "detail", "entry"),
    ]
    return [_entry(entry) for entry in entries] or None


def _entry(entry: Any) -> Neighbor:
    return Neighbor(
        local_port=required(entry, "receivinginterfacename"),
        remote_name=leaf(entry, "detail", "systemname"),
        remote_port=leaf(entry, "portiddetail"),
        remote_port_description=leaf(entry, "detail", "portdescription"),
        remote_chassis_id=leaf(entry, "chassisid"),
        remote_addresses=ip_addresses(leaves(find(entry, "ipv4address"))),
    )


PLATFORM = Platform(
    name="cisco_xr",
    aliases=(
        *("iosxr", "iosxr_netconf", "cisco_iosxr", "cisco.iosxr.iosxr"),
        *("xrd", "cisco_xrd", "cisco_xrv", "cisco_xrv9k", "cisco_c8000"),
    ),
    device_type="cisco_xr",
    settings=("terminal width 511", "terminal length 0"),
    commands=cisco_ios.PLATFORM.commands,
    parsers=(*cisco_ios.PLATFORM.parsers, tree_parser(_read_tree)),
    port_types={
        "Gi": "GigabitEthernet",
        "Te": "TenGigE",
        "TenGigabitEthernet": "TenGigE",
        "TF": "TwentyFiveGigE",
        "Fo": "FortyGigE",
        "Fi": "FiftyGigE",
        "Hu": "HundredGigE",
        "TH": "TwoHundredGigE",
        "FH": "FourHundredGigE",
        "EH": "EightHundredGigE",
        "BE": "Bundle-Ether",
    },
    state_command="show interfaces brief",
    management_ports=r"Mg(?:mtEth)?\d[\w/]*",
    aggregate_ports=r"Bundle-Ether\d+",
)
