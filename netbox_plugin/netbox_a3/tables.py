"""The columns of each kind of record, in lists and exports."""

from functools import partial
from typing import Any

import django_tables2 as tables
from django.utils.html import format_html
from django_tables2.utils import call_with_appropriate
from netbox.tables import NetBoxTable, PrimaryModelTable, columns

from a3_nornir.spreadsheet import escape_cell
from a3_nornir.text import printable
from netbox_a3.choices import RunStatusChoices
from netbox_a3.models import Blueprint, CableTicket, Fabric, Position, Run

USUAL_COLUMNS = ("pk", "id", "tags", "created", "last_updated")


class SafeExportMixin:
    """Keeps a spreadsheet from running an exported name, which NetBox writes as it is."""

    columns: Any

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for column in self.columns.iterall():
            column.value = partial(_as_text, column.value)


def _as_text(value_of: Any, /, **arguments: Any) -> Any:
    value = call_with_appropriate(value_of, arguments)
    if value is None or isinstance(value, int | float):
        return value
    return escape_cell("\n".join(map(printable, str(value).splitlines())))


class BlueprintTable(SafeExportMixin, PrimaryModelTable):
    name = tables.Column(linkify=True)
    fabric_count = columns.LinkedCountColumn(
        viewname="plugins:netbox_a3:fabric_list",
        url_params={"blueprint_id": "pk"},
        verbose_name="Fabrics",
    )
    tags = columns.TagColumn(url_name="plugins:netbox_a3:blueprint_list")

    class Meta(PrimaryModelTable.Meta):
        model = Blueprint
        default_columns = ("name", "fabric_count", "description")
        fields = (*default_columns, *USUAL_COLUMNS, "comments")


class FabricTable(SafeExportMixin, PrimaryModelTable):
    name = tables.Column(linkify=True)
    blueprint = tables.Column(linkify=True)
    site = tables.Column(linkify=True)
    last_status = tables.Column(verbose_name="Last run")
    outstanding = tables.Column(verbose_name="Outstanding tickets")
    tags = columns.TagColumn(url_name="plugins:netbox_a3:fabric_list")

    class Meta(PrimaryModelTable.Meta):
        model = Fabric
        default_columns = ("name", "blueprint", "site", "last_status", "outstanding", "description")
        fields = (*default_columns, *USUAL_COLUMNS, "comments")

    def render_last_status(self, value: str) -> str:
        color, label = RunStatusChoices.colors[value], self.value_last_status(value)
        return format_html('<span class="badge text-bg-{}">{}</span>', color, label)

    def value_last_status(self, value: str) -> str:
        return dict(RunStatusChoices)[value]


class PositionTable(SafeExportMixin, NetBoxTable):
    logical_id = tables.Column(linkify=True, verbose_name="Logical ID")
    fabric = tables.Column(linkify=True)
    coordinates = tables.Column(accessor="coordinates_text", orderable=False)
    device = tables.Column(linkify=True)
    rack = tables.Column(accessor="device__rack", linkify=True)
    planned_rack = tables.Column(linkify=True)
    planned_device_type = tables.Column(linkify=True)
    released = columns.BooleanColumn(false_mark=None)
    flags = tables.Column(verbose_name="Provisional")
    pinned = columns.BooleanColumn(false_mark=None)
    tags = columns.TagColumn(url_name="plugins:netbox_a3:position_list")

    class Meta(NetBoxTable.Meta):
        model = Position
        default_columns = (
            "logical_id",
            "fabric",
            "role",
            "coordinates",
            "index",
            "device",
            "rack",
            "planned_rack",
            "flags",
            "pinned",
        )
        fields = (*default_columns, *USUAL_COLUMNS, "planned_device_type", "released")

    def render_flags(self, value: list[str]) -> str:
        return ", ".join(value)


class RunTable(SafeExportMixin, NetBoxTable):
    fabric = tables.Column(linkify=True)
    as_of = columns.DateTimeColumn(linkify=True, verbose_name="Started")
    status = columns.ChoiceFieldColumn()
    proven_minimal = columns.BooleanColumn()
    tags = columns.TagColumn(url_name="plugins:netbox_a3:run_list")

    class Meta(NetBoxTable.Meta):
        model = Run
        default_columns = (
            "id",
            "as_of",
            "fabric",
            "status",
            "device_count",
            "ticket_count",
            "unreachable_count",
            "user",
        )
        fields = (*default_columns, *USUAL_COLUMNS, "unverified_count", "pulled", "proven_minimal")


class CableTicketTable(SafeExportMixin, NetBoxTable):
    summary = tables.Column(linkify=True)
    status = columns.ChoiceFieldColumn()
    harm = columns.ChoiceFieldColumn()
    fabric = tables.Column(linkify=True)
    devices = columns.ManyToManyColumn(linkify_item=True)
    first_run = tables.Column(linkify=True)
    last_run = tables.Column(linkify=True)
    comments = columns.MarkdownColumn()
    tags = columns.TagColumn(url_name="plugins:netbox_a3:cableticket_list")

    class Meta(NetBoxTable.Meta):
        model = CableTicket
        default_columns = (
            "id",
            "status",
            "harm",
            "kind",
            "summary",
            "fabric",
            "assignee",
            "created",
        )
        fields = (
            *default_columns,
            *USUAL_COLUMNS,
            "key",
            "dismissal_reason",
            "devices",
            "first_run",
            "last_run",
            "comments",
        )
