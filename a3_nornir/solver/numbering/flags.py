"""Which devices' positions and roles the cables leave in doubt."""

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, Ints, distinct_rows, entry_rows, ranks
from a3_nornir.solver.cells import Axis
from a3_nornir.solver.prepared import Assignment, PreparedProblem

_MOST_EXCHANGES = 1_000_000
_FEW_DEVICES, _FEW_CABLES = 1_000, 12


def flags(
    prepared: PreparedProblem, assignment: Assignment, ties: list[Assignment]
) -> tuple[Bools, Bools]:
    """`unsupported` and `role_open`. `ties` are assignments as good as this one."""
    cells = prepared.cells
    role = cells.role[assignment.cell]
    all_cables = np.asarray(prepared.problem.cables.sum(axis=1))
    unsupported = (assignment.kept == 0) | (2 * assignment.kept < all_cables)
    role_open = np.zeros(prepared.size, bool)
    if not prepared.movable.any():
        return unsupported & ~prepared.is_fixed, role_open
    for tie in (tie for tie in ties if not _is_mirror(prepared, assignment, tie)):
        other = cells.role[tie.cell]
        role_open |= (other != role) & (other < cells.role_count)
        if not np.array_equal(tie.cell, assignment.cell):
            unsupported |= (other == cells.role_count) | _regrouped(prepared, assignment, tie)

    device, target, is_as_tidy = free_moves(prepared, assignment, prepared.movable)
    is_same_role = cells.role[target] == role[device]
    unsupported[device[is_same_role | (target == cells.nowhere)]] = True
    role_open[device[~is_same_role & is_as_tidy & (target != cells.nowhere)]] = True
    unsupported |= _tied_with_servers(prepared, assignment)
    for axis in cells.axes:
        unsupported |= _adrift(prepared, assignment, axis)
    role_open &= role < cells.role_count
    return unsupported & ~prepared.is_fixed, role_open & ~prepared.is_fixed


def _is_mirror(prepared: PreparedProblem, assignment: Assignment, tie: Assignment) -> bool:
    """Whether a tie only exchanges axes that the blueprint treats alike, as in a HyperX.

    Roles may follow their axes, as a BCube's levels do, if they have one device in each group.
    With more, they are the top and the bottom of a Clos, which are worth telling apart.
    """
    cells, ours, theirs = prepared.cells, assignment.cell, tie.cell
    if tie.cost != assignment.cost or not np.array_equal(tie.pair_kept, assignment.pair_kept):
        return False
    is_changed = cells.role[ours] != cells.role[theirs]
    if (cells.capacity[ours[is_changed]] != 1).any():
        return False
    mirrors = [
        [
            (axis.size, axis.groups) == (other.size, other.groups)
            and _is_relabelling(axis.group[ours], other.group[theirs])
            for other in cells.axes
        ]
        for axis in cells.axes
    ]
    is_turned = not np.diagonal(np.array(mirrors, ndmin=2)).all()
    return (
        is_turned
        and all(map(any, mirrors))
        and _is_relabelling(cells.role[ours], cells.role[theirs])
    )


def _is_relabelling(first: Ints, second: Ints) -> bool:
    pairs = len(distinct_rows(np.column_stack([first, second]))[0])
    return pairs == len(np.unique(first)) == len(np.unique(second))


def _regrouped(prepared: PreparedProblem, assignment: Assignment, tie: Assignment) -> Bools:
    """Devices that a tie puts in another group, once its groups are matched with ours."""
    cells = prepared.cells
    is_regrouped = np.zeros(prepared.size, bool)
    is_alike = cells.role[assignment.cell] == cells.role[tie.cell]
    for axis in cells.axes:
        devices = np.flatnonzero(is_alike & (axis.group[assignment.cell] >= 0))
        ours, theirs = axis.group[assignment.cell[devices]], axis.group[tie.cell[devices]]
        pair = np.unique(ours * axis.groups + theirs, return_inverse=True)[1]
        weight = 1.0 + assignment.kept[devices] + prepared.total * 2 * prepared.is_fixed[devices]
        shared = np.bincount(pair, weight)[pair]
        for group in (ours, theirs):
            is_regrouped[devices] |= 2 * shared <= np.bincount(group, weight)[group]
    return is_regrouped


