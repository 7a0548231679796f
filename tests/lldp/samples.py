"""Output of a switch `leaf1` that hears `spine1` and `spine2`, in each form of each platform."""

import json
from base64 import b64encode
from typing import NamedTuple

NAMES = ("spine1", "spine2")
RULE = "-" * 80


class Sample(NamedTuple):
    text: str
    cables: list[tuple[str, str, str]]


def sample(head, entry, foot="", *, port, far="swp{n}"):
    """`entry` is a template, or a function, of the neighbour's number, name, ports and MAC."""
    cables = [(port.format(n=n), name, far.format(n=n)) for n, name in enumerate(NAMES, 1)]
    fill = entry if callable(entry) else entry.format
    entries = [
        fill(n=n, port=local, name=name, far=remote, mac=f"02:00:00:00:00:0{n}")
        for n, (local, name, remote) in enumerate(cables, 1)
    ]
    return Sample(head + "".join(entries) + foot, cables)


def as_json(wrap, entry, **ports):
    lines = sample("", lambda **values: json.dumps(entry(**values)) + "\n", **ports)
    tree = wrap([json.loads(line) for line in lines.text.splitlines()])
    return lines._replace(text=json.dumps(tree, indent=1) + "\n")


LEGEND = "Capability codes:\n    (R) Router, (B) Bridge\n\n"
TOTAL = "\nTotal entries displayed: 2\n"
IOS_ENTRY = """Chassis id: {mac}
Port id: {far}
Port Description - not advertised
System Name: {name}

System Description:
Spine software
Port Description: words of its own

Time remaining: 100 seconds
Management Addresses:
    IP: 192.0.2.{n}
Vlan ID: - not advertised

"""
IOS = sample(LEGEND, RULE + "\nLocal Intf: {port}\n" + IOS_ENTRY, TOTAL, port="Te1/{n}")
OLD_IOS = sample(LEGEND, RULE + "\n" + IOS_ENTRY, TOTAL, port="Te1/{n}")
IOS_TABLE = sample(
    LEGEND + "Device ID           Local Intf     Hold-time  Capability      Port ID\n",
    "{name:20}{port:15}120        B,R             {far}\n",
    TOTAL,
    port="Te1/{n}",
)
XR = sample(
    "Mon Jan  5 10:00:00.000 UTC\n" + LEGEND,
    RULE + "\nLocal Interface: {port}\nParent Interface: Bundle-Ether1\n" + IOS_ENTRY,
    TOTAL,
    port="HundredGigE0/0/0/{n}",
)
XR_XML = sample(
    "<rpc-reply><data><lldp><nodes><node><neighbors><details>\n",
    "<detail><lldp-neighbor><receiving-interface-name>{port}</receiving-interface-name>\n"
    "<port-id-detail>{far}</port-id-detail><detail><system-name>{name}</system-name></detail>\n"
    "</lldp-neighbor></detail>\n",
    "</details></neighbors></node></nodes></lldp></data></rpc-reply>\n",
    port="TenGigE0/0/0/{n}",
)

SRL = as_json(
    lambda ports: {
        "system": {"lldp": {"system-name": "leaf1", "chassis-id": "02:AA", "interface": ports}}
    },
    lambda port, name, far, **_: {
        "name": port,
        "neighbor": [{"system-name": name, "port-id": far, "last-update": "2026-01-05T10:00:00Z"}],
    },
    port="ethernet-1/{n}",
)
SRL_REPORT = as_json(
    lambda rows: {"LLDP-Interface": rows},
    lambda port, name, far, **_: {"Name": port, "Neighbor System Name": name, "Neighbor Port": far},
    port="ethernet-1/{n}",
)
SRL_BRACES = sample(
    "system {\n  lldp {\n    admin-state enable\n",
    "    interface {port} {{\n      neighbor {mac} {{\n        system-name {name}\n"
    '        port-id "{far}"\n      }}\n    }}\n',
    "  }\n}\n",
    port="ethernet-1/{n}",
)
BOX = "+-----------+-------------------+----------+----------+\n"
SRL_TABLE = sample(
    f"{BOX}|   Name    |     Neighbor      | Neighbor | Neighbor |\n"
    "|           |                   |  System  |   Port   |\n"
    f"|           |                   |   Name   |          |\n{BOX.replace('-', '=')}",
    "| ethernet- | {mac} | {name:8} | {far:8} |\n"
    "| 1/{n}       |                   |          |          |\n",
    BOX,
    port="ethernet-1/{n}",
)

