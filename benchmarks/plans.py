"""Installers' mistakes on public fabrics, checked against each fabric's own cable list as the plan.

`A3_FABRIC_DATA` names a folder of fabrics, each a folder with `links.csv` and `roles.json`.
"""

import argparse
import random
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from a3_nornir.analysis.pipeline import analyse_plan
from a3_nornir.errors import InputError
from a3_nornir.model import History, Report
from a3_nornir.topology import PhysicalGraph
from a3_nornir.topology.files.plan import load_plan
from benchmarks.common import print_table
from tests.support.mistakes import PUBLIC, Fabric, renamed


def tally(folder: Path, each_kind: int) -> Counter[str]:
    fabric, plan = Fabric.load(folder), load_plan(folder / "links.csv").design
    rng, counts = random.Random(0), Counter[str]()

    def check(rows: list) -> Report:
        return analyse_plan(plan, PhysicalGraph.from_rows(rows), History(), records={})

    for kind, ways in fabric.mistakes().items():
        for way in rng.sample(ways, min(each_kind, len(ways))):
            rows = fabric.broken(*way)
            counts.update(planted=1, right=fabric.is_mended(rows, check(rows)))
            if "exchanged" in kind:
                rows, planned = renamed(rows, rng)
                counts.update(nameless=1)
                try:
                    names = {each.name: each.logical_id for each in check(rows).devices}
                except InputError:
                    continue
                counts.update(identified=names == planned)
    return counts


def rows(each_kind: int) -> Iterator[list[object]]:
    for folder in PUBLIC:
        counts, cables = tally(folder, each_kind), len(Fabric.load(folder).rows)
        right, named = "{right}/{planted}", "{identified}/{nameless}"
        yield [folder.name, cables, right.format_map(counts), named.format_map(counts)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--each-kind", type=int, default=20, help="Mistakes of a kind on a fabric.")
    each_kind = parser.parse_args().each_kind
    if not PUBLIC:
        raise SystemExit("set A3_FABRIC_DATA to a folder of fabrics")
    print_table(["Fabric", "Cables", "Right", "All identified"], rows(each_kind))


if __name__ == "__main__":
    main()
