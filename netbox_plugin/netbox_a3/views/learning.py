"""Learn from the fabric: a draft blueprint, which counts for nothing until a person accepts it."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from netbox.views.generic.base import BaseObjectView
from utilities.views import register_model_view

from a3_nornir.blueprint import parse_blueprint
from a3_nornir.errors import A3Error
from a3_nornir.report.serialize import report_from_data
from netbox_a3.apply.tracking import locked_transaction
from netbox_a3.apply.validation import in_words
from netbox_a3.apply.writer import Writer
from netbox_a3.errors import ConflictError
from netbox_a3.jobs import LearnJob
from netbox_a3.jobs.base import end_if_abandoned
from netbox_a3.models import Blueprint, Fabric
from netbox_a3.views.actions import queue_run
from netbox_a3.views.pictures import report_picture


class DraftForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="Of the new blueprint")
    document = forms.CharField(
        widget=forms.Textarea({"class": "font-monospace", "rows": 22, "wrap": "off"})
    )


@register_model_view(Fabric, "learn")
class LearnView(BaseObjectView):
    """GET is the user's own latest draft. POST reads the fabric, or with a document accepts it."""

    queryset = Fabric.objects.all()

    def get_required_permission(self) -> str:
        return "netbox_a3.run_fabric"

    def get(self, request: HttpRequest, pk: int, form: DraftForm | None = None) -> HttpResponse:
        fabric = self.get_object(pk=pk)
        job = LearnJob.get_jobs(fabric).filter(user=request.user).order_by("-pk").first()
        if fabric.blueprint_id or job is None:
            return redirect(fabric)
        end_if_abandoned(job)
        context: dict[str, Any] = {"object": fabric, "job": job}
        if job.completed and (draft := job.data or {}).get("document"):
            report = report_from_data(draft["report"])
            context |= {
                "draft": draft,
                "report": report,
                "picture": report_picture(parse_blueprint(draft["document"]), report),
                "form": form
                or DraftForm(initial={"name": fabric.name, "document": draft["document"]}),
            }
        return render(request, "netbox_a3/fabric_learn.html", context)

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        fabric = self.get_object(pk=pk)
        if "document" not in request.POST:
            try:
                LearnJob.request(fabric, request.user)
            except A3Error as error:
                messages.error(request, str(error))
            return redirect("plugins:netbox_a3:fabric_learn", pk=pk)
        form = DraftForm(request.POST)
        if form.is_valid():
            try:
                _adopt(fabric, Blueprint(**form.cleaned_data), request.user)
            except (A3Error, ValidationError) as error:
                form.add_error(
                    None, in_words(error) if isinstance(error, ValidationError) else str(error)
                )
            else:
                messages.success(request, "The fabric now has this blueprint.")
                queue_run(request, fabric)
                return redirect(fabric)
        return self.get(request, pk, form)


def _adopt(fabric: Fabric, blueprint: Blueprint, user: Any) -> None:
    writer = Writer(user)
    with locked_transaction(fabric, user) as locked:
        if locked.blueprint_id:
            raise ConflictError(f"Fabric {locked} has been given a blueprint meanwhile.")
        writer.create(blueprint)
        writer.will_change(Fabric, [locked])
        locked.blueprint = blueprint
        writer.save(locked)
        writer.check_permissions()
