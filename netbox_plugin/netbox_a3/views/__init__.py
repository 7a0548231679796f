"""Importing a module registers its views."""

from netbox_a3.views import (
    actions,
    blueprint,
    build_plan,
    devices,
    fabric,
    position,
    run,
    ticket,
    ticket_status,
    work_order,
)

__all__ = [
    "actions",
    "blueprint",
    "build_plan",
    "devices",
    "fabric",
    "position",
    "run",
    "ticket",
    "ticket_status",
    "work_order",
]
