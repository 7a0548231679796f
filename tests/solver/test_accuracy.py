"""The solver pulls no more cables than undoing the planted faults would."""

import json

import numpy as np
import pytest

from a3_nornir.blueprint import load_blueprint
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.solver import NOWHERE, solve
from a3_nornir.topology.graph import PhysicalGraph
from tests.support.designs import disconnected_by, random_design, to_add
from tests.support.fabrics import SAMPLES, plant, unconstrained

DESIGNS = sorted(SAMPLES.glob("*.yaml"))
BUILDS = {
    "dead": {"dead": 3, "swaps": 2},
    "half-cabled": {"half_cabled": 3, "swaps": 2},
    "unbuilt": {"built": {"pod": 4}, "swaps": 2},
    "unbuilt and dead": {"built": {"pod": 4}, "dead": 3, "swaps": 1},
    "30% faults": {"share": 0.3},
    "oddities": {"loops": 2, "doubled": 2, "extra": 2, "moves": 2},
}


def assert_solved(planted):
    problem = planted.problem()
    placement = solve(problem)
    placed = placement.positions[placement.positions != NOWHERE]
    assert len(set(placed)) == len(placed) == min(len(problem.fixed), problem.design.size)
    assert placement.disconnected == disconnected_by(problem, placement.positions) <= planted.pulls
    return problem, placement


@pytest.mark.parametrize("heard", [0, 0.5, 1])
@pytest.mark.parametrize("build", BUILDS)
def test_fattree_builds(build, heard):
    assert_solved(plant("fattree:8", heard=heard, **BUILDS[build]))


def test_a_larger_fattree_with_many_faults():
    assert_solved(plant("fattree:20", heard=0, share=0.3))


@pytest.mark.parametrize("faults", [{"share": 0.1}, {"dead": 2, "swaps": 1}], ids=["10%", "dead"])
@pytest.mark.parametrize("design", DESIGNS, ids=lambda path: path.stem)
def test_sample_designs(design, faults):
    for heard in (0, 1):
        assert_solved(plant(design, heard=heard, **faults))


@pytest.mark.parametrize("k", [2, 4, 6])
def test_correct_part_built_fattrees_need_no_work(k):
    for pods in range(1, k + 1):
        for heard in (0, 0.5, 1):
            planted = plant(f"fattree:{k}", pods, built={"pod": pods}, heard=heard)
            problem, placement = assert_solved(planted)
            assert to_add(problem, placement.positions) == 0


@pytest.mark.parametrize("seed", range(30))
def test_random_designs(seed):
    design = random_design(seed, 20, 120)
    problem, placement = assert_solved(plant(design, seed, dead=seed % 3))
    assert to_add(problem, placement.positions) == 0
    assert_solved(plant(design, seed, share=0.1))


def test_servers_on_the_wrong_switch():
    assert_solved(plant("fattree:6", rehomed=3))


@pytest.mark.parametrize("lab", ["openmgmt_ceos", "suzieq_cumulus", "suzieq_eos"])
def test_real_labs(lldp_data, lab):
    folder = lldp_data / "fabrics" / lab
    layout = RuleDesign(load_blueprint(folder / "blueprint.yaml"))
    expected = json.loads((folder / "expected.json").read_text())
    rows = [tuple(link) for link in expected["links"]]
    graph = PhysicalGraph.from_rows(rows)
    placement = solve(unconstrained(layout, graph))
    roles = np.array(layout.role_names)[layout.role_of[placement.positions]]
    assert dict(zip(graph.names, roles, strict=True)) == expected["roles"]
    assert not (placement.disconnected or placement.unsupported.any() or placement.role_open.any())

    for other in range(1, len(rows)):
        crossed = list(rows)
        crossed[0], crossed[other] = rows[0][:2] + rows[other][2:], rows[other][:2] + rows[0][2:]
        placement = solve(unconstrained(layout, PhysicalGraph.from_rows(crossed)))
        assert placement.disconnected <= 2
        assert placement.proof
