"""A site's devices, ports and cables from NetBox's core REST API. Only GETs are sent."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from http import HTTPStatus
from typing import Any

from a3_nornir.blueprint.schema import BLANK, Blueprint
from a3_nornir.errors import InputError, NetBoxError
from a3_nornir.model import DeviceRecord, History
from a3_nornir.netbox.api import Api
from a3_nornir.netbox.dcim.devices import (
    IGNORE_TAG,
    STATUSES,
    Chassis,
    DeviceRow,
    Devices,
    name_clash,
)
from a3_nornir.netbox.dcim.ports import InterfaceRow, Path, Ports, cable_label
from a3_nornir.netbox.state import FabricState
from a3_nornir.placement.bystanders import unmarked_devices
from a3_nornir.text import listed, suggestion

logger = logging.getLogger(__name__)

# So many IDs keep a request's address under gunicorn's limit of 4,094 bytes.
_IDS_AT_ONCE = 150
# A release of NetBox leaves out the fields that it does not have.
_DEVICE = (
    "id name role platform rack position device_type tags primary_ip primary_ip4 primary_ip6 "
    "oob_ip virtual_chassis vc_position interface_count rear_port_count"
)
_INTERFACE = (
    "id device name type mgmt_only enabled mark_connected cable tags parent channel_id mac_address "
    "mac_addresses link_peers_type connected_endpoints connected_endpoints_type "
    "connected_endpoints_reachable"
)
_SERVICE = "device parent_object_type parent_object_id protocol ports port_mappings"

Data = dict[str, Any]


@dataclass(frozen=True)
class Site:
    """Which of a site's devices to take. All are slugs, and any one of each kind will do.

    Attributes:
        passive_roles: Roles that are taken too, but that nobody logs in to.
        oob: Log in at a device's out-of-band address, where it has one.
    """

    slug: str
    roles: Sequence[str] = ()
    locations: Sequence[str] = ()
    tags: Sequence[str] = ()
    passive_roles: Sequence[str] = ()
    oob: bool = False


def read_site(api: Api, site: Site) -> FabricState:
    """As the plugin would give it for a fabric with no blueprint, and with the cables as `plan`."""
    try:
        return _Reader(api, site).state()
    except NetBoxError as error:
        if error.status == HTTPStatus.FORBIDDEN:
            raise NetBoxError(
                f"{error} The token's user must be allowed to view devices, interfaces and cables, "
                "and locations to select by them."
            ) from None
        if error.status == HTTPStatus.BAD_REQUEST:
            raise _unknown_slug(api, site) or InputError(str(error)) from None
        raise


def without_others(state: FabricState, blueprint: Blueprint = BLANK) -> FabricState:
    """A site holds more than its fabric. What nothing marks as a switch is passive, or left out."""
    records = {record.name: record for record in state.devices}
    others = unmarked_devices(records, blueprint, ())
    if all(record.passive or name in others for name, record in records.items()):
        roles = sorted({str(record.device_role) for record in state.devices})
        raise InputError(
            f"no device at site {state.name!r} has a switch's role or platform; "
            f"choose among the roles {listed(roles, most=12)} with --role"
        )
    has_servers = not blueprint.roles or any(role.passive for role in blueprint.roles.values())
    devices = [
        replace(record, passive=True) if name in others else record
        for name, record in records.items()
        if has_servers or name not in others
    ]
    return replace(state, devices=devices)


class _Reader:
    def __init__(self, api: Api, site: Site) -> None:
        self._api, self._site = api, site

    def state(self) -> FabricState:
        site, found = self._site, self._devices()
        if not found:
            raise InputError(
                f"NetBox shows this token no device at site {site.slug!r} that passes the filters "
                f"and has one of the statuses {', '.join(STATUSES)}"
            )
        if clash := name_clash(((d["id"], _name(d)) for d in found), f"site {site.slug}"):
            raise InputError(clash)
        devices = Devices(self._rows(found), is_chosen=bool(site.roles or site.tags))
        ports = self._ports(devices.nodes)
        history = History(cables=ports.cables(), recorded=ports.cables())
        return FabricState(
            0, site.slug, "", "", devices.records(ports), history, None, *ports.plan()
        )

    def _list_devices(self, fields: str, **filters: Any) -> Iterator[Data]:
        site = self._site.slug
        return self._api.listing(
            "dcim/devices", fields, site=site, exclude="config_context", **filters
        )

    def _devices(self) -> list[Data]:
        site = self._site
        roles = [*site.roles, *site.passive_roles] if site.roles else []
        found = [
            device
            for device in self._list_devices(
                _DEVICE, status=list(STATUSES), role=roles, location_id=self._locations()
            )
            # NetBox's own filter would ask for all of the tags.
            if (not site.tags or _tags(device).intersection(site.tags))
            and (device["interface_count"] or not device["rear_port_count"])
            and IGNORE_TAG not in _tags(device)
        ]
        # A stack's nameless members go where the stack goes, whatever their own roles and tags.
        stacks = {_of(device, "virtual_chassis", "id") for device in found} - {None}
        members = (
            member
            for ids in _batches(stacks)
            for member in self._list_devices(_DEVICE, virtual_chassis_id=ids)
            if not member["name"] and IGNORE_TAG not in _tags(member)
        )
        return [*(device for device in found if device["name"]), *members]

    def _locations(self) -> list[int]:
        """Older releases filter devices only by a location's ID."""
        if not self._site.locations:
            return []
        rows = self._api.listing("dcim/locations", "id slug", site=self._site.slug)
        known = [(row["slug"], row["id"]) for row in rows]
        for slug in self._site.locations:
            if slug not in dict(known):
                hint = suggestion(slug, dict(known)) if known else "it has none"
                raise InputError(f"site {self._site.slug!r} has no location {slug!r}; {hint}")
        return [pk for slug, pk in known if slug in self._site.locations]

    def _rows(self, devices: list[Data]) -> Iterator[DeviceRow]:
        site, ssh_ports = self._site, self._ssh_ports()
        servers = (
            self._list_devices("id", role=list(site.passive_roles)) if site.passive_roles else ()
        )
        passive = {device["id"] for device in servers}
        for device in devices:
            address = (site.oob and _of(device, "oob_ip", "address")) or _of(
                device, "primary_ip", "address"
            )
            record = DeviceRecord(
                name=_name(device),
                platform=_of(device, "platform", "slug"),
                address=address and address.partition("/")[0],
                site=site.slug,
                ssh_port=ssh_ports.get(device["id"]),
                device_role=_of(device, "role", "slug"),
                rack=_of(device, "rack", "name"),
                unit=None if device["position"] is None else float(device["position"]),
                passive=device["id"] in passive,
                device_type=_of(device, "device_type", "model"),
            )
            stack = device["virtual_chassis"]
            yield DeviceRow(
                device["id"],
                record,
                bool(device["name"]),
                (_of(device, "primary_ip4", "id"), _of(device, "primary_ip6", "id")),
                Chassis(stack["id"], stack["name"], _of(stack, "master", "id")) if stack else None,
                device["vc_position"],
            )

    def _ssh_ports(self) -> dict[int, int]:
        ports: dict[int, int] = {}
        try:
            for service in self._api.listing("ipam/services", _SERVICE, name__ie="ssh"):
                is_of_device = service.get("parent_object_type") == "dcim.device"
                device = (
                    service["parent_object_id"] if is_of_device else _of(service, "device", "id")
                )
                protocol = _of(service, "protocol", "value")
                mappings = service.get("port_mappings") or [
                    f"{protocol}/{n}" for n in service.get("ports") or ()
                ]
                for mapping in mappings:
                    if mapping.startswith("tcp/"):
                        ports.setdefault(device, int(mapping[4:]))
        except NetBoxError as error:
            if error.status != HTTPStatus.FORBIDDEN:
                raise
            logger.info("the token may not view services, so SSH goes to its usual port")
        return ports

    def _of_devices(self, route: str, fields: str, devices: Iterable[int]) -> Iterator[Data]:
        for ids in _batches(devices):
            yield from self._api.listing(route, fields, device_id=ids)

    def _ports(self, nodes: dict[int, str]) -> Ports:
        fields = "id status label type length length_unit"
        cables = {cable["id"]: cable for cable in self._of_devices("dcim/cables", fields, nodes)}
        leaving = self._api.listing(
            "dcim/cables", "id", site=self._site.slug, status="decommissioning"
        )
        going = {cable["id"] for cable in leaving}
        rows: dict[int, InterfaceRow] = {}
        macs: list[tuple[int, str]] = []
        ends: dict[int, _FarEnd] = {}
        for each in self._of_devices("dcim/interfaces", _INTERFACE, nodes):
            rows[pk := each["id"]] = _interface(each)
            own = each.get("mac_addresses") or [each]
            macs += [(pk, mac) for entry in own if (mac := entry.get("mac_address"))]
            if each["connected_endpoints"]:
                ends[pk] = _FarEnd.of(each)
        # The API does not say which paths cross a cable between two panels.
        is_trunk_leaving = bool(going - {row.cable for row in rows.values()})
        paths = {}
        for pk, end in ends.items():
            own = {rows[each].cable for each in (pk, *end.interfaces) if each in rows}
            is_single = end.count == 1 and all(
                ends.get(each, end).count == 1 for each in end.interfaces
            )
            may_leave = is_trunk_leaving and end.is_past_a_panel and not end.is_active
            paths[pk] = Path(
                end.interfaces, is_single, end.is_active, may_leave or bool(own & going)
            )
        labels = {
            pk: cable_label(c["label"], _value(c["type"]), c["length"], _value(c["length_unit"]))
            for pk, row in rows.items()
            if (c := cables.get(row.cable))
        }
        return Ports(nodes, rows.values(), paths, macs, labels)


