from dcim.api.serializers import DeviceSerializer
from netbox.api.fields import ChoiceField
from netbox.api.serializers import NetBoxModelSerializer
from users.api.serializers import UserSerializer

from netbox_a3.api.serializers.fabric import FabricSerializer
from netbox_a3.api.serializers.run import RunSerializer
from netbox_a3.choices import TicketKindChoices, TicketStatusChoices
from netbox_a3.models import CableTicket


class CableTicketSerializer(NetBoxModelSerializer):
    fabric = FabricSerializer(nested=True, read_only=True)
    kind = ChoiceField(choices=TicketKindChoices, read_only=True)
    devices = DeviceSerializer(nested=True, many=True, read_only=True)
    status = ChoiceField(choices=TicketStatusChoices, required=False)
    assignee = UserSerializer(nested=True, required=False, allow_null=True)
    first_run = RunSerializer(nested=True, read_only=True, allow_null=True)
    last_run = RunSerializer(nested=True, read_only=True, allow_null=True)

    class Meta:
        model = CableTicket
        read_only_fields = (
            "key",
            "summary",
            "why",
            "why_codes",
            "steps",
            "completed",
            "after",
            "positions",
        )
        fields = (
            "id",
            "url",
            "display_url",
            "display",
            "fabric",
            "kind",
            *read_only_fields,
            "devices",
            "status",
            "status_changed",
            "dismissal_reason",
            "assignee",
            "first_run",
            "last_run",
            "comments",
            "tags",
            "custom_fields",
            "created",
            "last_updated",
        )
        brief_fields = ("id", "url", "display", "key", "kind", "status")
