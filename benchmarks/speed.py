"""The A3 paper's timing experiment, and whole `a3 check` processes beside networkx's loader."""

import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from a3_nornir.errors import PastBoundError
from a3_nornir.solver import solve
from a3_nornir.topology.files.header import HEADER
from benchmarks.baseline import MOST_POSITIONS, scipy_positions
from benchmarks.common import STYLES, figure, options, print_table, run_python
from tests.support.designs import disconnected_by
from tests.support.fabrics import Planted, link_faults

_NETWORKX_LOADER = """
import csv, os, sys
import networkx as nx
graph = nx.MultiGraph()
with open(sys.argv[1], newline="") as file:
    rows = csv.reader(file)
    next(rows)
    for a, a_port, b, b_port in rows:
        graph.add_edge(a, b, a_port=a_port, b_port=b_port)
os._exit(0)  # Freeing the graph is no part of loading it.
"""

_Curves = dict[str, list[tuple[float, float]]]


def solver_seconds(planted: Planted, with_scipy: bool) -> dict[str, float]:
    """By algorithm, for those that answer. Each of ours must find the least fix."""
    problem, seconds = planted.problem(), {}
    for algorithm in ("auto", "greedy", "hash"):
        started = time.perf_counter()
        try:
            placement = solve(problem, algorithm)
        except PastBoundError:
            continue
        seconds[algorithm] = time.perf_counter() - started
        if placement.disconnected > planted.pulls:
            raise SystemExit(f"{algorithm} gave {placement.disconnected}, not {planted.pulls}")
    if with_scipy and planted.layout.size <= MOST_POSITIONS:
        started = time.perf_counter()
        disconnected = disconnected_by(problem, scipy_positions(problem))
        seconds["scipy"] = time.perf_counter() - started
        print(f"(scipy disconnects {disconnected} cables where {planted.pulls} would do)")
    return seconds


def _solver_rows(points: list[tuple[int, int]], curves: _Curves, by_k: bool) -> Iterator[list[str]]:
    for k, faults in points:
        is_plotted = not by_k or faults == k // 4 - 1
        seconds = solver_seconds(link_faults(k, faults, seed=k + faults), by_k and is_plotted)
        for algorithm in seconds if is_plotted else ():
            curves[algorithm].append((k if by_k else faults, seconds[algorithm]))
        cells = [f"{seconds[name]:.2f}" if name in seconds else "" for name in STYLES]
        yield [str(k), str(faults), *cells]


def _process_rows(sizes: list[int], repeats: int, curves: _Curves) -> Iterator[list[str]]:
    for k in sizes:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "cables.csv"
            planted = link_faults(k, k // 2 - 1, seed=k)
            path.write_text("\n".join(map(",".join, [HEADER, *planted.rows])) + "\n")
            cables = len(planted.rows)
            del planted
            check = ("check", "--blueprint", f"fattree:{k}", "--links", path, "--format", "json")
            pairs = [
                (
                    run_python("-m", "a3_nornir", *check, exits=1),
                    run_python("-c", _NETWORKX_LOADER, path),
                )
                for _ in range(repeats)
            ]
        ours, theirs = (
            median(usage.seconds for usage in side) for side in zip(*pairs, strict=True)
        )
        curves["a3 check"].append((cables / 1000, ours))
        curves["networkx, loading only"].append((cables / 1000, theirs))
        memory = [f"{usage.mebibytes:.0f}" for usage in pairs[0]]
        yield [
            str(k),
            f"{cables:,}",
            f"{ours:.1f}",
            f"{theirs:.1f}",
            f"{ours / theirs:.2f}",
            *memory,
        ]


def _plot(panels: list[_Curves], path: Path) -> None:
    picture, axes = figure(3, (11, 3.6))
    labels = [
        ("Solver, k/4-1 faults", "k"),
        ("Solver, k=60", "Link faults"),
        ("Whole process, k/2-1 faults", "Cables (thousands)"),
    ]
    for each, curves, (title, across) in zip(axes, panels, labels, strict=True):
        for name, points in curves.items():
            style = STYLES.get(name) or STYLES["auto" if name == "a3 check" else "scipy"]
            each.plot(*zip(*points, strict=True), label=name, markersize=4, **style)
        each.set(title=title, xlabel=across, ylabel="Seconds")
        each.set_yscale("log") if across == "k" else each.set_ylim(bottom=0)
        each.legend(frameon=False)
    picture.savefig(path)


def main() -> None:
    parser = options(__doc__)
    parser.add_argument("--largest", type=int, default=100, help="The largest k.")
    parser.add_argument("--repeats", type=int, default=3, help="Runs of each whole process.")
    parser.add_argument("--process-only", action="store_true")
    arguments = parser.parse_args()
    panels: list[_Curves] = [defaultdict(list) for _ in range(3)]
    if not arguments.process_only:
        header = ["k", "Faults", *(f"{name} (s)" for name in STYLES)]
        sizes = range(20, arguments.largest + 1, 10)
        points = [(k, faults) for k in sizes for faults in (0, k // 4 - 1, k // 2 - 1, k // 2)]
        print_table(header, _solver_rows(points, panels[0], by_k=True))
        points = [(min(60, arguments.largest), faults) for faults in range(30)]
        print_table(header, _solver_rows(points, panels[1], by_k=False))
    header = ["k", "Cables", "a3 check (s)", "networkx (s)", "Ratio", "a3 (MiB)", "networkx (MiB)"]
    chosen = [k for k in (46, 64, 80) if k < arguments.largest] + [arguments.largest]
    print_table(header, _process_rows(chosen, arguments.repeats, panels[2]))
    if arguments.plot:
        _plot(panels, arguments.plot)


if __name__ == "__main__":
    main()
