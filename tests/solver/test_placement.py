"""Constraints, canonical numbering and flags, on fabrics whose names say where they were built."""

from dataclasses import replace

import numpy as np
import pytest

from a3_nornir.blueprint import load_blueprint, validate_blueprint
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.errors import InputError
from a3_nornir.solver import NOWHERE, solve
from a3_nornir.topology.graph import PhysicalGraph
from tests.support.fabrics import SAMPLES, plant, unconstrained


class Build:
    """A correct fabric whose devices are named by their logical IDs, ready to be changed."""

    def __init__(self, blueprint, without=()):
        is_document = isinstance(blueprint, dict)
        self.layout = RuleDesign((validate_blueprint if is_document else load_blueprint)(blueprint))
        self.ids = self.layout.logical_ids(np.arange(self.layout.size))
        pairs = [(self.ids[a], self.ids[b]) for a, b in self.layout.links]
        self.pairs = [pair for pair in pairs if not any(n.startswith(without) for n in pair)]

    def cut(self, one, other):
        self.pairs = [
            (a, b) for a, b in self.pairs if not (a.startswith(one) and b.startswith(other))
        ]

    def solve(self, fixed=(), vacated=(), spare=(), only=()):
        graph = PhysicalGraph.from_rows([(a, None, b, None) for a, b in self.pairs], spare)
        problem = unconstrained(self.layout, graph)
        for name, held in dict(fixed).items():
            problem.fixed[graph.names.index(name)] = self.ids.index(held)
        for name, roles in dict(only).items():
            problem.allowed[graph.names.index(name)] = np.isin(self.layout.role_names, roles)
        vacated = np.array([self.ids.index(name) for name in vacated], int)
        self.placement = placement = solve(replace(problem, vacated=vacated))
        names = np.array(graph.names)
        self.unsupported = set(names[placement.unsupported])
        self.role_open = set(names[placement.role_open])
        return dict(zip(graph.names, np.array([*self.ids, None])[placement.positions], strict=True))

    def named(self, *prefixes):
        return {name for pair in self.pairs for name in pair if name.startswith(prefixes)}


def moved(places):
    return {name: place for name, place in places.items() if name != place}


@pytest.mark.parametrize("design", ["fattree:2", "fattree:4", *sorted(SAMPLES.glob("*.yaml"))])
def test_a_correct_fabric_is_numbered_in_name_order_with_no_flag(design):
    build = Build(design)
    assert not moved(build.solve())
    assert not build.unsupported | build.role_open


def test_a_part_built_fabric_fills_pods_from_zero():
    unbuilt = tuple(f"{role}-{pod}" for role in ("agg", "edge", "server") for pod in (0, 2, 3))
    places = Build("fattree:6", unbuilt).solve()
    assert [places[f"edge-{pod}-2"] for pod in (1, 4, 5)] == ["edge-0-2", "edge-1-2", "edge-2-2"]


def test_the_same_problem_gives_the_same_answer():
    problem = plant("fattree:6", share=0.3).problem()
    assert np.array_equal(solve(problem).positions, solve(problem).positions)


def test_new_devices_line_up_with_held_ones():
    build = Build("fattree:6", ("server",))
    held = {f"core-{p}-{n}": f"core-{2 - p}-{n}" for p in range(3) for n in range(3)}
    places = build.solve(fixed={**held, "edge-5-0": "edge-0-1"})
    assert build.placement.disconnected == 0
    assert (places["agg-5-0"], places["agg-0-0"]) == ("agg-0-2", "agg-1-2")
    assert (places["edge-5-1"], places["edge-5-2"]) == ("edge-0-0", "edge-0-2")


def test_held_devices_stay_though_moving_them_would_save_work():
    build = Build("fattree:4", ("server",))
    held = {name: name for name in build.named("")}
    held.update({"edge-0-0": "edge-1-0", "edge-1-0": "edge-0-0"})
    assert build.solve(fixed=held) == held
    assert (build.placement.disconnected, build.unsupported) == (4, set())
    assert build.placement.proof


def test_a_vacated_position_is_taken_last():
    build = Build("fattree:6", ("server", "edge-0-1", "edge-0-2"))
    assert build.solve(vacated=["edge-0-0"], fixed={"agg-0-0": "agg-0-0"})["edge-0-0"] == "edge-0-1"
    build = Build("leafspine:2x4", ("leaf-3",))
    assert build.solve(vacated=["leaf-1"])["leaf-1"] == "leaf-2"


