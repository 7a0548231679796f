"""Setting the servers aside."""

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Ints
from a3_nornir.solver.prepared import PreparedProblem


def switch_graph(prepared: PreparedProblem, k: int) -> tuple[Ints, sparse.csr_array]:
    """Step 1 of both algorithms: the 5k²/4 devices of greatest degree, and the links among them.

    Absent devices are padded in as isolated vertices, numbered from `fabric.size`.
    """
    count = 5 * k * k // 4
    devices = np.sort(np.argsort(-prepared.neighbours, kind="stable")[:count])
    links = prepared.cables[devices][:, devices]
    links.resize((count, count))
    return np.r_[devices, prepared.size + np.arange(count - len(devices))], links
