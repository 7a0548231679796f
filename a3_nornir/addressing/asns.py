"""Which switches share an autonomous system, after RFC 7938, section 5.2."""

import numpy as np

from a3_nornir.addressing.pools import position_key
from a3_nornir.blueprint.design import Design
from a3_nornir.model import Position


class AsnGroups:
    """One for the top tier, one for each pod of a middle tier, and one for each leaf."""

    def __init__(self, design: Design) -> None:
        depth = np.array(design.depths)[design.role_of]
        links = np.r_[design.links, design.links[:, ::-1]]
        is_down = depth[links[:, 0]] < depth[links[:, 1]]
        links = links[is_down & ~design.has_role("passive")[links[:, 1]]]
        roles = design.role_of[links]
        self._shared_by: dict[str, set[str]] = {}
        for upper, lower in np.unique(roles, axis=0).tolist():
            ends = links[(roles == (upper, lower)).all(axis=1)].T
            above, below = design.coordinates(upper, ends[0]), design.coordinates(lower, ends[1])
            # A pod is what no link to the tier below leaves.
            per = set(design.roles[upper].per) & below.keys() if design.depths[upper] else set()
            pod = {name for name in per if (above[name] == below[name]).all()}
            name = design.role_names[upper]
            self._shared_by[name] = self._shared_by.get(name, pod) & pod

    def key(self, position: Position) -> str:
        if (pod := self._shared_by.get(position.role)) is not None:
            position = Position(
                position.role, {name: position.coordinates[name] for name in pod}, 0
            )
        return f"asn {position_key(position)}"
