"""A logical ID belongs to a position, and once published it does not follow the template."""

from collections.abc import Mapping

import numpy as np

from a3_nornir.arrays import Ints
from a3_nornir.blueprint.design import Design
from a3_nornir.errors import BlueprintError


def assign_logical_ids(
    design: Design, positions: Ints, published: Mapping[int, str]
) -> list[str | None]:
    """Each device's logical ID, or None where it has no position.

    `published` has the IDs that positions already carry. They stay, since a blueprint that
    grows can change what a default template gives: `agg-0-1` would become `agg-0-1-0`.
    """
    is_used = np.zeros(design.size + 1, dtype=bool)
    is_used[positions] = is_used[list(published)] = True
    used = np.flatnonzero(is_used[:-1])
    ids = np.full(design.size + 1, None, dtype=object)
    ids[used] = design.logical_ids(used)
    ids[list(published)] = list(published.values())
    if len(set(ids[used])) < len(used):
        _refuse_duplicate(design, dict(zip(used.tolist(), ids[used], strict=True)))
    return list(ids[positions])


def _refuse_duplicate(design: Design, ids: Mapping[int, str]) -> None:
    first_with: dict[str, int] = {}
    for position, logical_id in ids.items():
        first = first_with.setdefault(logical_id, position)
        if first != position:
            raise BlueprintError(
                f"the logical ID {logical_id!r} would name both {design.position(first)} and "
                f"{design.position(position)}; change a logical_id template, or release the "
                "device that holds it"
            )
