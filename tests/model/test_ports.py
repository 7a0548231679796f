"""Every stage takes the same two names for one port."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import parse_blueprint
from a3_nornir.lldp.platforms import BUILT_IN
from a3_nornir.model.ports import PortRange, may_be_same_port, parse_port, same_port
from a3_nornir.topology import load_links

SAME = [
    ("HundredGigE1/0/50", "HundredGigabitEthernet1/0/50"),
    ("Hu1/0/50", "HGE1/0/50"),
    ("TenGigE0/0/1", "Ten-GigabitEthernet0/0/1"),
    ("XGE1/0/1", "Te1/0/1"),
    ("Twe1/0/1", "TwentyFiveGigabitEthernet1/0/1"),
    ("Et1/01", "ethernet 1/1"),
    ("SWP1", "swp1"),
]


@pytest.mark.parametrize(("one", "other"), SAME)
def test_a_second_spelling_is_no_fault_and_no_second_cable(tmp_path, one, other):
    blueprint = parse_blueprint(
        f"roles: {{spine: {{match: spine}}, leaf: {{count: 2}}}}\n"
        f"rules: [{{between: [spine, leaf], ports: {{leaf: '{one}'}}}}]"
    )
    rows = [f"leaf0,{one},spine,p1", f"leaf0,{other},spine,p1", f"leaf1,{other},spine,p2"]
    path = tmp_path / "links.csv"
    path.write_text("\n".join(["a_device,a_port,b_device,b_port", *rows]))
    report = analyse(blueprint, load_links(path))
    assert (report.status, report.notes, len(report.cables)) == ("matches", [], 2)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("eth0", "Ethernet0"),
        ("xe-0/0/1", "et-0/0/1"),
        ("ge-0/0/1", "GigabitEthernet0/0/1"),
        ("GigabitEthernet1/1", "TenGigabitEthernet1/1"),
        ("en1", "eno1"),
        ("swp1s0", "swp1/0"),
        ("Ethernet1/1", "Ethernet11"),
        ("1/1", "Ethernet1/1"),
    ],
)
def test_ports_that_one_device_can_have_side_by_side_are_not_merged(one, other):
    assert not same_port(one, other) and not same_port(other, one)


def test_what_a_platform_writes_out_may_be_the_port_that_it_was_given():
    for platform in BUILT_IN:
        for short in platform.port_types:
            name = f"{short}1"
            if not platform.is_aggregate_port(platform.full_port(name)):
                assert may_be_same_port(name, platform.full_port(name)), (platform.name, name)


KINDS = "Et eth Ethernet ethernet- Hu HundredGigE HGE Te TenGig XGE ge- GE Gi swp mgmt Ma 100GE"
names = st.sampled_from(
    ["".join(p) for p in product(["", *KINDS.split()], ["0", "1", "01", "1/1"])]
)


@given(names, names)
def test_the_sure_rule_implies_the_wide_one_and_both_are_symmetric(one, other):
    assert same_port(one, other) == same_port(other, one)
    assert may_be_same_port(one, other) == may_be_same_port(other, one)
    if same_port(one, other):
        assert may_be_same_port(one, other)
        assert parse_port(one).outline == parse_port(other).outline
    assert not may_be_same_port(one, other) or one in PortRange([other])
