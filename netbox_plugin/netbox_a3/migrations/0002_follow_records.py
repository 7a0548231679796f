from typing import Any

from django.db import migrations, models

from netbox_a3.models.fields import cascade_in_main, set_null_in_main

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


def _in_main(model: str, name: str, to: str, kind: Any, related_name: str = "+") -> Any:
    """The same relation, but one that a deletion in a branch does not follow."""
    on_delete, blank = (cascade_in_main, False) if model == "owned" else (set_null_in_main, True)
    field = kind(to, on_delete, related_name=related_name, null=True, blank=blank)
    return migrations.AlterField(model, name, field)


def _called(model: str, name: str) -> Any:
    return migrations.AlterModelOptions(model, {"default_permissions": (), "verbose_name": name})


class Migration(migrations.Migration):
    dependencies = [("netbox_a3", "0001_initial")]

    operations = [
        migrations.AddField(
            "cableticket", "device_ids", models.JSONField(blank=True, default=dict, editable=False)
        ),
        migrations.AddField("cableticket", "why_codes", models.JSONField(blank=True, default=list)),
        migrations.AddField("storedreport", "device_ids", models.JSONField(default=dict)),
        _in_main("owned", "cable", "dcim.cable", models.OneToOneField),
        _in_main("owned", "device", "dcim.device", models.ForeignKey),
        _in_main("owned", "interface", "dcim.interface", models.ForeignKey),
        _in_main("owned", "ip_address", "ipam.ipaddress", models.OneToOneField),
        _in_main("position", "device", "dcim.device", models.OneToOneField, "a3_position"),
        _in_main("position", "planned_device_type", "dcim.devicetype", models.ForeignKey),
        _in_main("position", "planned_rack", "dcim.rack", models.ForeignKey),
        _called("owned", "A3 sync record"),
        _called("storedreport", "report"),
        migrations.RunPython(record_device_ids, migrations.RunPython.noop),
        migrations.RunPython(unpin_deleted_devices, migrations.RunPython.noop),
    ]
