"""Link states and light: other people's real output, and forms written from vendors' manuals."""

import json
import os
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from a3_nornir.errors import OutputError
from a3_nornir.lldp.ports import parse_ports
from tests.support.commands import a3_error, a3_json

FOLDER = Path(os.environ.get("A3_LINK_DATA") or "nowhere")
needs_data = pytest.mark.skipif(not FOLDER.is_dir(), reason="A3_LINK_DATA names no folder")
WORDS = {
    "up": "up connected monitoring suspended suspnd",
    "disabled": "disabled adm admin-down *down",
}


def parsed(path):
    platform = path.parent.name.replace("huawei_vrp", "huawei")
    return {each.port: each for each in parse_ports(platform, path.read_text())}


def upstream_state(row):
    if "qdisc" in row:
        flags = row["flags"].split(",")
        return "up" if "LOWER_UP" in flags else "down" if "UP" in flags else "disabled"
    word = next(row[key] for key in ("status", "link", "phy", "intf_state") if key in row)
    word = re.split(r"[(:]", word.lower())[0]
    return next((state for state, words in WORDS.items() if word in words.split()), "down")


@needs_data
@pytest.mark.parametrize("answer", sorted(FOLDER.glob("*/*.yml")), ids=lambda path: path.stem)
def test_real_output_agrees_with_its_upstream_answer(answer):
    found, rows = parsed(answer.with_suffix(".raw")), yaml.safe_load(answer.read_text())
    rows = [(row.get("port") or row["interface"], row) for row in rows["parsed_sample"]]
    if "transceiver" in answer.name:
        powers = [(port, row.get("rx_power") or row.get("rx_value")) for port, row in rows]
        lit = [
            (port, float(text)) for port, text in powers if re.fullmatch(r"-?[\d.]+", text or "")
        ]
        assert lit
        for port, _ in lit:
            assert found[port].light == max(power for name, power in lit if name == port)
    else:
        expected = {re.split(r"[(@]", port)[0]: upstream_state(row) for port, row in rows}
        assert {port: each.state for port, each in found.items()} == expected


@needs_data
def test_real_structured_output():
    for name, node in json.loads((path := FOLDER / "arista_eos/show_interfaces.json").read_text())[
        "interfaces"
    ].items():
        assert parsed(path)[name].state == upstream_state({"status": node["interfaceStatus"]})
    path = FOLDER / "arista_eos/show_interfaces_transceiver.json"
    ports = json.loads(path.read_text())["interfaces"]
    powers = {name: round(node["rxPower"], 2) for name, node in ports.items() if "rxPower" in node}
    assert {name: each.light for name, each in parsed(path).items()} == powers
    path = FOLDER / "cisco_nxos/show_interface.json"
    rows = json.loads(path.read_text())["TABLE_interface"]["ROW_interface"]
    states = ["disabled" if row["admin_state"] == "down" else row["state"] for row in rows]
    assert [each.state for each in parsed(path).values()] == states
    path = FOLDER / "juniper_junos/interfaces.xml"
    nodes = ElementTree.parse(path).findall(".//{*}physical-interface")
    assert list(parsed(path)) == [node.findtext("{*}name").strip() for node in nodes]


@needs_data
@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("juniper_junos/optics-no-light.xml", "no-light"),
        ("cisco_ios/transceiver-low-light.txt", "low-light"),
    ],
)
def test_real_darkness(name, fault):
    assert fault in {each.fault for each in parsed(FOLDER / name).values()}


FORMS = {
    "linux": """\
  Interface    Lanes    Speed    MTU    FEC    Alias    Vlan    Oper    Admin    Type    Asym PFC
-----------  -------  -------  -----  -----  -------  ------  ------  -------  ------  ----------
  Ethernet0  0,1,2,3     100G   9100     rs     etp1  routed      up       up  QSFP28         N/A
  Ethernet4  4,5,6,7     100G   9100     rs     etp2  routed    down       up     N/A         N/A
  Ethernet8      8,9     100G   9100     rs     etp3  routed    down     down  QSFP28         N/A
""",
    "juniper_junos": """\
Interface               Admin Link Proto    Local                 Remote
et-0/0/0                up    up
et-0/0/1                up    down
et-0/0/2                down  down
""",
    "dell_os10": """\
Interface Name     IP-Address          OK       Method       Status     Protocol
================================================================================
Ethernet 1/1/1     unassigned          YES      unset        up         up
Ethernet 1/1/2     unassigned          NO       unset        up         down
Ethernet 1/1/3     unassigned          NO       unset        admin down down
""",
    "aruba_aoscx": """\
Port      Native  Mode   Type           Enabled Status  Reason                 Speed   Description
          VLAN                                                                 (Mb/s)
1/1/1     --      routed QSFP28-SR4     yes     up                             100000  --
1/1/2     --      routed --             yes     down    No XCVR installed      --      --
1/1/3     --      routed QSFP28-SR4     no      down    Administratively down  --      --
""",
    "nokia_srl": """\
|        Port         |     Admin State     |     Oper State      |        Speed        |
+=====================+=====================+=====================+=====================+
| ethernet-1/1        | enable              | up                  | 100G                |
| ethernet-1/2        | enable              | down                | 100G                |
| ethernet-1/3        | disable             | down                | 100G                |
""",
    "nokia_sros": """\
Port          Admin Link Port    Cfg  Oper LAG/ Port Port Port   C/QS/S/XFP/
Id            State      State   MTU  MTU  Bndl Mode Encp Type   MDIMDX
1/1/c1/1      Up    Yes  Up      9212 9212    - netw null cgige
1/1/c2/1      Up    No   Down    9212 9212    - netw null cgige
1/1/c3/1      Down  No   Down    9212 9212    - netw null cgige
""",
    "cisco_nxos": """\
Port          Name               Status    Vlan      Duplex  Speed   Type
Eth1/1        was disabled down  connected routed    full    100G    QSFP-100G-SR4
Eth1/2        connected to up    xcvrAbsen routed    auto    auto    --
Eth1/3        up                 disabled  routed    auto    auto    QSFP-100G-SR4
""",
}


@pytest.mark.parametrize("platform", FORMS)
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_each_form_tells_up_from_down_from_shut(platform, ending):
    found = parse_ports(platform, FORMS[platform].replace("\n", ending))
    assert [each.state for each in found] == ["up", "down", "disabled"]


@given(st.sampled_from(list(FORMS)), st.integers(0, 400), st.text(max_size=8))
def test_damaged_output_is_read_or_refused(platform, place, noise):
    text = FORMS[platform][:place] + noise + FORMS[platform][place + len(noise) :]
    try:
        assert all(each.port for each in parse_ports(platform, text))
    except OutputError as error:
        assert "lists no ports" in str(error)


def test_parse_prints_the_states(tmp_path):
    (path := tmp_path / "ports.txt").write_text(FORMS["cisco_nxos"])
    found = a3_json("parse", "--ports", "--platform", "cisco_nxos", path)
    assert found[1] == {"port": "Eth1/2", "state": "down", "fault": "no-transceiver", "light": None}
    path.write_text("% Permission denied\n")
    assert "lists no ports" in a3_error("parse", "--ports", "--platform", "cisco_nxos", path)
