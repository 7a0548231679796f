"""Has a release write its own folder in `recorded`: python -m tests.compatibility.record 0.1.0"""

import argparse
import ast
import tempfile
from pathlib import Path

from tests.compatibility.cases import CASES
from tests.compatibility.releases import COMMITS, RECORDED, check_out
from tests.compatibility.surfaces import PARTS, describe


def runbook_imports(checkout):
    """Users copy these scripts, so what they import has to stay."""
    for script in sorted(checkout.folder.glob("tasks/*.py")):
        nodes = ast.walk(ast.parse(script.read_text()))
        names = [
            f"{node.module}.{alias.name}"
            for node in nodes
            if isinstance(node, ast.ImportFrom) and node.module.startswith("a3_nornir")
            for alias in node.names
        ]
        yield f"{script.name}: {' '.join(names)}\n"


def record(version):
    folder = RECORDED / version
    folder.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as temporary:
        checkout = check_out(version, Path(temporary))
        (folder / "runbooks.txt").write_text("".join(runbook_imports(checkout)))
        with checkout.in_use():
            for case in CASES:
                case(folder / case.__name__)
            for part in PARTS:
                (folder / f"{part}.txt").write_text(describe(part))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("version", choices=COMMITS)
    record(parser.parse_args().version)
