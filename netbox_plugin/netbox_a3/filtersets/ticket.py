import django_filters
from django.db.models import Q, QuerySet
from utilities.filters import MultiValueCharFilter, MultiValueNumberFilter
from utilities.filtersets import register_filterset

from netbox_a3.choices import TicketKindChoices, TicketStatusChoices
from netbox_a3.filtersets.base import FabricPartFilterSet
from netbox_a3.models import CableTicket


@register_filterset
class CableTicketFilterSet(FabricPartFilterSet):
    status = django_filters.MultipleChoiceFilter(choices=TicketStatusChoices)
    kind = django_filters.MultipleChoiceFilter(choices=TicketKindChoices)
    site_id = MultiValueNumberFilter(field_name="fabric__site", label="Site (ID)")
    rack_id = MultiValueNumberFilter(field_name="devices__rack", label="Rack (ID)")
    device_id = MultiValueNumberFilter(field_name="devices__id", label="Device (ID)")
    device = MultiValueCharFilter(field_name="devices__name", label="Device (name)")
    assignee_id = MultiValueNumberFilter(label="Assignee (ID)")
    assignee = MultiValueCharFilter(field_name="assignee__username", label="Assignee (name)")
    last_run_id = MultiValueNumberFilter(label="Last run (ID)")
    why = MultiValueCharFilter(method="filter_why", label="Reason (code)")

    search_fields = ("summary", "key", "comments")

    class Meta:
        model = CableTicket
        fields = ("id", "key")

    def filter_why(self, queryset: QuerySet, name: str, value: list[str]) -> QuerySet:
        terms = [("why_codes__contains", [{"code": code}]) for code in value]
        return queryset.filter(Q(*terms, _connector=Q.OR))
