"""How often each algorithm solves a seeded fabric whose names give nothing away.

Solved: carrying out the tickets gives the blueprint, and they disconnect no more cables than
undoing the planted faults would.
"""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from multiprocessing import get_context
from multiprocessing.pool import Pool
from pathlib import Path
from statistics import fmean
from typing import Any

from a3_nornir.analysis import analyse
from a3_nornir.errors import PastBoundError
from benchmarks import bare_graphs
from benchmarks.baseline import scipy_positions
from benchmarks.common import STYLES, figure, options, print_table
from tests.support.checking import assert_fixes
from tests.support.designs import disconnected_by
from tests.support.fabrics import SAMPLES, Planted, plant

_SCIPY_SEEDS = 10


@dataclass(frozen=True)
class Case:
    design: str
    label: str
    faults: dict[str, Any]

    @property
    def is_fattree(self) -> bool:
        return self.design.startswith("fattree:")

    @property
    def title(self) -> str:
        return f"{self.design if self.is_fattree else Path(self.design).stem}, {self.label}"


@dataclass(frozen=True)
class Trial:
    """`disconnected` is by algorithm, and None where one gave no answer."""

    needed: int
    disconnected: dict[str, int | None]
    is_proven: bool


def cases(servers: bool) -> Iterator[Case]:
    heard = {"heard": float(servers)}
    for k in (8, 20):
        unbuilt = {"built": {"pod": k // 2}}
        builds: dict[str, dict[str, Any]] = {
            "3 dead": {"dead": 3, "swaps": 2},
            "3 lack 60%": {"half_cabled": 3, "swaps": 2},
            "half unbuilt": {**unbuilt, "swaps": 2},
            "half unbuilt, 3 dead": {**unbuilt, "dead": 3, "swaps": 1},
            "30% faults": {"share": 0.3},
        }
        yield from (Case(f"fattree:{k}", label, heard | each) for label, each in builds.items())
    for path in sorted(SAMPLES.glob("*.yaml")):
        if path.stem != "fattree":
            yield Case(str(path), "10% faults", heard | {"share": 0.1})
            yield Case(str(path), "2 dead", heard | {"dead": 2, "swaps": 1})


def trial(case: Case, seed: int) -> Trial:
    planted = plant(case.design, seed, **case.faults)
    disconnected: dict[str, int | None] = {}
    disconnected["auto"], is_proven = _disconnected(planted, "auto")
    if case.is_fattree:
        disconnected["greedy"], _ = _disconnected(planted, "greedy")
        try:
            disconnected["hash"], _ = _disconnected(planted, "hash")
        except PastBoundError:
            disconnected["hash"] = None
    if seed < _SCIPY_SEEDS and len(planted.positions) <= 500:
        problem = planted.problem()
        disconnected["scipy"] = disconnected_by(problem, scipy_positions(problem))
    return Trial(planted.pulls, disconnected, is_proven)


def _disconnected(planted: Planted, algorithm: str) -> tuple[int, bool]:
    blueprint = planted.layout.blueprint
    report = analyse(blueprint, planted.graph(), algorithm=algorithm)
    assert_fixes(blueprint, planted.rows, report)
    steps = [step for ticket in report.tickets for step in ticket.steps]
    return sum(step.action == "disconnect" for step in steps), report.proven_minimal


def _outcomes(trials: list[Trial], algorithm: str) -> list[tuple[int | None, int]]:
    return [
        (each.disconnected[algorithm], each.needed)
        for each in trials
        if algorithm in each.disconnected
    ]


def _solved(trials: list[Trial], algorithm: str) -> int:
    return sum(got is not None and got <= needed for got, needed in _outcomes(trials, algorithm))


def _cell(trials: list[Trial], algorithm: str) -> str:
    outcomes = _outcomes(trials, algorithm)
    answers = [got for got, _ in outcomes if got is not None]
    if not answers:
        return "past bound" if outcomes else ""
    return f"{_solved(trials, algorithm)}/{len(outcomes)} ({fmean(answers):.0f})"


def _plot(results: dict[str, list[Trial]], path: Path) -> None:
    picture, (axes,) = figure(1, (8, 7))
    for shift, algorithm in enumerate(("auto", "greedy", "scipy")):
        points = [
            (100 * _solved(trials, algorithm) / len(_outcomes(trials, algorithm)), row)
            for row, trials in enumerate(results.values())
            if _outcomes(trials, algorithm)
        ]
        shares, rows = zip(*points, strict=True)
        heights = [row + 0.18 * (shift - 1) for row in rows]
        axes.scatter(shares, heights, label=algorithm, **STYLES[algorithm])
    axes.set_yticks(range(len(results)), list(results))
    axes.invert_yaxis()
    axes.grid(axis="y", color="#eeeeee")
    axes.set(xlabel="Fabrics solved (%)", axisbelow=True)
    picture.legend(loc="outside upper center", ncols=3, frameon=False)
    picture.savefig(path)


def main() -> None:
    parser = options(__doc__)
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--servers", action="store_true", help="Passive devices are heard too.")
    parser.add_argument("--only", default="", help="Only the cases whose title has this text.")
    arguments = parser.parse_args()
    results: dict[str, list[Trial]] = {}

    def rows(pool: Pool) -> Iterator[list[object]]:
        for case in cases(arguments.servers):
            if arguments.only in case.title:
                jobs = [(case, seed) for seed in range(arguments.seeds)]
                trials = results[case.title] = pool.starmap(trial, jobs, chunksize=1)
                needed = f"{fmean(each.needed for each in trials):.0f}"
                cells = [_cell(trials, algorithm) for algorithm in STYLES]
                yield [case.title, needed, *cells, sum(each.is_proven for each in trials)]

    print("Each cell: solved/tried (mean cables disconnected).")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with get_context("spawn").Pool() as pool:
        print_table(["Fabric", "Planted", *STYLES, "auto proven"], rows(pool))
        print_table(bare_graphs.HEADER, bare_graphs.rows(pool, arguments.seeds, arguments.only))
    if arguments.plot:
        _plot(results, arguments.plot)


if __name__ == "__main__":
    main()
