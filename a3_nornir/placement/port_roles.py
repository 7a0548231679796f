"""Port ranges as evidence of roles. Blocks have no ports, so they are solved in narrower terms."""

from collections.abc import Collection, Iterator

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.link_ports import ANY_PORT
from a3_nornir.model.ports import PortRange
from a3_nornir.topology.graph import PhysicalGraph


def narrowed_roles(
    design: Design, graph: PhysicalGraph, allowed: Bools, held: Collection[str]
) -> Iterator[Bools]:
    """`allowed`, without the roles whose ranges suit a device worse than another's."""
    if design.is_plan or not design.ports.ranges or (allowed.sum(axis=1) <= 1).all():
        return
    outside, is_named_alike = _ports_outside(design, graph)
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


def _ports_outside(design: Design, graph: PhysicalGraph) -> tuple[Ints, Bools]:
    """Devices by roles: the cabled ports that the role has no use for, and if any is its style."""
    outside = np.zeros((len(graph.names), len(design.roles)), np.int64)
    is_named_alike = np.zeros(outside.shape, bool)
    ranges, roles = design.ports.of_end, design.role_of[design.links]
    any_port = np.bincount(design.links[ranges == ANY_PORT], minlength=design.size)
    for role in np.unique(roles[ranges != ANY_PORT]).tolist():
        numbers = np.unique(ranges[(roles == role) & (ranges != ANY_PORT)])
        own = PortRange(port for number in numbers for port in design.ports.ranges[number].ports)
        fits = np.array([port in own for port in graph.port_names] + [True])
        strays = np.bincount(graph.ends[~fits[graph.ports]], minlength=len(graph.names))
        unranged = any_port[design.positions_of(role)].max()
        outside[:, role] = np.maximum(strays - unranged, 0)
        is_alike = np.array([own.speaks_of([port]) for port in graph.port_names] + [False])
        is_named_alike[graph.ends[is_alike[graph.ports]], role] = True
    return outside, is_named_alike
