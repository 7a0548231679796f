"""A NetBox with no plugin, and a token that can only read."""

import pytest

from tests.support.commands import a3, a3_error, a3_json
from tests.support.lab import running_lab


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    options = "--blueprint", "leafspine:4x8", "--no-plugin", "--as-plan"
    yield from running_lab(tmp_path_factory, *options)


def test_one_command_finds_a_swap(lab, tmp_path):
    site, changes = ("--site", "lab"), lab.netbox.core.object_changes.count()
    assert a3_json("check", *site, env=lab.env)["status"] == "matches"
    (blueprint := tmp_path / "learnt.yaml").write_text(a3("learn", *site, env=lab.env).stdout)
    lab.do("break", "--swaps", 1, "--seed", 1)
    for design in [], ["--blueprint", blueprint], ["--plan", "netbox"]:
        report = a3_json("check", *site, *design, exits=1, env=lab.env)
        assert [ticket["kind"] for ticket in report["tickets"]] == ["swap"], design
    assert lab.netbox.core.object_changes.count() == changes

    (config := tmp_path / "nornir.yaml").write_text(
        "inventory: {plugin: A3Inventory, options: {site: lab, roles: switch}}"
    )
    report = a3_json("check", "--nornir-config", config, exits=1, env=lab.env)
    assert [ticket["kind"] for ticket in report["tickets"]] == ["swap"]
    a3("collect", *site, "--out", tmp_path / "captures", env=lab.env)
    a3("check", "--captures", tmp_path / "captures", exits=1)
    assert "needs --site" in a3_error("check", "--plan", "netbox", "--captures", tmp_path)
    lab.do("fix")


@pytest.mark.parametrize(
    ("options", "settings", "failed", "remedy"),
    [
        (["--site", "lab"], {}, None, None),
        (["--site", "lab"], {"NETBOX_URL": ""}, "Address", "Export NETBOX_URL"),
        (["--site", "lab"], {"NETBOX_TOKEN": "0" * 40}, "Token", "Make a token"),
        (["--site", "lap"], {}, "Devices", "Correct the name"),
        (["--fabric", "lab"], {}, "Versions", "use --site"),
        (["--site", "lab"], {"A3_SSH_PASSWORD": "wrong"}, "Login", "A3_SSH_PASSWORD"),
    ],
)
def test_the_doctor_names_the_remedy(lab, options, settings, failed, remedy):
    checks = a3_json("doctor", *options, exits=int(bool(failed)), env=lab.env | settings)
    assert [check["name"] for check in checks if not check["passed"]] == [failed] * bool(failed)
    if failed:
        assert remedy in checks[-1]["remedy"]
    else:
        assert sum(check["name"].startswith("Login to") for check in checks) == 4
