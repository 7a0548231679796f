"""The detour argument: keeping a disconnected cable would take more absent cables than there are.

docs/method.md has the proof. The *frame* is the roles with more than one cable. The others, such
as single-homed servers, are *single-homed*.
"""

import numpy as np
from scipy.sparse.csgraph import maximum_bipartite_matching

from a3_nornir.arrays import Bools
from a3_nornir.solver.prepared import Assignment, PreparedProblem
from a3_nornir.solver.proofs.single_homed import largest_matching


def has_too_few_detours(prepared: PreparedProblem, assignment: Assignment) -> bool:
    """Whether the argument shows that no assignment disconnects fewer cables."""
    cells = prepared.cells
    is_frame_role = cells.role_degree > 1
    in_frame = np.append(is_frame_role, False)[cells.role[assignment.cell]]
    if is_frame_role.all():
        is_inner = np.ones(len(prepared.count), bool)
    else:
        is_inner = in_frame[prepared.first] & in_frame[prepared.second]
    sizes = np.diff(cells.design.role_start)
    frame_cables = (sizes * is_frame_role) @ cells.profile @ is_frame_role // 2
    lacking = int(frame_cables - assignment.pair_kept[is_inner].sum())

    detours = _least_detours(prepared, is_frame_role)
    if lacking > max((paths * links for paths, links in detours), default=0):
        return False
    if not is_frame_role.all() and not _single_homed_keep_the_most(prepared, assignment, in_frame):
        return False
    for pair in (
        np.flatnonzero(is_inner & (assignment.pair_kept < prepared.count)) if lacking else ()
    ):
        present = _present_detours(prepared, prepared.first[pair], prepared.second[pair])
        if any((paths - present) * links < lacking for paths, links in detours):
            return False
    return True


def _least_detours(prepared: PreparedProblem, is_frame_role: Bools) -> list[tuple[int, int]]:
    """For each rule of the frame: the disjoint three-hop paths beside any link, and its width."""
    return [
        (0 if each.is_mesh else min(len(side[0]) for side in each.members) - 1, each.rule.links)
        for each in prepared.cells.design.blocks
        if is_frame_role[list(each.roles)].all()
    ]


def _present_detours(prepared: PreparedProblem, one: int, other: int) -> int:
    """At least as many as there are disjoint three-hop paths between two devices."""
    cables = prepared.cables
    near, far = (
        np.setdiff1d(cables.indices[cables.indptr[end] : cables.indptr[end + 1]], (one, other))
        for end in (one, other)
    )
    middles = cables[near][:, far]
    return int((maximum_bipartite_matching(middles) >= 0).sum()) if middles.nnz else 0


def _single_homed_keep_the_most(
    prepared: PreparedProblem, assignment: Assignment, in_frame: Bools
) -> bool:
    """Whether any better assignment has the same frame devices, and keeps no more outside."""
    cells = prepared.cells
    is_frame_role = cells.role_degree > 1
    disconnected = assignment.cost.disconnected - prepared.hopeless
    is_full = in_frame.sum() == np.diff(cells.design.role_start) @ is_frame_role
    if not is_full or (prepared.degree[in_frame] <= disconnected).any():
        return False
    if cells.profile[~is_frame_role][:, ~is_frame_role].any():
        return False
    near, far = in_frame[prepared.first], in_frame[prepared.second]
    inner_cables = prepared.per_device(prepared.count * (near & far))[in_frame]
    inner_degree = cells.profile @ is_frame_role
    may_fill = is_frame_role & (inner_cables[:, None] - inner_degree < disconnected)
    room = np.zeros(prepared.size, np.int64)
    room[in_frame] = (may_fill * (cells.role_degree - inner_degree)).max(axis=1)
    switches = np.where(near, prepared.first, prepared.second)[near != far]
    servers = np.where(near, prepared.second, prepared.first)[near != far]
    return bool(
        assignment.pair_kept[near != far].sum() == largest_matching(switches, servers, room).sum()
    )
