from django.db import migrations, models

# For netbox-branching: no branch uses these tables.
fake_on_branch = True


class Migration(migrations.Migration):
    """The next run fills these in for the tickets that are open."""

    dependencies = [("netbox_a3", "0005_ssh_address")]

    operations = [
        *(
            migrations.AddField("cableticket", name, models.JSONField(blank=True, default=list))
            for name in ("ports", "risks", "cuts_off", "not_with")
        ),
        migrations.AddField(
            "cableticket", "harm", models.CharField(blank=True, max_length=50, null=True)
        ),
        migrations.AddField(
            "cableticket", "verification", models.JSONField(blank=True, default=dict)
        ),
    ]
