"""From NetBox's devices to records, with one for each stack."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from a3_nornir.errors import InputError
from a3_nornir.lldp import get_platform
from a3_nornir.model import DeviceRecord
from a3_nornir.netbox.dcim.ports import Ports
from a3_nornir.text import natural_key

IGNORE_TAG = "a3-ignore"
STATUSES = ("planned", "staged", "active", "failed")

_SWITCH_ROLE = re.compile(r"switch|(?<![a-z])(?:spine|leaf|tor)(?![a-z])", re.IGNORECASE)
_LINUX_FOR_SWITCHES = re.compile("cumulus|cvx|sonic", re.IGNORECASE)


class Chassis(NamedTuple):
    pk: int
    name: str
    master: int | None


class DeviceRow(NamedTuple):
    """`record` has what concerns this box alone, less its ports."""

    pk: int
    record: DeviceRecord
    has_own_name: bool
    primary_ips: tuple[int | None, int | None]
    chassis: Chassis | None
    chassis_position: int | None


class Devices:
    """`is_chosen` says that a person picked them by role or tag, which marks them as switches."""

    def __init__(self, rows: Iterable[DeviceRow], is_chosen: bool) -> None:
        self._rows = {row.pk: row for row in rows}
        self._is_chosen = is_chosen
        self._stacks, self._head_of = self._find_stacks()

    @property
    def nodes(self) -> dict[int, str]:
        """Each device's name as the fabric knows it, so a stack's members by their head."""
        return {pk: self._rows[self._head_of.get(pk, pk)].record.name for pk in self._rows}

    def records(self, ports: Ports | None = None) -> list[DeviceRecord]:
        records = {
            pk: replace(
                row.record,
                unmarked=not (self._is_chosen or row.record.passive or _is_switch(row.record)),
                aliases=(self._stacks[pk],) if pk in self._stacks else (),
                **(ports.of_device(pk) if ports else {}),
            )
            for pk, row in self._rows.items()
        }
        for member, head in self._head_of.items():
            members = (*records[head].members, records.pop(member))
            records[head] = replace(records[head], members=members)
        return sorted(records.values(), key=lambda record: natural_key(record.name))

    def _find_stacks(self) -> tuple[dict[int, str], dict[int, int]]:
        """By the device that stands for a stack, the stack's name; and by member, that device.

        A virtual chassis whose members have primary IPs of their own is an MLAG pair, or the like.
        """
        groups = defaultdict(list)
        for row in sorted(self._rows.values(), key=lambda row: (row.chassis_position or 0, row.pk)):
            if row.chassis:
                groups[row.chassis].append(row)
        names: dict[int, str] = {}
        head_of: dict[int, int] = {}
        for chassis, rows in groups.items():
            boxes = [row.pk for row in rows]
            addressed = {row.pk: row.primary_ips for row in rows if any(row.primary_ips)}
            named = [row.pk for row in rows if row.has_own_name]
            choices = list(addressed) or named or boxes
            head = chassis.master if chassis.master in choices else choices[0]
            if len(set(addressed.values())) <= 1:
                names[head] = chassis.name
                head_of |= {pk: head for pk in boxes if pk != head}
            else:
                head_of |= {pk: head for pk in boxes if pk not in (*named, *addressed)}
        return names, head_of


def _is_switch(record: DeviceRecord) -> bool:
    if _SWITCH_ROLE.search(record.device_role or ""):
        return True
    try:
        is_linux = get_platform(record.platform or "").name == "linux"
    except InputError:
        return False
    return not is_linux or bool(_LINUX_FOR_SWITCHES.search(record.platform or ""))


def why_unreadable(record: DeviceRecord) -> str | None:
    """What NetBox alone shows to be in the way of a login."""
    try:
        get_platform(record.platform or "")
    except InputError as error:
        return record.why_unreadable or str(error)
    return record.why_unreadable


def name_clash(devices: Iterable[tuple[int, str]], where: str) -> str | None:
    """What to say if two devices, given by ID and name, have one name."""
    folded: dict[str, int] = {}
    for pk, name in devices:
        if (first := folded.setdefault(name.casefold(), pk)) != pk:
            return (
                f"Devices {first} and {pk} of {where} are both named {name}, so LLDP "
                f"cannot tell them apart: rename one, or tag it {IGNORE_TAG}."
            )
    return None
