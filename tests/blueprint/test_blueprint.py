import json
from collections import Counter

import numpy as np
import pytest
import yaml
from hypothesis import assume, given
from hypothesis import strategies as st

from a3_nornir.blueprint import load_blueprint, parse_blueprint, validate_blueprint
from a3_nornir.blueprint.patterns import expand_ports
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.errors import BlueprintError
from tests.support.checking import wanted_pairs

DC1 = """\
name: dc1
dimensions: {pod: 4, plane: 2}
roles:
  core: {per: [plane], count: 2}
  agg:  {per: [pod, plane]}
  edge: {per: [pod], count: 2}
rules:
  - {between: [core, agg], same: [plane]}
  - {between: [agg, edge], same: [pod], links: 1}
"""
BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))

MISTAKES = {
    "unknown key": (DC1.replace("count: 2}", "cuont: 2}", 1), r"roles\.core\.cuont: unknown key"),
    "unknown role": (DC1.replace("[core, agg]", "[cores, agg]"), r"rules\[0\].*mean 'core'"),
    "unknown dimension": (DC1.replace("[pod],", "[pods],", 1), r"edge\.per: unknown dimension"),
    "same not shared": (
        DC1.replace("same: [plane]", "same: [pod]"),
        r"'pod' is not in roles\.core",
    ),
    "zero count": (DC1.replace("count: 2", "count: 0"), r"roles\.core\.count: should be greater"),
    "boolean count": (DC1.replace("links: 1", "links: yes"), "links: should be a whole number"),
    "role twice": (DC1.replace("edge: {", "core: {"), "line 6: 'core' is given twice"),
    "rule twice": (DC1 + "  - {between: [agg, core], same: plane}", r"repeats rules\[0\]"),
    "three roles": (DC1.replace("[core, agg]", "[core, agg, edge]"), r"rules\[0\]\.between"),
    "syntax": (DC1.replace("plane: 2}", "plane: 2"), "dc1.yaml, line 3"),
    "empty": ("# nothing\n", "it is empty"),
    "not a mapping": ("- a\n", "should be a mapping"),
    "python tag": ("!!python/object/apply:print [1]", "line 1"),
    "alias bomb": (BOMB, "past the limit"),
    "alias cycle": ("roles: &a {x: *a}", "past the limit"),
    "deep": ("[" * 5000 + "]" * 5000, "nested past the limit"),
    "huge": (DC1.replace("pod: 4", "pod: 99999999999"), "positions, past the limit"),
    "id without pod": (
        DC1.replace("agg:  {", "agg:  {logical_id: 'a{plane}', "),
        r"without \{pod\}",
    ),
    "id reaching out": (DC1.replace("agg:  {", "agg:  {logical_id: '{pod!r}', "), "a field in"),
    "id shared": (DC1.replace("agg:  {", "agg:  {logical_id: 'edge-{pod}-{plane}', "), "to both"),
    "few ports": (DC1.replace("links: 1", "ports: {agg: e1}"), "each agg needs 2 ports"),
    "bad range": (DC1.replace("links: 1", "ports: {agg: 'e[4-1]'}"), "rising range"),
    "bad pin": (DC1 + "pins: {sw1: agg-9-9}", r"pins\.sw1: no position is called"),
}


@pytest.mark.parametrize(("text", "message"), MISTAKES.values(), ids=MISTAKES)
def test_a_mistake_is_named_with_its_place(text, message):
    with pytest.raises(BlueprintError, match=message):
        parse_blueprint(text, "dc1.yaml")


@pytest.mark.parametrize(
    ("preset", "positions", "cables"),
    [("fattree:4", 36, 48), ("fattree:100", 262_500, 750_000), ("leaf-spine:2x8x2", 10, 32)],
)
def test_presets(preset, positions, cables):
    blueprint = load_blueprint(preset)
    assert (blueprint.position_count, blueprint.cable_count) == (positions, cables)
    assert parse_blueprint(blueprint.to_yaml()) == blueprint


@pytest.mark.parametrize(
    ("preset", "message"),
    [("fattree:5", "even"), ("fattree", "fattree:K"), ("fattree:9998", "limit"), ("x", "no such")],
)
def test_wrong_presets(preset, message):
    with pytest.raises(BlueprintError, match=message):
        load_blueprint(preset)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
@pytest.mark.parametrize("text", [DC1, json.dumps(yaml.safe_load(DC1), indent="\t")])
def test_files_as_people_save_them(tmp_path, text, encoding):
    path = tmp_path / "dc1"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert load_blueprint(path) == parse_blueprint(DC1)


def test_logical_id_templates():
    layout = RuleDesign(
        parse_blueprint(DC1.replace("agg:  {", "agg:  {logical_id: 'P{pod+1:02}%{plane}', "))
    )
    assert layout.logical_ids(np.array([3, 5, 19])) == ["core-1-1", "P01%1", "edge-3-1"]


def test_port_ranges():
    assert expand_ports("Eth[1-2,5]/[1-2]")[1:5] == ["Eth1/2", "Eth2/1", "Eth2/2", "Eth5/1"]


@st.composite
def blueprints(draw):
    dimensions = {name: draw(st.integers(1, 3)) for name in "xy"}
    some = st.lists(st.sampled_from("xy"), unique=True)
    roles = {name: {"per": draw(some), "count": draw(st.integers(1, 2))} for name in "abc"}
    rules = []
    for _ in range(draw(st.integers(1, 4))):
        between = [draw(st.sampled_from("abc")) for _ in range(2)]
        same = [name for name in draw(some) if all(name in roles[role]["per"] for role in between)]
        rules.append({"between": between, "same": same, "links": draw(st.integers(1, 2))})
    assume(len({(frozenset(r["between"]), frozenset(r["same"])) for r in rules}) == len(rules))
    return validate_blueprint(
        {"dimensions": dimensions, "roles": roles, "rules": rules}, is_stored=True
    )


@given(blueprints())
def test_the_layout_agrees_with_a_plain_reading_of_the_rules(blueprint):
    layout = RuleDesign(blueprint)
    positions = [layout.position(number) for number in range(layout.size)]
    devices = [
        {"name": n, "role": at.role, "position": at.coordinates} for n, at in enumerate(positions)
    ]
    wanted = wanted_pairs(blueprint, devices)
    assert Counter(frozenset(row[:2]) for row in layout.links.tolist()) == wanted
    assert blueprint.cable_count == wanted.total()
    assert [layout.number(position) for position in positions] == list(range(layout.size))
    first, second = np.indices((layout.size + 1,) * 2).reshape(2, -1) - 1
    expected = [
        wanted[frozenset(pair)] for pair in zip(first.tolist(), second.tolist(), strict=True)
    ]
    assert layout.links_between(first, second).tolist() == expected
