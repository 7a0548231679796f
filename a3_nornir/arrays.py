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


def distinct_rows(rows: Ints) -> tuple[Ints, Ints]:
    """The first of each different row, and which of those each row is. `np.unique` is slower."""
    keys = np.zeros(len(rows), np.int64)
    for column in rows.T if len(rows) else ():
        width = int(np.ptp(column)) + 1
        if (int(keys.max()) + 1) * width >= 2**62:
            keys = np.unique(keys, return_inverse=True)[1]
        keys = keys * width + (column - column.min())
    _, first, kind = np.unique(keys, return_index=True, return_inverse=True)
    return first, kind


def spans(starts: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """The numbers from each start on, one run after another, and which run each is in."""
    run = np.repeat(np.arange(len(starts)), lengths)
    return (starts - np.cumsum(lengths) + lengths)[run] + np.arange(len(run)), run


def row_entries(matrix: "sparse.csr_array", rows: Ints) -> tuple[Ints, Ints]:
    """Where some rows' entries lie in the matrix's arrays, and the bounds of each row's run."""
    starts = matrix.indptr[rows]
    lengths = matrix.indptr[rows + 1] - starts
    bounds = np.zeros(len(rows) + 1, np.int64)
    np.cumsum(lengths, out=bounds[1:])
    return np.repeat(starts - bounds[:-1], lengths) + np.arange(bounds[-1]), bounds


def slots_by_owner(ends: Ints, owners: int) -> "sparse.csr_array":
    """A row for each owner, of its places in the flattened `ends`. It is a counting sort."""
    from scipy import sparse

    entries = np.ones(ends.size, bool), (ends.ravel(), np.arange(ends.size))
    return sparse.csr_array(entries, shape=(owners, ends.size))


def entry_rows(matrix: "sparse.csr_array") -> Ints:
    """The row of each stored entry."""
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))


def run_maxima(values: Floats, runs: Ints) -> Ints:
    """The index of the first greatest value in each run. `runs` counts up from 0 with no gap."""
    starts = np.searchsorted(runs, np.arange(runs[-1] + 1))
    greatest = np.flatnonzero(values == np.maximum.reduceat(values, starts)[runs])
    return greatest[np.searchsorted(greatest, starts)]
