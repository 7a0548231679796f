"""Servers that are not a NetBox with the plugin. The real one is in the end-to-end tests."""

import json
import socket
from contextlib import ExitStack

import pytest

from a3_nornir.errors import InputError, NetBoxError
from a3_nornir.netbox import NetBox
from tests.support.web import private_ca, serving


@pytest.fixture
def serve():
    def start(answer, tls=None):
        def respond(request):
            start.authorization = request.headers["Authorization"]
            return answer(request.path)

        return servers.enter_context(serving(respond, tls))

    with ExitStack() as servers:
        yield start


def without_the_plugin(path):
    return (200, {"API-Version": "4.7"}, b"{}") if path == "/api/" else (404, {}, b"<html>")


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (without_the_plugin, "plugin is not installed"),
        (lambda path: (404, {}, b"<html>"), "does not answer as NetBox"),
        (lambda path: (200, {}, b"<html>"), "does not answer as NetBox"),
        (lambda path: (200, {}, b'{"hello": 1}'), "does not answer as NetBox"),
        (lambda path: (500, {}, b'{"error": "database is down"}'), "HTTP 500.*database is down"),
        (lambda path: (302, {"Location": path}, b""), "redirects without end"),
    ],
)
def test_the_cause_is_named(serve, answer, message):
    with pytest.raises(NetBoxError, match=message):
        NetBox(serve(answer), "token").fabric_state("dc1")


def test_netbox_down():
    with socket.socket() as unlistening:
        unlistening.bind(("127.0.0.1", 0))
        netbox = NetBox(f"http://127.0.0.1:{unlistening.getsockname()[1]}", "token")
        with pytest.raises(NetBoxError, match=r"cannot reach NetBox at .*Connection refused"):
            netbox.fabric_state("dc1")


@pytest.mark.parametrize(
    ("url", "token", "message"),
    [
        (None, "t", "set NETBOX_URL"),
        ("http://127.0.0.1", None, "set NETBOX_TOKEN"),
        ("127.0.0.1", "t", "should look like"),
        ("http://me:secret@127.0.0.1", "t", "with no login"),
        ("http://127.0.0.1", "Bearer secret", "the token alone"),
    ],
)
def test_wrong_settings_are_named_and_not_quoted(monkeypatch, url, token, message):
    monkeypatch.delenv("NETBOX_URL", raising=False)
    monkeypatch.delenv("NETBOX_TOKEN", raising=False)
    with pytest.raises(InputError, match=message) as raised:
        NetBox(url, token)
    assert "secret" not in str(raised.value)


def paged(path, url=""):
    """One fabric, and three tickets on pages of two."""
    if "/fabrics/" in path:
        page = {"count": 1, "next": None, "results": [{"id": 1, "name": "dc1"}]}
    elif "offset" in path:
        page = {"count": 3, "next": None, "results": [{"id": 3}]}
    else:
        following = url and f"{url}/api/plugins/a3/tickets/?offset=2"
        page = {"count": 3, "next": following or None, "results": [{"id": 1}, {"id": 2}]}
    return 200, {}, json.dumps(page).encode()


@pytest.mark.parametrize(("token", "scheme"), [("0" * 40, "Token"), ("nbt_abc.def", "Bearer")])
def test_it_retries_pages_and_takes_both_kinds_of_token(serve, token, scheme):
    failures = [(503, {}, b"")]
    url = serve(lambda path: failures.pop() if failures else paged(path, url))
    assert [ticket["id"] for ticket in NetBox(url, token).tickets("dc1", ["open"])] == [1, 2, 3]
    assert serve.authorization == f"{scheme} {token}"


def test_a_private_ca(serve, tmp_path, monkeypatch):
    tls, certificate = private_ca(tmp_path)
    url = serve(paged, tls)
    with pytest.raises(NetBoxError, match="set REQUESTS_CA_BUNDLE"):
        NetBox(url, "token").tickets("dc1", ["open"])
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(certificate))
    assert NetBox(url, "token").tickets("dc1", ["open"])


def test_the_token_follows_no_redirect_to_another_server(serve):
    asked = []
    elsewhere = serve(lambda path: asked.append(path) or paged(path))
    url = serve(lambda path: (301, {"Location": elsewhere + path}, b""))
    with pytest.raises(NetBoxError, match=f"redirects to {elsewhere}.*set NETBOX_URL"):
        NetBox(url, "token").fabric_state("dc1")
    assert asked == []