DELL = sample(
    "",
    lambda port, name, far, n, **_: (
        f'<?xml version="1.0"?>\n<rpc-reply><bulk><data><interface><name>{port}</name>\n'
        f"<lldp-rem-neighbor-info><info><rem-system-name>{name}</rem-system-name>\n"
        f"<rem-lldp-chassis-id>{b64encode(bytes([2, 0, 0, 0, 0, n])).decode()}\n"
        f"</rem-lldp-chassis-id><rem-lldp-port-id>{b64encode(far.encode()).decode()}\n"
        "</rem-lldp-port-id></info></lldp-rem-neighbor-info></interface></data></bulk></rpc-reply>\n"
    ),
    port="ethernet1/1/{n}",
)
DELL_DETAIL = sample(
    "",
    "Remote Chassis ID Subtype: Mac address (4)\nRemote Chassis ID: {mac}\nRemote Port ID: {far}\n"
    "Local Port ID: {port}\nRemote System Name: {name}\n" + RULE + "\n",
    port="ethernet1/1/{n}",
)
DELL_TABLE = sample(
    f"Loc PortID       Rem Host Name   Rem Port Id          Rem Chassis Id\n{RULE}\n",
    "{port:17}{name:16}{far:20}{mac}\n",
    port="ethernet1/1/{n}:1",
    far="fortyGigE 0/{n}",
)

HUAWEI = sample(
    "MEth0/0/0 has 0 neighbor(s)\n\n",
    "{port} has 1 neighbor(s):\n\nNeighbor index :1\nChassis ID     :{mac}\n"
    "Port ID type   :Interface name\nPort ID        :{far}\nPort description :--\n"
    "System name    :{name}\nExpired time   :100s\n\n",
    port="100GE1/0/{n}",
)
HUAWEI_TABLE = sample(
    "Local Intf   Neighbor Dev     Neighbor Intf     Exptime(s)\n",
    "{port:13}{name:17}{far:18}100\n",
    port="XGE0/0/{n}",
)

COMWARE_PORT = "LLDP neighbor-information of port {n}[{port}]:\n"
COMWARE = sample(
    "",
    COMWARE_PORT + "LLDP agent nearest-bridge:\n LLDP neighbor index : 1\n"
    " Chassis ID          : {mac}\n Port ID             : {far}\n"
    " System name         : spi\n                       ne{n}\n\n"
    "CDP neighbor-information of port {n}[{port}]:\n CDP neighbor index  : 2\n"
    " Chassis ID          : phone\n Port ID             : Port 1\n\n",
    port="HundredGigE1/0/{n}",
)
COMWARE_5 = sample(
    "",
    COMWARE_PORT + "  Neighbor index   : 1\n  Chassis ID       : {mac}\n"
    "  Port ID          : {far}\n  System name        : {name}\n\n",
    port="GigabitEthernet1/0/{n}",
)
COMWARE_TABLE = sample(
    "Chassis ID : * -- -- Nearest nontpmr bridge neighbor\n"
    "Local Interface Chassis ID      Port ID      System Name\n",
    "{port:16}0200-0000-000{n}* {far:13}{name}\n",
    port="XGE1/0/{n}",
)

ARUBA_HEAD = "LLDP Neighbor Information\n=====\n\nTotal Neighbor Entries          : 2\n\n"
ARUBA = sample(
    ARUBA_HEAD,
    RULE + "\nPort                 : {port}\nNeighbor Entries     : 1\n"
    "Neighbor System-Name : {name}\nNeighbor Chassis-ID  : {mac}\n"
    "Neighbor Port-ID     : {far}\nTTL                  : 120\n",
    port="1/1/{n}",
)
ARUBA_TABLE = sample(
    f"{ARUBA_HEAD}LOCAL-PORT  CHASSIS-ID         PORT-ID   PORT-DESC    TTL   SYS-NAME\n{RULE}\n",
    "{port:12}{mac:19}{far:10}to leaf 1    120   {name}\n",
    port="1/1/{n}",
)

ONYX = sample(
    f"{RULE}\nLocal Interface   Device ID          Port ID      System Name\n{RULE}\n",
    "{port:18}{mac:19}{far:13}{name}\n",
    port="Eth1/{n}",
)
ONYX_DETAIL = sample(
    "",
    "{port} (Po1):\n  Remote Index      : 1\n  Remote chassis id : {mac}\n"
    "  Remote port-id    : {far}; port id subtype: local\n  Remote system name: {name}\n\n",
    port="Eth1/{n}",
)
ONYX_JSON = as_json(
    list,
    lambda port, name, far, mac, **_: {
        port: [{"Remote chassis id": mac, "Remote port-id": far, "Remote system name": name}]
    },
    port="Eth1/{n}",
)
NVUE = as_json(
    dict,
    lambda port, name, far, **_: (port, {"lldp": {"neighbor": {name: {"port": {"name": far}}}}}),
    port="swp5{n}",
)

