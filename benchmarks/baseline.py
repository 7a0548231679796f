"""SciPy's general solver for the same objective, to set beside ours."""

import numpy as np
from scipy.optimize import quadratic_assignment

from a3_nornir.arrays import Ints
from a3_nornir.solver import NOWHERE, Problem

MOST_POSITIONS = 2_500
"""Its matrices are dense, and its time grows with the cube of this."""


def scipy_positions(problem: Problem) -> Ints:
    """`quadratic_assignment` with its default method, FAQ, on the two adjacency matrices."""
    layout, devices = problem.design, len(problem.fixed)
    is_passive = np.array([role.passive for role in layout.roles])[layout.role_of]
    # With no servers heard, leaving their positions out can only help it.
    offered = np.flatnonzero(~is_passive | (devices > (~is_passive).sum()))
    size = max(devices, len(offered))
    cables, links = np.zeros((2, size, size))
    cables[:devices, :devices] = problem.cables.toarray()
    ends = layout.links
    np.add.at(links, tuple(np.searchsorted(offered, ends[np.isin(ends, offered).all(axis=1)]).T), 1)
    found = quadratic_assignment(cables, links + links.T, options={"maximize": True}).col_ind
    return np.append(offered, np.full(size, NOWHERE))[found[:devices]]