@dataclass(frozen=True, slots=True)
class _FarEnd:
    interfaces: list[int]
    count: int
    is_active: bool
    is_past_a_panel: bool

    @classmethod
    def of(cls, interface: Data) -> "_FarEnd":
        ids = [each["id"] for each in interface["connected_endpoints"]]
        return cls(
            ids if interface["connected_endpoints_type"] == "dcim.interface" else [],
            len(ids),
            bool(interface["connected_endpoints_reachable"]),
            interface["link_peers_type"] != "dcim.interface",
        )


def _interface(data: Data) -> InterfaceRow:
    kind = _value(data["type"])
    is_lane = data.get("channel_id") is not None or kind == "channel"
    return InterfaceRow(
        pk=data["id"],
        device=data["device"]["id"],
        name=data["name"],
        type=kind,
        mgmt_only=data["mgmt_only"],
        enabled=data["enabled"],
        mark_connected=data["mark_connected"],
        cable=_of(data, "cable", "id"),
        is_tagged=IGNORE_TAG in _tags(data),
        lane_of=_of(data, "parent", "id") if is_lane else None,
    )


def _unknown_slug(api: Api, site: Site) -> InputError | None:
    asked = {"sites": [site.slug], "device-roles": [*site.roles, *site.passive_roles]}
    for route, slugs in asked.items():
        try:
            known = [row["slug"] for row in api.listing(f"dcim/{route}", "slug")]
        except NetBoxError:
            continue
        if slug := next((each for each in slugs if each not in known), None):
            kind = route.removesuffix("s").replace("-", " ")
            return InputError(
                f"NetBox has no {kind} with the slug {slug!r}; {suggestion(slug, known)}"
            )
    return None


def _name(device: Data) -> str:
    return str(device["name"] or f"{device['virtual_chassis']['name']}:{device['vc_position']}")


def _tags(data: Data) -> set[str]:
    return {tag["slug"] for tag in data["tags"]}


def _of(data: Data, nested: str, key: str) -> Any:
    return (data.get(nested) or {}).get(key)


def _value(choice: Any) -> Any:
    return choice["value"] if isinstance(choice, dict) else choice


def _batches(ids: Iterable[int]) -> Iterator[list[int]]:
    ordered = sorted(ids)
    return (ordered[n : n + _IDS_AT_ONCE] for n in range(0, len(ordered), _IDS_AT_ONCE))
