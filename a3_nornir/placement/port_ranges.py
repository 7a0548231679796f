"""The design's port ranges, as they apply to one placement."""

import numpy as np

from a3_nornir.arrays import Bools
from a3_nornir.model.ports import PortRange
from a3_nornir.placement.placed import PlacedTopology


class PortRanges:
    """A range is not held against a device of another make, which names its ports otherwise."""

    def __init__(self, placed: PlacedTopology) -> None:
        self._placed, self._ranges = placed, placed.design.port_ranges[0]
        self._applies: dict[tuple[str, PortRange], bool] = {}
        self._between: dict[tuple[str, str], int] = {}

    @property
    def exempt_devices(self) -> list[str]:
        names = {device for (device, _), applies in self._applies.items() if not applies}
        return sorted(names, key=self._placed.numbers.__getitem__)

    def towards(self, device: str, far_device: str) -> PortRange | None:
        """The ports that `device` may use for a cable to `far_device`; None if any will do."""
        if not self._ranges:
            return None
        placed, pair = self._placed, (device, far_device)
        if pair not in self._between:
            near, far = (placed.positions[[placed.numbers[name]]] for name in pair)
            self._between[pair] = int(placed.design.ranges_between(near, far)[0])
        if self._between[pair] < 0:
            return None
        allowed = self._ranges[self._between[pair]]
        if (device, allowed) not in self._applies:
            own = [near.port for near, _ in placed.cables_at(device) if near.port]
            own += placed.records[device].all_ports if device in placed.records else ()
            self._applies[device, allowed] = not own or allowed.speaks_of(own)
        return allowed if self._applies[device, allowed] else None

    def allows(self, device: str, port: str | None, far_device: str) -> bool:
        allowed = self.towards(device, far_device)
        return allowed is None or port is None or port in allowed

    def cables_outside(self) -> Bools:
        """Which of the graph's cables have an end outside its range."""
        placed, graph = self._placed, self._placed.graph
        outside = np.zeros(len(graph.ends), dtype=bool)
        if not self._ranges:
            return outside
        at = placed.positions[graph.ends]
        ranges = placed.design.ranges_between(at.ravel(), at[:, ::-1].ravel())
        ports = graph.ports.ravel()
        slots = np.flatnonzero((ranges >= 0) & (ports >= 0))
        pairs, pair_of = np.unique(
            ranges[slots] * len(graph.port_names) + ports[slots], return_inverse=True
        )
        distinct = zip(*np.divmod(pairs, len(graph.port_names) or 1), strict=True)
        fits = np.array([graph.port_names[port] in self._ranges[n] for n, port in distinct], bool)
        for slot in slots[~fits[pair_of]].tolist():
            near, far = placed.end(slot), placed.end(slot ^ 1)
            outside[slot // 2] |= not self.allows(near.device, near.port, far.device)
        return outside


def count_misfits(placed: PlacedTopology) -> int:
    """How many cables the design and its port ranges leave no room for."""
    inside = ~PortRanges(placed).cables_outside()
    pairs = placed.pair_keys(placed.graph.ends[inside])
    _, first, cables = np.unique(pairs, return_index=True, return_counts=True)
    return len(inside) - int(np.minimum(cables, placed.links_allowed[inside][first]).sum())
