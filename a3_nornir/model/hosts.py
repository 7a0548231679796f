"""Host names, and when two of them are one device."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

MAX_NAME = 1_024

_FACTORY_NAMES = frozenset(
    {
        *("", "(none)", "amnesiac", "cumulus", "debian", "h3c", "hpe", "huawei", "ios"),
        *("localhost", "os10", "router", "sonic", "switch", "ubuntu"),
    }
)
_DOMAIN = re.compile(r"(?:\.[\w-]+)*\.[a-z]{2,}")
# Junos with two routing engines goes by the name of the one that is in charge.
_ROUTING_ENGINE = re.compile(r"^re[01][-_.]|[-_.]re[01](?=\.|$)")
_IPV4 = re.compile(r"\d+(?:\.\d+){3}")


class Match(NamedTuple):
    """The devices that a name could mean. A sure match is one device and needs no other proof."""

    devices: tuple[str, ...] = ()
    is_sure: bool = False


def plain_name(name: str | None) -> str:
    return (name or "").strip().lower().rstrip(".*…")


def is_anonymous(name: str) -> bool:
    """Whether a name in lower case is missing, or is one that devices leave the factory with."""
    return name.partition(".")[0] in _FACTORY_NAMES


def shortenings(name: str) -> Iterator[str]:
    """`a.b.c`, `a.b`, `a`."""
    yield name
    if not _IPV4.fullmatch(name):
        while name := name.rpartition(".")[0]:
            yield name


def agree(first: str, second: str) -> bool:
    """Whether two names differ at most in how much of the domain they give."""
    return first in shortenings(second) or second in shortenings(first)


class NameIndex:
    """Devices by each name that they go by."""

    def __init__(self, names_and_devices: Iterable[tuple[str, str]]) -> None:
        self._whole: dict[str, set[str]] = {}
        self._shortened: dict[str, set[str]] = {}
        for name, device in names_and_devices:
            whole, *shorter = shortenings(plain_name(name))
            self._whole.setdefault(whole, set()).add(device)
            for short in shorter:
                self._shortened.setdefault(short, set()).add(device)
        self._sorted = sorted(self._whole)
        self._matches: dict[tuple[str, bool], Match] = {}

    def match(self, printed: str | None, may_be_cut: bool = False) -> Match:
        key = (printed or "", may_be_cut)
        if key not in self._matches:
            self._matches[key] = self._search(*key)
        return self._matches[key]

    def _search(self, printed: str, may_be_cut: bool) -> Match:
        name = plain_name(printed)
        if not name:
            return Match()
        devices, is_sure = self._by_labels(name)
        if not devices and (box := _ROUTING_ENGINE.sub("", name, count=1)) != name:
            devices, is_sure = self._by_labels(box)
        if may_be_cut or printed.endswith("..."):
            longer = self._by_prefix(name + "." if printed[-2:] == name[-1] + "." else name)
            if longer:
                devices, is_sure = longer | self._whole.get(name, set()), True
        elif printed in devices and len({plain_name(device) for device in devices}) == 1:
            devices = {printed}  # Names that differ only in letter case.
        return Match(
            tuple(sorted(devices)), is_sure and len(devices) == 1 and not is_anonymous(name)
        )

    def _by_labels(self, name: str) -> tuple[set[str], bool]:
        for short in shortenings(name):
            if short in self._whole:
                return self._whole[short], True
            if short in self._shortened:
                # `leaf1.b` is not surely `leaf1.a`, though `leaf1` is.
                return self._shortened[short], short == name
        return set(), False

    def _by_prefix(self, prefix: str) -> set[str]:
        start, stop = (bisect_left(self._sorted, prefix + end) for end in ("", "\U0010ffff"))
        return {device for name in self._sorted[start:stop] for device in self._whole[name]}


def match_hosts(hosts: Collection[str], devices: Collection[str]) -> dict[str, str]:
    """Each host's device: the exact one, else the only one that only this host's name means."""
    matched = {host: host for host in hosts if host in devices}
    for may_differ in (False, True):
        index = NameIndex((device, device) for device in set(devices) - set(matched.values()))
        found = {
            host: meant[0]
            for host in set(hosts) - matched.keys()
            if len(meant := index.match(host).devices) == 1
            and (agree if may_differ else str.__eq__)(plain_name(host), plain_name(meant[0]))
        }
        claims = Counter(found.values())
        matched |= {host: device for host, device in found.items() if claims[device] == 1}
    return matched


def alike_names(names: Sequence[str]) -> list[list[int]]:
    """Groups of names, by index, that differ only in letter case or by one domain."""
    text = "\n".join(names)
    if "." not in text and text in (text.lower(), text.upper()):
        return []
    groups, longer = defaultdict(list), defaultdict(list)
    for number, name in enumerate(names):
        groups[name.lower()].append(number)
    for name in groups if "." in text else ():
        *_, short = shortenings(name)
        if short in groups and _DOMAIN.fullmatch(name[len(short) :]):
            longer[short].append(name)
    for short, (full, *others) in longer.items():
        if not others:
            groups[short] = sorted(groups[short] + groups.pop(full))
    return sorted(group for group in groups.values() if len(group) > 1)
