"""No exact solver beats an answer that comes with a proof."""

import random

import numpy as np
import pytest

from a3_nornir.blueprint import validate_blueprint
from a3_nornir.solver import solve
from a3_nornir.solver.prepared import PreparedProblem
from a3_nornir.solver.proofs import bounds
from a3_nornir.solver.proofs.detours import has_too_few_detours
from a3_nornir.solver.search.exact import ExactSearch
from a3_nornir.topology.graph import PhysicalGraph
from tests.support.designs import fewest_pulled, random_design
from tests.support.fabrics import plant, unconstrained

FAULTS = ["cuts", "strays", "moves", "loops", "doubled", "extra"]
WITH_HOSTS = {
    "dimensions": {"rack": 4},
    "roles": {"spine": {"count": 3}, "leaf": {"per": ["rack"]}, "host": {"per": ["rack"]}},
    "rules": [{"between": ["spine", "leaf"]}, {"between": ["leaf", "host"], "same": ["rack"]}],
}


def small_problem(seed):
    rng = random.Random(seed)
    faults = {name: rng.choice([0, 0, 1]) for name in FAULTS}
    problem = plant(random_design(seed, 4, 7), seed, **faults).problem()
    if seed % 2:
        numbers = np.random.default_rng(seed)
        problem.allowed[:] = numbers.random(problem.allowed.shape) < 0.8
        problem.fixed[:2] = numbers.permutation(problem.design.size)[:2]
    return problem


@pytest.mark.parametrize("seed", range(30))
def test_small_fabrics_are_solved_exactly(seed):
    problem = small_problem(seed)
    placement, least = solve(problem), fewest_pulled(problem)
    assert placement.proof
    assert placement.disconnected == least
    assert bounds.Bounds(PreparedProblem(problem)).least_disconnected <= least

    # The search must also find the least by itself, with no good answer to start from.
    fabric = PreparedProblem(problem)
    search = ExactSearch(fabric)
    assert search.below(fabric.total + 1, steps=100_000)
    assert fabric.measure(search.found[0]).cost.disconnected == least


@pytest.mark.parametrize(
    "design", ["leafspine:3x4", "leafspine:3x3x2", "fattree:6", validate_blueprint(WITH_HOSTS)]
)
def test_the_distance_argument_accepts_only_least_seatings(design):
    accepted = 0
    for seed in range(12):
        faults = {"strays": 1 + seed % 2, "cuts": seed % 3, "heard": 0}
        planted = plant(design, seed, **faults)
        fabric = PreparedProblem(planted.problem())
        built = np.array([planted.positions[name] for name in planted.graph().names])
        # The seating as built, then with two devices exchanged, which is seldom least.
        for positions in (built, np.r_[built[1::-1], built[2:]]):
            seating = fabric.measure(fabric.cells.of_position[positions])
            if has_too_few_detours(fabric, seating):
                search = ExactSearch(fabric)
                assert search.below(seating.cost.disconnected, steps=100_000)
                assert not search.found
                accepted += 1
    assert accepted


@pytest.mark.parametrize("heard", [0, 0.5, 1])
@pytest.mark.parametrize("seed", range(3))
def test_proves_below_the_papers_bound(seed, heard):
    placement = solve(plant("fattree:16", seed, swaps=1, moves=1, strays=1, heard=heard).problem())
    assert placement.proof


@pytest.mark.parametrize("role", ["core", "agg", "edge"])
def test_proves_faults_heaped_on_one_switch(role):
    planted = plant("fattree:12", heard=0)
    layout = planted.layout
    victim = next(n for n, p in planted.positions.items() if layout.position(p).role == role)
    own = [row for row in planted.rows if victim in row]
    rows = [row for row in planted.rows if row not in own[:3]]
    far = [name for name in planted.positions if not any(name in row for row in own)]
    rows += [(victim, None, name, None) for name in far[:2]]
    placement = solve(unconstrained(layout, PhysicalGraph.from_rows(rows)))
    assert placement.proof
    assert placement.disconnected == 2


def test_claims_no_proof_where_it_has_none():
    assert solve(plant("fattree:8", share=0.3).problem()).proof is None
