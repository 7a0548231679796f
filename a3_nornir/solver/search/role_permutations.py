"""Permutations of an assignment's roles, such as its cores and edge switches exchanged."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from a3_nornir.arrays import Ints
from a3_nornir.solver.prepared import Assignment, PreparedProblem

_MOST_PERMUTATIONS = 12
_MOST_STEPS = 5_000
_MANY = 0.05
ANY_ROLE = -1


def role_permutations(prepared: PreparedProblem, assignment: Assignment) -> Iterator[Ints]:
    """A role for each device, or `ANY_ROLE`, under which the usual one could keep its cables."""
    roles = prepared.cells.role_count
    role = prepared.cells.role[assignment.cell]
    # A device that loses half of its cables may only have overflowed from a role that is full.
    is_known = 2 * assignment.kept > prepared.degree
    yield from _permutations(prepared, assignment, np.where(is_known, role, -1))
    # Devices in optional positions may belong in the empty ones, and in several roles.
    is_spare = prepared.cells.optional[role] & prepared.movable
    if assignment.cost.absent and is_spare.any():
        yield from _permutations(prepared, assignment, np.where(is_known & ~is_spare, role, -1))
    # Where many fit badly, one role may hold two kinds of device.
    trouble = prepared.degree - assignment.kept + assignment.missing
    is_odd = (assignment.kept > 0) & (2 * trouble > assignment.kept)
    if (is_odd & prepared.movable).sum() >= max(_MANY * prepared.size, 2):
        yield from _permutations(
            prepared, assignment, np.where(assignment.kept > 0, role + roles * is_odd, -1)
        )


def _permutations(prepared: PreparedProblem, assignment: Assignment, label: Ints) -> Iterator[Ints]:
    """Devices with one label are a kind, and change role together. Those with -1 are left open."""
    cells = prepared.cells
    roles = cells.role_count
    labels = np.unique(label[label >= 0])
    kinds = len(labels)
    kind = np.where(label < 0, kinds, np.searchsorted(labels, label))
    devices = np.bincount(kind, minlength=kinds)[:kinds]
    pairs = kind[prepared.first] * (kinds + 1) + kind[prepared.second]
    cables = np.bincount(pairs, assignment.pair_kept, (kinds + 1) ** 2).reshape(kinds + 1, -1)
    usual = (cables + cables.T)[:kinds, :kinds] / devices[:, None]
    sizes = np.diff(cells.design.role_start)

    choices = []
    for number, old in enumerate((labels % roles).tolist()):
        members = np.flatnonzero(kind == number)
        is_free = prepared.problem.allowed[members] & prepared.movable[members, None]
        may = is_free.mean(axis=0) > 0.5
        may &= (sizes >= devices[number]) & (cells.role_degree >= usual[number].sum() - 1e-9)
        choices.append([old, *(new for new in np.flatnonzero(may).tolist() if new != old)])
    steps = iter(range(_MOST_STEPS))

    def extend(chosen: list[int]) -> Iterator[Ints]:
        known = len(chosen)
        onto = np.eye(roles)[chosen]
        wanted = usual[:known, :known] @ onto
        if (wanted > cells.profile[chosen] + 1e-9).any() or (devices[:known] @ onto > sizes).any():
            return
        if known < kinds:
            for new, _ in zip(choices[known], steps, strict=False):
                yield from extend([*chosen, new])
        elif chosen != [choice[0] for choice in choices]:
            yield np.array([*chosen, ANY_ROLE])[kind]

    return islice(extend([]), _MOST_PERMUTATIONS)
