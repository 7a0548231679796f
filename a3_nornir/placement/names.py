"""Which positions a device's name allows, where a role's `match` has templates."""

from collections import defaultdict

import numpy as np
from scipy import sparse

from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.blueprint.templates import Template, numbers_in


def named_positions(design: RuleDesign, names: list[str]) -> sparse.csr_array | None:
    """Devices by positions, for the roles in which only a template admits them."""
    if not any(role.name_templates for role in design.roles):
        return None
    pairs = set()
    for number, role in enumerate(design.roles):
        own = design.positions_of(number)
        own = own[design.exists[own]]
        for pattern in role.name_templates:
            columns, by_numbers = design.role_columns(number, own), defaultdict(list)
            rows = Template(pattern, columns).numbers(columns, len(own)).tolist()
            for position, row in zip(own.tolist(), rows, strict=True):
                by_numbers[tuple(row)].append(position)
            pairs |= {
                (device, position)
                for device, name in enumerate(names)
                for position in by_numbers.get(numbers_in(name, pattern) or (), ())
                if not role.matches_anywhere(name)
            }
    entries = np.ones(len(pairs), bool), np.array(list(pairs), np.int64).reshape(-1, 2).T
    return sparse.csr_array(entries, shape=(len(names), design.size))
