"""Exact search on small patches of a sparse fabric, where several devices must move at once."""

import numpy as np

from a3_nornir.solver.prepared import Assignment, PreparedProblem
from a3_nornir.solver.search.exact import ExactSearch, has_few_free_cells
from a3_nornir.solver.search.growth import fill
from a3_nornir.solver.search.tabu import exchange

_MOST_NEIGHBOURS = 4
_PATCH_SIZES = (6, 9, 13, 18)
_STEPS = 100
_MOST_FAILURES = 5


def mend_patches(
    prepared: PreparedProblem, assignment: Assignment, random: np.random.Generator
) -> Assignment:
    """Assign anew the devices around a disconnected cable, for as long as that helps."""
    if np.median(prepared.neighbours[prepared.movable]) > _MOST_NEIGHBOURS:
        return assignment
    if not has_few_free_cells(prepared, assignment.cell):
        return assignment
    is_tried = np.zeros(len(prepared.count), bool)
    failures = 0
    while failures < _MOST_FAILURES:
        disconnected = np.flatnonzero((assignment.pair_kept < prepared.count) & ~is_tried)
        if not len(disconnected):
            break
        # Where an assignment has gone wrong, both ends of the cable fit badly.
        trouble = (
            prepared.degree - assignment.kept + assignment.missing + random.random(prepared.size)
        )
        pair = disconnected[
            (
                trouble[prepared.first[disconnected]] + trouble[prepared.second[disconnected]]
            ).argmax()
        ]
        is_tried[pair] = True
        nearest = _nearest(prepared, pair, random)
        failures += 1
        for size in _PATCH_SIZES:
            patch = np.isin(np.arange(prepared.size), nearest[:size]) & prepared.movable
            search = ExactSearch(prepared.freeing(assignment.cell, patch))
            search.below(assignment.cost.disconnected, _STEPS)
            if search.found:
                found = prepared.measure(fill(prepared, search.found[0], prepared.movable))
                assignment, failures = exchange(prepared, found, 0, random), 0
                break
    return assignment


def _nearest(prepared: PreparedProblem, pair: int, random: np.random.Generator) -> list[int]:
    """The two ends of a pair, and one by one the device that is most cabled to those so far."""
    nearest = [int(prepared.first[pair]), int(prepared.second[pair])]
    while len(nearest) < _PATCH_SIZES[-1]:
        share = (
            prepared.cables[nearest].sum(axis=0) / np.maximum(prepared.degree, 1) * prepared.movable
        )
        share[nearest] = 0
        if not share.any():
            break
        nearest.append(int((share * random.uniform(0.7, 1, prepared.size)).argmax()))
    return nearest
