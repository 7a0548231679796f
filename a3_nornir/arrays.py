"""Array types, and helpers for runs of equal keys and for rows of sparse matrices."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from scipy import sparse

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]


def ranks(keys: Ints) -> Ints:
    """For each key, how many earlier keys equal it."""
    order = np.argsort(keys, kind="stable")
    ordered = keys[order]
    result = np.empty(len(keys), np.int64)
    result[order] = np.arange(len(keys)) - np.searchsorted(ordered, ordered)
    return result


def row_entries(matrix: "sparse.csr_array", rows: Ints) -> tuple[Ints, Ints]:
    """Where some rows' entries lie in the matrix's arrays, and the bounds of each row's run."""
    starts = matrix.indptr[rows]
    lengths = matrix.indptr[rows + 1] - starts
    bounds = np.zeros(len(rows) + 1, np.int64)
    np.cumsum(lengths, out=bounds[1:])
    return np.repeat(starts - bounds[:-1], lengths) + np.arange(bounds[-1]), bounds


def entry_rows(matrix: "sparse.csr_array") -> Ints:
    """The row of each stored entry."""
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))


def run_maxima(values: Floats, runs: Ints) -> Ints:
    """The index of the first greatest value in each run. `runs` counts up from 0 with no gap."""
    starts = np.searchsorted(runs, np.arange(runs[-1] + 1))
    greatest = np.flatnonzero(values == np.maximum.reduceat(values, starts)[runs])
    return greatest[np.searchsorted(greatest, starts)]
