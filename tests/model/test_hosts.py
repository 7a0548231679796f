import pytest

from a3_nornir.model.hosts import NameIndex, alike_names, match_hosts


@pytest.mark.parametrize(
    ("name", "device", "is_same"),
    [
        ("LEAF1", "leaf1", True),
        ("leaf1.dc.example.net", "leaf1", True),
        ("leaf1", "leaf1.dc", True),
        ("leaf1.a", "leaf1.b", False),
        ("leaf10", "leaf1", False),
        ("10.0.0.1", "10", False),
    ],
)
def test_lldp_inventories_and_files_agree(name, device, is_same):
    assert NameIndex([(device, device)]).match(name).is_sure == is_same
    assert bool(match_hosts([name], [device])) == is_same
    assert bool(alike_names([name, device])) == is_same


def test_a_host_gets_a_device_only_if_nothing_else_could():
    assert match_hosts(["leaf1"], ["leaf1.a", "leaf1.b"]) == {}
    assert match_hosts(["leaf1.a", "leaf1.b"], ["leaf1"]) == {}
    assert match_hosts(["LEAF1", "leaf1.a"], ["leaf1"]) == {"LEAF1": "leaf1"}
    assert match_hosts(["leaf1", "leaf1.a"], ["leaf1.a", "leaf1.b"])["leaf1"] == "leaf1.b"
