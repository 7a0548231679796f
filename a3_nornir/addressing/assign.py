"""Each placed device's addresses, and each right cable's."""

from collections import defaultdict
from dataclasses import dataclass, field
from ipaddress import ip_network

import numpy as np

from a3_nornir.addressing.asns import AsnGroups
from a3_nornir.addressing.fattree import fattree_addresses
from a3_nornir.addressing.pools import Ledger, device_key, link_key, position_key
from a3_nornir.arrays import Bools
from a3_nornir.blueprint.addressing import Addressing
from a3_nornir.errors import AddressingError
from a3_nornir.model import CableRow, End, History
from a3_nornir.model.report import AddressedLink
from a3_nornir.placement.placed import PlacedTopology


@dataclass
class Addresses:
    """`own`, `interfaces` and `asns` are by a device's number in the graph.

    Attributes:
        interfaces: The port that a server's address belongs on.
        error: Why some are lacking. That stops no run, since tickets still matter, but a sync.
    """

    settings: Addressing | None
    allocations: dict[str, str]
    own: dict[int, tuple[str, ...]] = field(default_factory=dict)
    interfaces: dict[int, str | None] = field(default_factory=dict)
    asns: dict[int, int] = field(default_factory=dict)
    links: list[AddressedLink] = field(default_factory=list)
    error: str | None = None


def assign_addresses(
    placed: PlacedTopology, is_right: Bools, settings: Addressing | None, history: History
) -> Addresses:
    result = Addresses(settings, history.allocations)
    if settings is None:
        return result
    ledger = Ledger(history.allocations, history.in_use)
    try:
        if settings.scheme == "fattree":
            _add_fattree(result, placed, is_right, settings.base)
        if settings.scheme == "pools" or settings.asns:
            _Pooled(placed, settings, ledger).add_to(result, is_right, history)
    except AddressingError as error:
        result.error = str(error)
    else:
        result.allocations = dict(sorted(ledger.entries.items()))
    return result


def _add_fattree(result: Addresses, placed: PlacedTopology, is_right: Bools, base: str) -> None:
    graph, numbers = placed.graph, np.flatnonzero(placed.positions >= 0)
    addresses = fattree_addresses(placed.design, base, placed.positions[numbers])
    result.own = dict(zip(numbers.tolist(), zip(addresses), strict=True))
    port = np.full(len(graph.names), -1)
    port[graph.ends[is_right]] = graph.ports[is_right]
    assert placed.design.fattree
    servers = numbers[~np.isin(placed.positions[numbers], placed.design.fattree.switches)]
    ports = np.array([*graph.port_names, None], object)[port[servers]]
    result.interfaces = dict(zip(servers.tolist(), ports, strict=True))


def _versions(pools: tuple[str, ...]) -> list[int]:
    return sorted({ip_network(pool).version for pool in pools})


class _Pooled:
    def __init__(self, placed: PlacedTopology, settings: Addressing, ledger: Ledger) -> None:
        self.placed, self.settings, self.ledger = placed, settings, ledger
        filled = np.flatnonzero((placed.occupants >= 0) & ~placed.design.has_role("passive"))
        if placed.design.is_plan:
            filled = filled[~placed.is_passive[placed.occupants[filled]]]
        self.switches = {
            int(placed.occupants[at]): placed.design.position(at) for at in filled.tolist()
        }
        self.keys = {placed.graph.names[n]: position_key(at) for n, at in self.switches.items()}

    def add_to(self, result: Addresses, is_right: Bools, history: History) -> None:
        settings, ledger, entries = self.settings, self.ledger, self.ledger.entries
        links = self._links() if settings.links else []
        groups = AsnGroups(self.placed.design)
        asn_keys = {number: groups.key(at) for number, at in self.switches.items() if settings.asns}
        ledger.give_asns(settings.asn_range, list(asn_keys.values()))
        for version in _versions(settings.loopbacks):
            ledger.give_loopbacks(settings.loopbacks, version, list(self.keys.values()))
        for version in _versions(settings.links):
            keyed = [(self.keys[a], self.keys[b], number) for a, b, number in links]
            ledger.give_links(settings.links, version, keyed)

        for number, key in zip(self.switches, self.keys.values(), strict=True):
            own = (entries[device_key(version, key)] for version in _versions(settings.loopbacks))
            result.own[number] = (*result.own.get(number, ()), *own)
        result.asns = {number: int(entries[key]) for number, key in asn_keys.items()}
        if links:
            result.links = self._addressed(links, is_right, history.held_links)

    def _links(self) -> list[tuple[str, str, int]]:
        """The upper and lower switch of each link of the design, and its number."""
        placed = self.placed
        depth = np.array(placed.design.depths)[placed.design.role_of]
        wanted = placed.design.links
        wanted = np.where(depth[wanted[:, :1]] > depth[wanted[:, 1:]], wanted[:, ::-1], wanted)
        roles, devices = placed.design.role_of[wanted], placed.occupants[wanted]
        # A peer link within a role is not routed.
        devices = devices[(devices >= 0).all(axis=1) & (roles[:, 0] != roles[:, 1])]
        links, seen = [], defaultdict[tuple[str, str], int](int)
        for pair in map(tuple, np.array(placed.graph.names, object)[devices]):
            if pair[0] in self.keys and pair[1] in self.keys:
                links.append((pair[0], pair[1], seen[pair]))
                seen[pair] += 1
        return links

    def _addressed(
        self, links: list[tuple[str, str, int]], is_right: Bools, held: dict[str, CableRow]
    ) -> list[AddressedLink]:
        """Among parallel cables a held one keeps its number, and the rest go in port order."""
        cables = defaultdict(list)
        for a, a_port, b, b_port in self.placed.graph.rows(np.flatnonzero(is_right)):
            if a_port and b_port:
                cables[a, b].append((a, a_port, b, b_port))
                cables[b, a].append((b, b_port, a, a_port))
        versions, entries = _versions(self.settings.links), self.ledger.entries
        holds = {
            (a, b, number): hold
            for a, b, number in links
            if (hold := held.get(f"{self.keys[a]} {self.keys[b]} {number}")) and hold[::2] == (a, b)
        }
        taken, addressed = set(holds.values()), []
        for a, b, number in links:
            near, far = self.keys[a], self.keys[b]
            if hold := holds.get((a, b, number)):
                row = hold if hold in cables[a, b] else None
            else:
                row = next((row for row in cables[a, b] if row not in taken), None)
            if row:
                taken.add(row)
                ours = tuple(entries[link_key(v, near, far, number)] for v in versions)
                theirs = tuple(entries[link_key(v, far, near, number)] for v in versions)
                addressed.append(AddressedLink(End(*row[:2]), End(*row[2:]), number, ours, theirs))
        return addressed
