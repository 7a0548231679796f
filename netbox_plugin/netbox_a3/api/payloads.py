"""What the routes that run and sync take and give."""

from typing import Any

from rest_framework import serializers


class SyncRequestSerializer(serializers.Serializer):
    dry_run = serializers.BooleanField(default=False)
    confirm = serializers.ListField(
        child=serializers.CharField(), default=list, help_text="Devices whose addresses may move"
    )
    primary = serializers.BooleanField(default=False, help_text="Also set the primary IPs")
    cables = serializers.BooleanField(default=False, help_text="Also record the verified cables")

    def validate(self, data: Any) -> Any:
        """A misspelt `dry_run` must not write."""
        for name in self.initial_data.keys() - self.fields.keys():
            raise serializers.ValidationError({name: "This is none of them."})
        return data


class FabricJobSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    url = serializers.URLField(help_text="Poll this until status is completed, failed or errored")
    name = serializers.CharField()
    status = serializers.CharField()
    error = serializers.CharField()
    data = serializers.JSONField(allow_null=True)
    log = serializers.ListField(child=serializers.CharField())


class RunRequestSerializer(serializers.Serializer):
    fabric = serializers.IntegerField(help_text="The fabric's ID")
    key = serializers.UUIDField(help_text="New for each report, and the same for each retry")
    as_of = serializers.DateTimeField(help_text="From the state that the report was made with")
    report = serializers.JSONField(required=False)
    report_gzip = serializers.CharField(
        required=False, help_text="In its place: gzipped, in base64"
    )

    def validate(self, data: Any) -> Any:
        if "report" not in data and "report_gzip" not in data:
            raise serializers.ValidationError({"report": "This field is required."})
        return data


class VerificationSerializer(serializers.Serializer):
    as_of = serializers.DateTimeField()
    result = serializers.ChoiceField(["resolved", "wrong", "undecided"])
    message = serializers.CharField(max_length=20_000)
