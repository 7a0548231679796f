"""Which ports a fabric's builders use for what, read from the cables that fit."""

from collections import Counter

import numpy as np

from a3_nornir.placement.placed import PlacedTopology


class PortConventions:
    def __init__(self, placed: PlacedTopology) -> None:
        self._placed = placed
        self._usual: dict[tuple[int, str], list[str]] = {}
        self._by_roles: dict[tuple[int, int], list[str]] = {}

    def usual_ports(self, device: str, far_device: str) -> list[str]:
        """The ports by which most of `device`'s siblings reach `far_device`."""
        placed = self._placed
        role = placed.role_of(device)
        if (role, far_device) not in self._usual:
            slots = placed.slots_at(far_device) ^ 1
            is_sibling = placed.roles[placed.graph.ends.ravel()[slots]] == role
            fits = placed.links_allowed[slots // 2] > 0
            ends = [placed.end(slot) for slot in slots[is_sibling & fits].tolist()]
            siblings = len({end.device for end in ends})
            uses = Counter(end.port for end in ends)
            usual = [port for port, count in uses.items() if port and 2 * count > siblings]
            self._usual[role, far_device] = usual
        return self._usual[role, far_device]

    def ports_towards(self, role: int, far_role: int) -> list[str]:
        """The ports that `role` uses mainly for `far_role`, the most used first."""
        if (role, far_role) not in self._by_roles:
            graph = self._placed.graph
            roles = self._placed.roles[graph.ends]
            is_own = (
                (roles == role) & (graph.ports >= 0) & (self._placed.links_allowed > 0)[:, None]
            )
            size = len(graph.port_names)
            in_all = np.bincount(graph.ports[is_own], minlength=size)
            uses = np.bincount(graph.ports[is_own & (roles[:, ::-1] == far_role)], minlength=size)
            mainly = np.flatnonzero((uses > 0) & (2 * uses >= in_all))
            ranked = mainly[np.argsort(-uses[mainly], kind="stable")]
            self._by_roles[role, far_role] = [graph.port_names[port] for port in ranked]
        return self._by_roles[role, far_role]
