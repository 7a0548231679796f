"""Designs with no rules, names or ports, each with two swaps and a cut, beside DAC's detector."""

import time
from collections.abc import Iterator
from multiprocessing.pool import Pool
from statistics import fmean

from benchmarks.dac import dac_suspects
from tests.support.bare_graphs import Miswired, bcube, dcell, dragonfly, jellyfish, torus

HEADER = ["Bare graph", "Devices", "Solved", "Slowest (s)", "A3 points at", "DAC points at"]
_DESIGNS = {
    "DCell(4, 2)": (dcell, 4, 2),
    "BCube(8, 2)": (bcube, 8, 2),
    "Torus 8x8x8": (torus, 8, 8, 8),
    "Dragonfly(8, 4)": (dragonfly, 8, 4),
    "Dragonfly(12, 6), relative": (dragonfly, 12, 6, "relative"),
    "Jellyfish, 3 hosts a switch": (jellyfish, 200, 5, 3),
}


def trial(title: str, seed: int) -> tuple[int, bool, float, float, float]:
    """DAC is told how many devices are at fault, and gets that many guesses."""
    build, *numbers = _DESIGNS[title]
    fabric, started = Miswired(build(*numbers), seed), time.perf_counter()
    report, is_solved = fabric.check()
    seconds = time.perf_counter() - started
    faulty = {fabric.names[node] for node in fabric.faulty}
    ours = {device for ticket in report.tickets for device in ticket.devices}
    theirs = dac_suspects(fabric.built, fabric.design)[: len(faulty)]
    shares = len(faulty & ours) / max(len(ours), len(faulty)), len(faulty & {*theirs}) / len(faulty)
    return len(fabric.built), is_solved, seconds, *shares


def rows(pool: Pool, seeds: int, only: str) -> Iterator[list[object]]:
    for title in _DESIGNS:
        if only in f"bare {title}":
            trials = pool.starmap(trial, [(title, seed) for seed in range(seeds)], chunksize=1)
            devices, solved, seconds, *shares = zip(*trials, strict=True)
            counts = [devices[0], f"{sum(solved)}/{seeds}", f"{max(seconds):.1f}"]
            yield [title, *counts, *(f"{fmean(each):.0%}" for each in shares)]
