from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from netbox.api.viewsets import NetBoxModelViewSet
from rest_framework.decorators import action
from rest_framework.exceptions import MethodNotAllowed
from rest_framework.generics import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from a3_nornir.netbox.state import STATE_ADAPTER
from netbox_a3.access.permissions import covers
from netbox_a3.api.payloads import FabricJobSerializer, VerificationSerializer
from netbox_a3.api.serializers import CableTicketSerializer
from netbox_a3.api.views.base import ActionPermissions, RefusalMixin, job_response, validated
from netbox_a3.apply.verification import record_verification
from netbox_a3.errors import ForbiddenError
from netbox_a3.filtersets import CableTicketFilterSet
from netbox_a3.inventory.state import read_ticket_state
from netbox_a3.jobs import VerifyJob
from netbox_a3.models import CableTicket


class CableTicketViewSet(RefusalMixin, NetBoxModelViewSet):
    """People edit tickets, but only a run creates one."""

    queryset = CableTicket.objects.all()
    serializer_class = CableTicketSerializer
    filterset_class = CableTicketFilterSet

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        if self.action == "create":
            raise MethodNotAllowed("POST")
        super().initial(request, *args, **kwargs)

    def _ticket(self, request: Request, pk: str, action: str) -> CableTicket:
        return get_object_or_404(CableTicket.objects.restrict(request.user, action), pk=pk)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def state(self, request: Request, pk: str) -> Response:
        """The fabric's state with only this ticket and its devices."""
        state = read_ticket_state(self._ticket(request, pk, "view"), request.user)
        return Response(STATE_ADAPTER.dump_python(state, mode="json"))

    @extend_schema(request=None, responses={202: FabricJobSerializer})
    @action(detail=True, methods=["post"], permission_classes=[ActionPermissions])
    def verify(self, request: Request, pk: str) -> Response:
        """Have a worker read this ticket's switches."""
        return job_response(
            request, VerifyJob.request(self._ticket(request, pk, "change"), request.user)
        )

    @extend_schema(request=VerificationSerializer, responses=OpenApiTypes.OBJECT)
    @action(detail=True, methods=["post"], permission_classes=[ActionPermissions])
    def verification(self, request: Request, pk: str) -> Response:
        """Record what `a3 verify` found. Its sender must be trusted to add runs."""
        ticket = self._ticket(request, pk, "change")
        runs = ticket.fabric.runs.all()
        if not (runs and covers(request.user, "add", runs)):
            raise ForbiddenError(f"User {request.user} needs netbox_a3.add_run for this fabric.")
        body = validated(VerificationSerializer, request, "Give as_of, result and message.")
        return Response({"status": record_verification(ticket, request.user, **body).status})
