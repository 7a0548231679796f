"""The addresses that a report asks for, on the devices that are sure of their positions."""

from collections.abc import Iterator
from dataclasses import dataclass
from ipaddress import ip_interface
from typing import Any

from a3_nornir.addressing.pools import device_key, link_key, position_key
from a3_nornir.blueprint.design import Design
from a3_nornir.model import PlacedDevice, Report
from a3_nornir.model.report import AddressedLink
from netbox_a3.sync.plan import Plan
from netbox_a3.sync.records import Records


@dataclass(frozen=True)
class Wanted:
    """One address. `interface` is None for a loopback that is still to be made."""

    key: str
    place: str
    device: str
    port: str
    interface: Any
    address: str
    description: str
    may_be_primary: bool = False

    @property
    def version(self) -> int:
        return ip_interface(self.address).version


def settled_devices(
    report: Report, design: Design, records: Records, plan: Plan
) -> dict[str, PlacedDevice]:
    """Those that NetBox holds where the report has them. The others wait."""
    rows = {row.device_id: row for row in records.fabric.positions.all()}
    settled = {}
    for device in report.devices:
        record = records.devices.get(device.name)
        if device.role is None or record is None:
            continue
        row = rows.get(record.pk)
        if row is None or row.released or design.number(row.place) != design.number(device.place):
            plan.waiting.append((device.name, "its position has changed since the last run"))
        elif row.flags:
            plan.waiting.append((device.name, f"its position {row} is provisional"))
        else:
            settled[device.name], plan.seats[record.pk] = device, row.pk
    return settled


def wanted_addresses(
    report: Report,
    design: Design,
    settled: dict[str, PlacedDevice],
    records: Records,
    plan: Plan,
) -> Iterator[list[Wanted]]:
    """In groups that belong together: one device's own addresses, or one link's."""
    for device in settled.values():
        if not device.addresses:
            continue
        if not design.blueprint.has_passive_role(device.role):
            yield _own(device, *records.loopback(device.name))
        elif device.interface and (port := records.port(device.name, device.interface)):
            yield _own(device, device.interface, port)
        else:
            plan.waiting.append((device.name, "no right cable is known on any interface of it"))
    for link in report.links:
        if {link.a.device, link.b.device} <= settled.keys():
            group = list(_of_link(link, settled, records))
            lacking = [each for each in group if each.interface is None]
            plan.waiting += [
                (each.device, f"NetBox has no interface {each.port} for it") for each in lacking
            ]
            if not lacking:
                yield group
    tickets = (*report.tickets, *report.pending) if report.links else ()
    connects = (step for ticket in tickets for step in ticket.steps if step.action == "connect")
    plan.waiting += [
        (step.a.device, f"its link to {step.b.device} has a ticket") for step in connects
    ]


def _of_link(
    link: AddressedLink, settled: dict[str, PlacedDevice], records: Records
) -> Iterator[Wanted]:
    for near, far, addresses in (
        (link.a, link.b, link.a_addresses),
        (link.b, link.a, link.b_addresses),
    ):
        own, peer, name = settled[near.device], settled[far.device], near.port or ""
        place, description = position_key(own.place), f"{own.logical_id} to {peer.logical_id}"
        for address in addresses:
            key = link_key(
                ip_interface(address).version, place, position_key(peer.place), link.number
            )
            yield Wanted(
                key, place, own.name, name, records.port(own.name, name), address, description
            )


def _own(device: PlacedDevice, port: str, interface: Any) -> list[Wanted]:
    place, name = position_key(device.place), device.logical_id or ""
    return [
        Wanted(
            device_key(ip_interface(a).version, place),
            place,
            device.name,
            port,
            interface,
            a,
            name,
            True,
        )
        for a in device.addresses
    ]
