"""Codes stand beside the report's sentences, and logic follows the codes."""

import json
from string import Formatter

import pytest

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import load_blueprint
from a3_nornir.model import Code, End
from a3_nornir.report import load_report, report_to_json
from a3_nornir.topology import Capture, Evidence, build_graph, load_captures, save_captures
from tests.support.commands import ROOT
from tests.support.orderly import Orderly
from tests.support.readings import unread_for


def test_a_report_has_a_code_for_each_sentence_and_keeps_them(tmp_path):
    fabric = Orderly("fattree:6")
    first = fabric.report()
    fabric.rotate(("agg-0-0", "edge-0-0"), ("agg-1-0", "edge-1-0"))
    fabric.remove("core-2-2")
    fabric.devices.add("spare")
    report = fabric.report(first, Evidence(unread=unread_for("agg-3-0", "edge-3-0")))
    assert [[why.code for why in t.why_codes] for t in report.tickets if t.kind == "swap"] == [
        ["unexpected-link"] * 2 + ["missing-link"] * 2
    ]
    assert report.notes and report.notes == list(map(str, report.note_codes))
    assert all(t.why == tuple(map(str, t.why_codes)) for t in report.tickets)
    data = json.loads(report_to_json(report))
    assert {each["code"] for each in data["unreachable"]} == {"transient"}
    assert [each["code"] for each in data["unverified"]] == ["both-unread"]
    (tmp_path / "report.json").write_bytes(report_to_json(report))
    assert load_report(tmp_path / "report.json") == report


def test_fields_are_data_and_stay_text():
    finding = Code.OUTSIDE_FABRIC(name="{name} {0.__class__}", ends=[End("sw1", "e1")])
    assert finding.fields["ends"] == [{"device": "sw1", "port": "e1"}]
    assert str(finding) == "Outside the fabric: {name} {0.__class__}, on sw1 e1."


@pytest.mark.parametrize(
    ("error", "code", "is_off"),
    [
        ("LLDP est arrêté", "lldp-off", True),
        ("LLDP is not running, says the jump host", "transient", False),
        ('LLDP is not running: "as 0.1 saved it"', None, True),
    ],
)
def test_a_captures_code_decides_and_not_its_sentence(tmp_path, error, code, is_off):
    save_captures([Capture("sw1", error=error, error_code=code)], tmp_path)
    graph = build_graph(load_captures(tmp_path))
    assert bool(graph.evidence.lldp_off) == is_off
    [unreachable] = analyse(load_blueprint("leafspine:2x2"), graph).unreachable
    assert (unreachable.reason, unreachable.code) == (error, code or "lldp-off")


def test_every_code_is_in_the_manual_and_words_its_fields():
    manual = (ROOT / "docs/codes.md").read_text()
    for code in Code:
        is_phrase = code in (Code.HEARS, Code.HEAR_EACH_OTHER, Code.CONNECTED)
        assert is_phrase or f"`{code.key}`" in manual
        fields = {name: "x" for _, name, _, _ in Formatter().parse(code.value) if name}
        assert "{" not in str(code(**fields))
