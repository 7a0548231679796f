import json

from tests.support.commands import a3, a3_error, a3_json

HEADER = "a_device,a_port,b_device,b_port\n"
PLAN = """\
a_rack,a_device,a_port,b_rack,b_device,b_port
R1,leaf1,Ethernet49,R9,spine1,Ethernet1
R1,leaf1,Ethernet50,R9,spine2,Ethernet1
R2,leaf2,Ethernet49,R9,spine1,Ethernet2
R2,leaf2,Ethernet50,R9,spine2,Ethernet2
"""
CROSSED = """\
leaf1,Et50,spine1,Et1
leaf1,Et49,spine2,Et1
leaf2,Et49,spine1,Et2
leaf2,Et50,spine2,Et2
"""


def test_crossed_uplinks_from_first_report_to_resolved(tmp_path):
    (tmp_path / "plan.csv").write_text(PLAN)
    (tmp_path / "found.csv").write_text(HEADER + CROSSED)
    check = "check", "--plan", "plan.csv", "--links"
    said = a3(*check, "found.csv", exits=1, cwd=tmp_path).stdout
    assert "Swap the cables in leaf1 Et" in said and "leaf1 in rack R1" in said
    assert "<svg" in a3(*check, "found.csv", "--format", "html", exits=1, cwd=tmp_path).stdout
    assert "\nR1," in a3(*check, "found.csv", "--format", "csv", exits=1, cwd=tmp_path).stdout
    first = a3_json(*check, "found.csv", exits=1, cwd=tmp_path)
    (tmp_path / "first.json").write_text(json.dumps(first))
    second = a3_json(*check, "plan.csv", "--previous", "first.json", cwd=tmp_path)
    assert second["resolved"] == [first["tickets"][0]["id"]]


def test_real_switches_match_the_topology_that_they_were_built_from(lldp_data):
    lab = lldp_data / "fabrics/openmgmt_ceos"
    report = a3_json("check", "--plan", lab / "intended.clab.yml", "--captures", lab)
    assert all(each["name"] == each["logical_id"] for each in report["devices"])
    assert len(report["cables"]) == report["cables_seen"] > 0


def test_bad_usage(tmp_path):
    (plan := tmp_path / "plan.csv").write_text(HEADER)
    assert "--blueprint FILE|PRESET or --plan" in a3_error("check", "--links", plan)
    check = "check", "--plan", plan, "--links", plan
    assert "or --plan" in a3_error(*check, "--blueprint", "fattree:4")
    assert "needs a blueprint" in a3_error(*check, "--algorithm", "hash")
    assert "plan.csv: it lists no cables" in a3_error(*check)
