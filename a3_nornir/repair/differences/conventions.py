"""Which ports a fabric's builders use for what, read from the cables that fit."""

from collections import Counter

import numpy as np

from a3_nornir.model import End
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

    def others_using(self, end: End, far_device: str) -> int:
        """How many other devices, of any role, reach `far_device` by a port of that name."""
        others = (far for _, far in self._placed.cables_at(far_device) if far.device != end.device)
        return sum(far.port == end.port for far in others)

    def in_order(self, cable: int) -> int:
        """At how many of its ends a cable is where it would be if ports rose with positions."""
        placed, count = self._placed, 0
        ends, links = placed.graph.ends.ravel(), placed.design.links
        for slot in 2 * cable, 2 * cable + 1:
            at, far = placed.positions[ends[[slot, slot ^ 1]]]
            own = placed.slots_at(placed.graph.names[ends[slot]])
            own = own[placed.roles[ends[own ^ 1]] == placed.roles[ends[slot ^ 1]]]
            rank = (placed.graph.ports.ravel()[own] < placed.graph.ports.item(slot)).sum()
            wanted = links.ravel()[placed.design.slots_at(at) ^ 1]
            wanted = wanted[placed.design.role_of[wanted] == placed.design.role_of[far]]
            count += int((wanted < far).sum() <= rank < (wanted <= far).sum())
        return count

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
