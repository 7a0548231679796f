from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("netbox_a3", "0002_follow_records")]
    operations = [
        migrations.AddField("cableticket", "why_codes", models.JSONField(blank=True, default=list))
    ]
