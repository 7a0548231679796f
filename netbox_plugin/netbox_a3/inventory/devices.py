"""A fabric's devices, read in a fixed number of queries."""

from collections.abc import Iterator

from dcim.models import Device
from ipam.models import Service
from netbox.config import get_config

from a3_nornir.model import DeviceRecord
from a3_nornir.netbox.dcim.devices import Chassis, DeviceRow, Devices
from a3_nornir.netbox.dcim.ports import Ports
from netbox_a3.choices import SshAddressChoices
from netbox_a3.integration.compat import tcp_ports
from netbox_a3.inventory.ports import read_ports
from netbox_a3.models import Fabric

_COLUMNS = (
    *("pk", "name", "platform__slug", "role_id", "role__slug", "rack__name", "position"),
    *("device_type__model", "primary_ip4", "primary_ip6", "vc_position", "virtual_chassis"),
    *("virtual_chassis__name", "virtual_chassis__master"),
)


class Inventory(Devices):
    def __init__(self, fabric: Fabric, members: dict[str, int]) -> None:
        self._fabric = fabric
        self._devices = Device.objects.filter(pk__in=list(members.values())).order_by()
        is_chosen = bool(fabric.chosen("device_roles") or fabric.chosen("device_tags"))
        super().__init__(self._read_rows({pk: name for name, pk in members.items()}), is_chosen)

    def ports(self) -> Ports:
        """This is the slow part."""
        return read_ports(self.nodes)

    def _read_rows(self, names: dict[int, str]) -> Iterator[DeviceRow]:
        ssh_ports, addresses = self._read_ssh_ports(), self._read_addresses()
        passive_roles = self._fabric.passive_role_ids()
        for row in self._devices.values_list(*_COLUMNS, named=True):
            record = DeviceRecord(
                name=names[row.pk],
                platform=row.platform__slug,
                address=addresses[row.pk],
                site=self._fabric.site.slug,
                ssh_port=ssh_ports.get(row.pk),
                device_role=row.role__slug,
                rack=row.rack__name,
                unit=None if row.position is None else float(row.position),
                passive=row.role_id in passive_roles,
                device_type=row.device_type__model,
            )
            chassis = Chassis(*row[-3:]) if row.virtual_chassis else None
            primary_ips = row.primary_ip4, row.primary_ip6
            yield DeviceRow(row.pk, record, bool(row.name), primary_ips, chassis, row.vc_position)

    def _read_addresses(self) -> dict[int, str | None]:
        kinds = ["primary_ip4", "primary_ip6"][:: 1 if get_config().PREFER_IPV4 else -1]
        choice = self._fabric.ssh_address
        kinds = kinds if choice == SshAddressChoices.PRIMARY else ["oob_ip", *kinds]
        if choice == SshAddressChoices.DNS:
            rows = self._devices.values_list("pk", *(f"{each}__dns_name" for each in kinds), "name")
            return {pk: next(filter(None, names), None) for pk, *names in rows}
        rows = self._devices.values_list("pk", *(f"{each}__address" for each in kinds))
        return {pk: next((str(ip.ip) for ip in ips if ip is not None), None) for pk, *ips in rows}

    def _read_ssh_ports(self) -> dict[int, int]:
        services = Service.objects.filter(device__in=self._devices, name__iexact="ssh")
        ports: dict[int, int] = {}
        for device, port in tcp_ports(services):
            ports.setdefault(device, port)
        return ports
