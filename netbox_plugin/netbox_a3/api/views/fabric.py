from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from netbox.api.viewsets import NetBoxModelViewSet
from rest_framework.decorators import action
from rest_framework.generics import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from a3_nornir.netbox.state import STATE_ADAPTER
from netbox_a3.api.payloads import FabricJobSerializer, SyncRequestSerializer
from netbox_a3.api.serializers import FabricSerializer
from netbox_a3.api.views.base import ActionPermissions, RefusalMixin, job_response, validated
from netbox_a3.filtersets import FabricFilterSet
from netbox_a3.inventory.state import read_state
from netbox_a3.jobs import RunJob, SyncJob
from netbox_a3.models import Fabric
from netbox_a3.sync import Options, Plan, plan_sync


class FabricViewSet(RefusalMixin, NetBoxModelViewSet):
    queryset = Fabric.objects.all()
    serializer_class = FabricSerializer
    filterset_class = FabricFilterSet

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def state(self, request: Request, pk: str) -> Response:
        """All that a run needs: the blueprint, devices, holds, tickets and known cables."""
        state = read_state(get_object_or_404(self.queryset, pk=pk), request.user)
        return Response(STATE_ADAPTER.dump_python(state, mode="json"))

    def _visible(self, request: Request, pk: str) -> Fabric:
        return get_object_or_404(Fabric.objects.restrict(request.user, "view"), pk=pk)

    @extend_schema(request=None, responses={202: FabricJobSerializer})
    @action(detail=True, methods=["post"], permission_classes=[ActionPermissions])
    def run(self, request: Request, pk: str) -> Response:
        """Start a run on NetBox's workers. The body is not read, so any webhook's will do."""
        return job_response(request, RunJob.request(self._visible(request, pk), request.user))

    @extend_schema(
        request=SyncRequestSerializer,
        responses={200: OpenApiTypes.OBJECT, 202: FabricJobSerializer},
    )
    @action(detail=True, methods=["post"], permission_classes=[ActionPermissions])
    def sync(self, request: Request, pk: str) -> Response:
        """Write the last run's addresses to device records. A long sync becomes a job."""
        fabric, user = self._visible(request, pk), request.user
        body = validated(
            SyncRequestSerializer, request, "A sync takes dry_run, confirm, primary and cables."
        )
        options = Options(tuple(body["confirm"]), body["primary"], body["cables"])
        outcome = (plan_sync if body["dry_run"] else SyncJob.now_or_later)(fabric, user, options)
        return (
            Response(outcome.to_data())
            if isinstance(outcome, Plan)
            else job_response(request, outcome)
        )

    @extend_schema(responses=FabricJobSerializer)
    @action(detail=True, url_path=r"jobs/(?P<job_id>[0-9]{1,18})")
    def job(self, request: Request, pk: str, job_id: str) -> Response:
        """A job of this fabric that you started, or that you may view."""
        jobs = self._visible(request, pk).jobs.all()
        allowed = jobs.filter(user=request.user.pk) | jobs.restrict(request.user, "view")
        return job_response(request, get_object_or_404(allowed, pk=job_id), status=200)
