"""Gives a correctly cabled build every way in which real networks and records mislead."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

from a3_nornir.errors import LabError
from a3_nornir.lab.build import Build
from a3_nornir.lab.switches import PLATFORMS, Quirk, Switch
from a3_nornir.model import DeviceRecord

_EOS, _NXOS, _JUNOS, _LINUX = PLATFORMS
_Change = Callable[["_Builder", str], None]


class _Builder:
    def __init__(self, build: Build) -> None:
        self.records = {record.name: record for record in build.devices}
        self.switches = {switch.name: switch for switch in build.switches}
        self.cables = build.cables
        self.misdirected: dict[str, str] = {}

    def break_out(self, name: str) -> None:
        """Each port becomes a lane of a divided one."""
        record = self.records[name]
        lanes = {p: f"Ethernet1/{n // 4 + 1}/{n % 4 + 1}" for n, p in enumerate(record.ports)}
        self.records[name] = replace(record, ports=tuple(lanes.values()))
        self.switches[name] = replace(self.switches[name], ports=tuple(lanes.values()))
        self.cables = [
            (a, lanes[p] if p and a == name else p, b, lanes[q] if q and b == name else q)
            for a, p, b, q in self.cables
        ]

    def stack(self, name: str) -> None:
        """NetBox has two members, and the stack sends a name that neither has."""
        record = self.records[name]
        half = len(record.ports) // 2
        unit = record.unit and record.unit - 1
        member = DeviceRecord(f"{name}-2", record.platform, rack=record.rack, unit=unit)
        member = replace(member, device_role=record.device_role, ports=record.ports[half:])
        self.records[name] = replace(
            record, ports=record.ports[:half], members=(member,), aliases=(f"stack-{name}",)
        )
        self.switches[name] = replace(self.switches[name], hostname=f"stack-{name}")

    def forget_a_port(self, name: str) -> None:
        self.records[name] = replace(self.records[name], ports=self.records[name].ports[1:])

    def misdirect(self, name: str) -> None:
        platform = self.switches[name].platform
        alike = (each.name for each in self.switches.values() if each.platform == platform)
        self.misdirected[name] = next(other for other in alike if other != name)


def _printing(*quirks: Quirk) -> _Change:
    def change(builder: _Builder, name: str) -> None:
        builder.switches[name] = replace(builder.switches[name], quirks=quirks)

    return change


_HARMLESS: list[tuple[str, _Change]] = [
    (_NXOS, _printing(Quirk.SHORT_PORTS, Quirk.DOMAIN)),
    (_LINUX, _printing(Quirk.MAC_PORT_ID, Quirk.FREE_TEXT)),
    (_JUNOS, _printing(Quirk.INDEX_PORT_ID, Quirk.SUBINTERFACES)),
    (_EOS, _printing(Quirk.STALE_ENTRY, Quirk.MANAGEMENT_CROWD)),
    (_LINUX, _printing(Quirk.FACTORY_NAME, Quirk.PORT_ALIASES)),
    (_LINUX, _printing(Quirk.FACTORY_NAME, Quirk.BOND)),
    (_EOS, _printing(Quirk.NO_NAME, Quirk.DENIES_SETTINGS, Quirk.PAGER)),
    (_NXOS, _printing(Quirk.FACTORY_NAME, Quirk.CUTS_NAMES)),
    (_JUNOS, _printing(Quirk.OLD_RELEASE, Quirk.DOMAIN, Quirk.LLDP_ONLY)),
    (_NXOS, _Builder.break_out),
    (_JUNOS, _Builder.stack),
    (_EOS, _Builder.forget_a_port),
]
# Each of these silences one end of some cables, so there is only one of each.
_SILENCING: list[tuple[str, _Change]] = [
    (_JUNOS, _printing(Quirk.RECEIVE_ONLY)),
    (_NXOS, _printing(Quirk.DROPS)),
    (_EOS, _printing(Quirk.LLDP_OFF)),
    (_LINUX, _Builder.misdirect),
]


def with_quirks(build: Build) -> Build:
    """Every quirk on some switch, and the harmless ones again until each switch has one."""
    builder = _Builder(build)
    plain: dict[str, list[Switch]] = {
        platform: [each for each in build.switches if each.platform == platform]
        for platform in PLATFORMS
    }
    needed = [*_HARMLESS, *_SILENCING]
    for number, (platform, change) in enumerate(chain(needed, _HARMLESS * len(build.switches))):
        if plain[platform]:
            change(builder, plain[platform].pop(0).name)
        elif number < len(needed):
            raise LabError(
                f"--quirks needs {len(needed) // len(PLATFORMS)} switches of each of the lab's "
                "vendors; try fattree:4 or larger"
            )
    devices, switches = list(builder.records.values()), list(builder.switches.values())
    return Build(devices, switches, builder.cables, builder.misdirected)
