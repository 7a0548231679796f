from django.db import models

from netbox_a3.models.fields import cascade_in_main

MANAGED_TAG = "a3-managed"


class Owned(models.Model):
    """Something that a sync wrote, as it wrote it. A3 changes nothing that has no such row.

    Attributes:
        key: A key of the report's `allocations`, for an ASN with its device; or a cable's.
        place: The key of the position that the device had then.
    """

    fabric = models.ForeignKey("netbox_a3.Fabric", models.CASCADE, related_name="owned")
    key = models.TextField()
    place = models.TextField(blank=True)
    value = models.CharField(max_length=50, blank=True)
    device = models.ForeignKey("dcim.Device", cascade_in_main, related_name="+", null=True)
    interface = models.ForeignKey("dcim.Interface", cascade_in_main, related_name="+", null=True)
    ip_address = models.OneToOneField(
        "ipam.IPAddress", cascade_in_main, related_name="+", null=True
    )
    cable = models.OneToOneField("dcim.Cable", cascade_in_main, related_name="+", null=True)
    written = models.DateTimeField(auto_now=True)

    _netbox_private = True

    class Meta:
        default_permissions = ()
        verbose_name = "A3 sync record"
        constraints = [
            models.UniqueConstraint(fields=("fabric", "key"), name="netbox_a3_owned_unique_key")
        ]

    def __str__(self) -> str:
        if self.cable_id:
            return f"A3's note that it recorded cable #{self.cable_id}"
        kind = "address" if self.ip_address_id else "ASN"
        return f"A3's note that it wrote the {kind} {self.value}"
