from typing import Any

from netbox.api.serializers import PrimaryModelSerializer
from rest_framework import serializers

from a3_nornir.blueprint import validate_blueprint
from a3_nornir.errors import BlueprintError
from netbox_a3.models import Blueprint
from netbox_a3.models.blueprint import written_out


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
        fields = (
            "id",
            "url",
            "display_url",
            "display",
            "name",
            "document",
            "description",
            "owner",
            "comments",
            "tags",
            "custom_fields",
            "created",
            "last_updated",
        )
        brief_fields = ("id", "url", "display", "name", "description")
