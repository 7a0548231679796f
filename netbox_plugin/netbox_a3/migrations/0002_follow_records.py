from typing import Any

from django.db import migrations, models

import netbox_a3.models.fields

# For netbox-branching: no branch uses these tables.
fake_on_branch = True


def record_device_ids(apps: Any, schema_editor: Any) -> None:
    """Tie the names in each fabric's tickets and last complete report to their devices."""
    devices = apps.get_model("dcim", "Device").objects.exclude(name=None)
    reports = apps.get_model("netbox_a3", "StoredReport").objects
    for fabric in apps.get_model("netbox_a3", "Fabric").objects.all():
        placed = fabric.positions.exclude(device=None)
        ids = dict(devices.filter(site=fabric.site_id).values_list("name", "pk"))
        ids |= devices.filter(pk__in=placed.values("device")).values_list("name", "pk")
        if run := fabric.runs.exclude(status="incomplete").order_by("as_of", "pk").last():
            # A device that has been renamed since that run is found by its position.
            seated = dict(placed.values_list("logical_id", "device"))
            for device in reports.values_list("data__devices", flat=True).get(run=run):
                if device["logical_id"] in seated:
                    ids.setdefault(device["name"], seated[device["logical_id"]])
            reports.filter(run=run).update(device_ids=ids)
        for ticket in fabric.tickets.exclude(status__in=("resolved", "superseded")):
            ends = (step[end] for step in ticket.steps + ticket.completed for end in "ab")
            names = {*ticket.device_names, *(end["device"] for end in ends)} & ids.keys()
            fabric.tickets.filter(pk=ticket.pk).update(device_ids={n: ids[n] for n in names})


def unpin_deleted_devices(apps: Any, schema_editor: Any) -> None:
    empty = apps.get_model("netbox_a3", "Position").objects.filter(device=None, pinned=True)
    empty.update(pinned=False, id_written=False)


class Migration(migrations.Migration):
    dependencies = [
        ("netbox_a3", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="cableticket",
            name="device_ids",
            field=models.JSONField(blank=True, default=dict, editable=False),
        ),
        migrations.AddField(
            model_name="storedreport",
            name="device_ids",
            field=models.JSONField(default=dict),
        ),
        migrations.AlterField(
            model_name="owned",
            name="cable",
            field=models.OneToOneField(
                null=True,
                on_delete=netbox_a3.models.fields.cascade_in_main,
                related_name="+",
                to="dcim.cable",
            ),
        ),
        migrations.AlterField(
            model_name="owned",
            name="device",
            field=models.ForeignKey(
                null=True,
                on_delete=netbox_a3.models.fields.cascade_in_main,
                related_name="+",
                to="dcim.device",
            ),
        ),
        migrations.AlterField(
            model_name="owned",
            name="interface",
            field=models.ForeignKey(
                null=True,
                on_delete=netbox_a3.models.fields.cascade_in_main,
                related_name="+",
                to="dcim.interface",
            ),
        ),
        migrations.AlterField(
            model_name="owned",
            name="ip_address",
            field=models.OneToOneField(
                null=True,
                on_delete=netbox_a3.models.fields.cascade_in_main,
                related_name="+",
                to="ipam.ipaddress",
            ),
        ),
        migrations.AlterField(
            model_name="position",
            name="device",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=netbox_a3.models.fields.set_null_in_main,
                related_name="a3_position",
                to="dcim.device",
            ),
        ),
        migrations.AlterField(
            model_name="position",
            name="planned_device_type",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=netbox_a3.models.fields.set_null_in_main,
                related_name="+",
                to="dcim.devicetype",
            ),
        ),
        migrations.AlterField(
            model_name="position",
            name="planned_rack",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=netbox_a3.models.fields.set_null_in_main,
                related_name="+",
                to="dcim.rack",
            ),
        ),
        migrations.AlterModelOptions(
            "owned", {"default_permissions": (), "verbose_name": "A3 sync record"}
        ),
        migrations.AlterModelOptions(
            "storedreport", {"default_permissions": (), "verbose_name": "report"}
        ),
        migrations.RunPython(record_device_ids, migrations.RunPython.noop),
        migrations.RunPython(unpin_deleted_devices, migrations.RunPython.noop),
    ]
