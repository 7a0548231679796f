from django.db import migrations, models

# For netbox-branching: no branch uses these tables.
fake_on_branch = True


class Migration(migrations.Migration):
    """A fabric can exist before its blueprint is learnt."""

    dependencies = [("netbox_a3", "0003_planned_names")]

    operations = [
        migrations.AlterField(
            "fabric",
            "blueprint",
            models.ForeignKey(
                blank=True,
                null=True,
                on_delete=models.PROTECT,
                related_name="fabrics",
                to="netbox_a3.blueprint",
            ),
        ),
    ]
