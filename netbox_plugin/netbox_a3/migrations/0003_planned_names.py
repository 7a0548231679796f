from django.db import migrations, models

# For netbox-branching: no branch uses these tables.
fake_on_branch = True


class Migration(migrations.Migration):
    """In a plan, a position's role is a device's name."""

    dependencies = [("netbox_a3", "0002_follow_records")]

    operations = [
        migrations.AlterField("position", "role", models.CharField(blank=True, max_length=255)),
    ]
