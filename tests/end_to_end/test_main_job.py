"""The whole loop on real parts. Each test leaves the lab correctly cabled."""

import json
from collections import Counter

import yaml

from tests.support.checking import logical_ids
from tests.support.commands import ROOT, a3, a3_error, python, started


def test_break_run_fix_run(lab):
    report = lab.run(exits=0)
    ids = lab.logical_ids()
    assert ids == logical_ids(report)
    assert len(set(ids.values()) - {None}) == 45
    assert Counter(d["role"] for d in report["devices"]) == {"core": 9, "agg": 18, "edge": 18}
    devices = list(lab.netbox.dcim.devices.all())
    assert len({device.platform.slug for device in devices}) == 4
    assert {device.role.slug for device in devices} == {"switch"}

    lab.do("break", "--swaps", 1, "--cuts", 1, "--seed", 1)
    report = lab.run(exits=1)
    opened = lab.tickets("open")
    assert (
        sorted(opened.values()) == sorted(t["kind"] for t in report["tickets"]) == ["check", "swap"]
    )

    changes, runs = lab.writes()
    assert lab.run(exits=1) == report
    assert lab.tickets("open") == opened
    assert lab.writes() <= (changes + 1, runs + 1)

    lab.do("fix")
    lab.run(exits=0)
    assert lab.tickets("open") == {}
    assert lab.tickets("resolved").items() >= opened.items()
    assert lab.logical_ids() == ids


def test_a_dry_run_writes_nothing(lab):
    lab.do("break", "--swaps", 2, "--seed", 2)
    before = lab.writes()
    assert len(lab.run("--dry-run", exits=1)["tickets"]) == 2
    assert lab.writes() == before
    lab.run(exits=1)
    lab.do("fix")
    lab.run(exits=0)


def test_unreachable_switches_stop_no_others_and_open_no_ticket(lab):
    lab.do("break", "--unreachable", 3, "--seed", 3)
    report = lab.run(exits=3)
    assert (len(report["unreachable"]), len(report["devices"]), report["tickets"]) == (3, 45, [])

    lab.do("break", "--unreachable", 30, "--swaps", 0, "--seed", 4)
    ids = lab.logical_ids()
    assert lab.run(exits=3)["status"] == "incomplete"
    assert (lab.tickets("open"), lab.logical_ids()) == ({}, ids)
    lab.do("fix")


def test_bad_input_gets_one_message_and_writes_nothing(lab):
    before = lab.writes()

    def failure(fabric="lab", exits=2, **settings):
        return a3_error("run", "--fabric", fabric, exits=exits, env=lab.env | settings)

    assert "no fabric 'labb'; did you mean 'lab'?" in failure("labb")
    assert "refused NETBOX_TOKEN" in failure(exits=4, NETBOX_TOKEN="nbt_wrong.token")
    assert "refused NETBOX_TOKEN" in failure(exits=4, NETBOX_TOKEN="0" * 40)
    wrong_password = failure(A3_SSH_PASSWORD="not-the-password")
    assert "A3_SSH_" in wrong_password and "not-the-password" not in wrong_password
    assert "already up" in a3_error("lab", "up", "--blueprint", "fattree:4", "--dir", lab.folder)
    assert "too few cables" in a3_error("lab", "break", "--swaps", 99, "--dir", lab.folder)
    assert lab.writes() == before


def test_any_nornir_inventory_serves(lab, tmp_path):
    ports = json.loads((lab.folder / ".a3-lab/ports.json").read_text())
    hosts = {
        f"{device.name}.example.net": {
            "hostname": "127.0.0.1",
            "port": ports[device.name],
            "platform": device.platform.slug,
        }
        for device in lab.netbox.dcim.devices.all()
    }
    (tmp_path / "hosts.yaml").write_text(yaml.safe_dump(hosts))
    config = {"inventory": {"plugin": "SimpleInventory", "options": {"host_file": "hosts.yaml"}}}
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(config))
    expected = lab.run("--dry-run", exits=0)
    for config_file in (tmp_path / "config.yaml", ROOT / "inventory/netbox.yaml"):
        assert lab.run("--dry-run", "--nornir-config", config_file, exits=0) == expected


def test_the_runbooks(lab):
    heard = python(ROOT / "tasks/read_lldp.py", ROOT / "inventory/netbox.yaml", env=lab.env)
    assert (heard.returncode, len(heard.stdout.splitlines())) == (0, 2 * 108)
    quiet = python(ROOT / "tasks/nightly.py", "lab", env=lab.env)
    assert (quiet.returncode, quiet.stdout) == (0, "")

    lab.do("break", "--unreachable", 2, "--seed", 5)
    with started(ROOT / "tasks/after_build.py", "lab", env=lab.env) as runbook:
        assert runbook.stdout.readline().startswith("Waiting for sw")
        lab.do("fix")
        assert (runbook.wait(), runbook.stdout.read().splitlines()[-1][:8]) == (0, "matches:")


def test_the_demo(tmp_path):
    shown = a3("demo", "--once", cwd=tmp_path).stdout
    assert shown.startswith("3 tickets")
    for work in "SWAP Swap the cables in leaf2", "CHECK", "receives no light", "MOVE":
        assert work in shown
    assert "/plugins/a3/tickets/" in shown
    assert list(tmp_path.iterdir()) == []


def test_the_doctor_tells_a_token_that_cannot_write(lab):
    assert "may read the fabric and write" in a3("doctor", "--fabric", "lab", env=lab.env).stdout
    user = lab.netbox.users.users.get(username="admin").id
    made = lab.netbox.users.tokens.create(user=user, write_enabled=False)
    env = lab.env | {"NETBOX_TOKEN": f"nbt_{made.key}.{made.token}"}
    assert "may not change devices" in a3("doctor", "--fabric", "lab", exits=1, env=env).stdout
