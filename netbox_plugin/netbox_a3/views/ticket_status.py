"""The buttons on a ticket."""

from contextlib import suppress
from typing import Any

from core.signals import clear_events
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import router, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from netbox.views.generic.base import BaseObjectView
from utilities.views import register_model_view

from netbox_a3.apply.validation import in_words, remember, validate_change
from netbox_a3.choices import TicketStatusChoices as Status
from netbox_a3.errors import ConflictError
from netbox_a3.forms.ticket import DismissForm
from netbox_a3.jobs import VerifyJob
from netbox_a3.models import CableTicket


class _StatusView(BaseObjectView):
    queryset = CableTicket.objects.all()
    status: str
    message: str

    def get_required_permission(self) -> str:
        return "netbox_a3.change_cableticket"

    def post(self, request: HttpRequest, pk: int, **changes: Any) -> HttpResponse:
        get_object_or_404(self.queryset, pk=pk)
        try:
            with transaction.atomic(using=router.db_for_write(CableTicket)):
                self._change(CableTicket.objects.select_for_update().get(pk=pk), changes)
        except ValidationError as error:
            clear_events.send(sender=self)
            messages.error(request, in_words(error))
        else:
            messages.success(request, self.message)
        return redirect("plugins:netbox_a3:cableticket", pk=pk)

    def _change(self, ticket: CableTicket, changes: dict[str, Any]) -> None:
        remember(ticket)
        if self.status == Status.IN_PROGRESS and ticket.assignee is None:
            ticket.assignee = self.request.user
        for name, value in (changes | {"status": self.status}).items():
            setattr(ticket, name, value)
        ticket.clean_status()
        validate_change(ticket)
        ticket.save()
        if not self.queryset.filter(pk=ticket.pk).exists():
            raise ValidationError("Your permissions do not allow that change.")


@register_model_view(CableTicket, "start")
class StartView(_StatusView):
    status = Status.IN_PROGRESS
    message = "The ticket is in progress."


@register_model_view(CableTicket, "done")
class DoneView(_StatusView):
    status = Status.DONE
    message = "Marked done."

    def post(self, request: HttpRequest, pk: int, **changes: Any) -> HttpResponse:
        response = super().post(request, pk)
        if (ticket := CableTicket.objects.get(pk=pk)).status == Status.DONE:
            with suppress(ConflictError):  # With no worker, the next run decides.
                VerifyJob.request(ticket, request.user)
        return response


@register_model_view(CableTicket, "verify")
class VerifyView(_StatusView):
    def post(self, request: HttpRequest, pk: int, **changes: Any) -> HttpResponse:
        ticket = get_object_or_404(self.queryset, pk=pk)
        try:
            VerifyJob.request(ticket, request.user)
        except ConflictError as error:
            messages.error(request, str(error))
        return redirect(ticket)


@register_model_view(CableTicket, "reopen")
class ReopenView(_StatusView):
    status = Status.OPEN
    message = "The ticket is open again."


@register_model_view(CableTicket, "dismiss")
class DismissView(_StatusView):
    status = Status.DISMISSED
    message = "Dismissed. Runs stay quiet while the fault stays the same."

    def get(self, request: HttpRequest, pk: int, form: DismissForm | None = None) -> HttpResponse:
        ticket = get_object_or_404(self.queryset, pk=pk)
        context = {"object": ticket, "form": form or DismissForm()}
        context["return_url"] = ticket.get_absolute_url()
        return render(request, "netbox_a3/cableticket_dismiss.html", context)

    def post(self, request: HttpRequest, pk: int, **changes: Any) -> HttpResponse:
        form = DismissForm(request.POST)
        if not form.is_valid():
            return self.get(request, pk, form)
        return super().post(request, pk, dismissal_reason=form.cleaned_data["reason"])
