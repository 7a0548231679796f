import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from a3_nornir.blueprint import parse_blueprint
from a3_nornir.blueprint.templates import Template, numbers_in
from a3_nornir.errors import BlueprintError
from tests.support.exact import built

ROLES = """\
dimensions: {rack: 2}
roles: {super-spine: {count: 2}, leaf: {per: [rack], count: 2}}
"""


def rule(keys, between="super-spine, leaf", more=""):
    return f"{ROLES}rules: [{{between: [{between}], {keys}}}]\n{more}"


def port(template, keys="links: 1"):
    return rule(f'{keys}, ports: {{leaf: "{template}"}}')


MISTAKES = {
    "unknown field": (port("e{spine.index}"), r"rules\[0\]\.ports\.leaf: .* mean 'super-spine"),
    "whose index": (port("e{index}"), "unknown field 'index'"),
    "power": (port("e{9**9**9}"), "a field in"),
    "call": (port("e{link(1)}"), "a field in"),
    "attribute": (port("e{link.__class__}"), "unknown field"),
    "unclosed": (port("e{link"), "a field in"),
    "negative": (port("e{super-spine.index-1}"), "comes to -1"),
    "zero": (port("e{1//link}"), "divides by zero"),
    "one port twice": (port("e{rack}"), "leaf-0-0 would have 2 cables in e0"),
    "parallel": (port("e{super-spine.index}", "links: 2"), "parallel cables by `link`"),
    "both forms": (port("e{super-spine.index}", "ordered: leaf"), "drop `ordered`"),
    "past the end": (rule("only: {rack: 2}"), r"rules\[0\]\.only: rack runs from 0 to 1"),
    "nothing left": (rule("skip: {rack: 0-1}"), "joins no two positions"),
    "lone peer": (
        ROLES.replace("], count: 2", "]") + "rules: [{between: [leaf, leaf], same: rack}]",
        "joins no two",
    ),
    "quota": (rule("each: {leaf: 3-4}"), "asks for 3 cables at leaf-0-0, but its rule allows 2"),
    "quota's role": (rule("each: {host: 1}"), r"each: unknown role"),
    "cable's end": (
        ROLES + "cables: [[leaf-0-0, leaf-2-0]]",
        r"cables\[0\]: no position is called",
    ),
    "cable's shape": (ROLES + "cables: [[leaf-0-0, e1, leaf-1-0]]", r"cables\[0\]: a cable is"),
    "plan and roles": (ROLES + "plan: netbox", "cannot have that as well"),
    "plan's word": ("plan: netbax", "plan.* should be 'netbox'"),
    "plan's port twice": ("plan: [[a, e1, b, e1], [a, e1, c, e1]]", "a would have 2 cables in e1"),
}


@pytest.mark.parametrize(("text", "message"), MISTAKES.values(), ids=MISTAKES)
def test_a_mistake_is_named_with_its_place(text, message):
    with pytest.raises(BlueprintError, match=message):
        parse_blueprint(text)


def test_a_stored_blueprint_may_keep_a_rule_that_joins_nothing():
    assert len(parse_blueprint(MISTAKES["lone peer"][0], is_stored=True).rules) == 1


def test_a_mesh_calls_the_far_end_its_peer():
    rows = built(rule('ports: {leaf: "e{2*peer.rack+peer.index}"}', "leaf, leaf"))
    assert ("leaf-0-1", "e2", "leaf-1-0", "e1") in rows


def test_exceptions_leave_out_positions_and_cables_and_survive_yaml():
    text = rule(
        "only: [{rack: 0}, {super-spine.index: [1]}]", more="cables: [[leaf-0-0, 1:1, leaf-0-0, 7]]"
    )
    blueprint = parse_blueprint(text.replace("count: 2}}", "count: 2, skip: {rack: 0, index: 1}}}"))
    assert parse_blueprint(blueprint.to_yaml()) == blueprint
    *ruled, loop = built(blueprint)
    assert [f"{a[-1]}>{b[-3:]}" for a, _, b, _ in ruled] == ["0>0-0", "1>0-0", "1>1-0", "1>1-1"]
    assert loop == ("leaf-0-0", "1:1", "leaf-0-0", "7")


@given(st.lists(st.integers(0, 99), min_size=4, max_size=4))
def test_a_sum_is_pythons_and_can_be_read_back_from_a_name(values):
    a, b, x, y = values
    template = Template(f"p{{{a} * (a-b.x + 100) - y + {b + 99}:02}}/{{y%4}}", ["a-b.x", "y"])
    numbers = template.numbers({"a-b.x": np.array([x]), "y": np.array([y])}, 1)
    expected = a * (x + 100) - y + b + 99, y % 4
    assert template.fill(numbers) == ["p{:02}/{}".format(*expected)]
    assert numbers_in(template.fill(numbers)[0], template.text) == expected


@pytest.mark.parametrize(
    ("name", "pattern", "numbers"),
    [
        ("dc1-LEAF12.example.net", "*leaf{i}*", (12,)),
        ("leaf007", "leaf{i}", (7,)),
        ("leaf0213", "leaf{i:02}{j:02}", (2, 13)),
        ("leaf1b", "leaf{i}[ab]", (1,)),
        ("leaf1c", "leaf{i}[ab]", None),
    ],
)
def test_a_field_in_a_name_pattern_takes_a_whole_number(name, pattern, numbers):
    assert numbers_in(name, pattern) == numbers
