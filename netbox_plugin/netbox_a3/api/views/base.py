from typing import Any

from core.models import Job
from netbox.api.authentication import TokenPermissions
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse
from rest_framework.serializers import Serializer

from a3_nornir.errors import A3Error
from a3_nornir.text import printable
from netbox_a3.errors import RefusedError
from netbox_a3.jobs import describe_job


class ActionPermissions(TokenPermissions):
    """A token that may write. The action checks its own permission, which is not `add`."""

    perms_map = TokenPermissions.perms_map | {"POST": []}


class RefusalMixin:
    """Answers A3's own errors with their sentence as `detail`, and their `code`."""

    def handle_exception(self, error: Exception) -> Any:
        if not isinstance(error, A3Error):
            return super().handle_exception(error)  # type: ignore[misc]
        status = error.status_code if isinstance(error, RefusedError) else 400
        return Response({"detail": printable(str(error)), "code": error.code}, status=status)


def job_response(request: Request, job: Job, status: int = 202) -> Response:
    route = "plugins-api:netbox_a3-api:fabric-job"
    url = reverse(route, kwargs={"pk": job.object_id, "job_id": job.pk}, request=request)
    return Response(describe_job(job) | {"url": url}, status=status)


def validated(serializer: type[Serializer], request: Request, usage: str) -> Any:
    body = serializer(data=request.data)
    if not body.is_valid():
        problems = (
            f"{name}: {found[0]}" for name, found in body.errors.items() if isinstance(found, list)
        )
        raise RefusedError(" ".join([usage, *problems]))
    return body.validated_data
