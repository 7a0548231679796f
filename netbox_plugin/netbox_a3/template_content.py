from django.db.models import QuerySet
from netbox.plugins import PluginTemplateExtension

from netbox_a3.choices import TicketStatusChoices
from netbox_a3.models import CableTicket, Position

_MOST_TICKETS = 10


class DevicePanel(PluginTemplateExtension):
    models = ["dcim.device"]

    def _tickets(self) -> QuerySet:
        tickets = CableTicket.objects.restrict(self.context["request"].user, "view")
        return tickets.filter(
            devices=self.context["object"], status__in=TicketStatusChoices.OUTSTANDING
        )

    def alerts(self) -> str:
        """Plugins' panels come last on a long page."""
        count = self._tickets().count()
        return self.render("netbox_a3/inc/device_alert.html", {"count": count}) if count else ""

    def left_page(self) -> str:
        positions = Position.objects.restrict(self.context["request"].user, "view")
        context = {
            "position": positions.filter(device=self.context["object"]).first(),
            "tickets": list(self._tickets()[:_MOST_TICKETS]),
        }
        return self.render("netbox_a3/panels/device.html", context) if any(context.values()) else ""


class SiteButton(PluginTemplateExtension):
    models = ["dcim.site"]

    def buttons(self) -> str:
        """The way in, for a site that has devices and no fabric."""
        site, user = self.context["object"], self.context["request"].user
        is_new = site.devices.exists() and not site.a3_fabrics.exists()
        may_add = user.has_perm("netbox_a3.add_fabric")
        return self.render("netbox_a3/buttons/site.html") if may_add and is_new else ""


template_extensions = [DevicePanel, SiteButton]