def _tied_with_servers(prepared: PreparedProblem, assignment: Assignment) -> Bools:
    """Switches that would do as well elsewhere if their single-homed devices came along."""
    cells = prepared.cells
    role = cells.role[assignment.cell]
    is_single_homed = prepared.movable & (np.r_[cells.role_degree, 0][role] == 1)
    is_tied = np.zeros(prepared.size, bool)
    has_servers = prepared.cables @ is_single_homed > 0
    asked = prepared.movable & has_servers & (assignment.kept < prepared.degree)
    if not asked.any():
        return is_tied
    bare = prepared.measure(np.where(is_single_homed, cells.nowhere, assignment.cell))
    device, target, _ = free_moves(prepared, bare, asked & ~is_single_homed)
    is_tied[device[cells.role[target] == role[device]]] = True
    followers = prepared.per_device(
        assignment.pair_kept * (is_tied[prepared.first] | is_tied[prepared.second])
    )
    is_tied |= is_single_homed & (followers > 0)
    return is_tied


def free_moves(
    prepared: PreparedProblem, assignment: Assignment, asked: Bools
) -> tuple[Ints, Ints, Bools]:
    """Devices that could go to another cell, alone or in exchange, and keep as many cables.

    Gives the device, the cell, and whether there would be no more cables to add either.
    """
    cells, cell, kept = prepared.cells, assignment.cell, assignment.kept
    occupancy = cells.occupancy(cell)
    load = cells.links @ occupancy
    mover, target, gain = _candidates(prepared, assignment, asked)
    source = cell[mover]

    alone = (occupancy[target] < cells.capacity[target]) & (gain >= 0)
    alone &= (occupancy[target] < prepared.unreserved[target]) | (
        occupancy[source] > prepared.unreserved[source]
    )
    alone &= ~_is_symmetric(prepared, occupancy, source, target, 0)
    there = load[target] - cells.links_between(source, target)
    is_as_tidy = there <= (kept + assignment.missing)[mover]
    found = [(mover[alone], target[alone], is_as_tidy[alone])]

    is_new = ~_is_symmetric(prepared, occupancy, source, target, 1)
    pairs, other = _occupants(prepared, assignment, target[is_new])
    pairs = np.flatnonzero(is_new)[pairs]
    may = prepared.allowed[other, cells.role[source[pairs]]]
    pairs, other = pairs[may], other[may]
    if len(pairs):
        one, here, to = mover[pairs], source[pairs], target[pairs]
        others, row = np.unique(other, return_inverse=True)
        total = gain[pairs] + prepared.keeps(others, cell)[row, here] - kept[other]
        between = prepared.cables[one, other]
        for first, second, sign in ((here, to, 2), (here, here, -1), (to, to, -1)):
            total += sign * np.minimum(between, cells.links_between(first, second))
        is_tie = total >= 0
        is_tidy = np.ones(is_tie.sum(), bool)
        found += [(one[is_tie], to[is_tie], is_tidy), (other[is_tie], here[is_tie], is_tidy)]
    devices, targets, tidy = (np.concatenate(column) for column in zip(*found, strict=True))
    return devices, targets, tidy


