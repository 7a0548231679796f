from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any
from uuid import uuid4

from core.signals import clear_events
from django.db import router, transaction
from django.http import HttpRequest
from netbox.context import current_request

from netbox_a3.access.permissions import refresh_rights
from netbox_a3.errors import ConflictError
from netbox_a3.integration.branching import refuse_in_branch
from netbox_a3.integration.compat import tracked
from netbox_a3.models import Fabric


@contextmanager
def locked_transaction(fabric: Fabric, user: Any) -> Iterator[Fabric]:
    """One writer for a fabric at a time, change-logged. A failure writes and announces nothing."""
    refuse_in_branch()
    # Outside a request, as in a job, NetBox logs no change and fires no event rule.
    request = HttpRequest()
    request.id, request.user = uuid4(), user
    with nullcontext() if current_request.get() else tracked(request):
        try:
            with transaction.atomic(using=router.db_for_write(Fabric)):
                locked = Fabric.objects.select_for_update(no_key=True).filter(pk=fabric.pk).first()
                if locked is None:
                    raise ConflictError(f"Fabric {fabric} has been deleted.")
                refresh_rights(user)
                yield locked
        except Exception:
            clear_events.send(sender=Fabric)
            raise
