"""Any NetBox's REST API through pynetbox, with its failures explained."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

import pynetbox
import requests
from pynetbox.core.query import AllocationError, ContentError, Request, RequestError

from a3_nornir.errors import InputError, NetBoxDownError, NetBoxError
from a3_nornir.netbox.session import Session

_PAGE_SIZE = 1000


class Api:
    """`url` and `token` default to NETBOX_URL and NETBOX_TOKEN."""

    def __init__(self, url: str | None = None, token: str | None = None) -> None:
        self.url = _base_url(url or _setting("NETBOX_URL", "NetBox's address"))
        token = (token or _setting("NETBOX_TOKEN", "an API token")).strip()
        if not (token.isascii() and token.isprintable()) or " " in token:
            raise InputError(
                "NETBOX_TOKEN should be the token alone, with no spaces or other words"
            )
        self._api = pynetbox.api(self.url, token=token)
        self._api.http_session = Session(self.url)

    def status(self) -> dict[str, Any]:
        """It has `netbox-version`, and in `plugins` the version of each."""
        with self._explained("give its status"):
            status = self._call(f"{self.url}/api/status/")
        if "netbox-version" not in status:
            raise self._not_netbox()
        return status

    def listing(self, route: str, fields: str, **filters: Any) -> Iterator[dict[str, Any]]:
        """As plain data: pynetbox's records would ask NetBox again for each field that they lack.

        The pages are counted here, as behind a proxy the link to the next can name another host.
        """
        query = {name: value for name, value in filters.items() if value}
        query |= {"fields": fields.replace(" ", ","), "ordering": "id", "limit": _PAGE_SIZE}
        offset = 0
        while True:
            with self._explained(f"list {route}"):
                request = self._request(
                    f"{self.url}/api/{route}/", filters=query, limit=_PAGE_SIZE, offset=offset
                )
                page = list(request.get())
            if not hasattr(request, "count"):
                raise self._not_netbox()
            yield from page
            if not page or (offset := offset + len(page)) >= request.count:
                return

    def allowed_writes(self, route: str) -> set[str]:
        """Which of POST and PUT the token may send there. Nothing is written to find out."""
        url = f"{self.url}/api/{route}/"
        scheme = "Bearer" if self._api.token.startswith("nbt_") else "Token"
        with self._explained(f"say what may be written to {route}"):
            headers = {"Authorization": f"{scheme} {self._api.token}", "Accept": "application/json"}
            response = self._api.http_session.options(url, headers=headers)
            return set(response.json().get("actions", ())) if response.ok else set()

    def _request(self, url: str, **options: Any) -> Request:
        return Request(
            base=url, token=self._api.token, http_session=self._api.http_session, **options
        )

    def _call(self, url: str, body: dict[str, Any] | None = None) -> dict[str, Any]:
        request = self._request(url)
        return dict(next(request.get()) if body is None else request.post(body))

    @contextmanager
    def _explained(self, action: str) -> Iterator[None]:
        try:
            yield
        except (RequestError, AllocationError) as error:
            raise self._refusal(action, error.req) from None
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

    def _refusal(self, action: str, response: requests.Response) -> NetBoxError:
        detail = _detail(response)
        if response.status_code == 404 and not detail:
            return NetBoxError(self._missing_route())
        if response.status_code in (401, 403) and "token" in detail.lower():
            return NetBoxError(f"NetBox at {self.url} refused NETBOX_TOKEN: {detail}")
        what = f"{action} (HTTP {response.status_code}): {detail or response.reason}"
        if response.status_code >= 500:
            return NetBoxDownError(f"NetBox failed to {what}")
        error = NetBoxError(f"NetBox refused to {what}")
        error.status = response.status_code
        return error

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
