"""Names, parameters, options, routes and keys may be added, and nothing may be taken away."""

import pkgutil

import pytest

from tests.compatibility.compare import parse_surface, surface_breaks
from tests.compatibility.releases import RECORDED
from tests.compatibility.surfaces import PARTS, describe
from tests.support.commands import a3_json

PLATFORM = """\
from a3_nornir.lldp import Neighbor, Platform

def read(text):
    return [Neighbor(*row.split()) for row in text.splitlines()]

ACME = Platform(name="acme_os", device_type="cisco_ios", commands=("show peers",), parsers=(read,))
"""


@pytest.mark.parametrize("part", PARTS)
def test_the_surface_only_grows(version, part):
    if part == "plugin":
        pytest.importorskip("netbox")
    pinned = parse_surface((RECORDED / version / f"{part}.txt").read_text())
    assert pinned
    assert surface_breaks(pinned, parse_surface(describe(part))) == []


def test_what_the_runbooks_import_is_pinned_and_there(version):
    runbooks = parse_surface((RECORDED / version / "runbooks.txt").read_text())
    pinned = parse_surface((RECORDED / version / "python.txt").read_text())
    imported = {name for names in runbooks.values() for name in names}
    assert imported
    assert imported <= {subject.split()[0].removesuffix("()") for subject in pinned}
    assert all(callable(pkgutil.resolve_name(name)) for name in imported)


def test_another_package_can_add_a_platform(tmp_path):
    info = tmp_path / "acme_a3-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: acme-a3\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[a3_nornir.platforms]\nacme_os = acme_a3:ACME\n")
    (tmp_path / "acme_a3.py").write_text(PLATFORM)
    (tmp_path / "peers.txt").write_text("Et1 spine1 Et7\n")
    [heard] = a3_json("parse", "--platform", "acme_os", "peers.txt", cwd=tmp_path)
    assert heard.items() >= {"local_port": "Et1", "remote_name": "spine1"}.items()
