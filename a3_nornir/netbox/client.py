"""Talks to the plugin's REST API through pynetbox."""

import json
import time
import uuid
from collections.abc import Collection
from typing import Any

from pydantic import ValidationError
from pynetbox.core.endpoint import DetailEndpoint

from a3_nornir.documents import explain
from a3_nornir.errors import InputError, NetBoxDownError, NetBoxError
from a3_nornir.model import Report
from a3_nornir.netbox.api import Api
from a3_nornir.netbox.packing import pack
from a3_nornir.netbox.state import STATE_ADAPTER, FabricState
from a3_nornir.progress import Progress, no_progress
from a3_nornir.report.serialize import report_to_json
from a3_nornir.text import suggestion

_POLL_SECONDS = 0.5
_LONGEST_QUEUED_SECONDS = 1800
_LARGEST_PLAIN_REPORT = 500_000


class NetBox(Api):
    """A NetBox with the A3 plugin. `url` and `token` default to NETBOX_URL and NETBOX_TOKEN."""

    @property
    def _plugin(self) -> Any:
        return self._api.plugins.a3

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
