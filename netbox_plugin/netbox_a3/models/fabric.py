from collections.abc import Iterable
from typing import Any

import pydantic
from dcim.choices import DeviceStatusChoices
from dcim.models import Device, DeviceRole, Interface, Location, RearPort
from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.db.models import Exists, OuterRef, Q, QuerySet
from netbox.models import PrimaryModel
from netbox.models.features import JobsMixin

from a3_nornir import blueprint as core
from a3_nornir.blueprint.addressing import Addressing
from a3_nornir.blueprint.schema import BLANK
from a3_nornir.documents import explain
from a3_nornir.errors import BlueprintError
from a3_nornir.model import Status
from a3_nornir.netbox.dcim.devices import IGNORE_TAG, STATUSES
from a3_nornir.text import listed, suggestion
from netbox_a3.choices import SshAddressChoices
from netbox_a3.models.fields import RecordsField, owner_field

# A fabric's fields by what they decide, for its form, its REST route and who may change them.
DEVICE_FIELDS = (
    "site",
    "locations",
    "device_roles",
    "passive_roles",
    "device_tags",
    "device_statuses",
    "ssh_address",
)
ADDRESS_FIELDS = ("vrf", "loopback_pools", "link_pools", "asn_range", "address_base")
_OTHERS = ("sync_after_run", "interval", "queue", "description", "owner", "comments")
SETTINGS = ("name", "blueprint", *DEVICE_FIELDS, *ADDRESS_FIELDS, *_OTHERS)


def default_statuses() -> list[str]:
    """A switch is often cabled while still planned, and a failed one is still in its rack."""
    return list(STATUSES)


