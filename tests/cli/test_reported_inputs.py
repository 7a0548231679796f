"""Inputs of kinds that users have reported. Each folder has its command and its right answer."""

import json
import shlex
from pathlib import Path

import pytest

from tests.support.commands import python

CASES = sorted((Path(__file__).parent / "inputs").iterdir())


@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_case(folder):
    expected = json.loads((folder / "expected.json").read_text())
    result = python(
        "-m", "a3_nornir", *shlex.split((folder / "command.txt").read_text()), cwd=folder
    )
    assert result.stdout, result.stderr
    found = json.loads(result.stdout)
    if isinstance(expected, list):
        assert [{key: row[key] for key in expected[0]} for row in found] == expected
        return
    found["exit"] = result.returncode
    found["unreachable"] = [each["name"] for each in found["unreachable"]]
    found["tickets"] = [each["summary"] for each in found["tickets"]]
    assert {key: found[key] for key in expected} == expected