def _occupants(
    prepared: PreparedProblem, assignment: Assignment, targets: Ints
) -> tuple[Ints, Ints]:
    """Each index into `targets` with each movable device there, those that keep least first."""
    devices = np.flatnonzero(prepared.movable & np.isin(assignment.cell, targets))
    devices = devices[np.lexsort((assignment.kept[devices], assignment.cell[devices]))]
    held = np.bincount(assignment.cell[devices], minlength=prepared.cells.size)
    counts = np.minimum(held[targets], max(_MOST_EXCHANGES // (len(targets) + 1), 1))
    index = np.repeat(np.arange(len(targets)), counts)
    return index, devices[(np.cumsum(held) - held)[targets[index]] + ranks(index)]


def _candidates(
    prepared: PreparedProblem, assignment: Assignment, asked: Bools
) -> tuple[Ints, Ints, Ints]:
    """Devices, other cells where they keep about as much, and the gain in kept cables."""
    cells, cell = prepared.cells, assignment.cell
    devices = np.flatnonzero(asked)
    # Devices that are cabled in full can trade places only with each other, by symmetry or as
    # a permutation of roles, so a tie needs a cell with a gap, or a device not cabled in full.
    degree = np.r_[cells.role_degree, 0][cells.role[cell]]
    is_full = (assignment.kept == degree) & (prepared.degree == degree) & (cell != cells.nowhere)
    has_gap = cells.occupancy(cell[is_full]) < cells.capacity
    if len(devices) <= _FEW_DEVICES:
        has_gap[:] = True
    found = []
    for rows, only in ((devices[is_full[devices]], has_gap), (devices[~is_full[devices]], None)):
        if only is not None:
            is_near = (cells.links @ only > 0)[cell]
            rows = rows[2 * (prepared.cables @ is_near)[rows] >= assignment.kept[rows]]
        keeps = prepared.keeps(rows, cell, only=only)
        device, target = rows[entry_rows(keeps)], keeps.indices.astype(np.int64)
        gain = keeps.data.astype(np.int64) - assignment.kept[device]
        close = np.flatnonzero((gain >= 0) & (target != cell[device]))
        close = close[prepared.allowed[device[close], cells.role[target[close]]]]
        found.append((device[close], target[close], gain[close]))

    # Two neighbours that trade places keep the cable between them, which no gain above counts.
    is_troubled = asked & (assignment.kept < prepared.degree)
    near = np.flatnonzero(
        (assignment.pair_kept > 0) & (is_troubled[prepared.first] | is_troubled[prepared.second])
    )
    near = near[prepared.movable[prepared.first[near]] & prepared.movable[prepared.second[near]]]
    near = near[
        assignment.kept[prepared.first[near]] + assignment.kept[prepared.second[near]]
        <= _FEW_CABLES
    ]
    device, target = prepared.first[near], cell[prepared.second[near]]
    possible = prepared.allowed[device, cells.role[target]] & (target != cell[device])
    if possible.any():
        device, target = device[possible], target[possible]
        there = prepared.keeps(device, cell)[np.arange(len(device)), target]
        found.append((device, target, there.astype(np.int64) - assignment.kept[device]))
    device, target, gain = (np.concatenate(column) for column in zip(*found, strict=True))
    return device, target, gain


def _is_symmetric(
    prepared: PreparedProblem, occupancy: Ints, source: Ints, target: Ints, occupants: int
) -> Bools:
    """Whether a move only renumbers groups, as it leaves and enters groups of no one else."""
    is_symmetric = prepared.cells.role[source] == prepared.cells.role[target]
    for axis in prepared.cells.axes:
        members = axis.members(occupancy)
        old, new = axis.group[source], axis.group[target]
        is_symmetric &= (old == new) | ((members[old] == 1) & (members[new] == occupants))
    return np.asarray(is_symmetric)


def _adrift(prepared: PreparedProblem, assignment: Assignment, axis: Axis) -> Bools:
    """Devices in a piece that no cable ties to the rest of its group, and that has elsewhere to go.

    An edge switch with its servers and no uplink is such a piece of a pod.
    """
    from scipy.sparse.csgraph import connected_components

    cells, cell = prepared.cells, assignment.cell
    group, role = axis.group[cell], cells.role[cell]
    ties = (assignment.pair_kept > 0) & axis.joins[role[prepared.first], role[prepared.second]]
    first, second = prepared.first[ties], prepared.second[ties]
    inside = group[first] == group[second]
    # Fixed devices of one group are tied to each other through a node that stands for it.
    anchored = np.flatnonzero(prepared.is_fixed & (group >= 0))
    first = np.r_[first[inside], anchored]
    second = np.r_[second[inside], prepared.size + group[anchored]]
    nodes = prepared.size + axis.groups
    graph = sparse.csr_array((np.ones(len(first), bool), (first, second)), shape=(nodes, nodes))
    piece = connected_components(graph, directed=False)[1][: prepared.size]

    members = np.flatnonzero((group >= 0) & ((assignment.kept > 0) | prepared.is_fixed))
    size = np.bincount(piece[members], 1.0 + prepared.size * prepared.is_fixed[members], nodes)
    largest = np.zeros(axis.groups)
    np.maximum.at(largest, group[members], size[piece[members]])
    is_largest = size[piece[members]] == largest[group[members]]
    in_largest = np.bincount(piece[members], minlength=nodes)[piece[members]]
    is_alone = np.bincount(group[members], is_largest)[group[members]] == in_largest
    adrift = members[~(is_largest & is_alone)]

    is_stuck = np.zeros(nodes, bool)
    spare = cells.capacity - cells.occupancy(np.delete(cell, adrift))
    for number in np.unique(role[adrift]):
        devices = adrift[role[adrift] == number]
        room = axis.members(spare * (cells.role == number))
        needed = np.bincount(piece[devices], minlength=nodes)[piece[devices]]
        ordered = np.sort(room.reshape(-1, axis.size), axis=1)[group[devices] // axis.size]
        elsewhere = np.where(room[group[devices]] == ordered[:, -1], ordered[:, -2], ordered[:, -1])
        is_stuck[piece[devices[elsewhere < needed]]] = True
    is_adrift = np.zeros(prepared.size, bool)
    is_adrift[adrift] = ~is_stuck[piece[adrift]]
    return is_adrift