class Fabric(JobsMixin, PrimaryModel):
    """A blueprint, and the devices that should be cabled to it."""

    name = models.CharField(max_length=100, unique=True, db_collation="natural_sort")
    blueprint = models.ForeignKey(
        "netbox_a3.Blueprint", models.PROTECT, related_name="fabrics", null=True, blank=True
    )
    site = models.ForeignKey("dcim.Site", models.PROTECT, related_name="a3_fabrics")
    locations = RecordsField("dcim.Location", related_name="+", blank=True)
    device_roles = RecordsField("dcim.DeviceRole", related_name="+", blank=True)
    device_tags = RecordsField("extras.Tag", related_name="+", blank=True)
    device_statuses = ArrayField(models.CharField(max_length=50), default=default_statuses)
    passive_roles = RecordsField("dcim.DeviceRole", related_name="+", blank=True)
    ssh_address = models.CharField(
        "SSH address",
        max_length=50,
        choices=SshAddressChoices,
        default=SshAddressChoices.PRIMARY,
        help_text="Where A3 logs in to a switch",
    )

    vrf = models.ForeignKey(
        "ipam.VRF", models.PROTECT, related_name="+", null=True, blank=True, verbose_name="VRF"
    )
    loopback_pools = RecordsField("ipam.Prefix", related_name="+", blank=True)
    link_pools = RecordsField("ipam.Prefix", related_name="+", blank=True)
    asn_range = models.CharField(
        "ASN range", max_length=25, blank=True, help_text="Such as 64512-65534"
    )
    address_base = models.CharField(
        "FatTree base", max_length=18, blank=True, help_text="The /8 of the FatTree scheme"
    )
    sync_after_run = models.BooleanField(
        default=False, help_text="Sync addresses after each complete run"
    )

    interval = models.PositiveIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1)],
        help_text="Minutes between runs, which start now and have your permissions",
    )
    queue = models.CharField(
        max_length=100, blank=True, help_text="For its jobs; the default is high"
    )
    owner = owner_field()

    clone_fields = ("blueprint", "site", "device_roles", "device_statuses", "passive_roles")
    prerequisite_models = ("dcim.Site",)

    docs_url = None  # NetBox's Help button would lead nowhere.

    class Meta:
        ordering = ("name",)
        permissions = [("run", "Run in NetBox"), ("sync", "Sync addresses and cables")]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        super().clean()
        for status in self.device_statuses or ():
            if status not in DeviceStatusChoices.values():
                raise ValidationError({"device_statuses": f"{status} is not a device status."})
        for location in self.chosen("locations"):
            if self.site_id and location.site_id != self.site_id:
                raise ValidationError({"locations": f"{location} is not at {self.site}."})
        if self.interval and not self.blueprint_id:
            raise ValidationError({"interval": "A fabric needs a blueprint before it can run."})
        if not self.blueprint_id and self.pk and self.positions.exists():
            raise ValidationError({"blueprint": "A fabric that has positions needs a blueprint."})
        self._clean_addressing()
        if self.queue and self.queue not in settings.RQ_QUEUES:
            hint = suggestion(self.queue, settings.RQ_QUEUES)
            raise ValidationError({"queue": f"NetBox's QUEUE_MAPPINGS has no such queue; {hint}"})

    def _clean_addressing(self) -> None:
        for field in ("loopback_pools", "link_pools"):
            for prefix in self.chosen(field):
                if prefix.vrf_id != self.vrf_id:
                    raise ValidationError(
                        {field: f"{prefix} is not in {self.vrf or 'the global table'}."}
                    )
        try:
            self._addressing()
        except pydantic.ValidationError as error:
            key = next(iter(error.errors()[0]["loc"]), "")
            field = {"asns": "asn_range", "base": "address_base"}.get(str(key), NON_FIELD_ERRORS)
            raise ValidationError({field: explain(error)}) from None

    def parse_blueprint(self) -> core.Blueprint:
        return self.blueprint.parse() if self.blueprint_id else BLANK

    def chosen(self, field: str) -> list[Any]:
        """A many-to-many field's value, also while a form or a request is being validated."""
        given = getattr(self, "_m2m_values", {}).get(field)
        return list(getattr(self, field).all() if given is None and self.pk else given or ())

    def addressing(self) -> Addressing | None:
        """The blueprint's, with the fabric's own settings in place of its."""
        try:
            return self._addressing()
        except pydantic.ValidationError as error:
            raise BlueprintError(explain(error)) from None

    def _addressing(self) -> Addressing | None:
        designed = self.parse_blueprint().addressing
        chosen = designed.model_dump() if designed else {}
        loopbacks, links = (
            [
                str(prefix.prefix)
                for prefix in sorted(self.chosen(field), key=lambda each: each.prefix)
            ]
            for field in ("loopback_pools", "link_pools")
        )
        if loopbacks or links:
            chosen |= {"scheme": "pools", "loopbacks": loopbacks, "links": links}
        elif self.address_base:
            chosen = {"scheme": "fattree", "base": self.address_base, "asns": chosen.get("asns")}
        if self.asn_range:
            chosen = {"scheme": "pools"} | chosen | {"asns": self.asn_range}
        return Addressing(**chosen) if chosen else None

    @property
    def addressing_text(self) -> str:
        try:
            if (chosen := self.addressing()) is None:
                return ""
        except BlueprintError as error:  # Someone has edited a pool's prefix since.
            return f"Not valid: {error}"
        parts = {
            "loopbacks": chosen.loopbacks,
            "links": chosen.links,
            "ASNs": chosen.asns and [chosen.asns],
        }
        words = [f"{name} from {listed(values)}" for name, values in parts.items() if values]
        return "; ".join(
            [f"FatTree scheme in {chosen.base}"] * (chosen.scheme == "fattree") + words
        )

    @property
    def device_statuses_text(self) -> str:
        return ", ".join(self.device_statuses)

    @property
    def queue_name(self) -> str:
        """NetBox's own bulk jobs can keep the default queue busy for minutes."""
        return str(self.queue or "high")

    def complete_runs(self) -> QuerySet:
        return self.runs.exclude(status=Status.INCOMPLETE)

    def members(self) -> QuerySet:
        """The fabric's devices. LLDP cannot hear a patch panel, or name a lone nameless one."""
        devices = Device.objects.filter(site=self.site_id, status__in=self.device_statuses)
        if locations := self.chosen("locations"):
            devices = devices.filter(location__in=_with_descendants(Location, locations))
        if roles := self.chosen("device_roles"):
            roles += self.chosen("passive_roles")
            devices = devices.filter(role__in=_with_descendants(DeviceRole, roles))
        if tags := self.chosen("device_tags"):
            devices = devices.filter(pk__in=Device.objects.filter(tags__in=tags))
        has_rear_ports = Exists(RearPort.objects.filter(device=OuterRef("pk")))
        has_interfaces = Exists(Interface.objects.filter(device=OuterRef("pk")))
        is_nameless = Q(name__isnull=True) | Q(name="")
        devices = devices.filter(has_interfaces | ~has_rear_ports).exclude(tags__slug=IGNORE_TAG)
        # A stack's nameless members go where the stack goes, whatever their own roles and tags.
        stacked = is_nameless & Q(virtual_chassis__in=devices.values("virtual_chassis"))
        chosen = (~is_nameless & Q(pk__in=devices)) | stacked
        return Device.objects.filter(chosen, site=self.site_id).exclude(tags__slug=IGNORE_TAG)

    def passive_role_ids(self) -> set[int]:
        roles = _with_descendants(DeviceRole, self.passive_roles.all())
        return set(roles.values_list("pk", flat=True))


def _with_descendants(model: Any, nodes: Iterable[Any]) -> QuerySet:
    within = Q(pk__in=[])
    for node in nodes:
        within |= Q(pk__in=node.get_descendants(include_self=True))
    return model.objects.filter(within)
