"""Compares what a report asks for with what NetBox has."""

from functools import partial
from ipaddress import ip_interface
from typing import Any

from dcim.models import Device

from a3_nornir.addressing.asns import AsnGroups
from a3_nornir.model import PlacedDevice
from netbox_a3.access.permissions import require
from netbox_a3.errors import ConflictError
from netbox_a3.integration.custom_fields import ASN_FIELD
from netbox_a3.inventory.allocations import foreign_asns
from netbox_a3.inventory.design import fabric_design
from netbox_a3.inventory.roster import Roster
from netbox_a3.models import Fabric, Owned
from netbox_a3.sync import guards, writes
from netbox_a3.sync.cables import plan_cables
from netbox_a3.sync.confirming import has_left, unconfirmed
from netbox_a3.sync.plan import Change, Options, Plan
from netbox_a3.sync.records import Records
from netbox_a3.sync.wanted import Wanted, settled_devices, wanted_addresses


def plan_sync(fabric: Fabric, user: Any, options: Options) -> Plan:
    """Writes nothing."""
    require(user, "sync", Fabric.objects.filter(pk=fabric.pk))
    design, settings = fabric_design(fabric), fabric.addressing()
    if settings is None and not options.cables:
        raise ConflictError(
            f"Fabric {fabric} has no addressing: give it pools, or its blueprint a scheme."
        )
    report = guards.current_report(
        fabric, design.blueprint, settings, user if options.after_run else None
    )
    if settings and settings.scheme == "fattree":
        guards.refuse_overlap(fabric, settings.base)
    roster, plan = Roster.read(fabric, user), Plan()
    records = Records(fabric, roster, list(map(str, settings.prefixes)) if settings else [])
    if settings:
        settled = settled_devices(report, design, records, plan)
        groups = list(wanted_addresses(report, design, settled, records, plan))
        wanted = [each for group in groups for each in group]
        guards.refuse_outside_pools(wanted, settled.values(), settings, records.owned)
        guards.refuse_renumbering(wanted, records.owned)
        _Planner(records, settled, options, plan).add(
            groups, AsnGroups(design), foreign_asns(fabric, settings)
        )
    if options.cables:
        plan_cables(report, roster, records, plan)
    return plan


def _is_as_written(owned: Owned, fabric: Fabric) -> bool:
    address = owned.ip_address
    now = str(address.address), address.assigned_object_id, address.vrf_id
    return bool(now == (owned.value, owned.interface_id, fabric.vrf_id))


