"""Whole virtual labs, as their switches printed them."""

import json
from dataclasses import replace

import pytest

from a3_nornir.topology import build_graph, load_captures, save_captures
from tests.support.readings import unread_for

LABS = ["openmgmt_ceos", "suzieq_cumulus", "suzieq_eos", "suzieq_nxos"]


@pytest.fixture(params=LABS)
def lab(request, lldp_data):
    folder = lldp_data / "fabrics" / request.param
    return load_captures(folder), json.loads((folder / "expected.json").read_text())


def cable_set(rows):
    return {frozenset([(a, a_port), (b, b_port)]) for a, a_port, b, b_port in rows}


def test_a_lab_gives_its_cables(lab):
    captures, expected = lab
    graph = build_graph(captures)
    assert cable_set(graph.rows()) == cable_set(expected["links"])
    assert len(graph.ends) == len(expected["links"])
    assert (
        not graph.evidence.unverified_ports
        and not graph.evidence.unread
        and not graph.evidence.one_sided
    )
    occupied = {(end.device, end.port) for end in graph.evidence.occupied}
    assert occupied >= {(device, port) for device, port, _, _ in expected["outside_links"]}


def test_any_one_device_may_be_unread(lab):
    captures, expected = lab
    for lost in captures:
        graph = build_graph(
            [replace(c, text=None, error="timed out") if c is lost else c for c in captures]
        )
        links = expected["links"]
        if lost.platform == "juniper_junos" and any(c.platform == "cisco_nxos" for c in captures):
            # The NX-OS table has only the Junos port's index.
            links = [(a, None if a == lost.name else p, b, q) for a, p, b, q in links]
        assert cable_set(graph.rows()) == cable_set(links), lost.name
        assert graph.evidence.unread == unread_for(lost.name, code="unread")
        assert not graph.evidence.unverified_ports


def test_saved_captures_replay_to_the_same(lab, tmp_path):
    save_captures(lab[0], tmp_path)
    assert load_captures(tmp_path) == lab[0]


def test_two_cables_crossed_in_the_text(lab):
    """Two leaves trade their ports on one spine, by an edit of names and ports alone."""
    captures, expected = lab
    roles = expected["roles"]
    spine = min(name for name in roles if roles[name] == "spine")
    uplinks = [link for link in expected["links"] if link[2] == spine and roles[link[0]] == "leaf"]
    (first, first_port, _, near), (second, second_port, _, far) = uplinks[0], uplinks[2]

    def edited(capture):
        text = capture.text
        if capture.name == spine:
            text = text.replace(first, "\0").replace(second, first).replace("\0", second)
        elif capture.name in (first, second):
            old, new = (near, far) if capture.name == first else (far, near)
            text = with_port_id(text, spine, old, new)
        return replace(capture, text=text)

    graph = build_graph([edited(capture) for capture in captures])
    crossed = [(first, first_port, spine, far), (second, second_port, spine, near)]
    assert cable_set(graph.rows()) == (
        cable_set(expected["links"]) - cable_set([uplinks[0], uplinks[2]]) | cable_set(crossed)
    )
    assert not graph.evidence.unverified_ports and not graph.evidence.unread


def with_port_id(text, neighbor, old, new):
    before, name, after = text.partition(neighbor)
    return before + name + after.replace(old, new, 1)
