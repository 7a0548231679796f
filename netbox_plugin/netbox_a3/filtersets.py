"""How lists and the REST API filter each kind of record."""

from typing import Any

import django_filters
from dcim.models import Site
from django.db.models import Q, QuerySet
from netbox.filtersets import NetBoxModelFilterSet, PrimaryModelFilterSet
from utilities.filters import MultiValueCharFilter, MultiValueNumberFilter
from utilities.filtersets import register_filterset

from netbox_a3.choices import HarmChoices, RunStatusChoices, TicketKindChoices, TicketStatusChoices
from netbox_a3.models import Blueprint, CableTicket, Fabric, Position, Run


class SearchMixin:
    """Makes `q` look for text in the `search_fields`."""

    search_fields: tuple[str, ...]

    def search(self, queryset: QuerySet, name: str, value: str) -> Any:
        terms = [(f"{field}__icontains", value.strip()) for field in self.search_fields]
        return queryset.filter(Q(*terms, _connector=Q.OR))


class FabricPartFilterSet(SearchMixin, NetBoxModelFilterSet):
    """For what belongs to a fabric."""

    fabric_id = django_filters.ModelMultipleChoiceFilter(
        field_name="fabric", queryset=Fabric.objects.all(), label="Fabric (ID)"
    )
    fabric = MultiValueCharFilter(field_name="fabric__name", label="Fabric (name)")


@register_filterset
class BlueprintFilterSet(SearchMixin, PrimaryModelFilterSet):
    search_fields = ("name", "description")

    class Meta:
        model = Blueprint
        fields = ("id", "name", "description")


@register_filterset
class FabricFilterSet(SearchMixin, PrimaryModelFilterSet):
    blueprint_id = django_filters.ModelMultipleChoiceFilter(
        field_name="blueprint", queryset=Blueprint.objects.all(), label="Blueprint (ID)"
    )
    blueprint = MultiValueCharFilter(field_name="blueprint__name", label="Blueprint (name)")
    site_id = django_filters.ModelMultipleChoiceFilter(
        field_name="site", queryset=Site.objects.all(), label="Site (ID)"
    )
    site = MultiValueCharFilter(field_name="site__slug", label="Site (slug)")

    search_fields = ("name", "description")

    class Meta:
        model = Fabric
        fields = ("id", "name", "description")


@register_filterset
class PositionFilterSet(FabricPartFilterSet):
    device_id = MultiValueNumberFilter(label="Device (ID)")
    device = MultiValueCharFilter(field_name="device__name", label="Device (name)")
    provisional = django_filters.BooleanFilter(method="filter_provisional")

    search_fields = ("logical_id", "device__name")

    class Meta:
        model = Position
        fields = ("id", "role", "index", "logical_id", "pinned", "released")

    def filter_provisional(self, queryset: QuerySet, name: str, value: bool) -> QuerySet:
        return queryset.exclude(flags=[]) if value else queryset.filter(flags=[])


@register_filterset
class RunFilterSet(FabricPartFilterSet):
    status = django_filters.MultipleChoiceFilter(choices=RunStatusChoices)

    search_fields = ("fabric__name", "key")

    class Meta:
        model = Run
        fields = ("id", "key", "as_of", "proven_minimal")


@register_filterset
class CableTicketFilterSet(FabricPartFilterSet):
    status = django_filters.MultipleChoiceFilter(choices=TicketStatusChoices)
    kind = django_filters.MultipleChoiceFilter(choices=TicketKindChoices)
    harm = django_filters.MultipleChoiceFilter(choices=HarmChoices)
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
