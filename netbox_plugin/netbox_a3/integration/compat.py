"""All that differs between the NetBox releases that the plugin supports."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from netbox.context_managers import event_tracking
from netbox.ui import layout, panels

RELEASE = tuple(map(int, settings.RELEASE.version.split(".")[:2]))

if RELEASE >= (4, 7):
    from django_pg_utils import advisory_lock as advisory_lock
else:
    from django_pglocks import advisory_lock as advisory_lock  # type: ignore[no-redef]

# Before 4.6, NetBox tells a job's user of every ending.
NOTIFY_ON_FAILURE = {"notifications": "on_failure"} if RELEASE >= (4, 6) else {}

HAS_BREAKOUT_LANES = RELEASE >= (4, 7)


def breakout_lanes(interfaces: QuerySet) -> dict[int, int]:
    """By channel subinterface, the port that it divides."""
    if not HAS_BREAKOUT_LANES:
        return {}
    lanes = interfaces.filter(Q(channel_id__isnull=False) | Q(type="channel"))
    return dict(lanes.values_list("pk", "parent_id"))


def tcp_ports(services: QuerySet) -> Iterator[tuple[int, int]]:
    """Each TCP port of these services, after the ID of its device."""
    if RELEASE >= (4, 7):
        for device, mappings in services.values_list("parent_object_id", "port_mappings"):
            yield from ((device, int(each[4:])) for each in mappings if each.startswith("tcp/"))
    else:
        tcp = services.filter(protocol="tcp")
        for device, ports in tcp.values_list("parent_object_id", "ports"):
            yield from ((device, port) for port in ports)


def tcp_service_fields(port: int) -> dict[str, Any]:
    if RELEASE >= (4, 7):
        return {"port_mappings": [f"tcp/{port}"]}
    return {"protocol": "tcp", "ports": [port]}


@contextmanager
def tracked(request: HttpRequest) -> Iterator[None]:
    """NetBox's `event_tracking`, which before 4.7 leaves its request behind after an error."""
    failure = None
    with event_tracking(request):
        try:
            yield
        except BaseException as error:
            if RELEASE >= (4, 7):
                raise
            failure = error
    if failure:
        raise failure


class TemplatePanel(panels.Panel):
    """NetBox's own takes no title before 4.6, and is not given the request."""

    def __init__(self, template_name: str, title: str | None = None) -> None:
        super().__init__(title=title)
        self.template_name = template_name

    def get_context(self, context: Any) -> dict[str, Any]:
        return {**context.flatten(), **super().get_context(context)}


def table_panel(model: str, without: str, **options: Any) -> Any:
    """A table of objects, less one column where NetBox can leave it out."""
    hidden = {"exclude_columns": [without]} if RELEASE >= (4, 6) else {}
    return panels.ObjectsTablePanel(model, **options, **hidden)


def column(*content: Any, width: int) -> Any:
    """Before 4.6, a row's columns are equally wide."""
    return layout.Column(*content, **({"width": width} if RELEASE >= (4, 6) else {}))
