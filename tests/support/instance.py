"""A lab whose NetBox is administered as a real one is: by its configuration and `manage.py`."""

from contextlib import contextmanager
from importlib.util import find_spec
from unittest import mock

import pytest
import requests

from a3_nornir.blueprint import parse_blueprint
from a3_nornir.lab.control import Lab
from a3_nornir.lab.netbox.backend import Backend
from tests.support.commands import python
from tests.support.lab import RunningLab


class AdministeredLab(RunningLab):
    def __init__(self, folder, backend):
        super().__init__(folder)
        self.backend, self.access = backend, Lab(folder).access

    def rest(self, method, path, body=None, expect=200, headers=None):
        with requests.Session() as session:
            session.trust_env = False
            session.headers.update(headers or {}, Authorization=f"Bearer {self.access.token}")
            response = session.request(
                method, f"{self.access.url}/api/{path}", json=body, timeout=60
            )
        assert response.status_code == expect, response.text[:2000]
        return response.json() if response.content else None


def configure(backend, text):
    with (backend.root / "conf" / "configuration.py").open("a") as file:
        file.write(f"{text}\n")


def manage(backend, *arguments, exits=0):
    result = python("-P", "-m", "django", *arguments, env=backend.environment())
    assert result.returncode == exits, result.stdout[-2000:] + result.stderr[-3000:]
    return result.stdout + result.stderr


@contextmanager
def administered_lab(folder, blueprint, prepare=lambda backend: None):
    """`prepare` is called once the database is up, before NetBox starts."""
    if not find_spec("netbox"):
        pytest.skip("needs the lab extra")
    backends, start = [], Backend.start

    def start_and_prepare(backend, *arguments):
        start(backend, *arguments)
        backends.append(backend)
        prepare(backend)

    lab = Lab(folder)
    try:
        with mock.patch.object(Backend, "start", start_and_prepare):
            lab.up(parse_blueprint(blueprint))
        yield AdministeredLab(folder, *backends)
    finally:
        lab.down()
