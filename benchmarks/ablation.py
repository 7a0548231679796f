"""What each part of the search earns: the accuracy benchmark again, with that part switched off.

An answer is worse if it disconnects more cables than the whole search's, or as many but leaves more
devices unplaced, cables to add or switches missing.
"""

import argparse
import os
import time
from collections.abc import Iterator
from contextlib import nullcontext
from multiprocessing import get_context
from unittest import mock

from a3_nornir.solver import algorithms, solve
from a3_nornir.solver.search import starts
from benchmarks.accuracy import cases
from benchmarks.common import print_table
from tests.support.designs import random_design
from tests.support.fabrics import Planted, plant

WHOLE = "Nothing"
PARTS = {
    WHOLE: nullcontext(),
    "Restarts": mock.patch.object(starts, "_MOST_STARTS", 1),
    "Regrowth": mock.patch.object(starts, "_FAILED_REGROWTHS", 0),
    "Tabu moves": mock.patch.object(starts, "exchange", lambda _, assignment, *rest: assignment),
    "Role permutations": mock.patch.object(starts, "role_permutations", lambda *_: ()),
    "Patches": mock.patch.object(starts, "mend_patches", lambda _, assignment, random: assignment),
    "Exact search": mock.patch.object(starts, "is_affordable", lambda *_: False),
    "Second solve": mock.patch.object(algorithms, "without_false_servers", lambda *_: None),
}
FAMILIES = ("Benchmark", "Servers heard", "Random designs", "Small FatTrees")


def fabrics(family: str, seed: int) -> Iterator[Planted]:
    """Beside the benchmark: its hardest row with servers, sparse designs, and tiny ones."""
    if family == "Servers heard":
        yield from (plant("fattree:8", own, share=0.3) for own in range(20 * seed, 20 * seed + 20))
        return
    if family == "Benchmark":
        yield from (plant(case.design, seed, **case.faults) for case in cases(servers=False))
        return
    for own in range(10 * seed, 10 * seed + 10):
        if family == "Random designs":
            yield plant(random_design(own, 20, 120), own, share=0.1)
        else:
            yield plant(f"fattree:{4 + own % 2 * 2}", own, heard=0, half_cabled=2, swaps=1, cuts=1)


def trial(part: str, family: str, seed: int) -> list[tuple[bool, tuple[int, ...], bool, float]]:
    """For each fabric: whether it is solved, the cost, whether that is proven, and the time."""
    outcomes = []
    for planted in fabrics(family, seed):
        problem, started = planted.problem(), time.process_time()
        with PARTS[part]:
            result = solve(problem)
        cost, seconds = result.cost, time.process_time() - started
        is_solved = cost.disconnected <= planted.pulls
        outcomes.append((is_solved, (*cost.work, cost.absent), bool(result.proof), seconds))
    return outcomes


def rows(seeds: int) -> Iterator[list[object]]:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    whole = {}
    with get_context("spawn").Pool() as pool:
        for part in PARTS:
            cells, everything = [], []
            for family in FAMILIES:
                batches = pool.starmap(trial, [(part, family, seed) for seed in range(seeds)], 1)
                outcomes = [outcome for batch in batches for outcome in batch]
                pairs = zip(outcomes, whole.setdefault(family, outcomes), strict=True)
                worse = sum(ours[1] > theirs[1] for ours, theirs in pairs)
                cells.append(f"{sum(not each[0] for each in outcomes)} / {worse}")
                everything += outcomes
            seconds = sum(each[3] for each in everything)
            usual = sum(each[3] for outcomes in whole.values() for each in outcomes)
            yield [part, *cells, sum(each[2] for each in everything), f"{seconds / usual:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    print("Each cell: not solved / worse than with the whole search.")
    print_table(["Switched off", *FAMILIES, "Proven", "Time"], rows(parser.parse_args().seeds))


if __name__ == "__main__":
    main()
