"""What the cables suggest before anything is placed. Hints steer the search and bind nothing."""

from functools import reduce

import numpy as np

from a3_nornir.arrays import Bools, Floats, Ints, entry_rows
from a3_nornir.solver.cells import Cells
from a3_nornir.solver.prepared import PreparedProblem

_ROUNDS = 3
# A role grows e times less plausible with this many cables of misfit, plus this share of all.
_TOLERANCE, _TOLERATED_SHARE = 0.7, 0.15


def role_misfit(prepared: PreparedProblem) -> Floats:
    """Devices by roles: from 0, where a device's neighbours are what the role expects, to 1.

    A neighbour counts in full for every role that it could well have, so that a doubt stays one.
    """
    cells = prepared.cells
    degree = prepared.degree[:, None]
    is_active = ~cells.passive[:-1]
    active_degree = cells.profile @ is_active
    misfit = 2.0 * np.maximum(degree - cells.role_degree, 0) + np.maximum(active_degree - degree, 0)
    may = prepared.problem.allowed & ~prepared.is_fixed[:, None]
    may[prepared.is_fixed, cells.role[prepared.start[prepared.is_fixed]]] = True
    plausible = _plausible(misfit, may, degree)

    rich = np.flatnonzero(prepared.neighbours > 1)
    cables = prepared.cables[rich].astype(np.float64)
    widths = _widths(cells)
    # A narrow rule keeps only a part of a wide bundle.
    bundles = {width: cables.minimum(width) for width in np.unique(widths[widths > 0])}
    for _ in range(_ROUNDS):
        heard = {width: bundle @ plausible for width, bundle in bundles.items()}
        for role, expected in enumerate(cells.profile):
            met = np.zeros((len(rich), cells.role_count))
            for far in np.flatnonzero(expected):
                met[:, far] = np.minimum(heard[widths[role, far]][:, far], expected[far])
            usable = cables @ reduce(np.maximum, plausible.T[expected > 0], np.zeros(prepared.size))
            kept = np.minimum(met.sum(axis=1), usable)
            lack = active_degree[role] - np.minimum(met @ is_active, kept)
            misfit[rich, role] = 2 * (prepared.degree[rich] - kept) + lack
        plausible[rich] = _plausible(misfit[rich], may[rich], degree[rich])
    return np.asarray(misfit / (misfit + degree + 1))


def _widths(cells: Cells) -> Ints:
    """Roles by roles: the most cables that the rules put between two devices."""
    widths = np.zeros((cells.role_count, cells.role_count), np.int64)
    links = cells.links[cells.first_of_role]
    np.maximum.at(widths, (entry_rows(links), cells.role[links.indices]), links.data)
    return widths


def _plausible(misfit: Floats, may: Bools, degree: Ints) -> Floats:
    misfit = np.where(may, misfit, 1e9)
    least = reduce(np.minimum, misfit.T)[:, None]
    return np.asarray(np.exp((least - misfit) / (_TOLERANCE + _TOLERATED_SHARE * degree)))
