import json

from tests.support.checking import logical_ids
from tests.support.commands import ROOT, a3, a3_error, a3_json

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
    assert "not both" in a3_error("check", "--links", plan, "--plan", plan, "--blueprint", "x")
    check = "check", "--plan", plan, "--links", plan
    assert "or --plan" in a3_error(*check, "--blueprint", "fattree:4")
    assert "plan.csv: it lists no cables" in a3_error(*check)
    plan.write_text(PLAN)
    assert "needs a blueprint" in a3_error(*check, "--algorithm", "hash")
    (recorded := tmp_path / "netbox.yaml").write_text("plan: netbox")
    assert "needs `a3 run`" in a3_error("check", "--blueprint", recorded, "--links", plan)


def test_the_builders_list_has_exact_ports_and_known_devices_and_serves_as_a_plan(tmp_path):
    blueprint = "--blueprint", ROOT / "inventory/blueprints/mlag.yaml"
    listed = a3("plan", *blueprint, "--format", "csv").stdout
    assert "spine-1,Ethernet4,leaf-1-1,Ethernet50,," in listed.splitlines()
    (tmp_path / "built.csv").write_text(listed.replace("leaf-1-1", "tor7"))
    report = a3_json("check", *blueprint, "--links", "built.csv", cwd=tmp_path)
    (tmp_path / "report.json").write_text(json.dumps(report))
    known = "plan", *blueprint, "--previous", "report.json"
    assert "leaf-1-1 (tor7) Ethernet50" in a3(*known, cwd=tmp_path).stdout
    (tmp_path / "plan.csv").write_text(a3(*known, "--format", "csv", cwd=tmp_path).stdout)
    again = a3_json("check", "--plan", "plan.csv", "--links", "built.csv", cwd=tmp_path)
    assert logical_ids(again) == logical_ids(report)


def test_another_design_gets_no_ticket_unless_forced(tmp_path):
    links = tmp_path / "links.csv"
    links.write_text(a3("plan", "--blueprint", "leafspine:8x8x2", "--format", "csv").stdout)
    check = "check", "--blueprint", "leafspine:4x12", "--links", links
    said = " ".join(a3(*check, exits=3).stdout.split())
    assert "16 devices with 16 cables. The design has 12 devices with 4 cables" in said
    assert said.startswith("The run is incomplete: this is not leaf-spine-4x12.")
    assert a3_json(*check, "--force", exits=1)["tickets"]
