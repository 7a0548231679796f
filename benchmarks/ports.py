"""What exact ports cost: a rail fabric of 2,048 hosts, with 1% of its cables' ends exchanged."""

import random
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import parse_blueprint
from a3_nornir.topology import PhysicalGraph
from a3_nornir.topology.files.load import links_csv
from benchmarks.common import print_table, run_python
from tests.support.exact import built
from tests.support.mistakes import cable_set, mended, renamed

RAILS = """
dimensions: {unit: 64, rail: 8}
roles:
  spine: {per: [rail], count: 16}
  leaf: {per: [unit, rail]}
  host: {per: [unit], count: 32, passive: true}
rules:
  - between: [spine, leaf]
    same: [rail]
    links: 2
    ports: {spine: "swp{2*unit+link+1}", leaf: "swp{2*spine.index+link+33}"}
  - between: [leaf, host]
    same: [unit]
    ports: {leaf: "swp{host.index+1}", host: "eth{rail+1}"}
"""
_WITHOUT_PORTS = "\n".join(line for line in RAILS.splitlines() if "ports:" not in line)
_REPEATS = 5


def exchanged(sound: list, rng: random.Random) -> list:
    """Pairs of cables that trade ports on one leaf, spine or host."""
    rows, touched, at_device = [list(row) for row in sound], set(), {}
    for number, row in enumerate(rows):
        for side in 0, 2:
            at_device.setdefault(row[side], []).append((number, side + 1))
    while len(touched) < len(rows) // 100:
        (one, p), (other, q) = rng.sample(rng.choice(list(at_device.values())), 2)
        if touched.isdisjoint((one, other)):
            rows[one][p], rows[other][q] = rows[other][q], rows[one][p]
            touched |= {one, other}
    return list(map(tuple, rows))


def rows(folder: Path) -> Iterator[list[object]]:
    rng = random.Random(0)
    sound, _ = renamed(built(RAILS), rng)
    graph = PhysicalGraph.from_rows(found := exchanged(sound, rng))
    (links := folder / "links.csv").write_text(links_csv(graph))
    for title, text in ("Without ports", _WITHOUT_PORTS), ("Exact ports", RAILS):
        (path := folder / "rails.yaml").write_text(text)
        blueprint, inner, whole = parse_blueprint(text), [], []
        for _ in range(_REPEATS):
            started = time.perf_counter()
            report = analyse(blueprint, graph)
            inner.append(time.perf_counter() - started)
            check = "check", "--blueprint", path, "--links", links, "--format", "json"
            whole.append(
                run_python("-m", "a3_nornir", *check, exits=int(bool(report.tickets))).seconds
            )
        is_right = mended(found, report) == cable_set(sound)
        yield [title, len(report.tickets), is_right, f"{median(whole):.2f}", f"{median(inner):.2f}"]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        header = ["Rules", "Tickets", "Mended", "`a3 check` (s)", "`analyse` alone (s)"]
        print_table(header, rows(Path(folder)))


if __name__ == "__main__":
    main()
