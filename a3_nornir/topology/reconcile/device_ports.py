"""One spelling for each port of a device, whoever names it."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from a3_nornir.blueprint.schema import Ignore
from a3_nornir.errors import InputError
from a3_nornir.lldp import Neighbor, Platform, get_platform
from a3_nornir.model import DeviceRecord
from a3_nornir.model.ports import mac_digits, parse_port, same_port
from a3_nornir.topology.reconcile.parsed import ParsedCapture

_NUMBERS = r"[- ]?\d+(?:(?:[/:.]|[a-z]{1,2})\d+){0,8}"
_PORT_ID = re.compile(
    rf"(?:\d*[a-z]+(?:-[a-z]*gig[a-z]*|-ethernet)?{_NUMBERS}|\d+(?:[/:][a-z]?\d+)+|enx[0-9a-f]{{12}})",
    re.IGNORECASE,
)
# A description is free text, so it has to be all of a name of a well-known type.
_PORT_IN_DESCRIPTION = re.compile(
    r"(?:eth(?:ernet)?|[a-z-]*gig(?:e|abitethernet)|fastethernet|\d+ge|[gx]e-|et-|swp|en[ops]|em"
    rf"|vmnic|management|mgmt|fxp){_NUMBERS}|\d+(?:/c?\d+){{2,3}}",
    re.IGNORECASE,
)
_MANAGEMENT = re.compile(r"(?:ma|mgmt|management|fxp|bmc|ipmi|idrac|ilo)[\d/]*", re.IGNORECASE)
_SERVER_PORT = re.compile(
    r"(?:eth|en[opsx]|em|p\d|bond|team|ib|mgmt|lo|br|veth|docker|vmnic)(?!ernet)"
)
# SR OS follows a port's name with its speed and description.
_SROS_DETAILS = re.compile(r"(?<=/\d), \d.*|(?<=/\d\d), \d.*")
_LOGICAL = re.compile(
    r"(?!(?:[gx]e|et)-\d|(?:ethernet|swp|eth|en[opsx]|e\d"
    r"|[a-z-]*g(?:ig\w*|e)|fastethernet|\d)[ -]?\d*)",
    re.IGNORECASE,
)
_KERNEL_PORT = re.compile(r"eth\d+")
_SONIC_PORT = re.compile(r"Ethernet\d+")


def is_like_a_servers(port: str | None) -> bool:
    return bool(port and _SERVER_PORT.match(port))


class FarPort(NamedTuple):
    """The port that a neighbour names. It is firm unless it could be an alias or free text."""

    name: str | None = None
    is_firm: bool = False


@lru_cache(maxsize=1 << 14)
def outline(port: str | None) -> str | None:
    """What all spellings of a port share on any platform: `e1/2` for `Et1/2` and `Ethernet1/2`."""
    if not port or not _is_name(port):
        return None
    kind, rest = parse_port(port)
    return kind[:1] + rest.partition(".")[0]


@lru_cache(maxsize=1 << 14)
def _is_name(port_id: str) -> bool:
    return bool(_PORT_ID.fullmatch(port_id)) and not mac_digits(port_id)


@lru_cache(maxsize=1 << 14)
def _spelled(platform: Platform, port: str) -> str | None:
    """The physical port in full; None for a bundle, which names no member."""
    if platform.is_aggregate_port(port):
        return None
    return platform.physical_port(platform.full_port(port))


@lru_cache(maxsize=1 << 14)
def _is_management(platform: Platform, port: str) -> bool:
    return platform.is_management_port(port) or bool(_MANAGEMENT.fullmatch(port))


class DevicePorts:
    """The ports of one device, from its record and from its own output."""

    def __init__(self, capture: ParsedCapture, record: DeviceRecord, ignore: Ignore) -> None:
        self._device, self._ignore = capture.name, ignore
        self._is_ignored = ignore.covers_device(capture.name)
        platform = _platform(capture.platform, record.platform)
        self._platform = platform or get_platform("linux")
        self._is_linux = platform is not None and platform.name in ("linux", "dell_sonic")
        self._could_be_server = self._is_linux or platform is None
        self.has_chassis_per_port = self._platform.name == "cisco_nxos"

        boxes = (record, *record.members)
        self._set_aside = {port for box in boxes for port in box.ignored_ports}
        self.recorded = self._set_aside | {port for box in boxes for port in box.ports}
        self._by_mac = {mac_digits(mac): port for box in boxes for mac, port in box.macs.items()}
        self._known: dict[str, str] = {}
        self._by_number: dict[str, list[str]] = {}
        for port in sorted(self.recorded):
            full = self._platform.full_port(port)
            if _spelled(self._platform, port) == full:
                self._known.setdefault(full.lower(), port)
                self._by_number.setdefault(parse_port(port).number, []).append(port)
        for printed in sorted({each.local_port or "" for each in capture.neighbors}):
            if own := self.spell(printed):
                self._known.setdefault(own.lower(), own)
        self._kinds = {parse_port(port).kind for port in self._known}
        for port in self._known.values():
            self.notice(port)

    def notice(self, port: str) -> None:
        """Take in that the device has this port, which may show that it is a switch."""
        if self._could_be_server and not _SERVER_PORT.match(port):
            self._could_be_server = False

    def spell(self, printed: str | None) -> str | None:
        """The physical port, as the record spells it or else in full."""
        full = _spelled(self._platform, printed) if printed else None
        if full is None or full in self.recorded:
            return full
        return self._known.get(full.lower()) or self._abbreviated(full) or full

    def cabled_as(self, printed: str) -> str | None:
        """The same for a port that can take a fabric cable, and None for any other interface."""
        port = self.spell(printed)
        if not port or self._platform.physical_port(printed) != printed or self.is_excluded(port):
            return None
        return port if self._has(port) or not (self.recorded or _LOGICAL.match(port)) else None

    def _abbreviated(self, port: str) -> str | None:
        """The one recorded port that differs only in how far its type is written out."""
        if self._is_linux or _KERNEL_PORT.fullmatch(port):
            return None
        found = [
            each
            for each in self._by_number.get(parse_port(port).number, ())
            if same_port(port, each)
        ]
        return found[0] if len(found) == 1 else None

    def heard_as(self, neighbor: Neighbor) -> FarPort:
        """Which of this device's ports another device heard."""
        port_id = _SROS_DETAILS.sub("", neighbor.remote_port or "")
        mac = mac_digits(port_id)
        if mac and mac in self._by_mac:
            # A bond's members share one address, so a description that differs knows better.
            return FarPort(self._described(neighbor) or self.spell(self._by_mac[mac]))
        port = None if mac else self.spell(port_id)
        if port is None:
            return FarPort(None if port_id and not mac else self._described(neighbor))
        # SONiC sends aliases, and on some hardware they look like its other ports' names.
        could_be_alias = self._is_linux and bool(_SONIC_PORT.fullmatch(port))
        if self._has(port):
            return FarPort(port, not could_be_alias)
        if not _is_name(port_id) and not self.is_management(port):
            return FarPort(self._described(neighbor))
        if parse_port(port).kind in self._kinds and not (self._is_linux and port.startswith("Eth")):
            return FarPort(port, is_firm=True)
        described = self._described(neighbor)
        if described and self._has(described):
            return FarPort(described)
        is_alias = self._is_linux and "ethernet" in self._kinds and not could_be_alias
        return FarPort(described if is_alias and not self.is_management(port) else port)

    def _has(self, port: str) -> bool:
        return port in self.recorded or port.lower() in self._known

    def _described(self, neighbor: Neighbor) -> str | None:
        text = _SROS_DETAILS.sub("", neighbor.remote_port_description or "")
        port = self.spell(text)
        if not text or not port or self._has(port):
            return port
        if self.recorded or not _PORT_IN_DESCRIPTION.fullmatch(text):
            return None
        if self._kinds and parse_port(port).kind not in self._kinds:
            return None
        # People often describe a port by the port at its far end.
        names_listener = outline(text) == outline(neighbor.local_port)
        is_junos_style = self._platform.name == "juniper_junos" and "-" in text
        return None if names_listener and not (is_junos_style or text.startswith("e")) else port

    def is_management(self, port: str | None) -> bool:
        """Whether a port is out of band by its name or its record."""
        return port is not None and (
            port in self._set_aside or _is_management(self._platform, port)
        )

    def is_server_port(self, port: str | None) -> bool:
        """`eth0` manages a Linux switch, but on a server it may carry the uplink."""
        return port == "eth0" and self._could_be_server and port not in self._set_aside

    def is_excluded(self, port: str | None) -> bool:
        """Whether no fabric cable can end here."""
        if self._is_ignored:
            return True
        if port is None:
            return False
        if self.is_management(port) and not self.is_server_port(port):
            return True
        return bool(self._ignore.ports) and any(
            self._ignore.covers_port(self._device, spelling)
            for spelling in {port, self._platform.full_port(port)}
        )


def _platform(*names: str | None) -> Platform | None:
    for name in filter(None, names):
        with suppress(InputError):
            return get_platform(name)
    return None
