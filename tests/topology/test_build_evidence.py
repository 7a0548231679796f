"""Entries that are no cable or are out of date, and what silence means."""

import pytest

from a3_nornir.blueprint.schema import Ignore
from a3_nornir.errors import InputError
from a3_nornir.model import DeviceRecord, End
from a3_nornir.topology import Capture, build_graph
from tests.support.readings import (
    EOS,
    JUNOS,
    LINUX,
    MAC_A,
    build,
    cables,
    certain,
    hears,
    notes,
    server,
    switch,
    unread,
    unverified_ports,
)


class TestWhatIsNoCable:
    def test_management_ports(self):
        graph = build(
            switch(
                "a",
                hears("Ma1", "b", "eth0"),
                hears("Ma1", "a", "Ma1"),
                hears("Ma1", "oob", "Gi1"),
                hears("Et1", "c", "eth0"),
                hears("Et2", "j", "33"),
            ),
            switch("b", hears("eth0", "a", "Management1"), platform=LINUX),
            switch("c", hears("eth0", "a", "Et1"), hears("swp1", "fw", "port1"), platform=LINUX),
            switch("j", hears("fxp0", "a", "Et2"), platform=JUNOS),
        )
        assert not certain(graph)
        assert {End("a", "Ethernet1"), End("a", "Ethernet2")} <= graph.evidence.occupied
        assert "oob" not in notes(graph)

    @pytest.mark.parametrize(
        "host",
        [server("h"), unread("h", LINUX), switch("h", hears("eth0", "a", "Et1"), platform=LINUX)],
    )
    def test_a_servers_eth0_may_be_its_uplink(self, host):
        graph = build(switch("a", hears("Et1", "h", MAC_A, "eth0")), host)
        assert certain(graph) == ["a Ethernet1 - h eth0"]

    def test_a_loop_is_a_cable_and_a_port_that_hears_itself_is_not(self):
        graph = build(
            switch(
                "a", hears("Et1", "a", "Et2"), hears("Et2", "a", "Et1"), hears("Et3", "a", "Et3")
            )
        )
        assert certain(graph) == ["a Ethernet1 - a Ethernet2"]
        assert graph.evidence.occupied == {End("a", "Ethernet3")}

    @pytest.mark.parametrize("names", ["abc", "abcdefghij"])
    def test_front_ports_on_a_shared_segment(self, names):
        graph = build(
            *(
                switch(n, *(hears("Et48", other, "Et48") for other in names if other != n))
                for n in names
            )
        )
        assert not certain(graph)
        assert len(graph.evidence.occupied) == len(names)
        assert len(graph.evidence.notes) == 1

    def test_outsiders_are_few_notes_and_occupied_ports(self):
        graph = build(
            switch("a", *(hears(f"Et{n}", f"phone{n}", "1") for n in range(1, 41))), unread("b")
        )
        assert not certain(graph)
        assert len(graph.evidence.occupied) == 40
        [note] = graph.evidence.notes
        assert str(note).startswith(
            "40 neighbours on 40 ports are outside the fabric: phone1, phone2,"
        )

    def test_a_nameless_network_card_does_not_hide_a_dead_switch(self):
        graph = build(switch("a", hears("Et1", None, MAC_A, chassis=MAC_A)), unread("b"))
        assert not certain(graph)

    def test_ignored_devices_and_ports(self):
        graph = build(
            switch(
                "a",
                hears("Et1", "fw1", "Et1"),
                hears("Et2", "b", "Et9"),
                hears("Et3", "b", "Et3"),
                hears("Et4", "fw2.example.net", "1"),
            ),
            unread("b"),
            unread("fw1"),
            records=[DeviceRecord("a", ignored_ports=("Ethernet3",))],
            ignore=Ignore(devices=("fw?",), ports=("b:Ethernet9",)),
        )
        assert not certain(graph) and not notes(graph)
        assert graph.names == ["a", "b"]
        assert list(graph.evidence.unread) == ["b"]
        assert {End("a", f"Ethernet{n}") for n in range(1, 5)} <= graph.evidence.occupied


