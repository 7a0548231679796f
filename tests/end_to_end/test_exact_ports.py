"""Crossed uplinks in the lab, with rules and then with NetBox's cables as the design."""

import json

import pytest

from tests.support.commands import a3
from tests.support.lab import running_lab

RULES = """
roles: {spine: {count: 3}, leaf: {count: 4}}
rules:
  - between: [spine, leaf]
    ports: {leaf: "Ethernet{spine.index+49}", spine: "Ethernet{leaf.index+1}"}
"""


@pytest.fixture(params=[[], ["--as-plan"]], ids=["rules", "plan"])
def lab(request, tmp_path_factory, tmp_path):
    (blueprint := tmp_path / "rules.yaml").write_text(RULES)
    yield from running_lab(tmp_path_factory, "--blueprint", blueprint, *request.param)


def test_crossed_uplinks_become_a_ticket_that_resolves(lab):
    lab.do("break", "--crossed", "1")
    [ticket] = lab.run(exits=1)["tickets"]
    assert ticket["summary"].endswith(("Ethernet49", "Ethernet50", "Ethernet51"))
    assert list(lab.tickets("open").values()) == ["swap"]
    ids = lab.logical_ids()
    assert all(ids.values())
    said = a3("watch", "--fabric", "lab", "--once", "--format", "json", exits=1, env=lab.env)
    assert json.loads(said.stdout.splitlines()[-1])["wrong"] == 2
    lab.do("fix")
    lab.finished(lab.start_job())
    assert (list(lab.tickets("resolved").values()), lab.logical_ids()) == (["swap"], ids)
