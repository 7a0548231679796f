"""A fabric's interfaces and NetBox's own cables, read in a fixed number of queries."""

from collections.abc import Iterator

from dcim.choices import LinkStatusChoices
from dcim.models import Cable, Interface, MACAddress
from dcim.utils import compile_path_node, decompile_path_node
from django.contrib.contenttypes.models import ContentType
from django.db.models import Q, QuerySet

from a3_nornir.netbox.dcim.devices import IGNORE_TAG
from a3_nornir.netbox.dcim.ports import InterfaceRow, Path, Ports, cable_label
from netbox_a3.integration.compat import breakout_lanes


def read_ports(nodes: dict[int, str]) -> Ports:
    interfaces = Interface.objects.filter(device__in=list(nodes)).order_by()
    tagged = set(interfaces.filter(tags__slug=IGNORE_TAG).values_list("pk", flat=True))
    lanes = breakout_lanes(interfaces)
    rows = (
        InterfaceRow._make((*row, row[0] in tagged, lanes.get(row[0])))
        for row in interfaces.values_list(*InterfaceRow._fields[:-2])
    )
    assigned = MACAddress.objects.filter(interface__device__in=list(nodes))
    macs = assigned.values_list("assigned_object_id", "mac_address")
    labels = {pk: label for pk, _, _, label in cable_labels(interfaces)}
    return Ports(nodes, rows, dict(_paths(interfaces)), macs, labels)


def cable_labels(interfaces: QuerySet) -> Iterator[tuple[int, int, str, str]]:
    """The ID, device and name of each interface whose cable is described, and the description."""
    is_described = Q(cable__label__gt="") | Q(cable__type__gt="") | Q(cable__length__isnull=False)
    columns = (f"cable__{name}" for name in ("label", "type", "length", "length_unit"))
    rows = interfaces.filter(is_described).values_list("pk", "device", "name", *columns)
    return ((pk, device, port, cable_label(*cable)) for pk, device, port, *cable in rows)


def _paths(interfaces: QuerySet) -> Iterator[tuple[int, Path]]:
    interface_type = ContentType.objects.get_for_model(Interface).pk
    cable_type = ContentType.objects.get_for_model(Cable).pk
    leaving = Cable.objects.filter(status=LinkStatusChoices.STATUS_DECOMMISSIONING)
    going = {compile_path_node(cable_type, pk) for pk in leaving.values_list("pk", flat=True)}
    traced = interfaces.filter(_path__is_complete=True)
    for pk, path, is_active in traced.values_list("pk", "_path__path", "_path__is_active"):
        far = [end for kind, end in map(decompile_path_node, path[-1]) if kind == interface_type]
        is_leaving = not all(map(going.isdisjoint, path))
        yield pk, Path(far, len(path[0]) == len(path[-1]) == 1, is_active, is_leaving)
