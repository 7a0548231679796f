"""Port names, and when two of them are one port.

`same_port` is sure, so it may merge two names. `may_be_same_port` is wider, and keeps a spelling
from ever being a fault.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

_MAC = re.compile(r"[0-9a-f]{12}|[0-9a-f]{4}([.-][0-9a-f]{4}){2}|[0-9a-f]{2}([ :-][0-9a-f]{2}){5}")
_TYPE_AND_NUMBER = re.compile(r"(\d+ge(?=\d)|[^\d]*)(.*)", re.DOTALL | re.IGNORECASE)
_SUBINTERFACE = re.compile(r"([^.\s]+)(?:\.\d+){1,2}")
_ON_ETHERNET = re.compile(r"(?:et|gi|te|tw|fo|hu|[gx]e-|swp)[^.]*\d\.\d+", re.IGNORECASE)
_LANE = re.compile(r"(?<=\d)\D+\d+$")
_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")
_GIGABIT = re.compile(r"(.*)gig(?:abit)?(?:e(?:th(?:ernet)?)?)?")
# Abbreviations that are not the start of the full name: Comware's, Huawei's and IOS XR's.
_INITIALS = {
    "ge": "gige", "xge": "tengige", "wge": "twentyfivegige", "fge": "fortygige",
    "hge": "hundredgige", "tf": "twentyfivegige", "th": "twohundredgige",
    "fh": "fourhundredgige", "eh": "eighthundredgige", "mge": "mgige",
    "xgigabitethernet": "tengige", "mgmt": "management",
}  # fmt: skip


class PortName(NamedTuple):
    """`Ten-GigabitEthernet1/0/01` has the kind `ten-gigabitethernet` and the number `1/0/1`."""

    kind: str
    number: str

    @property
    def outline(self) -> tuple[str, str]:
        """What all spellings of one port share."""
        return _in_full(self.kind)[0][:1], self.number

    @property
    def digits(self) -> tuple[str, ...]:
        return tuple(re.findall(r"\d+", self.number))


@lru_cache(maxsize=1 << 14)
def parse_port(name: str) -> PortName:
    kind, number = _TYPE_AND_NUMBER.findall(name.lower())[0]
    return PortName(kind.strip(), _LEADING_ZEROS.sub("", number))


@lru_cache(maxsize=1 << 14)
def mac_digits(text: str) -> str | None:
    """The twelve digits of a MAC address in any notation; None for other text."""
    text = text.lower()
    return re.sub(r"[ .:-]", "", text) if _MAC.fullmatch(text) else None


@lru_cache(maxsize=1 << 10)
def _in_full(kind: str) -> tuple[str, ...]:
    # Junos's `ge-` is no abbreviation, so the hyphen goes only after this look-up.
    kind = _INITIALS.get(kind, kind).replace("-", "").replace(" ", "")
    speed = _GIGABIT.fullmatch(kind)
    return (f"{speed[1]}gigabitethernet", f"{speed[1]}gigethernet") if speed else (kind,)


def _abbreviates(short: str, full: str) -> bool:
    shorts = (short.replace("-", ""), *_in_full(short))
    return any(each.startswith(shorts) for each in (full.replace("-", ""), *_in_full(full)))


def _alike(first: str, second: str) -> bool:
    return _abbreviates(first, second) or _abbreviates(second, first)


def same_port(first: str, second: str) -> bool:
    """Whether two names on one device are surely one port, as `Et1/1` and `Ethernet1/1` are."""
    one, other = parse_port(first), parse_port(second)
    # SONiC has both a management port eth0 and a front port Ethernet0.
    if one.number != other.number or "eth0" in (first, second):
        return first == second
    return _in_full(one.kind) == _in_full(other.kind) or any(
        short
        and _in_full(full)[0].endswith(("eth", "ethernet", "management"))
        and _abbreviates(short, full)
        for short, full in ((one.kind, other.kind), (other.kind, one.kind))
    )


def may_be_same_port(first: str, second: str) -> bool:
    """Also true of `1/1` and `Ethernet1/1`, and of `e1-1` and `ethernet-1/1`."""
    return same_style(first, second) and parse_port(first).digits == parse_port(second).digits


@lru_cache(maxsize=1 << 14)
def same_style(first: str, second: str) -> bool:
    """Whether two names differ only in their numbers or by abbreviation."""
    one, other = parse_port(first), parse_port(second)
    return len(one.digits) == len(other.digits) and _alike(one.kind, other.kind)


def full_port(name: str, types: Mapping[str, str]) -> str:
    """A name as one platform writes it. `types` has each full type by its shortest abbreviation."""
    kind, number = _TYPE_AND_NUMBER.findall(name)[0]
    if (written := kind.lower().removesuffix(" ")) and re.fullmatch(r"\d[\d/:.]*", number):
        for short, full in () if mac_digits(name) else types.items():
            is_prefix = len(written) >= len(short) and full.lower().startswith(written)
            if is_prefix or written == short.lower():
                return f"{full}{number}"
    return name


def physical_port(name: str) -> str:
    """The port that carries a subinterface or unit: `xe-0/0/1:2` for `xe-0/0/1:2.0`."""
    match = _SUBINTERFACE.fullmatch(name)
    return match[1] if match and not mac_digits(name) else name


def is_subinterface(name: str) -> bool:
    """Whether it is one on any platform. `1.1`, `port1.0.2` and `NIC1.2` can be sockets."""
    return bool(_ON_ETHERNET.fullmatch(name))


class PortRange:
    """The ports that one end of a link may use. An exact range is for one pair of devices."""

    def __init__(self, ports: Iterable[str], is_exact: bool = False) -> None:
        self.ports, self.is_exact = list(dict.fromkeys(ports)), is_exact
        self._kinds: dict[tuple[str, ...], set[str]] = defaultdict(set)
        self._answers: dict[str, bool] = {}
        styles = {}
        for port in self.ports:
            name = parse_port(port)
            self._kinds[name.digits].add(name.kind)
            styles[name.kind, len(name.digits)] = port
        self._examples = list(styles.values())

    def __contains__(self, port: str) -> bool:
        """A breakout lane is in the range if its port is."""
        if port not in self._answers:
            kind, digits = (name := parse_port(port)).kind, name.digits
            known = (*self._kinds.get(digits, ()), *self._kinds.get(digits[:-1], ()))
            self._answers[port] = any(_alike(kind, other) for other in known)
        return self._answers[port]

    @property
    def keys(self) -> Iterable[tuple[str, ...]]:
        """A port can be in the range only if these hold its digits, or those of its parent."""
        return self._kinds.keys()

    def compares_with(self, ports: Iterable[str]) -> bool:
        """Whether one of these ports is named as the range's are, or is a lane of such a port."""
        return self.speaks_of(each for port in ports for each in (port, _LANE.sub("", port)))

    def speaks_of(self, ports: Iterable[str]) -> bool:
        """Whether a device with these ports names them as this range does."""
        return any(same_style(port, example) for port in ports for example in self._examples)
