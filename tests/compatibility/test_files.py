"""Reports, blueprints and captures that a release wrote still load, and mean the same."""

import json

import pytest

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import load_blueprint, parse_blueprint
from a3_nornir.report import History, load_report, report_to_json
from a3_nornir.topology import (
    build_graph,
    load_cable_file,
    load_captures,
    load_links,
    load_records,
    save_captures,
)
from tests.compatibility.cases import blueprint_of, check_arguments, read_cables, write_cables
from tests.compatibility.compare import SENTENCES, data_breaks
from tests.compatibility.releases import RECORDED
from tests.support.commands import a3_json, python

FOLDERS = sorted(path.parent for path in RECORDED.glob("*/*/report.json"))
WITH_HELD_IDS = ("fattree", "pools", "traded", "captured")
EXITS = {"matches": 0, "faults": 1, "unverified": 3}
# What one run did or how it argued, as against what it settled.
OF_ONE_RUN = {"released", "resolved", "superseded", "algorithm", "proven_minimal"}
DIGESTS = """
import sys
from a3_nornir.blueprint import load_blueprint
print(*(load_blueprint(name).digest for name in sys.argv[1:]))
"""


def each_case(*names):
    chosen = [folder for folder in FOLDERS if not names or folder.name in names]
    assert chosen
    return pytest.mark.parametrize("folder", chosen, ids=lambda f: f"{f.parent.name}-{f.name}")


def recorded(folder):
    return json.loads((folder / "report.json").read_text())


def analysed(folder, history=None):
    blueprint = load_blueprint(blueprint_of(folder))
    if (folder / "captures").exists():
        records = load_records(folder / "captures")
        graph = build_graph(load_captures(folder / "captures"), records, blueprint.ignore)
    else:
        cables = load_cable_file(folder / "links.csv", blueprint.ignore)
        graph, records = cables.graph, cables.records
    return json.loads(report_to_json(analyse(blueprint, graph, history, records=records)))


def settled(report):
    devices = [each for each in report["devices"] + report["vacated"] if not each["flags"]]
    tickets = report["tickets"] + report["pending"] + report["dismissed"]
    return {
        "IDs": {each["name"]: each["logical_id"] for each in devices},
        "addresses": {each["name"]: each["addresses"] for each in devices},
        "ASNs": {each["name"]: each["asn"] for each in devices},
        "allocations": report["allocations"],
        "tickets": {each["id"]: each["kind"] for each in tickets},
    }


def history_of(folder):
    return History.from_report(load_report(folder / "report.json"))


@each_case()
def test_a_report_loads_whole(folder):
    loaded = json.loads(report_to_json(load_report(folder / "report.json")))
    assert data_breaks(recorded(folder), loaded) == []


@each_case(*WITH_HELD_IDS)
def test_the_command_carries_a_report_on(folder):
    old = recorded(folder)
    arguments = [*check_arguments(folder), "--previous", folder / "report.json"]
    new = a3_json("check", *arguments, exits=EXITS[old["status"]])
    assert data_breaks(old, new, SENTENCES | OF_ONE_RUN) == []
    assert (new["released"], new["resolved"], new["superseded"]) == ([], [], [])


@each_case("flagged")
def test_a_flagged_device_is_not_held(folder):
    old, new = recorded(folder), analysed(folder, history_of(folder))
    flags = [{each["name"]: each["flags"] for each in report["devices"]} for report in (old, new)]
    assert flags[1] == flags[0]
    assert all(flags[0].values())


@each_case(*WITH_HELD_IDS)
def test_python_carries_a_report_on(folder):
    assert settled(analysed(folder, history_of(folder))) == settled(recorded(folder))


@each_case(*WITH_HELD_IDS)
def test_a_fresh_run_would_not_give_the_same(folder):
    """Or carrying on would pass with the report unread."""
    remembered = {
        "fattree": {"IDs", "addresses", "tickets"},
        "pools": {"IDs", "addresses", "ASNs", "allocations", "tickets"},
        "traded": {"IDs", "tickets"},
        "captured": {"tickets"},
    }
    old, fresh = settled(recorded(folder)), settled(analysed(folder))
    assert {what for what in old if old[what] != fresh[what]} >= remembered[folder.name]


@each_case("fattree", "pools", "traded")
def test_old_tickets_resolve_once_their_steps_are_done(folder, tmp_path):
    old, cables = recorded(folder), read_cables((folder / "links.csv").read_text())
    tickets = [ticket for ticket in old["tickets"] if ticket["steps"]]
    for step in (step for ticket in tickets for step in ticket["steps"]):
        a, b = ([step[end]["device"], step[end]["port"]] for end in "ab")
        if step["action"] == "connect":
            cables.append(a + b)
        else:
            cables.remove(a + b if a + b in cables else b + a)
    write_cables(tmp_path / "links.csv", cables)
    blueprint = load_blueprint(blueprint_of(folder))
    graph = load_links(tmp_path / "links.csv", blueprint.ignore)
    new = json.loads(report_to_json(analyse(blueprint, graph, history_of(folder))))
    assert sorted(new["resolved"]) == sorted(ticket["id"] for ticket in tickets) != []
    assert settled(new)["IDs"] == settled(old)["IDs"]


@each_case()
def test_a_blueprint_keeps_its_digest_when_written_out(folder):
    written = load_blueprint(blueprint_of(folder)).to_yaml()
    assert parse_blueprint(written).digest == recorded(folder)["blueprint_digest"]


def test_the_sample_blueprints_keep_their_digests(release):
    samples = sorted(release.folder.glob("inventory/blueprints/*.yaml"))
    with release.in_use():
        digests = python("-c", DIGESTS, *samples).stdout.split()
    assert [load_blueprint(sample).digest for sample in samples] == digests != []


@each_case("captured")
def test_captures_and_their_records_load_whole(folder, tmp_path):
    old = folder / "captures"
    save_captures(load_captures(old), tmp_path)
    manifests = [json.loads((each / "manifest.json").read_text()) for each in (old, tmp_path)]
    assert data_breaks(*manifests) == []
    texts = [{f.name: f.read_text() for f in each.glob("*.txt")} for each in (old, tmp_path)]
    assert texts[1].items() >= texts[0].items() != set()

    written = {each["name"]: each for each in json.loads((old / "a3-records.json").read_text())}
    loaded = {
        name: {key: getattr(record, key) for key in written[name]}
        for name, record in load_records(old).items()
    }
    assert json.loads(json.dumps(loaded)) == written
