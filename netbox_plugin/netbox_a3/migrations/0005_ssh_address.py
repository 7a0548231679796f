from django.db import migrations, models

# For netbox-branching: no branch uses these tables.
fake_on_branch = True


class Migration(migrations.Migration):
    """Fabrics go on being reached at their primary IPs."""

    dependencies = [("netbox_a3", "0004_fabric_before_blueprint")]

    operations = [
        migrations.AddField(
            "fabric", "ssh_address", models.CharField(default="primary", max_length=50)
        ),
    ]
