"""No simulator: real LLDP frames, read from real lldpd through real sshd."""

import json
import os
import shutil

import pytest

from a3_nornir.topology import build_graph, load_captures
from tests.namespaces.hosts import SEARCH_PATH, TOOLS, running_hosts
from tests.support.checking import carry_out, logical_ids
from tests.support.commands import a3_json, eventually

pytestmark = pytest.mark.skipif(
    os.geteuid() != 0 or not all(shutil.which(tool, path=SEARCH_PATH) for tool in TOOLS),
    reason="needs root, iproute2, lldpd and sshd",
)

SPINES, LEAVES = ["ash", "oak"], ["birch", "elm", "fir"]


def test_crossed_dark_and_silent_veth_pairs(tmp_path):
    cables = [
        (spine, f"swp{down}", leaf, f"swp{up}")
        for up, spine in enumerate(SPINES, 49)
        for down, leaf in enumerate(LEAVES, 1)
    ]
    first, last = cables[0], cables[-1]
    cables[0], cables[-1] = first[:2] + last[2:], last[:2] + first[2:]
    check = ("check", "--blueprint", "leafspine:2x3", "--captures", tmp_path / "captures")

    def are_heard(expected, *options):
        """An old neighbour stays listed until it ages out."""
        if hosts.collect(*options) != 0:
            return False
        heard = build_graph(load_captures(tmp_path / "captures")).rows()
        return sorted(map(sorted, heard)) == sorted(map(sorted, expected))

    with running_hosts(tmp_path, SPINES + LEAVES) as hosts:
        for cable in cables:
            hosts.connect(*cable)
        eventually(lambda: are_heard(cables))
        report = a3_json(*check, exits=1)
        [ticket] = report["tickets"]
        assert ticket["kind"] == "swap"
        assert {d["name"] for d in report["devices"] if d["role"] == "spine"} == set(SPINES)

        for step in ticket["steps"]:
            getattr(hosts, step["action"])(*step["a"].values(), *step["b"].values())
        eventually(lambda: are_heard(carry_out(cables, [ticket])))
        (tmp_path / "first.json").write_text(json.dumps(report))
        after = a3_json(*check, "--previous", tmp_path / "first.json")
        assert (after["resolved"], logical_ids(after)) == ([ticket["id"]], logical_ids(report))
        (tmp_path / "sound.json").write_text(json.dumps(after))
        shut, muted, cut = carry_out(cables, [ticket])[:3]
        hosts.set_port(*shut[:2], "down")
        hosts.mute(*muted[:2])
        hosts.mute(*muted[2:])
        hosts.disconnect(*cut)
        eventually(lambda: are_heard(carry_out(cables, [ticket])[3:], "--ports"))
    dark = a3_json(*check, "--previous", tmp_path / "sound.json", exits=1)
    tickets = {each["kind"]: each for each in dark["tickets"]}
    assert (len(dark["tickets"]), set(tickets)) == (2, {"enable-port", "check"})
    assert tickets["enable-port"]["ports"] == [{"device": shut[0], "port": shut[1]}]
    assert set(tickets["check"]["devices"]) == set(cut[::2])
    assert [each["code"] for each in dark["unverified"]] == ["up-but-silent"]
