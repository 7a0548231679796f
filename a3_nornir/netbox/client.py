"""Talks to the plugin's REST API through pynetbox."""

import json
import os
import time
import uuid
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

import pynetbox
import requests
from pydantic import ValidationError
from pynetbox.core.endpoint import DetailEndpoint
from pynetbox.core.query import AllocationError, ContentError, Request, RequestError

from a3_nornir.documents import explain
from a3_nornir.errors import InputError, NetBoxDownError, NetBoxError
from a3_nornir.model import Report
from a3_nornir.netbox.packing import pack
from a3_nornir.netbox.session import Session
from a3_nornir.netbox.state import STATE_ADAPTER, FabricState
from a3_nornir.progress import Progress, no_progress
from a3_nornir.report.serialize import report_to_json
from a3_nornir.text import suggestion

_POLL_SECONDS = 0.5
_LONGEST_QUEUED_SECONDS = 1800
_LARGEST_PLAIN_REPORT = 500_000


class NetBox:
    """A NetBox with the A3 plugin. `url` and `token` default to NETBOX_URL and NETBOX_TOKEN."""

    def __init__(self, url: str | None = None, token: str | None = None) -> None:
        self.url = _base_url(url or _setting("NETBOX_URL", "NetBox's address"))
        token = (token or _setting("NETBOX_TOKEN", "an API token")).strip()
        if not (token.isascii() and token.isprintable()) or " " in token:
            raise InputError(
                "NETBOX_TOKEN should be the token alone, with no spaces or other words"
            )
        self._api = pynetbox.api(self.url, token=token)
        self._api.http_session = Session(self.url)
        self._plugin = self._api.plugins.a3

    def fabric_state(self, name: str) -> FabricState:
        """A fabric's blueprint, devices and history."""
        with self._explained(f"read fabric {name!r}"):
            [data] = DetailEndpoint(self._fabric(name), "state").list()
        return self._state(data)

    def _state(self, data: Any) -> FabricState:
        try:
            return STATE_ADAPTER.validate_python(data)
        except ValidationError as error:
            raise NetBoxError(
                f"the plugin at {self.url} answers in a form that this version of A3 does not "
                f"know; install the same version on both sides ({explain(error)})"
            ) from None

    def post_report(
        self, state: FabricState, report: Report, progress: Progress = no_progress
    ) -> dict[str, Any]:
        """Have the plugin apply a report in one transaction. Returns the Run."""
        envelope: dict[str, Any] = {
            "fabric": state.id,
            "key": str(uuid.uuid4()),
            "as_of": state.as_of,
        }
        document = report_to_json(report)
        if len(document) > _LARGEST_PLAIN_REPORT:
            envelope["report_gzip"] = pack(document)
        else:
            envelope["report"] = json.loads(document)
        with self._explained("apply the report"):
            answer = self._call(f"{self._plugin.runs.url}/", envelope)
            if "log" in answer:
                self._finish(state.id, answer, "apply the report", progress)
                answer = self._call(f"{self._plugin.runs.url}/", envelope)
            return answer

    def sync(
        self,
        fabric: str,
        *,
        dry_run: bool = False,
        confirm: Collection[str] = (),
        primary: bool = False,
        cables: bool = False,
        progress: Progress = no_progress,
    ) -> dict[str, Any]:
        """Write the last run's addresses to device records.

        Returns lists of `changes`, `conflicts`, `unconfirmed` and `waiting`.
        """
        body = {"dry_run": dry_run, "confirm": list(confirm), "primary": primary, "cables": cables}
        with self._explained("sync"):
            pk = self._fabric(fabric).id
            answer = self._call(f"{self._plugin.fabrics.url}/{pk}/sync/", body)
            return self._finish(pk, answer, "sync", progress) if "log" in answer else answer

    def _call(self, url: str, body: dict[str, Any] | None = None) -> dict[str, Any]:
        request = Request(base=url, token=self._api.token, http_session=self._api.http_session)
        return dict(next(request.get()) if body is None else request.post(body))

    def _finish(
        self, fabric: int, job: dict[str, Any], action: str, progress: Progress
    ) -> dict[str, Any]:
        """Wait for a job, and give its result."""
        queued_until = time.monotonic() + _LONGEST_QUEUED_SECONDS
        while job["status"] in ("pending", "running"):
            if job["status"] == "pending" and time.monotonic() > queued_until:
                raise NetBoxError(f"no NetBox worker has taken job {job['id']}, which stays queued")
            if step := (job["data"] or {}).get("progress"):
                progress(*step)
            time.sleep(_POLL_SECONDS)
            job = self._call(f"{self._plugin.fabrics.url}/{fabric}/jobs/{job['id']}/")
        if job["status"] == "failed":
            raise NetBoxError(f"NetBox refused to {action}: {job['error']}")
        if job["status"] != "completed":
            raise NetBoxDownError(f"NetBox failed to {action} in job {job['id']}: {job['error']}")
        return dict(job["data"])

    def ticket_state(self, ticket: int) -> FabricState:
        """A fabric's state, with only one ticket and its devices."""
        with self._explained(f"read ticket {ticket}"):
            return self._state(self._call(f"{self._plugin.tickets.url}/{ticket}/state/"))

    def post_verification(self, ticket: int, as_of: str, result: str, message: str) -> str:
        """Returns the ticket's status."""
        body = {"as_of": as_of, "result": result, "message": message}
        with self._explained(f"record what was found of ticket {ticket}"):
            return str(
                self._call(f"{self._plugin.tickets.url}/{ticket}/verification/", body)["status"]
            )

    def tickets(self, fabric: str, statuses: list[str]) -> list[dict[str, Any]]:
        with self._explained("list tickets"):
            found = self._plugin.tickets.filter(fabric_id=self._fabric(fabric).id, status=statuses)
            return [dict(ticket) for ticket in found]

    def tickets_page(self, state: FabricState) -> str:
        return f"{self.url}/plugins/a3/tickets/?fabric_id={state.id}"

    def _fabric(self, name: str) -> Any:
        for fabric in self._plugin.fabrics.filter(name=name, brief=True):
            if "name" not in dict(fabric):
                raise self._not_netbox()
            if fabric.name == name:
                return fabric
        known = [fabric.name for fabric in self._plugin.fabrics.filter(brief=True)]
        raise InputError(f"NetBox shows this token no fabric {name!r}; {suggestion(name, known)}")

    @contextmanager
    def _explained(self, action: str) -> Iterator[None]:
        try:
            yield
        except (RequestError, AllocationError) as error:
            kind = NetBoxDownError if error.req.status_code >= 500 else NetBoxError
            raise kind(self._refusal(action, error.req)) from None
        except ContentError:
            raise self._not_netbox() from None
        except requests.exceptions.SSLError as error:
            raise NetBoxError(
                f"TLS to NetBox at {self.url} failed: {_root_cause(error)}; "
                "for a private CA, set REQUESTS_CA_BUNDLE"
            ) from None
        except OSError as error:
            raise NetBoxDownError(
                f"cannot reach NetBox at {self.url}: {_root_cause(error)}"
            ) from None

    def _refusal(self, action: str, response: requests.Response) -> str:
        detail = _detail(response)
        if response.status_code == 404 and not detail:
            return self._missing_route()
        if response.status_code in (401, 403) and "token" in detail.lower():
            return f"NetBox at {self.url} refused NETBOX_TOKEN: {detail}"
        verb = "failed" if response.status_code >= 500 else "refused"
        return (
            f"NetBox {verb} to {action} (HTTP {response.status_code}): {detail or response.reason}"
        )

    def _not_netbox(self) -> NetBoxError:
        return NetBoxError(f"{self.url} does not answer as NetBox's API; check NETBOX_URL")

    def _missing_route(self) -> str:
        try:
            is_netbox = bool(self._api.version)
        except (RequestError, OSError):
            is_netbox = False
        if not is_netbox:
            return str(self._not_netbox())
        return (
            f"the A3 plugin is not installed in the NetBox at {self.url}; "
            "add 'netbox_a3' to PLUGINS there, migrate and restart"
        )


def _setting(variable: str, meaning: str) -> str:
    if value := os.environ.get(variable, "").strip():
        return value
    raise InputError(f"set {variable} to {meaning}")


def _base_url(url: str) -> str:
    try:
        parts = urlsplit(url)
        is_valid = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        is_valid = False
    if not is_valid or "@" in url:
        # The value is not quoted, since it may hold a password.
        raise InputError("NETBOX_URL should look like https://netbox.example.net, with no login")
    return url.rstrip("/").removesuffix("/api")


def _detail(response: requests.Response) -> str:
    try:
        body = response.json()
    except ValueError:
        return ""
    if isinstance(body, dict):
        body = body.get("detail") or body.get("error") or body
    return str(body)[:1000]


def _root_cause(error: BaseException) -> str:
    while cause := error.__cause__ or error.__context__:
        error = cause
    return getattr(error, "strerror", None) or str(error)
