"""From a physical graph and a blueprint to a placement."""

from a3_nornir.solver.algorithms import ALGORITHMS, solve
from a3_nornir.solver.problem import NOWHERE, Problem, SolverResult

__all__ = ["ALGORITHMS", "NOWHERE", "Problem", "SolverResult", "solve"]
