"""Holds, limits and tie-breaks around the solver, giving one placement that nothing changes."""

from a3_nornir.placement.limits import Constraints, find_constraints
from a3_nornir.placement.place import place
from a3_nornir.placement.placed import PlacedTopology

__all__ = ["Constraints", "PlacedTopology", "find_constraints", "place"]
