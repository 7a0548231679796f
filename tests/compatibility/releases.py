"""The releases whose promises are kept, and the means to run their own code."""

import compileall
import io
import os
import subprocess
import tarfile
import tomllib
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import pytest

from tests.support.commands import ROOT, python

COMMITS = {"0.1.0": "78e966c"}
RECORDED = Path(__file__).parent / "recorded"

_SHIPPED = ("a3_nornir", "netbox_plugin", "tasks", "inventory", "pyproject.toml")
_WHERE = """
from importlib.util import find_spec
for package in ("a3_nornir", "netbox_a3"):
    print(find_spec(package).origin)
"""


@dataclass(frozen=True)
class Checkout:
    folder: Path

    @contextmanager
    def in_use(self):
        """Python processes that start inside this block run the release's code."""
        path = os.pathsep.join(map(str, [self.folder, self.folder / "netbox_plugin", ROOT]))
        # Without the safe path, `python -m` would prefer the package in the current folder.
        with mock.patch.dict(os.environ, PYTHONPATH=path, PYTHONSAFEPATH="1"):
            yield


def check_out(version, folder):
    commit = COMMITS[version]
    try:
        command = ["git", "-C", ROOT, "archive", commit, *_SHIPPED]
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except FileNotFoundError:
        pytest.skip(f"needs git to check out release {version}")
    except subprocess.CalledProcessError as error:
        reason = error.stderr.decode().strip()
        pytest.skip(f"needs commit {commit} (release {version}) in the git history: {reason}")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    _declare_entry_points(version, folder)
    compileall.compile_dir(folder, quiet=1)

    checkout = Checkout(folder)
    with checkout.in_use():
        found = python("-c", _WHERE)
    inside = [Path(line).is_relative_to(folder) for line in found.stdout.splitlines()]
    assert inside == [True, True], found
    return checkout


def _declare_entry_points(version, folder):
    """They hide those of the installed package, which may name modules that the release lacks."""
    project = tomllib.loads((folder / "pyproject.toml").read_text())["project"]
    groups = project["entry-points"] | {"console_scripts": project["scripts"]}
    lines = []
    for group, entries in groups.items():
        lines += [f"[{group}]", *(f"{name} = {target}" for name, target in entries.items())]
    info = folder / f"a3_nornir-{version}.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Name: {project['name']}\nVersion: {version}\n")
    (info / "entry_points.txt").write_text("\n".join(lines))
