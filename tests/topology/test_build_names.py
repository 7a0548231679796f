"""Switches that LLDP calls by another name, or that answer at the wrong address."""

import pytest

from a3_nornir.model import DeviceRecord
from tests.support.readings import (
    JUNOS,
    LINUX,
    MAC_A,
    MAC_B,
    NXOS,
    build,
    cables,
    certain,
    hears,
    notes,
    switch,
    unread,
    unverified_ports,
)


def hearing_two_chassis(name, port_prefix, address):
    """Switch a, whose Et1 and Et2 hear one name and one address from two chassis IDs."""
    entries = (
        hears(f"Et{n}", name, f"{port_prefix}{n}", chassis=mac, address=address)
        for n, mac in ((1, MAC_A), (2, MAC_B))
    )
    return switch("a", *entries)


class TestNames:
    @pytest.mark.parametrize(
        ("heard", "listed"),
        [
            ("leaf1.dc.example.net", "leaf1"),
            ("LEAF1.", "leaf1"),
            ("leaf1", "Leaf1.dc.example.net"),
            ("leaf1.a.example.net", "leaf1.a"),
        ],
    )
    def test_domains_and_case(self, heard, listed):
        graph = build(switch("a", hears("Et1", heard, "Et2")), unread(listed), unread("leaf10"))
        assert certain(graph) == [f"a Ethernet1 - {listed} Ethernet2"]

    def test_a_short_name_of_two_devices_is_a_doubt(self):
        graph = build(switch("a", hears("Et1", "x", "Et2")), unread("x.a"), unread("x.b"))
        assert not cables(graph)
        assert unverified_ports(graph) == {"a Ethernet1": ["x.a Ethernet2", "x.b Ethernet2"]}

    def test_the_far_end_picks_among_them(self):
        graph = build(
            switch("a", hears("Et1", "x", "Et2")),
            unread("x.a"),
            switch("x.b", hears("Et2", "a", "Et1")),
        )
        assert certain(graph) == ["a Ethernet1 - x.b Ethernet2"]

    @pytest.mark.parametrize("listed", ["x", "x.a"])
    def test_a_namesake_in_another_domain_is_outside(self, listed):
        graph = build(
            switch("a", hears("Et1", "x.a", "Et1"), hears("Et2", "x.b", "Et2")),
            switch(listed, hears("Et1", "a", "Et1")),
        )
        assert certain(graph) == [f"a Ethernet1 - {listed} Ethernet1"]
        assert "Outside the fabric: x.b" in notes(graph)

    def test_a_cut_name_needs_a_unique_prefix_or_the_far_end(self):
        graph = build(
            switch(
                "a",
                hears("Et1", "amsterdam-hall2-leaf", "Et1", cut=True),
                hears("Et2", "amsterdam-hall2-spin", "Et1", cut=True),
                hears("Et3", "amsterdam-hall2-leaf", "Et2", cut=True),
            ),
            switch("amsterdam-hall2-leaf1", hears("Et1", "a", "Et1")),
            unread("amsterdam-hall2-leaf2"),
            unread("amsterdam-hall2-spine1"),
        )
        assert cables(graph) == [
            "a Ethernet1 - amsterdam-hall2-leaf1 Ethernet1",
            "a Ethernet2 - amsterdam-hall2-spine1 Ethernet1",
        ]
        assert list(unverified_ports(graph)) == ["a Ethernet3"]

    def test_factory_names_are_told_apart_by_chassis_and_address(self):
        graph = build(
            switch(
                "a",
                hears("Et1", "sonic", "swp1", chassis="0200.0000.000a"),
                hears("Et2", "sonic", "swp1", chassis=MAC_B, address="192.0.2.3"),
            ),
            switch("b", platform=LINUX, hostname="sonic", chassis=MAC_A),
            unread("c", LINUX),
            records=[DeviceRecord("c", address="192.0.2.3")],
        )
        assert certain(graph) == ["a Ethernet1 - b swp1", "a Ethernet2 - c swp1"]

    def test_an_address_that_two_boxes_send_names_neither(self):
        graph = build(
            hearing_two_chassis("sonic", "swp", address="192.0.2.3"),
            unread("b", LINUX),
            unread("c", LINUX),
            records=[DeviceRecord("c", address="192.0.2.3")],
        )
        assert not cables(graph)
        assert list(unverified_ports(graph)) == ["a Ethernet1", "a Ethernet2"]

    def test_nxos_has_a_chassis_id_for_each_port(self):
        graph = build(
            hearing_two_chassis("switch", "Eth1/", address="192.0.2.3"),
            unread("n", NXOS),
            records=[DeviceRecord("n", address="192.0.2.3")],
        )
        assert certain(graph) == ["a Ethernet1 - n Ethernet1/1", "a Ethernet2 - n Ethernet1/2"]

    def test_a_device_listed_under_a_factory_name_does_not_absorb_others(self):
        graph = build(
            switch(
                "a",
                hears("Et1", "localhost", "Et1", chassis=MAC_A),
                hears("Et2", "localhost", "Et2", chassis=MAC_B),
            ),
            switch("localhost", hears("Et1", "a", "Et1")),
            unread("c"),
        )
        assert cables(graph) == ["a Ethernet1 - localhost Ethernet1"]
        assert unverified_ports(graph) == {"a Ethernet2": ["c Ethernet2"]}

    @pytest.mark.parametrize("hostname", [None, "l1"])
    def test_two_switches_with_one_hostname(self, hostname):
        graph = build(
            *(
                switch(s, hears("Et1", "l1", f"Et{n}"), hears("Et2", "l1", f"Et{n}"))
                for n, s in ((1, "s1"), (2, "s2"))
            ),
            *(
                switch(
                    leaf,
                    hears("Et1", "s1", f"Et{n}"),
                    hears("Et2", "s2", f"Et{n}"),
                    hostname=hostname,
                )
                for n, leaf in ((1, "l1"), (2, "l2"))
            ),
        )
        assert len(certain(graph)) == 4
        assert "l2 Ethernet1 - s1 Ethernet2" in cables(graph)
        assert not graph.evidence.unread

    def test_hostnames_need_not_be_the_inventorys(self):
        graph = build(
            switch(
                "a", hears("Et1", "rack2", "Et1"), hears("Et2", "rack3", "Et1"), hostname="rack1"
            ),
            switch("b", hears("Et1", "rack1", "Et1"), hostname="rack2"),
            unread("c"),
        )
        assert cables(graph) == ["a Ethernet1 - b Ethernet1"]
        assert unverified_ports(graph) == {"a Ethernet2": ["c Ethernet1"]}

    def test_hostnames_are_learnt_from_ports_where_no_capture_has_an_identity(self):
        graph = build(
            switch("a", hears("Et1", "rack2", "Et3"), hears("Et2", "rack2", "Et4")),
            switch("b", hears("Et3", "rack1", "Et1"), hears("Et4", "rack1", "Et2")),
        )
        assert certain(graph) == ["a Ethernet1 - b Ethernet3", "a Ethernet2 - b Ethernet4"]

    def test_one_mirrored_pair_of_ports_between_strange_names_is_a_doubt(self):
        graph = build(switch("a", hears("Et1", "x", "Et3")), switch("b", hears("Et3", "y", "Et1")))
        assert not cables(graph)
        assert unverified_ports(graph) == {
            "a Ethernet1": ["b Ethernet3"],
            "b Ethernet3": ["a Ethernet1"],
        }

    def test_a_stack_is_one_node_and_the_port_picks_the_member(self):
        members = tuple(
            DeviceRecord(f"st-{n}", rack=f"R{n}", ports=(f"ge-{n}/0/0",)) for n in (0, 1)
        )
        stack = DeviceRecord("st-0", aliases=("st",), members=members)
        graph = build(
            switch("a", hears("Et1", "st", "ge-0/0/0"), hears("Et2", "st", "ge-1/0/0")),
            unread("st-0", JUNOS),
            unread("st-1", JUNOS),
            records=[stack],
        )
        assert certain(graph) == ["a Ethernet1 - st-0 ge-0/0/0", "a Ethernet2 - st-0 ge-1/0/0"]
        assert graph.names == ["a", "st-0"]
        assert stack.member_with("ge-1/0/0").rack == "R1"
        assert stack.member_with(None) is stack


