"""Inside the paper's bounds, each algorithm finds the least fix and `auto` proves it."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from a3_nornir.blueprint import load_blueprint, parse_blueprint
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.errors import InputError, PastBoundError
from a3_nornir.solver import NOWHERE, solve
from a3_nornir.solver.paper.hashing import hash_bound
from tests.support.designs import disconnected_by, to_add
from tests.support.fabrics import SAMPLES, link_faults, plant

WRITTEN_OUT = """
dimensions: {row: 2, hall: 4, colour: 4}
roles:
  tor: {per: [hall, row], count: 4}
  top: {per: [colour], count: 4}
  middle: {per: [colour, row, hall]}
rules:
  - {between: [tor, middle], same: [row, hall]}
  - {between: [middle, top], same: [colour]}
"""

within_bounds = given(
    k=st.sampled_from([2, 4, 6, 8, 10, 12, 14, 18]),
    seed=st.integers(0, 10**6),
    servers=st.booleans(),
    heap=st.sampled_from([None, 1, 2, 3]),
)


def assert_least(planted, algorithm):
    problem = planted.problem()
    placement = solve(problem, algorithm)
    assert placement.disconnected == disconnected_by(problem, placement.positions) <= planted.pulls
    assert placement.proof
    return problem, placement


@settings(max_examples=60)
@within_bounds
@pytest.mark.parametrize("algorithm", ["greedy", "auto"])
def test_below_half_k(algorithm, k, seed, servers, heap):
    assert_least(link_faults(k, k // 2 - 1, seed, servers=servers, heap=heap), algorithm)


@settings(max_examples=60)
@within_bounds
def test_hash_below_a_quarter_of_k(k, seed, servers, heap):
    assert_least(link_faults(k, hash_bound(k), seed, servers=servers, heap=heap), "hash")


def test_hash_is_not_misled_by_faulty_switches_with_equal_rows():
    planted = plant("fattree:20", heard=0)
    name = dict(zip(planted.logical_ids(), planted.positions, strict=True))
    moved = [{name[f"edge-0-{rack}"], name["agg-0-0"]} for rack in (0, 1)]
    planted.rows[:] = [row for row in planted.rows if set(row[::2]) not in moved]
    planted.rows.extend((name[f"edge-0-{rack}"], None, name["agg-1-0"], None) for rack in (0, 1))
    problem = planted.problem()
    placement = solve(problem, "hash")
    assert (placement.disconnected, to_add(problem, placement.positions)) == (2, 2)


@pytest.mark.parametrize("k", [4, 6, 8, 10, 12])
@pytest.mark.parametrize("fault", ["cuts", "strays", "loops", "doubled", "dead"])
def test_hash_says_when_it_is_past_its_bound(k, fault):
    problem = plant(f"fattree:{k}", **{fault: hash_bound(k) + 1}).problem()
    with pytest.raises(PastBoundError, match=f"at k={k} it is exact for up to {hash_bound(k)} "):
        solve(problem, "hash")


@pytest.mark.parametrize("seed", range(12))
def test_past_the_bound_greedy_is_feasible_and_auto_no_worse(seed):
    rng = random.Random(seed)
    faults = {name: rng.randint(0, 2) for name in ("dead", "half_cabled", "extra", "loops")}
    planted = plant("fattree:6", seed, share=rng.random(), heard=seed % 3 / 2, **faults)
    problem = planted.problem()
    placement = solve(problem, "greedy")
    placed = placement.positions[placement.positions != NOWHERE]
    room = problem.design.size if seed % 3 else 45
    assert len(set(placed)) == len(placed) >= min(len(problem.fixed), room)
    assert (
        solve(problem).disconnected
        <= placement.disconnected
        == disconnected_by(problem, placement.positions)
    )


@pytest.mark.parametrize("algorithm", ["greedy", "hash"])
def test_any_blueprint_of_the_shape_will_do(algorithm):
    planted = plant(parse_blueprint(WRITTEN_OUT), strays=1)
    assert assert_least(planted, algorithm)[1].disconnected == 1


def test_other_shapes_are_refused():
    shaped = [p.stem for p in SAMPLES.glob("*") if RuleDesign(load_blueprint(p)).fattree]
    assert shaped == ["fattree"]
    assert not RuleDesign(parse_blueprint(WRITTEN_OUT.replace("row: 2", "row: 3"))).fattree
    with pytest.raises(InputError, match="FatTree's shape"):
        solve(plant("leafspine:2x4").problem(), "greedy")


@pytest.mark.parametrize("algorithm", ["greedy", "hash"])
@pytest.mark.parametrize("share", [0.05, 0.5])
def test_held_devices_stay_and_the_rest_line_up(algorithm, share):
    planted = plant("fattree:8", strays=1)
    problem = planted.problem()
    built = np.array([planted.positions[name] for name in planted.graph().names])
    is_held = np.random.default_rng(0).random(len(built)) < share
    problem.fixed[is_held] = built[is_held]
    placement = solve(problem, algorithm)
    assert (placement.positions[is_held] == built[is_held]).all()
    assert placement.disconnected == 1
