"""The HTTP session under pynetbox: timeouts, retries and redirects."""

from typing import Any
from urllib.parse import urljoin, urlsplit

import requests
from requests.adapters import HTTPAdapter
from urllib3.util import Retry

from a3_nornir.errors import NetBoxError

CONNECT_SECONDS = 10
READ_SECONDS = 600
_MOST_REDIRECTS = 5
_LOOPBACK = {"localhost", "127.0.0.1", "::1"}


class Session(requests.Session):
    """Follows a redirect with the same method and body, where requests would send a bare GET."""

    def __init__(self, url: str) -> None:
        super().__init__()
        self._upgraded: dict[str, str] = {}
        # A report is applied once by its key and a sync adds only what is lacking, so even a POST
        # is safe to send again.
        retry = Retry(
            total=2,
            backoff_factor=0.5,
            status_forcelist=(502, 503, 504),
            allowed_methods=("GET", "POST"),
            raise_on_status=False,
        )
        for scheme in ("http://", "https://"):
            self.mount(scheme, HTTPAdapter(max_retries=retry))
        if (host := urlsplit(url).hostname) in _LOOPBACK:
            self.proxies = {"no_proxy": host}

    def request(self, method: Any, url: Any, *args: Any, **options: Any) -> requests.Response:
        options |= {"timeout": (CONNECT_SECONDS, READ_SECONDS), "allow_redirects": False}
        for _ in range(_MOST_REDIRECTS):
            # Once we know of https, the token does not go in the clear again.
            if secure := self._upgraded.get(_origin(url)):
                url = secure + url[len(_origin(url)) :]
            response = super().request(method, url, *args, **options)
            if not response.is_redirect:
                return response
            url = self._target(url, response.headers["location"])
            options["params"] = None  # The new address has them.
        raise NetBoxError(f"{_origin(url)} redirects without end; check NETBOX_URL")

    def _target(self, url: str, location: str) -> str:
        """The token may follow only to the same server, or from its http to its https."""
        try:
            target = urljoin(url, location)
            old, new = urlsplit(url), urlsplit(target)
        except ValueError:
            raise NetBoxError(f"{_origin(url)} redirects to no address; check NETBOX_URL") from None
        if (old.scheme, new.scheme, old.hostname) == ("http", "https", new.hostname):
            self._upgraded[_origin(url)] = _origin(target)
        elif _origin(url) != _origin(target):
            raise NetBoxError(
                f"{_origin(url)} redirects to {_origin(target)}, and A3 sends its token nowhere "
                "else; if that is NetBox, set NETBOX_URL to it"
            )
        return target


def _origin(url: str) -> str:
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.lower()}"
