"""The one entry to the three algorithms."""

import numpy as np

from a3_nornir.errors import InputError
from a3_nornir.model import Code
from a3_nornir.solver.numbering.canonical import canonical_positions, order_twins
from a3_nornir.solver.numbering.flags import flags
from a3_nornir.solver.numbering.rack_preferences import roles_as_planned
from a3_nornir.solver.numbering.support import best_supported
from a3_nornir.solver.paper.assign import assign
from a3_nornir.solver.paper.greedy import greedy
from a3_nornir.solver.paper.hashing import hashing
from a3_nornir.solver.positions.search import PositionSearch, around_gaps
from a3_nornir.solver.prepared import Assignment, PreparedProblem
from a3_nornir.solver.problem import Problem, SolverResult
from a3_nornir.solver.proofs.bounds import Bounds
from a3_nornir.solver.search.false_servers import without_false_servers, without_spare_switches
from a3_nornir.solver.search.growth import fill
from a3_nornir.solver.search.starts import Search
from a3_nornir.text import suggestion

_PAPER = {"greedy": greedy, "hash": hashing}
ALGORITHMS = ("auto", *_PAPER)


def solve(problem: Problem, algorithm: str = "auto") -> SolverResult:
    """Place the devices so that the fewest cables have to be disconnected. See docs/method.md."""
    if algorithm not in ALGORITHMS:
        raise InputError(f"unknown algorithm {algorithm!r}; {suggestion(algorithm, ALGORITHMS)}")
    design = problem.design
    blocks = _by_blocks(problem, algorithm) if design.blueprint.rules else None
    if problem.wiring and design.is_detailed:
        return PositionSearch(problem, blocks).run()
    assert blocks
    return blocks


def _by_blocks(problem: Problem, algorithm: str) -> SolverResult:
    prepared = PreparedProblem(problem)
    if algorithm == "auto":
        return _auto(prepared)
    if (assignment := _by_paper(prepared, algorithm)) is None:
        raise InputError(
            f"--algorithm {algorithm} needs a blueprint with a FatTree's shape, and "
            f"{problem.design.name} has another; use --algorithm auto"
        )
    return _result(prepared, [assignment], Bounds(prepared).proof(assignment))


def _auto(prepared: PreparedProblem) -> SolverResult:
    # Wherever `hash` answers, `greedy` finds the same switches, so one start covers both.
    known = _by_paper(prepared, "greedy") if prepared.movable.any() else None
    search = Search(prepared, known)
    least, proof = search.best.cost, search.proof
    if narrower := without_false_servers(prepared, search.best):
        problem, at_stake = narrower
        most = min(
            least.disconnected + at_stake, known.cost.disconnected if known else prepared.total
        )
        barred = PreparedProblem(problem)
        other = Search(barred, _by_paper(barred, "greedy"))
        cost = other.best.cost
        if cost.absent < least.absent and cost.disconnected <= most:
            search, proof = other, proof if cost.disconnected == least.disconnected else None
    return _result(search.prepared, search.ties, proof)


def _by_paper(prepared: PreparedProblem, algorithm: str) -> Assignment | None:
    design = prepared.cells.design
    positions = design.fattree if design.blueprint.is_regular else None
    if positions is None:
        return None
    return assign(prepared, positions, _PAPER[algorithm](prepared, len(positions.agg)))


def _result(prepared: PreparedProblem, ties: list[Assignment], proof: Code | None) -> SolverResult:
    # Between assignments that nothing else tells apart, earlier devices get the earlier roles.
    best = min(
        ties,
        key=lambda found: (
            found.cost.work,
            -roles_as_planned(prepared, found.cell),
            found.cost,
            prepared.cells.role[found.cell].astype(np.uint8).tobytes(),
        ),
    )
    best = order_twins(prepared, best_supported(prepared, best, ties))
    unsupported, role_open = flags(prepared, best, ties)
    best = without_spare_switches(prepared, best)
    cell = fill(prepared, best.cell, ~prepared.is_fixed & ~prepared.movable)
    positions = canonical_positions(prepared, cell)
    if best.cost.absent and prepared.problem.wiring and not prepared.cells.design.is_detailed:
        positions = around_gaps(prepared.problem, prepared.cells, positions)
    misfits = np.asarray(prepared.problem.cables.sum(axis=1)) - best.kept
    return SolverResult(positions, best.cost, proof, unsupported, role_open, misfits)
