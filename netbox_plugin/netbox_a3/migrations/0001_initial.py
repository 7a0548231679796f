import django.contrib.postgres.fields
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import netbox.models.deletion
import taggit.managers
import utilities.json
from django.conf import settings
from django.db import migrations, models

import netbox_a3.models.fabric


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("dcim", "0225_gfk_indexes"),
        ("extras", "0134_owner"),
        ("ipam", "0086_gfk_indexes"),
        ("users", "0015_owner"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Run",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False)),
                ("created", models.DateTimeField(auto_now_add=True, null=True)),
                ("last_updated", models.DateTimeField(auto_now=True, null=True)),
                (
                    "custom_field_data",
                    models.JSONField(
                        blank=True, default=dict, encoder=utilities.json.CustomFieldJSONEncoder
                    ),
                ),
                ("key", models.UUIDField()),
                ("as_of", models.DateTimeField()),
                ("status", models.CharField(max_length=50)),
                ("device_count", models.PositiveIntegerField(default=0)),
                ("ticket_count", models.PositiveIntegerField(default=0)),
                ("unreachable_count", models.PositiveIntegerField(default=0)),
                ("unverified_count", models.PositiveIntegerField(default=0)),
                ("pulled", models.PositiveIntegerField(default=0)),
                ("proven_minimal", models.BooleanField(default=False)),
                ("proof", models.TextField(blank=True)),
                ("changes", models.JSONField(blank=True, default=dict)),
                ("conflicts", models.JSONField(blank=True, default=list)),
                ("comments", models.TextField(blank=True)),
            ],
            options={
                "ordering": ("-as_of", "-pk"),
            },
            bases=(netbox.models.deletion.DeleteMixin, models.Model),
        ),
        migrations.CreateModel(
            name="Blueprint",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False)),
                ("created", models.DateTimeField(auto_now_add=True, null=True)),
                ("last_updated", models.DateTimeField(auto_now=True, null=True)),
                (
                    "custom_field_data",
                    models.JSONField(
                        blank=True, default=dict, encoder=utilities.json.CustomFieldJSONEncoder
                    ),
                ),
                ("description", models.CharField(blank=True, max_length=200)),
                ("comments", models.TextField(blank=True)),
                (
                    "name",
                    models.CharField(db_collation="natural_sort", max_length=100, unique=True),
                ),
                ("document", models.TextField()),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="users.owner",
                    ),
                ),
                (
                    "tags",
                    taggit.managers.TaggableManager(through="extras.TaggedItem", to="extras.Tag"),
                ),
            ],
            options={
                "ordering": ("name",),
            },
            bases=(netbox.models.deletion.DeleteMixin, models.Model),
        ),
        migrations.CreateModel(
            name="Fabric",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False)),
                ("created", models.DateTimeField(auto_now_add=True, null=True)),
                ("last_updated", models.DateTimeField(auto_now=True, null=True)),
                (
                    "custom_field_data",
                    models.JSONField(
                        blank=True, default=dict, encoder=utilities.json.CustomFieldJSONEncoder
                    ),
                ),
                ("description", models.CharField(blank=True, max_length=200)),
                ("comments", models.TextField(blank=True)),
                (
                    "name",
                    models.CharField(db_collation="natural_sort", max_length=100, unique=True),
                ),
                (
                    "device_statuses",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=50),
                        default=netbox_a3.models.fabric.default_statuses,
                    ),
                ),
                ("asn_range", models.CharField(blank=True, max_length=25)),
                ("address_base", models.CharField(blank=True, max_length=18)),
                ("sync_after_run", models.BooleanField(default=False)),
                (
                    "interval",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                    ),
                ),
                ("queue", models.CharField(blank=True, max_length=100)),
                (
                    "blueprint",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="fabrics",
                        to="netbox_a3.blueprint",
                    ),
                ),
                (
                    "device_roles",
                    models.ManyToManyField(blank=True, related_name="+", to="dcim.devicerole"),
                ),
                (
                    "device_tags",
                    models.ManyToManyField(blank=True, related_name="+", to="extras.tag"),
                ),
                (
                    "link_pools",
                    models.ManyToManyField(blank=True, related_name="+", to="ipam.prefix"),
                ),
                (
                    "locations",
                    models.ManyToManyField(blank=True, related_name="+", to="dcim.location"),
                ),
                (
                    "loopback_pools",
                    models.ManyToManyField(blank=True, related_name="+", to="ipam.prefix"),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="users.owner",
                    ),
                ),
                (
                    "passive_roles",
                    models.ManyToManyField(blank=True, related_name="+", to="dcim.devicerole"),
                ),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="a3_fabrics",
                        to="dcim.site",
                    ),
                ),
                (
                    "tags",
                    taggit.managers.TaggableManager(through="extras.TaggedItem", to="extras.Tag"),
                ),
                (
                    "vrf",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="ipam.vrf",
                    ),
                ),
            ],
            options={
                "ordering": ("name",),
                "permissions": [("run", "Run in NetBox"), ("sync", "Sync addresses and cables")],
            },
            bases=(netbox.models.deletion.DeleteMixin, models.Model),
        ),
        migrations.CreateModel(
            name="StoredReport",
            fields=[
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="report",
                        serialize=False,
                        to="netbox_a3.run",
                    ),
                ),
                ("data", models.JSONField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.AddField(
            model_name="run",
            name="fabric",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="runs",
                to="netbox_a3.fabric",
            ),
        ),
        migrations.AddField(
            model_name="run",
            name="tags",
            field=taggit.managers.TaggableManager(through="extras.TaggedItem", to="extras.Tag"),
        ),
        migrations.AddField(
            model_name="run",
            name="user",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.CreateModel(
            name="CableTicket",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False)),
                ("created", models.DateTimeField(auto_now_add=True, null=True)),
                ("last_updated", models.DateTimeField(auto_now=True, null=True)),
                (
                    "custom_field_data",
                    models.JSONField(
                        blank=True, default=dict, encoder=utilities.json.CustomFieldJSONEncoder
                    ),
                ),
                ("key", models.CharField(max_length=255)),
                ("kind", models.CharField(max_length=50)),
                ("summary", models.TextField()),
                ("why", models.JSONField(blank=True, default=list)),
                ("steps", models.JSONField(blank=True, default=list)),
                ("completed", models.JSONField(blank=True, default=list)),
                ("after", models.JSONField(blank=True, default=list)),
                ("positions", models.JSONField(blank=True, default=list)),
                ("device_names", models.JSONField(blank=True, default=list)),
                ("status", models.CharField(default="open", max_length=50)),
                (
                    "status_changed",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                ("dismissal_reason", models.CharField(blank=True, max_length=500)),
                ("comments", models.TextField(blank=True)),
                (
                    "assignee",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "devices",
                    models.ManyToManyField(blank=True, related_name="a3_tickets", to="dcim.device"),
                ),
                (
                    "tags",
                    taggit.managers.TaggableManager(through="extras.TaggedItem", to="extras.Tag"),
                ),
                (
                    "fabric",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tickets",
                        to="netbox_a3.fabric",
                    ),
                ),
                (
                    "first_run",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="netbox_a3.run",
                    ),
                ),
                (
                    "last_run",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="netbox_a3.run",
                    ),
                ),
            ],
            options={
                "ordering": ("-pk",),
            },
            bases=(netbox.models.deletion.DeleteMixin, models.Model),
        ),
        migrations.CreateModel(
            name="Owned",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False)),
                ("key", models.TextField()),
                ("place", models.TextField(blank=True)),
                ("value", models.CharField(blank=True, max_length=50)),
                ("written", models.DateTimeField(auto_now=True)),
                (
                    "cable",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="dcim.cable",
                    ),
                ),
                (
                    "device",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="dcim.device",
                    ),
                ),
                (
                    "fabric",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="owned",
                        to="netbox_a3.fabric",
                    ),
                ),
                (
                    "interface",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="dcim.interface",
                    ),
                ),
                (
                    "ip_address",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="ipam.ipaddress",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
                "constraints": [
                    models.UniqueConstraint(
                        fields=("fabric", "key"), name="netbox_a3_owned_unique_key"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Position",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False)),
                ("created", models.DateTimeField(auto_now_add=True, null=True)),
                ("last_updated", models.DateTimeField(auto_now=True, null=True)),
                (
                    "custom_field_data",
                    models.JSONField(
                        blank=True, default=dict, encoder=utilities.json.CustomFieldJSONEncoder
                    ),
                ),
                ("role", models.CharField(blank=True, max_length=50)),
                ("coordinates", models.JSONField(blank=True, default=dict)),
                ("index", models.PositiveIntegerField(default=0)),
                ("logical_id", models.CharField(db_collation="natural_sort", max_length=255)),
                (
                    "flags",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=50), blank=True, default=list
                    ),
                ),
                ("pinned", models.BooleanField(default=False)),
                ("released", models.BooleanField(default=False)),
                ("id_written", models.BooleanField(default=False, editable=False)),
                (
                    "device",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="a3_position",
                        to="dcim.device",
                    ),
                ),
                (
                    "fabric",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="positions",
                        to="netbox_a3.fabric",
                    ),
                ),
                (
                    "planned_device_type",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="dcim.devicetype",
                    ),
                ),
                (
                    "planned_rack",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="dcim.rack",
                    ),
                ),
                (
                    "tags",
                    taggit.managers.TaggableManager(through="extras.TaggedItem", to="extras.Tag"),
                ),
            ],
            options={
                "ordering": ("fabric", "logical_id", "pk"),
                "constraints": [
                    models.UniqueConstraint(
                        fields=("fabric", "role", "coordinates", "index"),
                        name="netbox_a3_position_unique_place",
                    )
                ],
            },
            bases=(netbox.models.deletion.DeleteMixin, models.Model),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["fabric", "-as_of"], name="netbox_a3_run_latest"),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(
                fields=("fabric", "key"), name="netbox_a3_run_unique_key"
            ),
        ),
        migrations.AddIndex(
            model_name="cableticket",
            index=models.Index(fields=["fabric", "status"], name="netbox_a3_ticket_status"),
        ),
        migrations.AddConstraint(
            model_name="cableticket",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status__in", ("resolved", "superseded")), _negated=True),
                fields=("fabric", "key"),
                name="netbox_a3_cableticket_unique_active_key",
            ),
        ),
    ]
