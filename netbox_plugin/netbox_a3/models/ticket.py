from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.text import Truncator
from netbox.models import NetBoxModel
from pydantic import TypeAdapter

from a3_nornir.model import Ticket
from a3_nornir.text import printable
from netbox_a3.choices import HarmChoices, TicketKindChoices, TicketStatusChoices
from netbox_a3.models.fields import RecordsField

_ADAPTER = TypeAdapter(Ticket)
_COLUMNS = {
    "id": "key",
    "kind": "kind",
    "summary": "summary",
    "why": "why",
    "why_codes": "why_codes",
    "steps": "steps",
    "completed": "completed",
    "after": "after",
    "positions": "positions",
    "devices": "device_names",
    **{name: name for name in ("ports", "harm", "risks", "cuts_off", "not_with")},
}


class CableTicket(NetBoxModel):
    """One piece of work. Runs write what it is; people set its status, assignee and comments."""

    fabric = models.ForeignKey("netbox_a3.Fabric", models.CASCADE, related_name="tickets")
    key = models.CharField(max_length=255, help_text="The ticket's ID in reports")
    kind = models.CharField(max_length=50, choices=TicketKindChoices)
    summary = models.TextField()
    why = models.JSONField(default=list, blank=True)
    why_codes = models.JSONField(default=list, blank=True)
    steps = models.JSONField(default=list, blank=True)
    completed = models.JSONField(default=list, blank=True)
    after = models.JSONField(default=list, blank=True)
    positions = models.JSONField(default=list, blank=True)
    ports = models.JSONField(default=list, blank=True)
    harm = models.CharField(max_length=50, choices=HarmChoices, null=True, blank=True)
    risks = models.JSONField(default=list, blank=True)
    cuts_off = models.JSONField(default=list, blank=True)
    not_with = models.JSONField(default=list, blank=True)
    # The last look at its own switches: the `result`, a `message`, and the `status` it was for.
    verification = models.JSONField(default=dict, blank=True)
    # The names as the report gave them, which outlive the devices.
    device_names = models.JSONField(default=list, blank=True)
    # By name, each device's ID, so that the ticket follows a device that is renamed.
    device_ids = models.JSONField(default=dict, blank=True, editable=False)
    devices = RecordsField("dcim.Device", related_name="a3_tickets", blank=True)
    status = models.CharField(
        max_length=50, choices=TicketStatusChoices, default=TicketStatusChoices.OPEN
    )
    status_changed = models.DateTimeField(default=timezone.now, editable=False)
    assignee = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, related_name="+", null=True, blank=True
    )
    dismissal_reason = models.CharField(max_length=500, blank=True)
    comments = models.TextField(blank=True)
    first_run = models.ForeignKey(
        "netbox_a3.Run", models.SET_NULL, related_name="+", null=True, blank=True
    )
    last_run = models.ForeignKey(
        "netbox_a3.Run",
        models.SET_NULL,
        related_name="+",
        null=True,
        blank=True,
        help_text="The last run that changed this ticket",
    )

    docs_url = None  # NetBox's Help button would lead nowhere.

    class Meta:
        ordering = ("-pk",)
        indexes = [models.Index(fields=("fabric", "status"), name="netbox_a3_ticket_status")]
        constraints = [
            models.UniqueConstraint(
                fields=("fabric", "key"),
                condition=~models.Q(status__in=TicketStatusChoices.CLOSED),
                name="netbox_a3_cableticket_unique_active_key",
            )
        ]

    def __str__(self) -> str:
        return Truncator(printable(self.summary)).chars(120)

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self._stored_status() not in (None, self.status):
            self.status_changed = timezone.now()
            if self.verification.get("status") != self.status:
                self.verification = {}
            if self.status in TicketStatusChoices.OUTSTANDING:
                self.dismissal_reason = ""
        super().save(*args, **kwargs)

    def clean(self) -> None:
        super().clean()
        self.clean_status()

    def clean_status(self) -> None:
        """What a person may do. Runs close tickets without asking here."""
        stored = self._stored_status()
        if stored in (None, self.status):
            return
        if stored in TicketStatusChoices.CLOSED:
            problem = f"This ticket is {stored}. If the fault returns, a run opens a new one."
            raise ValidationError({"status": problem})
        if self.status in TicketStatusChoices.CLOSED:
            problem = f"Only a run can mark a ticket {self.status}. Mark it done, or dismiss it."
            raise ValidationError({"status": problem})

    @property
    def is_closed(self) -> bool:
        return self.status in TicketStatusChoices.CLOSED

    def get_status_color(self) -> str | None:
        return TicketStatusChoices.colors.get(self.status)

    def get_harm_color(self) -> str | None:
        return HarmChoices.colors.get(self.harm)

    def to_ticket(self) -> Ticket:
        return _ADAPTER.validate_python(
            {name: getattr(self, column) for name, column in _COLUMNS.items()}
        )

    def describe(self, ticket: Ticket) -> None:
        """Take over what a report says about the work."""
        data = _ADAPTER.dump_python(ticket, mode="json")
        for name, column in _COLUMNS.items():
            setattr(self, column, data[name])

    def _stored_status(self) -> str | None:
        if self.pk is None:
            return None
        return CableTicket.objects.filter(pk=self.pk).values_list("status", flat=True).first()