class TestRecabling:
    def moved(self, old, new, b=None, c=None):
        a = switch("a", hears("Et1", "b", "Et1", **old), hears("Et1", "c", "Et1", **new))
        return build(a, b or unread("b"), c or unread("c"))

    def test_the_far_ends_decide(self):
        graph = self.moved({}, {}, switch("b"), switch("c", hears("Et1", "a", "Et1")))
        assert certain(graph) == ["a Ethernet1 - c Ethernet1"]
        assert "earlier cabling" in notes(graph)

    @pytest.mark.parametrize(
        ("old", "new"), [({"age": 900}, {"age": 20}), ({"silence": 80}, {"silence": 4})]
    )
    @pytest.mark.parametrize("far_ends_agree", [False, True])
    def test_age_or_silence_decides(self, old, new, far_ends_agree):
        far = [switch(n, hears("Et1", "a", "Et1", **t)) for n, t in (("b", old), ("c", new))]
        graph = self.moved(old, new, *far[: 2 * far_ends_agree])
        assert certain(graph) == ["a Ethernet1 - c Ethernet1"]

    @pytest.mark.parametrize(
        ("old", "new"),
        [
            ({}, {}),
            ({"age": 901}, {"age": 900}),
            ({"silence": 25}, {"silence": 2}),
            ({"age": 900, "silence": 3}, {"age": 500, "silence": 9}),
        ],
    )
    def test_otherwise_every_end_is_a_doubt(self, old, new):
        graph = self.moved(old, new)
        assert not cables(graph)
        assert unverified_ports(graph) == {
            "a Ethernet1": ["b Ethernet1", "c Ethernet1"],
            "b Ethernet1": ["a Ethernet1"],
            "c Ethernet1": ["a Ethernet1"],
        }

    def test_an_old_pair_does_not_beat_a_newer_neighbour_that_cannot_answer(self):
        graph = self.moved({"age": 900}, {"age": 20}, switch("b", hears("Et1", "a", "Et1")))
        assert not cables(graph)
        assert "a Ethernet1" in unverified_ports(graph)

    def test_two_ends_that_contradict_each_other(self):
        graph = build(switch("a", hears("Et1", "b", "Et1")), switch("b", hears("Et1", "a", "Et2")))
        assert not cables(graph)
        assert set(unverified_ports(graph)) == {"a Ethernet1", "a Ethernet2", "b Ethernet1"}

    def test_a_far_port_that_hears_an_outsider_contradicts_too(self):
        graph = build(switch("a", hears("Et1", "b", "Et1")), switch("b", hears("Et1", "fw", "e1")))
        assert not cables(graph)
        assert set(unverified_ports(graph)) == {"a Ethernet1", "b Ethernet1"}

    def test_a_cable_moved_to_another_port_of_one_switch(self):
        graph = build(
            switch("a", hears("Et1", "j", "520"), hears("Et1", "j", "521")),
            switch(
                "j",
                hears("et-0/0/0", "a", "Et1", silence=90),
                hears("et-0/0/1", "a", "Et1", silence=3),
                platform=JUNOS,
            ),
        )
        assert certain(graph) == ["a Ethernet1 - j et-0/0/1"]


class TestSilence:
    def test_one_end_is_enough(self):
        graph = build(switch("a", hears("Et1", "b", "Et2")), switch("b"), server("h"))
        assert certain(graph) == ["a Ethernet1 - b Ethernet2"]
        assert graph.evidence.one_sided == {End("b", "Ethernet2")}
        assert graph.evidence.passive == {"h"}
        assert not graph.evidence.unread

    def test_a_servers_card_and_guests_are_heard_beside_it(self):
        graph = build(
            switch(
                "a",
                hears("Et1", "h", "eno1"),
                hears("Et1", None, MAC_A, chassis=MAC_A),
                hears("Et1", "vm7", "eth0"),
            ),
            server("h"),
        )
        assert certain(graph) == ["a Ethernet1 - h eno1"]

    @pytest.mark.parametrize(
        ("capture", "reason"),
        [
            (Capture("a", EOS, text="% Invalid input"), "Invalid input"),
            (Capture("a", "no-such-os", text="x"), "unknown platform"),
            (Capture("a", text="x"), "platform is not given"),
            (Capture("a", EOS), "no output"),
            (Capture("a", EOS, error="authentication failed"), "authentication failed"),
        ],
    )
    def test_a_device_that_cannot_be_parsed_is_unread(self, capture, reason):
        assert reason in str(build_graph([capture]).evidence.unread["a"])

    def test_two_captures_of_one_device_are_refused(self):
        with pytest.raises(InputError, match="two captures of 'a'"):
            build_graph([Capture("a"), Capture("a")])
