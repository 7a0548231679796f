"""Installers' mistakes on public fabrics, checked against a plan and against rules.

`A3_FABRIC_DATA` names a folder of fabrics, each a folder with `links.csv` and `roles.json`. The
plan is that `links.csv`, and the rules are the file of the fabric's name in `blueprints/`.
"""

import argparse
import random
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import Blueprint, load_blueprint
from a3_nornir.model import Report
from a3_nornir.topology import PhysicalGraph
from a3_nornir.topology.files.plan import load_plan
from benchmarks.common import print_table
from tests.support.checking import logical_ids
from tests.support.mistakes import PUBLIC, RULES, Fabric, renamed

_COLUMNS = {
    "Right by plan": "{plan}/{planted}",
    "Right by rules": "{rules}/{planted}",
    "All identified": "{identified}/{nameless}",
}


def _check(design: Blueprint, rows: list) -> Report:
    return analyse(design, PhysicalGraph.from_rows(rows))


def tally(folder: Path, each_kind: int) -> Counter[str]:
    fabric, designs = Fabric.load(folder), {"plan": load_plan(folder / "links.csv").blueprint}
    if (path := RULES / f"{folder.name}.yaml").exists():
        designs["rules"] = load_blueprint(path)
    sound = {source: _check(design, fabric.rows) for source, design in designs.items()}
    rng, counts = random.Random(0), Counter[str]()
    for kind, ways in fabric.mistakes().items():
        for way in rng.sample(ways, min(each_kind, len(ways))):
            rows = fabric.broken(*way)
            counts["planted"] += 1
            for source, design in designs.items():
                counts[source] += fabric.is_mended(rows, _check(design, rows), sound[source])
            if "exchanged" in kind:
                rows, planned = renamed(rows, rng)
                names = logical_ids(_check(designs["plan"], rows))
                counts.update(nameless=1, identified=names == planned)
    return counts


def rows(each_kind: int) -> Iterator[list[object]]:
    for folder in PUBLIC:
        counts, cables = tally(folder, each_kind), len(Fabric.load(folder).rows)
        yield [folder.name, cables, *(cell.format_map(counts) for cell in _COLUMNS.values())]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--each-kind", type=int, default=20, help="Mistakes of a kind on a fabric.")
    each_kind = parser.parse_args().each_kind
    if not PUBLIC:
        raise SystemExit("set A3_FABRIC_DATA to a folder of fabrics")
    print_table(["Fabric", "Cables", *_COLUMNS], rows(each_kind))


if __name__ == "__main__":
    main()
