"""Between fixes of one size, the one that the last run, the ports and the names speak for."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from a3_nornir.arrays import distinct_rows
from a3_nornir.solver.numbering.canonical import canonical_positions
from a3_nornir.solver.numbering.flags import free_moves
from a3_nornir.solver.numbering.rack_preferences import roles_as_planned
from a3_nornir.solver.prepared import Assignment, PreparedProblem
from a3_nornir.solver.problem import descents

_CABLES_IN_ALL_TRIALS, _MOST_TRIALS = 1_000_000, 100


def best_supported(
    prepared: PreparedProblem, best: Assignment, ties: list[Assignment]
) -> Assignment:
    """`best`, unless an assignment that costs the same but keeps other cables has more support."""
    if prepared.problem.wiring is None or best.cost.disconnected == prepared.hopeless:
        return best
    trials = min(_CABLES_IN_ALL_TRIALS // (prepared.total + 1) + 1, _MOST_TRIALS)
    support = None
    while trials > 0:
        for other in islice(_rivals(prepared, best, ties), trials):
            trials -= 1
            if other.cost == best.cost and not np.array_equal(other.pair_kept, best.pair_kept):
                support = support or _support(prepared, best)
                if (more := _support(prepared, other)) > support:
                    ties.append(best)
                    best, support = other, more
                    break
        else:
            break
    return best


def _rivals(
    prepared: PreparedProblem, best: Assignment, ties: list[Assignment]
) -> Iterator[Assignment]:
    """The ties that the search met, and those that are one move or exchange away."""
    yield from (tie for tie in ties if tie is not best)
    cell = best.cell
    is_troubled = prepared.movable & (best.kept < prepared.degree)
    if not is_troubled.any():
        return
    devices, targets, _ = free_moves(prepared, best, is_troubled)
    has_room = prepared.cells.occupancy(cell) < prepared.cells.capacity
    for device, target in dict.fromkeys(zip(devices.tolist(), targets.tolist(), strict=True)):
        partners = np.unique(devices[(cell[devices] == target) & (targets == cell[device])])
        for other in [*[device] * int(has_room[target]), *partners[partners > device]]:
            moved = cell.copy()
            moved[other] = cell[device]
            moved[device] = target
            yield prepared.measure(moved)


def _support(prepared: PreparedProblem, assignment: Assignment) -> tuple[int, int, int, int]:
    problem, wiring = prepared.problem, prepared.problem.wiring
    assert wiring
    positions = canonical_positions(prepared, assignment.cell)
    is_kept = problem.design.links_between(*positions[wiring.ends].T) > 0
    roles = prepared.cells.role[assignment.cell]
    near, ports = wiring.ends[is_kept].ravel(), wiring.ports[is_kept].ravel()
    far = wiring.ends[is_kept][:, ::-1].ravel()
    # Devices of one role tend to reach a given neighbour by the same port.
    uses = np.bincount(distinct_rows(np.column_stack([roles[near], ports, far])[ports >= 0])[1])
    return (
        0 if problem.was_known is None else int((is_kept & problem.was_known).sum()),
        roles_as_planned(prepared, assignment.cell),
        int((uses * (uses - 1)).sum()),
        -descents(problem.design, positions),
    )