class _Planner:
    def __init__(
        self, records: Records, settled: dict[str, PlacedDevice], options: Options, plan: Plan
    ) -> None:
        self.records, self.settled, self.options, self.plan = records, settled, options, plan
        self.fabric = records.fabric
        self.ours = {row.ip_address_id: row for row in records.owned.values() if row.ip_address_id}
        self.asns = {row.device_id: row for row in records.owned.values() if row.key[:4] == "asn "}
        self.blocked: set[str] = set()

    def add(
        self,
        groups: list[list[Wanted]],
        asn_groups: AsnGroups,
        foreign: set[tuple[int | None, int]],
    ) -> None:
        wanted = {each.key: each for group in groups for each in group}
        leftovers = self._leftovers(wanted)
        waiting = unconfirmed(
            self.records.owned, wanted, leftovers, self.settled, self.options.confirm
        )
        self.plan.unconfirmed += waiting.items()
        self.blocked = set(waiting)
        for owned in leftovers:
            if owned.device.label not in self.blocked:
                self._add_unit(self._removal(owned))
        for group in groups:
            if self.blocked.isdisjoint(each.device for each in group):
                self._add_group(group)
        meant = {(self.records.devices[name].pk, each.asn) for name, each in self.settled.items()}
        taken = {asn for _, asn in foreign - meant} - {int(row.value) for row in self.asns.values()}
        for device in self.settled.values():
            if device.asn in taken:
                self.plan.conflicts.append(
                    (device.name, f"its ASN {device.asn} is now in use elsewhere: run again")
                )
            elif device.asn and device.name not in self.blocked:
                self._add_unit(self._asn(device, asn_groups.key(device.place)))

    def _add_unit(self, changes: list[Change]) -> None:
        if changes:
            self.plan.units.append(changes)

    def _leftovers(self, wanted: dict[str, Wanted]) -> list[Owned]:
        """Our addresses that nothing takes over, on a device that has moved or in another's way."""
        targets = {(each.interface.pk, each.version) for each in wanted.values() if each.interface}
        return [
            owned
            for owned in self.ours.values()
            if owned.key not in wanted
            and _is_as_written(owned, self.fabric)
            and (
                has_left(owned, self.settled)
                or (owned.interface_id, owned.ip_address.family) in targets
            )
        ]

    def _removal(self, owned: Owned) -> list[Change]:
        if self._is_primary(owned):
            self.plan.conflicts.append((owned.device.label, f"{owned.value} is its primary IP"))
            return []
        write = partial(writes.remove_address, owned)
        return [
            Change(
                owned.device.label,
                "remove address",
                None,
                owned.value,
                "ipam.delete_ipaddress",
                write,
            )
        ]

    def _is_primary(self, owned: Owned) -> bool:
        device: Device = owned.device
        is_used = owned.ip_address_id in (device.primary_ip4_id, device.primary_ip6_id)
        return is_used and not self.options.primary

    def _add_group(self, group: list[Wanted]) -> None:
        problems = [(each.device, problem) for each in group if (problem := self._conflict(each))]
        self.plan.conflicts += problems
        if problems:
            return
        changes = []
        if (first := group[0]).interface is None:
            write = partial(writes.add_loopback, self.records.devices[first.device].pk, first.port)
            changes.append(
                Change(
                    first.device,
                    "add interface",
                    first.port,
                    "virtual",
                    "dcim.add_interface",
                    write,
                )
            )
        self._add_unit(changes + [change for each in group for change in self._changes(each)])

    def _in_place(self, wanted: Wanted) -> Any:
        present = self.records.on_interface[wanted.interface.pk] if wanted.interface else ()
        right = wanted.address, self.fabric.vrf_id
        return next((each for each in present if (str(each.address), each.vrf_id) == right), None)

    def _conflict(self, wanted: Wanted) -> str | None:
        """What a person entered that is in the way."""
        if self._in_place(wanted):
            return None
        if owned := self.records.owned.get(wanted.key):
            if not _is_as_written(owned, self.fabric):
                return f"{wanted.address} has been edited since it was synced"
            if self._is_primary(owned):
                return f"{wanted.address} is the primary IP of {owned.device}"
        for other in self.records.by_host[str(ip_interface(wanted.address).ip)]:
            if not owned or other.pk != owned.ip_address_id:
                return f"{wanted.address} is its address, but NetBox already has {other} elsewhere"
        if wanted.interface and wanted.interface.lag:
            return f"{wanted.port} is a member of a LAG, so it cannot take {wanted.address}"
        for other in self.records.on_interface[wanted.interface.pk] if wanted.interface else ():
            is_ours = other.pk in self.ours and _is_as_written(self.ours[other.pk], self.fabric)
            if other.family == wanted.version and not is_ours:
                return f"{wanted.port} should have {wanted.address}, but was given {other}"
        return None

    def _changes(self, wanted: Wanted) -> list[Change]:
        record, present = self.records.devices[wanted.device], self._in_place(wanted)
        owned = self.records.owned.get(wanted.key)
        change = partial(Change, wanted.device, interface=wanted.port, value=wanted.address)
        changes = []
        if not present:
            write = partial(writes.assign_address, self.fabric, record.pk, wanted, owned)
            action, verb = ("move", "change") if owned else ("add", "add")
            changes.append(
                change(f"{action} address", permission=f"ipam.{verb}_ipaddress", write=write)
            )
        is_primary = present and present.pk == getattr(record, f"primary_ip{wanted.version}")
        if self.options.primary and wanted.may_be_primary and not is_primary:
            write = partial(writes.make_primary, self.fabric, record.pk, wanted)
            changes.append(change("set primary IP", permission="dcim.change_device", write=write))
        return changes

    def _asn(self, device: PlacedDevice, group: str) -> list[Change]:
        record = self.records.devices[device.name]
        present, owned = record.custom_field_data.get(ASN_FIELD), self.asns.get(record.pk)
        if present == device.asn and not (owned and has_left(owned, self.settled)):
            return []
        if present is not None and not (owned and owned.value == str(present)):
            self.plan.conflicts.append(
                (device.name, f"its ASN is {device.asn}, but its record was given {present}")
            )
            return []
        write = partial(writes.set_asn, self.fabric, record.pk, present, group, device)
        return [Change(device.name, "set ASN", None, str(device.asn), "dcim.change_device", write)]
