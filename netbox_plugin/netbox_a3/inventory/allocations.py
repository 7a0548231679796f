"""What a fabric's pools have given out, and what in them is someone else's."""

from collections.abc import Iterator
from ipaddress import ip_interface, ip_network

from dcim.models import Device
from ipam.models import ASN, IPAddress, IPRange, Prefix
from netaddr import IPNetwork, IPSet, iprange_to_cidrs

from a3_nornir.addressing.asns import AsnGroups
from a3_nornir.addressing.pools import position_key
from a3_nornir.blueprint.addressing import Addressing
from a3_nornir.model import CableRow
from netbox_a3.integration.custom_fields import ASN_FIELD
from netbox_a3.inventory.design import fabric_design
from netbox_a3.inventory.names import device_name
from netbox_a3.models import Fabric

_LARGEST_LINK_SUBNET = 4


def in_use(fabric: Fabric, settings: Addressing) -> list[str]:
    pools = [*settings.loopbacks, *settings.links]
    prefixes = {text for pool in pools for text in _taken(fabric, pool)}
    return sorted(prefixes | {str(asn) for _, asn in foreign_asns(fabric, settings)})


def _taken(fabric: Fabric, pool: str) -> Iterator[str]:
    """A value of ours that a person has edited is theirs."""
    ours = set(fabric.owned.values_list("ip_address", "value"))
    addresses = IPAddress.objects.filter(vrf=fabric.vrf_id, address__net_host_contained=pool)
    for pk, address in addresses.values_list("pk", "address"):
        if (pk, str(address)) not in ours:
            is_link = address.size <= _LARGEST_LINK_SUBNET
            yield str(address.cidr if is_link else ip_network(str(address.ip)))
    children = Prefix.objects.filter(vrf=fabric.vrf_id, prefix__net_contained=pool)
    yield from map(str, children.values_list("prefix", flat=True))
    network = IPNetwork(pool)
    ranges = IPRange.objects.filter(vrf=fabric.vrf_id, start_address__family=network.version)
    for first, last in ranges.values_list("start_address", "end_address"):
        if first.ip <= network[-1] and last.ip >= network[0]:
            yield from map(str, iprange_to_cidrs(first.ip, last.ip))


def foreign_asns(fabric: Fabric, settings: Addressing) -> set[tuple[int | None, int]]:
    """Those of the range that this fabric's syncs did not write, each with its device, if any."""
    if not (numbers := settings.asn_range):
        return set()
    within = numbers[0], numbers[-1]
    listed = ASN.objects.filter(asn__range=within).values_list("asn", flat=True)
    field = f"custom_field_data__{ASN_FIELD}"
    devices = Device.objects.filter(**{f"{field}__gte": within[0], f"{field}__lte": within[1]})
    written = fabric.owned.filter(key__startswith="asn ").values_list("device", "value")
    ours = {(device, int(value)) for device, value in written}
    return {(None, asn) for asn in listed} | set(devices.values_list("pk", field)) - ours


def allocations(
    fabric: Fabric, settings: Addressing, reported: dict[str, str], taken: list[str]
) -> dict[str, str]:
    """What is synced stays. What was only reported stays unless it has gone to someone else."""
    pools = IPSet([*settings.loopbacks, *settings.links])
    free = pools - IPSet(text for text in taken if "/" in text)
    taken_asns = {text for text in taken if text.isdigit()}
    adopted = _entered_as_reported(fabric, reported) if taken else set()

    def is_free(value: str) -> bool:
        if value.isdigit():
            return value in adopted or (
                int(value) in settings.asn_range and value not in taken_asns
            )
        return (network := _subnet(value)) in adopted or network in free

    synced = fabric.owned.exclude(value="").values_list("key", "value")
    kept = {key: value for key, value in reported.items() if is_free(value)}
    return kept | {key.partition(" @")[0]: value for key, value in synced}


def _subnet(address: str) -> str:
    return str(ip_interface(address).network)


def _entered_as_reported(fabric: Fabric, reported: dict[str, str]) -> set[str]:
    """The subnets and ASNs that a person has put on the very devices that they were meant for."""
    design = fabric_design(fabric)
    places = {
        row.device_id: design.position(number)
        for row in fabric.positions.filter(device__isnull=False)
        if (number := design.number(row.place)) is not None
    }
    devices = Device.objects.filter(a3_position__fabric=fabric)
    addresses = IPAddress.objects.filter(vrf=fabric.vrf_id, interface__device__in=devices)
    present = {
        (position_key(places[device]), str(address))
        for device, address in addresses.values_list("interface__device", "address")
        if device in places
    }
    found = {
        _subnet(value) for key, value in reported.items() if (key.split()[1], value) in present
    }
    groups = AsnGroups(design)
    for device, asn in devices.values_list("pk", f"custom_field_data__{ASN_FIELD}"):
        if device in places and reported.get(groups.key(places[device])) == str(asn):
            found.add(str(asn))
    return found


def held_links(fabric: Fabric) -> dict[str, CableRow]:
    """The pairs of ports that still carry the two addresses of a link, each from both ends."""
    ends = {}
    rows = fabric.owned.filter(key__regex=r"^ipv. \S+ \S+ \d+$")
    columns = (
        "key",
        device_name("device__"),
        "interface__name",
        "interface",
        "ip_address__assigned_object_id",
    )
    for key, device, port, written, assigned in rows.values_list(*columns):
        if device and written == assigned:
            ends[tuple(key.split()[1:])] = device, port
    return {
        f"{near} {far} {number}": (*end, *ends[far, near, number])
        for (near, far, number), end in ends.items()
        if (far, near, number) in ends
    }
