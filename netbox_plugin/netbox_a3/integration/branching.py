"""Living with netbox-branching. The cables in a hall have no branches, so A3 is main's alone."""

from collections.abc import Callable
from typing import Any

from django.apps import apps
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import Resolver404, resolve

from netbox_a3.errors import ConflictError

_BRANCHING = "netbox_branching"
_PAGES, _REST = "plugins:netbox_a3", "plugins-api:netbox_a3-api"
# These read for a write that is to follow.
_BEFORE_WRITES = ("fabric-state", "fabric_sync")


def exempt_our_models() -> None:
    """No branch then copies our tables, or replays runs through people's validation rules."""
    if apps.is_installed(_BRANCHING):
        config = settings.PLUGINS_CONFIG[_BRANCHING]
        config["exempt_models"] = [*config.get("exempt_models", ()), "netbox_a3.*"]


def active_branch() -> Any:
    if not apps.is_installed(_BRANCHING):
        return None
    from netbox_branching.contextvars import active_branch as variable

    return variable.get()


def refuse_in_branch() -> None:
    if branch := active_branch():
        raise ConflictError(_refusal(branch))


def _refusal(branch: Any) -> str:
    return f"A3 works only in main, and the branch {branch} is active. Switch to main first."


class MainOnlyMiddleware:
    """In a branch, our pages and routes show main, and change nothing."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        branch = active_branch()
        try:
            route = resolve(request.path_info) if branch else None
        except Resolver404:
            route = None
        if route is None or route.namespace not in (_PAGES, _REST):
            return self._get_response(request)
        if request.method not in ("GET", "HEAD", "OPTIONS") or route.url_name in _BEFORE_WRITES:
            return _refuse(request, route, branch)
        from netbox_branching.utilities import deactivate_branch

        if route.namespace == _PAGES and "HX-Request" not in request.headers:
            messages.info(request, f"This page shows main. {_refusal(branch)}")
        with deactivate_branch():
            return self._get_response(request)


def _refuse(request: HttpRequest, route: Any, branch: Any) -> HttpResponse:
    if route.namespace == _REST:
        return JsonResponse({"detail": _refusal(branch)}, status=ConflictError.status_code)
    messages.error(request, f"Nothing was changed. {_refusal(branch)}")
    model = route.url_name.partition("_")[0]
    if "pk" in route.kwargs:
        return redirect(f"{_PAGES}:{model}", pk=route.kwargs["pk"])
    return redirect(f"{_PAGES}:{model}_list")
