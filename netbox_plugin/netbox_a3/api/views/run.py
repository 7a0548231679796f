from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from netbox.api.viewsets import NetBoxReadOnlyModelViewSet
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from a3_nornir.netbox.packing import unpack
from a3_nornir.report.serialize import report_from_data
from netbox_a3.api.payloads import FabricJobSerializer, RunRequestSerializer
from netbox_a3.api.serializers import RunSerializer
from netbox_a3.api.views.base import RefusalMixin, job_response, validated
from netbox_a3.errors import RefusedError
from netbox_a3.filtersets import RunFilterSet
from netbox_a3.jobs.run import ApplyJob, apply_and_sync
from netbox_a3.models import Fabric, Run


class RunViewSet(RefusalMixin, NetBoxReadOnlyModelViewSet):
    queryset = Run.objects.all()
    serializer_class = RunSerializer
    filterset_class = RunFilterSet

    @extend_schema(
        request=RunRequestSerializer,
        responses={200: RunSerializer, 201: RunSerializer, 202: FabricJobSerializer},
    )
    def create(self, request: Request) -> Response:
        """Apply a report to its fabric, whole or not at all. A repeated key is applied once."""
        values = validated(
            RunRequestSerializer, request, "A run takes fabric, key, as_of and report."
        )
        fabric = Fabric.objects.restrict(request.user, "view").filter(pk=values["fabric"]).first()
        if fabric is None:
            raise RefusedError(f"Fabric {values['fabric']} does not exist, or is hidden from you.")
        report = report_from_data(
            values["report"] if "report" in values else unpack(values["report_gzip"])
        )
        envelope = {"report": report, "key": values["key"], "as_of": values["as_of"]}
        is_repeat = fabric.runs.filter(key=values["key"]).exists()
        if not is_repeat and ApplyJob.is_needed(fabric, report):
            return job_response(request, ApplyJob.start(fabric, request.user, **envelope))
        run, is_new = apply_and_sync(fabric, request.user, **envelope)
        return Response(self.get_serializer(run).data, status=201 if is_new else 200)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def report(self, request: Request, pk: str) -> Response:
        """The report that this run applied."""
        return Response(self.get_object().report.data)
