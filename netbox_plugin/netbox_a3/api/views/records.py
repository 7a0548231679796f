"""The records that have no routes of their own."""

from netbox.api.viewsets import NetBoxModelViewSet

from netbox_a3.api.serializers import BlueprintSerializer, CableTicketSerializer, PositionSerializer
from netbox_a3.filtersets import BlueprintFilterSet, CableTicketFilterSet, PositionFilterSet
from netbox_a3.models import Blueprint, CableTicket, Position


class BlueprintViewSet(NetBoxModelViewSet):
    queryset = Blueprint.objects.all()
    serializer_class = BlueprintSerializer
    filterset_class = BlueprintFilterSet


class PositionViewSet(NetBoxModelViewSet):
    queryset = Position.objects.all()
    serializer_class = PositionSerializer
    filterset_class = PositionFilterSet


class CableTicketViewSet(NetBoxModelViewSet):
    """People edit tickets, but only a run creates one."""

    http_method_names = ["get", "put", "patch", "delete", "head", "options"]
    queryset = CableTicket.objects.all()
    serializer_class = CableTicketSerializer
    filterset_class = CableTicketFilterSet