OS9 = sample(
    "",
    f"""{"=" * 72}
 Local Interface Te 1/{{n}} has 1 neighbor
  The neighbors are given below:
  {RULE}

    Remote Chassis ID Subtype: Mac address (4)
    Remote Chassis ID:  {{mac}}
    Remote Port ID:  {{far}}
    Local Port ID: {{port}}
    Remote System Name:  {{name}}
   {RULE}
""",
    port="TenGigabitEthernet 1/{n}",
)
OS9_TABLE = sample(
    f" Loc PortID   Rem Host Name     Rem Port Id          Rem Chassis Id\n {RULE}\n\n",
    " {port:<13}{name:<18}{far:<21}{mac}\n",
    port="Te 1/{n}",
    far="fortyGigE 1/{n}",
)
SROS = sample(
    f"Lcl Port      Scope Remote Chassis ID  Index  Remote Port     Remote Sys Name\n{RULE}\n",
    "{port:<14}NB    {mac}  {n:<7}{far:<16}{name}\n",
    f"{'=' * 79}\n* indicates that the corresponding row element may have been truncated.\n"
    "Number of neighbors : 2\n",
    port="1/1/c{n}/1",
    far="1/1/c{n}/1, 100-*",
)
ENTERPRISE_SONIC = sample(
    f"{RULE}\nLocalPort     RemoteDevice   RemotePortID   Capability   RemotePortDescr\n{RULE}\n",
    "{port:<14}{name:<15}{far:<15}R            uplink\n",
    port="Eth1/{n}",
)
NETWORKCTL = sample(
    "LINK CHASSIS ID        SYSTEM NAME CAPS        PORT ID PORT DESCRIPTION\n",
    "{port} {mac} {name:<11} ..b.r...... {far:<7} n/a\n",
    "\nCapability Flags:\nb - Bridge; r - Router\n\n2 neighbors listed.\n",
    port="eno{n}",
)
NETWORKCTL_256 = sample(
    "LINK SYSTEM-NAME SYSTEM-DESCRIPTION CHASSIS-ID        PORT-ID PORT-DESCRIPTION CAPS\n",
    "{port} {name:<11} Some OS 1.0        {mac} {far:<7} -                ..b.r......\n",
    "\nCapability Flags:\nb - Bridge; r - Router\n\n2 neighbor(s) listed.\n",
    port="eno{n}",
)
WITH_END_MARK = {
    "sros": ("nokia_sros", SROS),
    "ios detail": ("cisco_ios", IOS),
    "ios table": ("cisco_ios", IOS_TABLE),
    "xr detail": ("cisco_xr", XR),
    "xr xml": ("cisco_xr", XR_XML),
    "srl json": ("nokia_srl", SRL),
    "srl report": ("nokia_srl", SRL_REPORT),
    "srl braces": ("nokia_srl", SRL_BRACES),
    "srl table": ("nokia_srl", SRL_TABLE),
    "aruba detail": ("aruba_aoscx", ARUBA),
    "aruba table": ("aruba_aoscx", ARUBA_TABLE),
    "onyx json": ("mellanox_mlnxos", ONYX_JSON),
    "nvue json": ("linux", NVUE),
}
SAMPLES = WITH_END_MARK | {
    "dell xml": ("dell_os10", DELL),
    "dell detail": ("dell_os10", DELL_DETAIL),
    "dell table": ("dell_os10", DELL_TABLE),
    "os9 detail": ("dell_os9", OS9),
    "os9 table": ("dell_os9", OS9_TABLE),
    "enterprise sonic": ("dell_sonic", ENTERPRISE_SONIC),
    "networkctl": ("linux", NETWORKCTL),
    "networkctl 256": ("linux", NETWORKCTL_256),
    "huawei detail": ("huawei", HUAWEI),
    "huawei table": ("huawei", HUAWEI_TABLE),
    "comware 7": ("hp_comware", COMWARE),
    "comware 5": ("hp_comware", COMWARE_5),
    "comware table": ("hp_comware", COMWARE_TABLE),
    "onyx table": ("mellanox_mlnxos", ONYX),
    "onyx detail": ("mellanox_mlnxos", ONYX_DETAIL),
}
PROMPTS = {
    "cisco_ios": "leaf1>",
    "cisco_xe": "leaf1#",
    "cisco_xr": "RP/0/RP0/CPU0:leaf1#",
    "nokia_srl": "--{ running }--[  ]--\nA:ops@leaf1# ",
    "dell_os10": "leaf1# ",
    "dell_os9": "leaf1#",
    "dell_sonic": "leaf1# ",
    "nokia_sros": "[/]\nA:ops@leaf1# ",
    "huawei": "<leaf1>",
    "hp_comware": "<leaf1>",
    "aruba_aoscx": "leaf1# ",
    "mellanox_mlnxos": "leaf1 [standalone: master] > ",
    "linux": "ops@leaf1:~$ ",
}
