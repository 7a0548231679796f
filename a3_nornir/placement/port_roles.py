"""Port ranges as evidence of roles. The solver sees no ports, so it is asked in narrower terms."""

from collections.abc import Collection, Iterator

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.model.ports import PortRange
from a3_nornir.solver.cells import Cells
from a3_nornir.topology.graph import PhysicalGraph


def narrowed_roles(
    design: RuleDesign, graph: PhysicalGraph, allowed: Bools, held: Collection[str]
) -> Iterator[Bools]:
    """`allowed`, without the roles whose ranges suit a device worse than another's."""
    if not (ranges := design.ranges_by_roles):
        return
    outside, is_named_alike = _ports_outside(design, graph, ranges)
    is_held = np.array([name in held for name in graph.names])[:, None]
    degree = np.bincount(graph.ends.ravel(), minlength=len(graph.names))[:, None]
    seen = [allowed]
    # A range is not held against a device of another make, and a few ports may just be wrong.
    for against, forgiven in (
        (outside, 0),
        (outside * is_named_alike, 0),
        (outside * is_named_alike, degree // 2),
    ):
        least = np.where(allowed, against, degree).min(axis=1, keepdims=True)
        narrowed = allowed & ((against <= least + forgiven) | is_held)
        if not any(np.array_equal(narrowed, earlier) for earlier in seen):
            seen.append(narrowed)
            yield narrowed


def _ports_outside(
    design: RuleDesign, graph: PhysicalGraph, ranges: dict[tuple[int, int], PortRange]
) -> tuple[Ints, Bools]:
    """Devices by roles: the cabled ports that the role has no use for, and if any is its style."""
    outside = np.zeros((len(graph.names), len(design.roles)), np.int64)
    is_named_alike = np.zeros(outside.shape, bool)
    cables = Cells(design).profile
    for role in {near for near, _ in ranges}:
        own = PortRange(p for (near, _), each in ranges.items() if near == role for p in each.ports)
        fits = np.array([port in own for port in graph.port_names] + [True])
        strays = np.bincount(graph.ends[~fits[graph.ports]], minlength=len(graph.names))
        unranged = sum(n for far, n in enumerate(cables[role]) if (role, far) not in ranges)
        outside[:, role] = np.maximum(strays - unranged, 0)
        is_alike = np.array([own.speaks_of([port]) for port in graph.port_names] + [False])
        is_named_alike[graph.ends[is_alike[graph.ports]], role] = True
    return outside, is_named_alike
