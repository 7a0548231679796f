"""From the paper's answer for the switches to a cell for every device, within the constraints."""

import numpy as np

from a3_nornir.arrays import Ints, entry_rows, ranks
from a3_nornir.blueprint.fattree import FatTree
from a3_nornir.solver.prepared import Assignment, PreparedProblem
from a3_nornir.solver.problem import NOWHERE
from a3_nornir.solver.proofs.single_homed import largest_matching
from a3_nornir.solver.search.growth import Growth, fill


def assign(prepared: PreparedProblem, positions: FatTree, devices: FatTree) -> Assignment:
    """Servers follow their edge switch. A device that a constraint displaces follows its cables."""
    cells = prepared.cells
    if prepared.is_fixed.any():
        devices = _renumbered(_claims(prepared, positions), positions, devices)
    is_present = devices.switches < prepared.size
    device = devices.switches[is_present]
    target = cells.of_position[positions.switches[is_present]]
    may = prepared.movable[device] & prepared.allowed[device, cells.role[target]]
    device, target = device[may], target[may]
    fits = ranks(target) < (cells.capacity - cells.occupancy(prepared.start))[target]
    cell = prepared.start.copy()
    cell[device[fits]] = target[fits]
    _assign_servers(prepared, positions, cell)

    no_hints = np.zeros((prepared.size, cells.role_count))
    cell = Growth(prepared, cell, no_hints, np.random.default_rng(0)).run()
    return prepared.measure(fill(prepared, cell, prepared.movable))


def _racks(prepared: PreparedProblem, positions: FatTree) -> tuple[Ints, Ints]:
    """The cells of edge switches, and those of their servers."""
    cells = prepared.cells
    is_server = ~np.isin(np.arange(cells.size), cells.of_position[positions.switches])
    rows = entry_rows(cells.links)
    return cells.links.indices[is_server[rows]].astype(np.int64), rows[is_server[rows]]


def _assign_servers(prepared: PreparedProblem, positions: FatTree, cell: Ints) -> None:
    cells = prepared.cells
    edge_cells, server_cells = _racks(prepared, positions)
    below = np.full(cells.size, cells.nowhere)
    below[edge_cells] = server_cells
    switches, servers = entry_rows(prepared.cables), prepared.cables.indices.astype(np.int64)
    is_waiting = prepared.movable & (cell == cells.nowhere)
    is_waiting &= prepared.allowed[:, cells.role[below.min()]]
    is_offer = is_waiting[servers] & (below[cell] != cells.nowhere)[switches]
    switches, servers = switches[is_offer], servers[is_offer]
    room = (cells.capacity - cells.occupancy(cell))[below[cell]]
    is_kept = largest_matching(switches, servers, room)
    cell[servers[is_kept]] = below[cell[switches[is_kept]]]


def _claims(prepared: PreparedProblem, positions: FatTree) -> Ints:
    """By device, padding included: its fixed position, or the one above a fixed server of its."""
    cells = prepared.cells
    edge_cells, server_cells = _racks(prepared, positions)
    position_of = np.full(cells.size, NOWHERE)
    position_of[cells.of_position[positions.edge]] = positions.edge
    above = np.full(cells.size, NOWHERE)
    above[server_cells] = position_of[edge_cells]
    claims = np.full(prepared.size + positions.switches.size, NOWHERE)
    heard = above[prepared.start[prepared.cables.indices]]
    claims[entry_rows(prepared.cables)[heard != NOWHERE]] = heard[heard != NOWHERE]
    claims[np.flatnonzero(prepared.is_fixed)] = prepared.problem.fixed[prepared.is_fixed]
    return claims


def _renumbered(claims: Ints, positions: FatTree, devices: FatTree) -> FatTree:
    """The same answer, with pods, planes and racks numbered as most claims have them."""
    core, agg, edge = claims[devices.core], claims[devices.agg], claims[devices.edge]
    pods = _matched(np.c_[agg, edge], np.c_[positions.agg, positions.edge])
    planes = _matched(np.c_[core, agg.T], np.c_[positions.core, positions.agg.T])
    racks = [
        row[_matched(claims[row, None], places[:, None])]
        for row, places in zip(devices.edge[pods], positions.edge, strict=True)
    ]
    return FatTree(devices.core[planes], devices.agg[np.ix_(pods, planes)], np.array(racks))


def _matched(claims: Ints, positions: Ints) -> Ints:
    """For each row of `positions`, the row of `claims` that names most of them."""
    from scipy.optimize import linear_sum_assignment  # Slow to import, and seldom needed.

    votes = [(claims[:, :, None] == row).sum(axis=(1, 2)) for row in positions]
    return np.asarray(linear_sum_assignment(votes, maximize=True)[1])
