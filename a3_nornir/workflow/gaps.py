"""Where cables seem to be lacking, for a collection that has no blueprint to ask."""

from collections.abc import Iterable

import numpy as np

from a3_nornir.arrays import entry_rows
from a3_nornir.model import CableRow
from a3_nornir.topology import Capture, PhysicalGraph
from a3_nornir.workflow.members import Poll


def with_port_states(
    poll: Poll, graph: PhysicalGraph, known: Iterable[CableRow]
) -> dict[str, Capture]:
    """New captures of the switches around each gap. A sound, regular fabric has none."""
    heard = {end for row in graph.rows() for end in (row[:2], row[2:])}
    devices = {name for row in known if heard.isdisjoint((row[:2], row[2:])) for name in row[::2]}
    devices |= _short_of_a_twin(graph)
    devices &= set(graph.names) - graph.evidence.passive - graph.evidence.unread.keys()
    answers = poll(devices, port_states=True) if devices else {}
    return {name: capture for name, capture in answers.items() if capture.text is not None}


def _short_of_a_twin(graph: PhysicalGraph) -> set[str]:
    """Switches with no cable, or with only most of another's cables, and the ends they lack."""
    switches = np.flatnonzero([name not in graph.evidence.passive for name in graph.names])
    cables = graph.adjacency()[switches][:, switches]
    joined, degrees = cables.astype(bool).astype(np.int32), cables.sum(axis=1)
    shared, neighbours = joined @ joined.T, np.diff(joined.indptr)
    one, other = entry_rows(shared), shared.indices
    is_short = (shared.data == neighbours[one]) & (degrees[one] < degrees[other])
    is_short &= 2 * degrees[one] >= degrees[other]
    found = set(np.flatnonzero(degrees == 0).tolist())
    for device, twin in dict(
        zip(one[is_short].tolist(), other[is_short].tolist(), strict=True)
    ).items():
        found |= {device, *(cables[[twin]] > cables[[device]]).indices.tolist()}
    return {graph.names[switches[number]] for number in found}
