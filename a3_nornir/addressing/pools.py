"""Giving out addresses and ASNs from pools, once and for good."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from ipaddress import IPv4Address, IPv6Address, ip_interface, ip_network
from urllib.parse import quote

from a3_nornir.errors import AddressingError
from a3_nornir.model import Position
from a3_nornir.text import counted, listed

_FAMILIES = {4: (IPv4Address, 32), 6: (IPv6Address, 128)}


def position_key(position: Position) -> str:
    """Leaves out the zeros, so that it stays the same when a role gains a dimension."""
    numbers = sorted((*position.coordinates.items(), ("index", position.index)))
    role = re.sub(
        r"[\s,%]", lambda found: quote(found[0]), position.role
    )  # A planned name may have them.
    return ",".join([role, *(f"{name}={value}" for name, value in numbers if value)])


def device_key(version: int, position: str) -> str:
    return f"ipv{version} {position}"


def link_key(version: int, near: str, far: str, number: int) -> str:
    """For the `near` end of one of the parallel links between two positions."""
    return f"ipv{version} {near} {far} {number}"


class Ledger:
    """What each key has been given.

    Attributes:
        entries: Earlier ones stay, even if their position or their pool has gone.
    """

    def __init__(self, earlier: Mapping[str, str], in_use: Iterable[str]) -> None:
        self.entries = dict(earlier)
        given = [value for key, value in earlier.items() if key.startswith("ipv")]
        networks = [ip_network(text, strict=False) for text in (*given, *in_use) if "/" in text]
        self._taken = sorted((n.version, int(n[0]), int(n[-1])) for n in networks)
        self._taken_asns = {int(text) for text in (*earlier.values(), *in_use) if text.isdigit()}

    def give_loopbacks(self, pools: Sequence[str], version: int, positions: list[str]) -> None:
        keys = [device_key(version, position) for position in positions]
        keys = [key for key in keys if key not in self.entries]
        family, bits = _FAMILIES[version]
        starts = self._take(pools, version, 1, len(keys), "loopback")
        self.entries |= {key: f"{family(at)}/{bits}" for key, at in zip(keys, starts, strict=True)}

    def give_links(
        self, pools: Sequence[str], version: int, links: list[tuple[str, str, int]]
    ) -> None:
        """The first position of each link is the upper, and takes the lower address."""
        family, bits = _FAMILIES[version]
        ends = [(link_key(version, a, b, n), link_key(version, b, a, n)) for a, b, n in links]
        new = [pair for pair in ends if self.entries.keys().isdisjoint(pair)]
        for pair, start in zip(new, self._take(pools, version, 2, len(new), "link"), strict=True):
            self.entries[pair[0]] = f"{family(start)}/{bits - 1}"
        for pair in ends:
            for known, other in (pair, pair[::-1]):
                if other not in self.entries:
                    peer = family(int(ip_interface(self.entries[known]).ip) ^ 1)
                    self.entries[other] = f"{peer}/{bits - 1}"

    def give_asns(self, numbers: range, keys: list[str]) -> None:
        keys = [key for key in dict.fromkeys(keys) if key not in self.entries]
        free = (number for number in numbers if number not in self._taken_asns)
        given = dict(zip(keys, map(str, free), strict=False))
        if len(given) < len(keys):
            raise _full(f"the ASN range {numbers[0]}-{numbers[-1]}", len(keys), len(given), "ASN")
        self.entries |= given

    def _take(
        self, pools: Sequence[str], version: int, size: int, count: int, what: str
    ) -> list[int]:
        own = [pool for pool in pools if ip_network(pool).version == version]
        free = (start for pool in own for start in self._free_blocks(pool, size))
        starts = [start for _, start in zip(range(count), free, strict=False)]
        if len(starts) < count:
            raise _full(f"the {what} pool {listed(own)}", count, len(starts), what)
        return starts

    def _free_blocks(self, pool: str, size: int) -> Iterator[int]:
        network = ip_network(pool)
        at, end = int(network[0]), int(network[-1]) + 1
        if size == 1 and network.num_addresses > 2:
            # People do not expect the first address of a prefix on a device, nor IPv4's last.
            at, end = at + 1, end - (network.version == 4)
        spans = [span[1:] for span in self._taken if span[0] == network.version]
        for first, last in [*spans, (end, end)]:
            yield from range(at, min(first, end) - size + 1, size)
            at = max(at, last + 1 + -(last + 1) % size)


def _full(pool: str, needed: int, free: int, what: str) -> AddressingError:
    return AddressingError(
        f"{pool} is full: {counted(needed, f'new {what}')} needed, {free:,} free"
    )