class TestWrongAddresses:
    SPINES = tuple(
        switch(f"s{n}", hears("Et1", "l1", f"Et{n}"), hears("Et2", "l2", f"Et{n}")) for n in (1, 2)
    )

    def leaf(self, name, number, hostname):
        heard = (hears(f"Et{n}", f"s{n}", f"Et{number}") for n in (1, 2))
        return switch(name, *heard, hostname=hostname and f"l{number}")

    @pytest.mark.parametrize("hostname", [None, True])
    @pytest.mark.parametrize(
        ("reached", "expected"), [((1, 1), ["l2"]), ((2, 1), ["l1", "l2"]), ((1, 9), ["l2"])]
    )
    def test_neighbours_are_not_credited_to_the_wrong_device(self, hostname, reached, expected):
        right = build(*self.SPINES, self.leaf("l1", 1, hostname), self.leaf("l2", 2, hostname))
        spines = self.SPINES
        if 9 in reached:  # A switch outside the fabric.
            spines = [
                switch(s.name, *s.neighbors, hears("Et9", "l9", f"Et{s.name[1]}")) for s in spines
            ]
        leaves = [
            self.leaf(name, n, hostname) for name, n in zip(("l1", "l2"), reached, strict=True)
        ]
        graph = build(*spines, *leaves)
        assert certain(graph) == cables(right)
        assert list(graph.evidence.unread) == expected
        assert "its address leads to" in str(graph.evidence.unread["l2"])
