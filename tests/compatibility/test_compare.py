"""The comparisons fail on what would break a user, and on nothing else."""

import inspect

import pytest

from tests.compatibility.compare import data_breaks, parse_surface, signature_words, surface_breaks


def breaks(old, new):
    return surface_breaks(parse_surface(old), parse_surface(new))


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        (lambda a, b=1, *, c=2: 0, []),
        (lambda a=0, b=5, c=2, d=3, *rest, e=4, **more: 0, []),
        (lambda a, b=1: 0, ["lost c"]),
        (lambda a, z=1, *, c=2: 0, ["lost b"]),
        (lambda a, z=0, b=1, *, c=2: 0, ["no longer takes b at position 1"]),
        (lambda a, *, b=1, c=2: 0, ["no longer takes b at position 1"]),
        (lambda a, /, b=1, *, c=2: 0, ["no longer takes a by name"]),
        (lambda a, b, *, c=2: 0, ["requires b now"]),
        (lambda a, b=1, *, c=2, d: 0, ["requires d now"]),
    ],
)
def test_signatures(changed, expected):
    words = " ".join(signature_words(inspect.signature(changed)))
    assert breaks("f(): a b= * c=", f"f(): {words}") == [f"f() {each}" for each in expected]


def test_variadic_parameters_stay_but_may_be_renamed():
    assert breaks("f(): *folders", "f(): *paths deep=") == []
    assert breaks("f(): *folders", "f(): folders=") == ["f() lost *"]
    assert breaks("f(): *folders", "f(): deep= *folders") != []


def test_subjects_and_words():
    assert breaks("keys: a b", "keys: c b a\nmore: d") == []
    assert breaks("keys: a b\nmore:", "keys: a c") == ["keys lost b", "more is gone"]
    assert breaks("run requires: --a", "run requires:") == []
    assert breaks("run requires: --a", "run requires: --a --b") == ["run requires --b now"]


def test_data():
    old = {"rows": [{"id": 1, "why": "words"}]}
    assert data_breaks(old, {"rows": [{"id": 1, "why": "other", "new": 2}]}, {"why"}) == []
    assert data_breaks(old, {"rows": [{"id": 1}]}, {"why"}) == [".rows[0].why is gone"]
    assert data_breaks(old, {"rows": [{"id": 2, "why": "words"}]}) == [".rows[0].id was 1 and is 2"]
    assert data_breaks(old, {"rows": []}) != []
