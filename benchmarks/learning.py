"""What A3 finds with no blueprint: on the fabrics in `A3_FABRIC_DATA`, and on nameless ones."""

import argparse
import os
import random
import tempfile
from collections import Counter
from collections.abc import Iterator
from multiprocessing import get_context
from multiprocessing.pool import Pool
from pathlib import Path
from statistics import median

from a3_nornir.analysis import analyse
from a3_nornir.analysis.learning import analyse_alone, learn
from a3_nornir.blueprint import load_blueprint, parse_blueprint
from a3_nornir.topology import PhysicalGraph
from a3_nornir.topology.files.load import links_csv
from benchmarks.common import print_table, run_python
from tests.support.fabrics import SAMPLES, is_same_design, plant
from tests.support.mistakes import PUBLIC, Fabric, false_tickets, points_at
from tests.support.orderly import Orderly

_COLUMNS = {
    "Characters": "{characters}",
    "Tickets and suspects when sound": "{tickets}, {suspects}",
    "Right once learnt": "{learnt}/{planted}",
    "Pointed at with nothing": "{alone}/{miswired}",
    "With a false ticket": "{false}",
    "Right or pointed at with no ports": "{portless}/{planted}",
}


def tally(folder: Path, each_kind: int) -> Counter[str]:
    fabric, rng = Fabric.load(folder), random.Random(0)
    graph = PhysicalGraph.from_rows(fabric.rows)
    document, (learnt, sound) = learn(graph).document, analyse_alone(graph)
    portless = load_blueprint(folder / "blueprint.yaml")
    usual = analyse(portless, graph)
    counts = Counter(
        characters=len(document), tickets=len(sound.tickets), suspects=len(sound.suspects)
    )
    for ways in fabric.mistakes().values():
        for way in rng.sample(ways, min(each_kind, len(ways))):
            graph = PhysicalGraph.from_rows(rows := fabric.broken(*way))
            counts.update(planted=1, learnt=fabric.is_mended(rows, analyse(learnt, graph), sound))
            report = analyse(portless, graph)
            counts["portless"] += points_at(report, *way) or fabric.is_mended(rows, report, usual)
            report = analyse_alone(graph)[1]
            counts["false"] += bool(false_tickets(report, fabric.rows))
            if way[1]:
                counts.update(miswired=1, alone=points_at(report, *way))
    return counts


def public(pool: Pool, each_kind: int) -> Iterator[list[object]]:
    tallies = pool.starmap(tally, [(folder, each_kind) for folder in PUBLIC], chunksize=1)
    for title, counts in zip(
        [*(f.name for f in PUBLIC), "All"], [*tallies, sum(tallies, Counter())], strict=True
    ):
        yield [title, *(cell.format_map(counts) for cell in _COLUMNS.values())]


def recovers(design: str, heard: float, seed: int) -> bool:
    sound = plant(design, heard=heard)
    faults = max(len(sound.rows) / 100, 1)
    switch_cables = len(plant(design, heard=0).rows)
    # Where 1% is less than a swap's four cables, every other fabric has a swap all the same.
    load = {"swaps": 1} if faults < 4 and seed % 2 else {"share": faults / switch_cables}
    planted = plant(design, seed, heard=heard, **load)
    return is_same_design(parse_blueprint(learn(planted.graph()).document), sound.rows)


def nameless(pool: Pool, seeds: int) -> Iterator[list[object]]:
    for path in sorted(SAMPLES.glob("*.yaml")):
        has_servers = any(role.passive for role in load_blueprint(path).roles.values())
        for heard in (1.0, 0.0) if has_servers else (1.0,):
            jobs = [(str(path), heard, seed) for seed in range(seeds)]
            title = path.stem + ("" if heard else ", no servers heard")
            yield [title, f"{sum(pool.starmap(recovers, jobs))}/{seeds}"]


def speed(folder: Path) -> Iterator[list[object]]:
    orderly = Orderly("fattree:48", servers=True)
    for title, rows in ("Random", plant("fattree:48").rows), ("In order", orderly.rows):
        (links := folder / "links.csv").write_text(links_csv(PhysicalGraph.from_rows(rows)))
        check = "check", "--links", links, "--format", "json"
        commands = (*check, "--blueprint", "fattree:48"), ("learn", "--links", links), check
        # In turns, since a machine's speed drifts.
        rounds = [[run_python("-m", "a3_nornir", *c).seconds for c in commands] for _ in range(7)]
        times = list(map(median, zip(*rounds, strict=True)))
        yield [title, *(f"{each:.1f}" for each in times), f"{max(times) / times[0]:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--each-kind", type=int, default=20, help="Mistakes of a kind on a fabric.")
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--only", choices=["public", "nameless", "speed"])
    arguments = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with get_context("spawn").Pool() as pool, tempfile.TemporaryDirectory() as folder:
        tables = {
            "public": (["Fabric", *_COLUMNS], public(pool, arguments.each_kind)),
            "nameless": (["Design", "Recovered"], nameless(pool, arguments.seeds)),
            "speed": (
                ["Names and ports", "`check` (s)", "`learn` (s)", "`check` alone (s)", "Ratio"],
                speed(Path(folder)),
            ),
        }
        for name, table in tables.items():
            if arguments.only in (None, name):
                print_table(*table)


if __name__ == "__main__":
    main()
