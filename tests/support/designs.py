"""Seeded random blueprints, and an exact solver to judge answers on them."""

import itertools
import math
import random

import numpy as np
from scipy import optimize, sparse

from a3_nornir.blueprint import validate_blueprint
from a3_nornir.solver import NOWHERE


def random_design(seed, fewest=2, most=12):
    """A blueprint of `fewest` to `most` positions, with any mix of the features of rules."""
    rng = random.Random(seed)
    widest = 2 if most <= 12 else 3 if most <= 40 else 5
    while True:
        dimensions = {name: rng.randint(1, widest + 1) for name in "xyz"[: rng.randint(0, 3)]}
        roles = {
            f"r{number}": {
                "per": rng.sample(list(dimensions), rng.randint(0, len(dimensions))),
                "count": rng.randint(1, widest + 1),
                "optional": rng.random() < 0.15,
            }
            for number in range(rng.randint(1, 4))
        }
        rules = {}
        for _ in range(rng.randint(len(roles) - 1, len(roles) + 1)):
            pair = sorted(rng.choices(list(roles), k=2))
            shared = [name for name in roles[pair[0]]["per"] if name in roles[pair[1]]["per"]]
            same = sorted(name for name in shared if rng.random() < 0.75)
            rules[*pair, *same] = {"between": pair, "same": same, "links": rng.choice([1, 1, 1, 2])}
        size = sum(r["count"] * math.prod(map(dimensions.get, r["per"])) for r in roles.values())
        if rules and fewest <= size <= most:
            document = {"dimensions": dimensions, "roles": roles, "rules": list(rules.values())}
            blueprint = validate_blueprint(document, is_stored=True)
            if max(size // 2, 4) <= blueprint.cable_count <= 12 * size:
                return blueprint


def disconnected_by(problem, positions):
    """The cables that a placement pulls, counted without the solver's help."""
    pairs = sparse.triu(problem.cables).tocoo()
    links = problem.design.links_between(positions[pairs.row], positions[pairs.col])
    return int(np.maximum(pairs.data - links, 0).sum())


def to_add(problem, positions):
    """The cables that are lacking between placed devices."""
    wanted = np.isin(problem.design.links, positions).all(axis=1).sum()
    return int(wanted - sparse.triu(problem.cables).sum() + disconnected_by(problem, positions))


def fewest_pulled(problem):
    """The true minimum, by integer programming over devices and positions."""
    layout, devices = problem.design, len(problem.fixed)
    size = layout.size
    links = layout.links_between(*np.divmod(np.arange(size * size), size)).reshape(size, size)
    pairs = sparse.triu(problem.cables, 1).tocoo()
    seats = np.arange(devices * size).reshape(devices, size)
    rows = [dict.fromkeys(line, 1) for line in [*seats, *seats.T]]
    limits = [1] * len(rows)
    variables = itertools.count(seats.size)
    for one, other, count in zip(pairs.row, pairs.col, pairs.data, strict=True):
        for cable, position in itertools.product(range(count), range(size)):
            if (partners := seats[other, links[position] > cable]).size:
                kept = next(variables)
                rows += [
                    {kept: 1, seats[one, position]: -1},
                    {kept: 1} | dict.fromkeys(partners, -1),
                ]
                limits += [0, 0]
    matrix = np.zeros((len(rows), next(variables)))
    for line, row in zip(matrix, rows, strict=True):
        line[list(row)] = list(row.values())
    is_fixed_at = problem.fixed[:, None] == np.arange(size)
    may = problem.allowed[:, layout.role_of] & (problem.fixed == NOWHERE)[:, None] | is_fixed_at
    is_seat = np.arange(matrix.shape[1]) < seats.size
    lower, upper = np.zeros(len(is_seat)), np.ones(len(is_seat))
    lower[is_seat], upper[is_seat] = is_fixed_at.ravel(), may.ravel()
    result = optimize.milp(
        -1.0 * ~is_seat,
        constraints=optimize.LinearConstraint(matrix, ub=limits),
        integrality=is_seat,
        bounds=optimize.Bounds(lower, upper),
    )
    return int(sparse.triu(problem.cables).sum()) + round(result.fun)
