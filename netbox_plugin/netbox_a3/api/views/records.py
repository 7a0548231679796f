"""The records that have no routes of their own."""

from netbox.api.viewsets import NetBoxModelViewSet

from netbox_a3.api.serializers import BlueprintSerializer, PositionSerializer
from netbox_a3.filtersets import BlueprintFilterSet, PositionFilterSet
from netbox_a3.models import Blueprint, Position


class BlueprintViewSet(NetBoxModelViewSet):
    queryset = Blueprint.objects.all()
    serializer_class = BlueprintSerializer
    filterset_class = BlueprintFilterSet


class PositionViewSet(NetBoxModelViewSet):
    queryset = Position.objects.all()
    serializer_class = PositionSerializer
    filterset_class = PositionFilterSet