def test_a_replacement_takes_the_vacated_position_that_its_cables_show():
    build = Build("fattree:4", ("server", "agg-3", "edge-3"))
    held = {name: name for name in build.named("") - {"agg-1-1"}}
    assert not moved(build.solve(fixed=held, vacated=["agg-1-1"]))
    assert not build.unsupported


def test_half_the_pods_leave_the_roles_open_until_something_settles_them():
    unbuilt = tuple(f"{role}-{pod}" for role in ("agg", "edge") for pod in range(4, 8))
    build = Build("fattree:8", ("server", *unbuilt))
    assert not moved(build.solve())
    assert build.role_open == build.named("core", "edge")
    # The other reading also turns pods into planes.
    assert build.unsupported == build.named("agg")
    for settled in ({"only": {"edge-0-0": ["edge"]}}, {"fixed": {"core-0-0": "core-0-0"}}):
        assert not moved(build.solve(**settled))
        assert not build.unsupported | build.role_open


def test_a_square_leaf_spine_is_open():
    build = Build("leafspine:4x4")
    build.solve()
    assert build.role_open == build.named("")


def test_whole_groups_decide_between_readings():
    assert not moved(Build("leafspine:4x8", tuple(f"leaf-{n}" for n in range(3, 8))).solve())


def test_devices_that_only_touch_a_fault_are_not_flagged():
    build = Build("fattree:8")
    build.cut("agg-0-0", "edge-0-0")
    build.cut("agg-1-1", "edge-1-1")
    build.pairs += [("agg-0-0", "edge-1-1"), ("agg-1-1", "edge-0-0")]
    assert not moved(build.solve())
    assert not build.unsupported | build.role_open


def test_aggs_whose_pod_no_cable_shows_are_flagged():
    build = Build("fattree:8")
    build.cut("agg-0-0", "edge")
    build.solve()
    assert not build.unsupported, "only one position is left for it"
    build.cut("agg-1-0", "edge")
    build.solve()
    assert build.unsupported == {"agg-0-0", "agg-1-0"}


def test_racks_with_no_uplink_are_flagged_with_their_servers():
    build = Build("fattree:8")
    build.cut("agg", "edge-0-0")
    build.cut("agg", "edge-1-0")
    build.solve()
    assert build.unsupported == build.named("edge-0-0", "edge-1-0", "server-0-0", "server-1-0")


def test_racks_with_half_their_uplinks_crossed_are_flagged():
    build = Build("fattree:8")
    for plane in (0, 1):
        build.cut(f"agg-0-{plane}", "edge-0-0")
        build.cut(f"agg-1-{plane}", "edge-1-0")
        build.pairs += [(f"agg-0-{plane}", "edge-1-0"), (f"agg-1-{plane}", "edge-0-0")]
    build.solve()
    assert build.unsupported == build.named("edge-0-0", "edge-1-0", "server-0-0", "server-1-0")


def test_the_last_server_of_an_overfull_rack_moves_and_all_are_flagged():
    build = Build("fattree:12")
    build.cut("edge-1-0", "server-1-0-5")
    build.pairs.append(("edge-0-0", "server-1-0-5"))
    assert not moved(build.solve())
    assert build.unsupported == build.named("server-0-0", "server-1-0-5")


def test_a_device_with_no_cable_prefers_a_role_that_is_not_passive():
    build = Build("fattree:4", ("server", "agg-2-1"))
    places = build.solve(spare=["dead", "idle"], only={"idle": []})
    assert (places["dead"], places["idle"]) == ("agg-2-1", None)
    assert build.unsupported == {"dead", "idle"}


def test_positions_that_are_not_optional_fill_first():
    roles = {"spine": {"count": 2}, "spare": {"optional": True}, "leaf": {"count": 3}}
    rules = [{"between": ["spine", "spare"]}, {"between": ["spine", "leaf"]}]
    assert not moved(Build({"roles": roles, "rules": rules}, ("spare",)).solve())


@pytest.mark.parametrize("devices", [0, 3, 9])
def test_no_cables(devices):
    graph = PhysicalGraph.from_rows([], [f"sw{number}" for number in range(devices)])
    placement = solve(unconstrained(RuleDesign(load_blueprint("leafspine:2x4")), graph))
    assert (placement.positions != NOWHERE).sum() == min(devices, 6)
    assert placement.unsupported.all()
    assert placement.disconnected == 0


def test_an_unknown_algorithm_is_refused():
    with pytest.raises(InputError, match="unknown algorithm 'atuo'"):
        solve(plant("fattree:2").problem(), "atuo")
