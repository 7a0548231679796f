from django.conf import settings
from django.db import models
from netbox.models import NetBoxModel

from netbox_a3.choices import RunStatusChoices


class Run(NetBoxModel):
    """One report, and what applying it changed."""

    fabric = models.ForeignKey("netbox_a3.Fabric", models.CASCADE, related_name="runs")
    key = models.UUIDField(help_text="Chosen by the sender, so that a retry is applied once")
    as_of = models.DateTimeField(help_text="When the run read the fabric's state")
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, related_name="+", null=True, blank=True
    )
    status = models.CharField(max_length=50, choices=RunStatusChoices)
    device_count = models.PositiveIntegerField("devices", default=0)
    ticket_count = models.PositiveIntegerField("tickets", default=0)
    unreachable_count = models.PositiveIntegerField("unreachable devices", default=0)
    unverified_count = models.PositiveIntegerField("unverified cables", default=0)
    pulled = models.PositiveIntegerField("cables to disconnect", default=0)
    proven_minimal = models.BooleanField(default=False)
    proof = models.TextField(blank=True)
    changes = models.JSONField(default=dict, blank=True)
    conflicts = models.JSONField(default=list, blank=True)
    comments = models.TextField(blank=True)

    docs_url = None  # NetBox's Help button would lead nowhere.

    class Meta:
        ordering = ("-as_of", "-pk")
        indexes = [models.Index(fields=("fabric", "-as_of"), name="netbox_a3_run_latest")]
        constraints = [
            models.UniqueConstraint(fields=("fabric", "key"), name="netbox_a3_run_unique_key")
        ]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_status_color(self) -> str | None:
        return RunStatusChoices.colors.get(self.status)


class StoredReport(models.Model):
    """A run's report. In a table of its own, it stays out of lists, events and the change log."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="report")
    data = models.JSONField()
    # By name, each device's ID, so that known cables follow a device that is renamed.
    device_ids = models.JSONField(default=dict)

    _netbox_private = True

    class Meta:
        default_permissions = ()
        verbose_name = "report"

    def __str__(self) -> str:
        return f"Report of run {self.pk}"
