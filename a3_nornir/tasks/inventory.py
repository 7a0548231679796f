"""A Nornir inventory of a fabric's or a site's devices in NetBox.

Nornir imports every installed inventory plugin in every script, so the heavy imports wait for use.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from nornir.core.inventory import Defaults, Groups, Host, Hosts, Inventory

from a3_nornir.errors import InputError

if TYPE_CHECKING:
    from a3_nornir.blueprint import Blueprint
    from a3_nornir.model import DeviceRecord


class A3Inventory:
    """The inventory plugin, for one of A3's fabrics or, with no plugin in NetBox, for a site.

    `url` and `token` default to NETBOX_URL and NETBOX_TOKEN. `filters` are those of `Site`.
    """

    def __init__(
        self,
        fabric: str | None = None,
        url: str | None = None,
        token: str | None = None,
        site: str | None = None,
        **filters: Any,
    ) -> None:
        from a3_nornir.netbox import NetBox
        from a3_nornir.netbox.site import Site

        if bool(fabric) == bool(site) or (fabric and filters):
            raise InputError("A3Inventory takes either `fabric`, or `site` and its filters")
        lists: dict[str, Any] = {
            name: [each] if isinstance(each, str) else each for name, each in filters.items()
        }
        self._fabric, self._site = fabric or "", Site(site, **lists) if site else None
        self._netbox = NetBox(url, token)

    def load(self) -> Inventory:
        from a3_nornir.netbox.site import read_site, without_others

        if self._site:
            state = without_others(read_site(self._netbox, self._site))
        else:
            state = self._netbox.fabric_state(self._fabric)
        return inventory_of(state.devices, state.parse_blueprint())


def inventory_of(records: Iterable["DeviceRecord"], blueprint: "Blueprint") -> Inventory:
    """A host for each device, with `role`, `rack` and `passive` in its data."""
    defaults = Defaults()
    hosts = Hosts()
    for record in records:
        if blueprint.ignore.covers_device(record.name):
            continue
        passive = record.passive or blueprint.is_passive(record.name, record.device_role)
        data = {"role": record.device_role, "rack": record.rack, "passive": passive}
        if record.site:
            data["site"] = record.site
        if record.why_unreadable and not passive:
            data["a3_error"] = record.why_unreadable
        if record.unmarked:
            data["unmarked"] = True
        hosts[record.name] = Host(
            record.name,
            hostname=record.address,
            port=record.ssh_port,
            platform=record.platform,
            data=data,
            defaults=defaults,
        )
    return Inventory(hosts=hosts, groups=Groups(), defaults=defaults)
