"""Each kind of record in the REST API."""

from typing import Any

from dcim.api.serializers import (
    DeviceRoleSerializer,
    DeviceSerializer,
    DeviceTypeSerializer,
    LocationSerializer,
    RackSerializer,
    SiteSerializer,
)
from dcim.models import DeviceRole, Location
from extras.api.serializers import TagSerializer
from extras.models import Tag
from ipam.api.serializers import PrefixSerializer, VRFSerializer
from ipam.models import Prefix
from netbox.api.fields import ChoiceField, SerializedPKRelatedField
from netbox.api.serializers import NetBoxModelSerializer, PrimaryModelSerializer
from rest_framework import serializers
from rest_framework.serializers import ValidationError
from users.api.serializers import UserSerializer

from a3_nornir.blueprint import validate_blueprint
from a3_nornir.errors import BlueprintError
from netbox_a3.choices import RunStatusChoices, TicketKindChoices, TicketStatusChoices
from netbox_a3.models import Blueprint, CableTicket, Fabric, Position, Run
from netbox_a3.models.blueprint import written_out
from netbox_a3.models.fabric import SETTINGS


def netbox_fields(*own: str) -> tuple[str, ...]:
    """A model's own fields, between those that every NetBox record has."""
    return (
        "id",
        "url",
        "display_url",
        "display",
        *own,
        "tags",
        "custom_fields",
        "created",
        "last_updated",
    )


class DocumentField(serializers.CharField):
    """Text, or a JSON object or a preset, which are stored as YAML."""

    def to_internal_value(self, data: Any) -> str:
        try:
            if isinstance(data, dict):
                return validate_blueprint(data).to_yaml()
            return written_out(super().to_internal_value(data))
        except BlueprintError as error:
            raise serializers.ValidationError(str(error)) from None


class BlueprintSerializer(PrimaryModelSerializer):
    document = DocumentField(
        trim_whitespace=False, help_text="YAML text, a JSON object, or a preset such as fattree:8"
    )

    class Meta:
        model = Blueprint
        fields = netbox_fields("name", "document", "description", "owner", "comments")
        brief_fields = ("id", "url", "display", "name", "description")


def _any_of(model: Any, serializer: Any) -> SerializedPKRelatedField:
    return SerializedPKRelatedField(
        queryset=model.objects.all(), serializer=serializer, nested=True, required=False, many=True
    )


class FabricSerializer(PrimaryModelSerializer):
    blueprint = BlueprintSerializer(nested=True, required=False, allow_null=True)
    site = SiteSerializer(nested=True)
    locations = _any_of(Location, LocationSerializer)
    device_roles = _any_of(DeviceRole, DeviceRoleSerializer)
    device_tags = _any_of(Tag, TagSerializer)
    passive_roles = _any_of(DeviceRole, DeviceRoleSerializer)
    vrf = VRFSerializer(nested=True, required=False, allow_null=True)
    loopback_pools = _any_of(Prefix, PrefixSerializer)
    link_pools = _any_of(Prefix, PrefixSerializer)

    class Meta:
        model = Fabric
        fields = netbox_fields(*SETTINGS)
        brief_fields = ("id", "url", "display", "name", "description")


class PositionSerializer(NetBoxModelSerializer):
    fabric = FabricSerializer(nested=True)
    device = DeviceSerializer(nested=True, read_only=True, allow_null=True)
    planned_rack = RackSerializer(nested=True, required=False, allow_null=True)
    planned_device_type = DeviceTypeSerializer(nested=True, required=False, allow_null=True)

    class Meta:
        model = Position
        read_only_fields = ("role", "coordinates", "index", "flags")
        fields = netbox_fields(
            "fabric",
            "logical_id",
            *read_only_fields,
            "device",
            "pinned",
            "released",
            "planned_rack",
            "planned_device_type",
        )
        brief_fields = ("id", "url", "display", "logical_id")
        validators = ()

    def validate(self, data: Any) -> Any:
        for name in ("fabric", "logical_id") if self.instance and not self.nested else ():
            if data.get(name, getattr(self.instance, name)) != getattr(self.instance, name):
                raise ValidationError({name: "This cannot be changed."})
        return super().validate(data)


class RunSerializer(NetBoxModelSerializer):
    fabric = FabricSerializer(nested=True, read_only=True)
    user = UserSerializer(nested=True, read_only=True, allow_null=True)
    status = ChoiceField(choices=RunStatusChoices, read_only=True)

    class Meta:
        model = Run
        fields = netbox_fields(
            "fabric",
            "key",
            "as_of",
            "user",
            "status",
            "device_count",
            "ticket_count",
            "unreachable_count",
            "unverified_count",
            "pulled",
            "proven_minimal",
            "proof",
            "changes",
            "conflicts",
            "comments",
        )
        brief_fields = ("id", "url", "display", "as_of", "status")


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
            *("ports", "harm", "risks", "cuts_off", "not_with", "verification"),
        )
        fields = netbox_fields(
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
        )
        brief_fields = ("id", "url", "display", "key", "kind", "status")
