"""A fabric's design: its blueprint's own, or NetBox's cables where that says `plan: netbox`."""

from typing import Any

from django.db.models import QuerySet

from a3_nornir.blueprint.design import Design
from a3_nornir.blueprint.expand import design_of
from a3_nornir.blueprint.schema import NETBOX, Blueprint
from netbox_a3.errors import ConflictError
from netbox_a3.inventory.devices import Inventory
from netbox_a3.inventory.names import device_name
from netbox_a3.models import Fabric


def fabric_design(fabric: Fabric) -> Design:
    if not fabric.blueprint_id:
        raise ConflictError(f"Fabric {fabric} has no blueprint yet.")
    return design_of(_blueprint(fabric, fabric.members()))


def visible_blueprint(fabric: Fabric, user: Any) -> Blueprint:
    """For pages: without the cables of devices that the user may not see."""
    may_see_ports = user.has_perm("dcim.view_interface")
    devices = fabric.members().restrict(user, "view")
    return _blueprint(fabric, devices if may_see_ports else devices.none())


def _blueprint(fabric: Fabric, devices: QuerySet) -> Blueprint:
    blueprint = fabric.parse_blueprint()
    if blueprint.plan != NETBOX:
        return blueprint
    members = dict(devices.order_by("pk").values_list(device_name(), "pk"))
    return blueprint.with_plan(*Inventory(fabric, members).ports().plan())
