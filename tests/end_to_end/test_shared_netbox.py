"""The commands, against a NetBox that is set up for others too."""

from http.client import HTTPConnection

import pytest

from tests.support.commands import ROOT, a3, a3_json, python
from tests.support.lab import running_lab
from tests.support.web import private_ca, serving


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    yield from running_lab(tmp_path_factory, "--blueprint", "leafspine:2x4")


def test_an_http_address_behind_the_stock_redirect_to_https(lab, tmp_path):
    tls, certificate = private_ca(tmp_path)
    in_the_clear = []

    def proxy(request):
        netbox = HTTPConnection(lab.env["NETBOX_URL"].removeprefix("http://"))
        netbox.request(request.command, request.path, request.body, dict(request.headers))
        with netbox.getresponse() as response:
            return response.status, {"Content-Type": "application/json"}, response.read()

    def redirect(request):
        in_the_clear.append(request.path)
        return 301, {"Location": secure + request.path}, b""

    with serving(proxy, tls) as secure, serving(redirect) as plain:
        env = lab.env | {"NETBOX_URL": plain, "REQUESTS_CA_BUNDLE": str(certificate)}
        a3("run", "--fabric", "lab", env=env)
    assert (lab.plugin.runs.count(), len(in_the_clear)) == (1, 1)


def test_a_run_that_could_not_write_an_id_does_not_exit_0(lab):
    device = next(lab.netbox.dcim.devices.all())
    device.update({"custom_fields": {"a3_logical_id": "typed in"}})
    assert f"Conflict: {device.name}" in a3("run", "--fabric", "lab", env=lab.env, exits=1).stderr
    nightly = python(ROOT / "tasks/nightly.py", "lab", env=lab.env)
    assert (nightly.returncode, f"not written: {device.name}" in nightly.stdout) == (1, True)
    device.update({"custom_fields": {"a3_logical_id": None}})
    lab.run(exits=0)


def test_more_pdus_than_switches_stop_no_command(lab, tmp_path):
    role = lab.netbox.dcim.device_roles.create(name="PDU", slug="pdu")
    lab.netbox.dcim.devices.create(
        [{"name": f"pdu{n}", "site": 1, "role": role.id, "device_type": 1} for n in range(7)]
    )
    assert "Left out 7 devices" in a3("run", "--fabric", "lab", env=lab.env).stdout
    collected = a3("collect", "--fabric", "lab", "--out", tmp_path, env=lab.env).stderr
    assert "Left out 7 devices" in collected and "Saved 6 of 6" in collected
    assert (
        a3_json("check", "--blueprint", "leafspine:2x4", "--captures", tmp_path)["unreachable"]
        == []
    )
    after_build = python(ROOT / "tasks/after_build.py", "lab", 0.1, env=lab.env)
    assert (after_build.returncode, "Waiting" in after_build.stdout) == (0, False)
