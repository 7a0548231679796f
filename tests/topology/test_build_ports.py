"""Ports that LLDP spells in two ways, or does not name."""

import pytest

from a3_nornir.model import DeviceRecord, End
from tests.support.readings import (
    JUNOS,
    LINUX,
    MAC_A,
    NXOS,
    build,
    certain,
    hears,
    notes,
    server,
    switch,
    unread,
)


class TestPortSpellings:
    def test_short_and_full_names_are_one_port(self):
        graph = build(
            switch("a", hears("Et1", "b", "Eth1/2")),
            switch("b", hears("Ethernet1/2", "a", "Ethernet1"), platform=NXOS),
        )
        assert certain(graph) == ["a Ethernet1 - b Ethernet1/2"]

    def test_the_records_spelling_wins(self):
        graph = build(
            switch("a", hears("Ethernet1", "b", "Te1/49")),
            unread("b", platform="not-a-platform"),
            records=[
                DeviceRecord("a", ports=("Et1",)),
                DeviceRecord("b", ports=("TenGigabitEthernet1/49", "GigabitEthernet1/49")),
            ],
        )
        assert certain(graph) == ["a Et1 - b TenGigabitEthernet1/49"]
        assert not notes(graph)

    def test_linux_eth_is_not_ethernet(self):
        graph = build(
            switch("a", hears("Et1", "h", "eth1")),
            server("h"),
            records=[DeviceRecord("h", ports=("Ethernet1",))],
        )
        assert certain(graph) == ["a Ethernet1 - h eth1"]

    def test_a_port_that_the_inventory_lacks_is_a_cable_and_a_note(self):
        graph = build(
            switch("a", hears("Et9", "b", "Et1")),
            unread("b"),
            records=[DeviceRecord("a", ports=("Ethernet1",))],
        )
        assert certain(graph) == ["a Ethernet9 - b Ethernet1"]
        assert "no interface for the cable on a Ethernet9" in notes(graph)

    def test_each_breakout_lane_is_a_cable(self):
        graph = build(
            switch(
                "a", *(hears(f"Eth1/1/{n + 1}", "b", f"swp1s{n}") for n in (0, 1)), platform=NXOS
            ),
            unread("b", LINUX),
        )
        assert certain(graph) == ["a Ethernet1/1/1 - b swp1s0", "a Ethernet1/1/2 - b swp1s1"]


class TestPortsWithoutNames:
    def test_the_far_end_resolves_an_index(self):
        graph = build(
            switch("a", hears("Et1", "j", "521"), hears("Et2", "j", "520")),
            switch(
                "j", hears("et-0/0/0", "a", "Et1"), hears("et-0/0/1", "a", "Et2"), platform=JUNOS
            ),
        )
        assert certain(graph) == ["a Ethernet1 - j et-0/0/0", "a Ethernet2 - j et-0/0/1"]

    def test_a_record_resolves_a_mac_in_any_notation(self):
        graph = build(
            switch("a", hears("Et1", None, "0200.0000.000a")),
            server("h"),
            records=[DeviceRecord("h", ports=("eno1",), macs={MAC_A.upper(): "eno1"})],
        )
        assert certain(graph) == ["a Ethernet1 - h eno1"]

    @pytest.mark.parametrize(
        ("description", "far"),
        [
            ("xe-0/0/3.0", "j xe-0/0/3"),
            (None, "j"),
            ("uplink1", "j"),
            ("to a xe-0/0/3", "j"),
            ("a:Ethernet1", "j"),
            ("Ethernet1", "j"),
        ],
    )
    def test_a_description_counts_only_if_it_is_a_port(self, description, far):
        graph = build(switch("a", hears("Et1", "j", "521", description)), unread("j", JUNOS))
        assert certain(graph) == [f"a Ethernet1 - {far}"]

    def test_the_far_ends_report_beats_a_description(self):
        graph = build(
            switch("a", hears("Et1", "j", "521", "xe-0/0/9")),
            switch("j", hears("xe-0/0/1", "a", "Et1"), platform=JUNOS),
        )
        assert certain(graph) == ["a Ethernet1 - j xe-0/0/1"]

    def test_sonic_aliases_are_paired_by_the_far_end(self):
        graph = build(
            switch(
                "s",
                hears("Ethernet4", "t", "hundredGigE1/1"),
                hears("Ethernet8", "t", "hundredGigE1/9"),
                platform=LINUX,
            ),
            switch(
                "t",
                hears("Ethernet0", "s", "hundredGigE1/2"),
                hears("Ethernet32", "s", "hundredGigE1/3"),
                platform=LINUX,
            ),
        )
        assert certain(graph) == ["s Ethernet4 - t Ethernet0", "s Ethernet8 - t Ethernet32"]

    def test_an_alias_may_be_another_ports_name(self):
        graph = build(
            switch(
                "s", hears("Ethernet4", "a", "Et1"), hears("Ethernet12", "b", "Et1"), platform=LINUX
            ),
            switch("a", hears("Et1", "s", "Ethernet2")),
            switch("b", hears("Et1", "s", "Ethernet4")),
        )
        assert certain(graph) == ["a Ethernet1 - s Ethernet4", "b Ethernet1 - s Ethernet12"]

    def test_parallel_cables_that_nothing_pairs_keep_their_number(self):
        graph = build(
            switch(
                "j", hears("et-0/0/0", "k", "520"), hears("et-0/0/1", "k", "521"), platform=JUNOS
            ),
            switch(
                "k", hears("et-0/0/0", "j", "611"), hears("et-0/0/1", "j", "610"), platform=JUNOS
            ),
        )
        assert certain(graph) == ["j et-0/0/0 - k", "j et-0/0/1 - k"]
        assert graph.evidence.occupied == {End("k", "et-0/0/0"), End("k", "et-0/0/1")}

    def test_subinterfaces_and_bundles_repeat_one_cable(self):
        graph = build(
            switch(
                "a", hears("Et1", "j", "521"), hears("Et1.10", "j", "522"), hears("Po1", "j", "521")
            ),
            switch(
                "j",
                hears("xe-0/0/0.0", "a", "Et1"),
                hears("xe-0/0/0", "a", "Et1.10"),
                hears("ae0", "a", "Et1"),
                platform=JUNOS,
            ),
        )
        assert certain(graph) == ["a Ethernet1 - j xe-0/0/0"]

    @pytest.mark.parametrize("is_read", [False, True])
    def test_a_bond_names_no_member(self, is_read):
        own = hears("bond0", "a", "Et1"), hears("bond0", "a", "Et2")
        graph = build(
            switch("a", hears("Et1", "h", "bond0"), hears("Et2", "h", "bond0")),
            switch("h", *own, platform=LINUX) if is_read else server("h"),
        )
        assert certain(graph) == ["a Ethernet1 - h", "a Ethernet2 - h"]

    def test_output_without_local_ports(self):
        graph = build(
            switch("a", hears(None, "b", "Et1"), hears(None, "c", "Et1")),
            switch("b", hears("Et1", "a", "Et7")),
            unread("c"),
        )
        assert certain(graph) == ["a - c Ethernet1", "a Ethernet7 - b Ethernet1"]
