from dcim.models import Device, Rack, Site
from django import forms
from netbox.forms import NetBoxModelBulkEditForm, NetBoxModelForm
from users.models import User
from utilities.forms.fields import (
    CommentField,
    DynamicModelChoiceField,
    DynamicModelMultipleChoiceField,
    TagFilterField,
)
from utilities.forms.rendering import FieldSet

from netbox_a3.choices import HarmChoices, TicketKindChoices, TicketStatusChoices
from netbox_a3.forms.base import FabricPartFilterForm
from netbox_a3.models import CableTicket


class CableTicketForm(NetBoxModelForm):
    assignee = DynamicModelChoiceField(queryset=User.objects.all(), required=False)
    comments = CommentField()

    fieldsets = (FieldSet("status", "dismissal_reason", "assignee", "tags", name="Ticket"),)

    class Meta:
        model = CableTicket
        fields = ("status", "dismissal_reason", "assignee", "comments", "tags")

    def __init__(self, *args: object, **kwargs: object) -> None:
        super().__init__(*args, **kwargs)
        status, closed = self.fields["status"], TicketStatusChoices.CLOSED
        if self.instance.status in closed:
            status.disabled = True
        else:
            status.choices = [choice for choice in status.choices if choice[0] not in closed]
            status.help_text = "The next run resolves this ticket if the cabling is right."


class DismissForm(forms.Form):
    reason = forms.CharField(max_length=500, widget=forms.TextInput({"autofocus": True}))


class CableTicketBulkEditForm(NetBoxModelBulkEditForm):
    status = forms.ChoiceField(
        choices=[
            (value, label)
            for value, label, _ in [("", "---------", ""), *TicketStatusChoices.CHOICES]
            if value not in TicketStatusChoices.CLOSED
        ],
        required=False,
    )
    dismissal_reason = forms.CharField(max_length=500, required=False)
    assignee = DynamicModelChoiceField(queryset=User.objects.all(), required=False)
    comments = CommentField()

    model = CableTicket
    nullable_fields = ("assignee", "comments")


class CableTicketFilterForm(FabricPartFilterForm):
    model = CableTicket
    status = forms.MultipleChoiceField(choices=TicketStatusChoices, required=False)
    kind = forms.MultipleChoiceField(choices=TicketKindChoices, required=False)
    harm = forms.MultipleChoiceField(choices=HarmChoices, required=False)
    why = forms.CharField(required=False, label="Reason", help_text="A code such as gone-silent")
    site_id = DynamicModelMultipleChoiceField(
        queryset=Site.objects.all(), required=False, label="Site"
    )
    rack_id = DynamicModelMultipleChoiceField(
        queryset=Rack.objects.all(), required=False, label="Rack"
    )
    device_id = DynamicModelMultipleChoiceField(
        queryset=Device.objects.all(), required=False, label="Device"
    )
    assignee_id = DynamicModelMultipleChoiceField(
        queryset=User.objects.all(), required=False, label="Assignee"
    )
    tag = TagFilterField(model)
