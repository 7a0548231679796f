"""A lab with every quirk on, and its captures replayed."""

import json

import pytest

from tests.support.commands import a3, a3_json
from tests.support.lab import running_lab


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    yield from running_lab(tmp_path_factory, "--blueprint", "fattree:4", "--quirks")


def test_no_ticket_and_captures_replay_to_the_same(lab, tmp_path):
    live = lab.run("--dry-run", exits=3)
    assert live["tickets"] == []
    reasons = " ".join(device["reason"] for device in live["unreachable"])
    assert len(live["unreachable"]) == 3
    assert all(
        words in reasons
        for words in ("closed the session", "LLDP is not running", "address leads to")
    )

    whole = tmp_path / "whole"
    a3("collect", "--fabric", "lab", "--out", whole, exits=3, env=lab.env)
    assert lab.run("--dry-run", "--captures", whole, exits=3) == live
    offline = a3_json("check", "--blueprint", "fattree:4", "--captures", whole, exits=3)
    assert offline == live
    secrets = (lab.env["A3_SSH_PASSWORD"], lab.env["NETBOX_TOKEN"])
    assert not any(secret in path.read_text() for path in whole.iterdir() for secret in secrets)

    # As from two jump hosts, each of which reaches half of the switches.
    devices = list(json.loads((whole / "manifest.json").read_text())["devices"].items())
    folders = []
    for half in (0, 1):
        folders += ["--captures", folder := tmp_path / f"half{half}"]
        folder.mkdir()
        entries = {name: {"error": "timed out"} for name, _ in devices} | dict(devices[half::2])
        (folder / "manifest.json").write_text(json.dumps({"devices": entries}))
        for path in whole.glob("*.txt"):
            (folder / path.name).write_bytes(path.read_bytes())
    halves = lab.run("--dry-run", *folders, exits=3)
    assert (halves["cables"], halves["devices"]) == (live["cables"], live["devices"])

    assert lab.run(exits=3) == live
    assert lab.run(exits=3)["tickets"] == []
