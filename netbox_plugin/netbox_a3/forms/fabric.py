from dcim.choices import DeviceStatusChoices
from dcim.models import DeviceRole, Location, Site
from django import forms
from extras.models import Tag
from ipam.models import VRF, Prefix
from netbox.forms import (
    PrimaryModelBulkEditForm,
    PrimaryModelFilterSetForm,
    PrimaryModelForm,
    PrimaryModelImportForm,
)
from utilities.forms.fields import (
    CSVModelChoiceField,
    DynamicModelChoiceField,
    DynamicModelMultipleChoiceField,
    TagFilterField,
)
from utilities.forms.rendering import FieldSet

from netbox_a3.choices import SshAddressChoices
from netbox_a3.models import Blueprint, Fabric
from netbox_a3.models.fabric import ADDRESS_FIELDS, DEVICE_FIELDS, SETTINGS


class FabricForm(PrimaryModelForm):
    blueprint = DynamicModelChoiceField(
        queryset=Blueprint.objects.all(),
        required=False,
        help_text="Leave empty to learn one from the fabric itself.",
    )
    site = DynamicModelChoiceField(queryset=Site.objects.all())
    locations = DynamicModelMultipleChoiceField(
        queryset=Location.objects.all(),
        query_params={"site_id": "$site"},
        required=False,
        help_text="Only devices in or under these locations. Leave empty for the whole site.",
    )
    device_roles = DynamicModelMultipleChoiceField(
        queryset=DeviceRole.objects.all(),
        required=False,
        help_text="Only devices with these roles or the passive ones. Leave empty for all roles.",
    )
    device_tags = DynamicModelMultipleChoiceField(
        queryset=Tag.objects.all(),
        required=False,
        help_text="Only devices with any of these tags. The tag a3-ignore leaves a device out.",
    )
    device_statuses = forms.MultipleChoiceField(choices=DeviceStatusChoices)
    passive_roles = DynamicModelMultipleChoiceField(
        queryset=DeviceRole.objects.all(),
        required=False,
        help_text="Devices that A3 never logs in to, such as servers.",
    )
    ssh_address = forms.TypedChoiceField(
        choices=SshAddressChoices,
        required=False,
        empty_value=SshAddressChoices.PRIMARY,
        label="SSH address",
        help_text="Where A3 logs in to a switch.",
    )
    vrf = DynamicModelChoiceField(queryset=VRF.objects.all(), required=False, label="VRF")
    loopback_pools = DynamicModelMultipleChoiceField(
        queryset=Prefix.objects.all(),
        required=False,
        help_text="IPv4, IPv6 or both. Leave the pools empty to use the blueprint's addressing.",
    )
    link_pools = DynamicModelMultipleChoiceField(queryset=Prefix.objects.all(), required=False)

    fieldsets = (
        FieldSet("name", "blueprint", "description", "tags", name="Fabric"),
        FieldSet(*DEVICE_FIELDS, name="Devices"),
        FieldSet(*ADDRESS_FIELDS, "sync_after_run", name="Addressing"),
        FieldSet("interval", "queue", name="Schedule"),
    )

    class Meta:
        model = Fabric
        fields = (*SETTINGS, "tags")


class FabricImportForm(PrimaryModelImportForm):
    blueprint = CSVModelChoiceField(
        queryset=Blueprint.objects.all(), to_field_name="name", required=False
    )
    site = CSVModelChoiceField(queryset=Site.objects.all(), to_field_name="name")

    class Meta:
        model = Fabric
        fields = ("name", "blueprint", "site", "description", "owner", "comments", "tags")


class FabricBulkEditForm(PrimaryModelBulkEditForm):
    blueprint = DynamicModelChoiceField(queryset=Blueprint.objects.all(), required=False)

    model = Fabric
    nullable_fields = ("description", "comments")


class FabricFilterForm(PrimaryModelFilterSetForm):
    model = Fabric
    blueprint_id = DynamicModelMultipleChoiceField(
        queryset=Blueprint.objects.all(), required=False, label="Blueprint"
    )
    site_id = DynamicModelMultipleChoiceField(
        queryset=Site.objects.all(), required=False, label="Site"
    )
    tag = TagFilterField(model)
