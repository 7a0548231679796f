"""Each tutorial's commands run in one shell, and print what the page shows."""

import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.support.commands import ROOT, a3, clean_environment

PAGES = [*sorted((ROOT / "docs/tutorials").glob("*.md")), ROOT / "README.md"]
MARK = "=== exit "


def steps(page):
    """Each command of the `console` blocks, with its output."""
    blocks = re.findall(r"^```console\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)
    parts = re.split(r"^\$ ", "".join(blocks), flags=re.MULTILINE)[1:]
    return [part.split("\n", 1) for part in parts]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_commands_print_what_the_page_shows(page, tmp_path):
    commands, shown = zip(*steps(page), strict=True)
    has_lab = any("a3 lab up" in command for command in commands)
    if has_lab and not find_spec("netbox"):
        pytest.skip("needs the lab extra")
    shutil.copytree(ROOT / "inventory", tmp_path / "inventory")
    script = "".join(f'{command}\necho "{MARK}$?"\n' for command in commands)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True, "timeout": 400}
    try:
        environment = clean_environment() | {"PATH": path}
        done = subprocess.run(["sh", "-c", script], cwd=tmp_path, env=environment, **options)
    finally:
        if has_lab:
            a3("lab", "down", "--dir", tmp_path)
    results = re.findall(rf"(.*?){MARK}(\d+)\n", done.stdout, re.DOTALL)
    for command, expected, (printed, code) in zip(commands, shown, results, strict=True):
        assert code in ("0", "1"), (command, printed)
        pieces = (re.escape(" ".join(piece.split())) for piece in expected.split("..."))
        assert re.search(".*".join(pieces), " ".join(printed.split())), (command, printed)
