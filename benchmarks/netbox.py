"""The main job on the lab's real NetBox and simulated switches. It needs the `lab` extra."""

import argparse
import os
import tempfile
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from statistics import median
from unittest import mock

import psutil

from a3_nornir.blueprint import load_blueprint
from a3_nornir.lab.control import FABRIC, Lab
from a3_nornir.lab.switches import Wiring
from a3_nornir.lab.switches.frames import Network
from a3_nornir.lab.switches.vendors import VENDORS
from a3_nornir.netbox.api import Api
from a3_nornir.netbox.session import Session
from a3_nornir.netbox.site import Site, read_site
from a3_nornir.topology import Capture, save_captures
from a3_nornir.workflow import run_fabric
from benchmarks.common import print_table, run_python
from tests.support.lab import RunningLab
from tests.support.sabotage import server

_STAGES = {"Reading NetBox": "read", "Reading LLDP": "collect", "Writing to NetBox": "write"}
_RUN = ("-m", "a3_nornir", "run", "--fabric", FABRIC)


@contextmanager
def lab_of(k: int, workers: int) -> Iterator[RunningLab]:
    with tempfile.TemporaryDirectory() as folder:
        lab = Lab(Path(folder))
        try:
            lab.up(load_blueprint(f"fattree:{k}"), workers=workers, settings={"shard_size": 80})
            os.environ.update(lab.environment())
            yield RunningLab(Path(folder))
        finally:
            lab.down()


def _split() -> list[str]:
    seconds: defaultdict[str, float] = defaultdict(float)
    stage, since = "read", time.perf_counter()

    def progress(name: str, done: int, total: int) -> None:
        nonlocal stage, since
        seconds[stage] += time.perf_counter() - since
        is_parsing = name == "Reading LLDP" and done == total
        stage, since = "solve" if is_parsing else _STAGES.get(name, "solve"), time.perf_counter()

    run_fabric(FABRIC, progress=progress)
    progress("", 0, 0)
    return [f"{seconds[name]:.1f}" for name in ("read", "collect", "solve", "write")]


def _job_seconds(lab: RunningLab) -> float:
    started = time.perf_counter()
    lab.finished(lab.start_job())
    return time.perf_counter() - started


def _verifying(lab: RunningLab) -> None:
    """Medians of 3, each of a new swap that is found, fixed and verified."""
    runs, verifications = [], []
    for seed in range(3):
        lab.do("break", "--swaps", 1, "--seed", seed)
        runs.append(run_python(*_RUN, exits=1).seconds)
        [ticket] = lab.tickets("open")
        lab.do("fix")
        verifications.append(run_python("-m", "a3_nornir", "verify", ticket).seconds)
    run, verify = median(runs), median(verifications)
    row = [f"{run:.1f}", f"{verify:.1f}", f"{verify / run:.2f}"]
    print_table(["a3 run (s)", "a3 verify (s)", "Ratio"], [row])


def _site(sizes: list[int]) -> Iterator[list[object]]:
    for k in sizes:
        with (
            lab_of(k, workers=1),
            mock.patch.object(Session, "send", autospec=True, side_effect=Session.send) as sent,
        ):
            started = time.perf_counter()
            devices = read_site(Api(), Site(FABRIC)).devices
            seconds = time.perf_counter() - started
        ports = sum(len(each.ports) + len(each.ignored_ports) for each in devices)
        yield [len(devices), ports, sent.call_count, f"{seconds:.0f}"]


def live(k: int) -> None:
    jobs = []
    for workers in (1, 2):
        with lab_of(k, workers) as lab:
            first = _split()
            jobs.append([workers, f"{_job_seconds(lab):.1f}"])
            if workers > 1:
                continue
            before = lab.writes()
            rows = [["First", *first], ["Repeat", *_split()]]
            print_table(["Run", "Read NetBox (s)", "Collect (s)", "Solve (s)", "Write (s)"], rows)
            changes, runs = (now - then for now, then in zip(lab.writes(), before, strict=True))
            out = ("--fabric", FABRIC, "--out", lab.folder / "captures")
            run, collect = (
                run_python(*_RUN).seconds,
                run_python("-m", "a3_nornir", "collect", *out).seconds,
            )
            print_table(
                ["Repeat a3 run (s)", "a3 collect (s)", "Ratio", "Runs written", "Changes logged"],
                [[f"{run:.1f}", f"{collect:.1f}", f"{run / collect:.2f}", runs, changes]],
            )
            _verifying(lab)
    print_table(["Workers", "Repeat run as a NetBox job (s)"], jobs)


def _save_printed(lab: RunningLab, folder: Path) -> int:
    network = Network(Wiring.load(Lab(lab.folder).wiring_file))
    captures = []
    for name, switch in network.switches.items():
        command, printer = next(iter(VENDORS[switch.platform or ""].neighbors.items()))
        captures.append(Capture(name, switch.platform, command, printer(network.view(name))))
    save_captures(captures, folder)
    return len(captures)


@contextmanager
def _largest_process(lab: RunningLab) -> Iterator[list[int]]:
    """Gives a list that holds, in the end, the most memory that one of NetBox's processes had."""
    peak, stop = [0], threading.Event()

    def sample() -> None:
        while not stop.wait(0.5):
            for process in server(lab).children(recursive=True):
                with suppress(psutil.Error):
                    peak[0] = max(peak[0], process.memory_info().rss >> 20)

    sampler = threading.Thread(target=sample)
    sampler.start()
    try:
        yield peak
    finally:
        stop.set()
        sampler.join()


def _replayed(sizes: list[int]) -> Iterator[list[object]]:
    for k, workers in [*((k, 1) for k in sizes), (sizes[-1], 2)]:
        with lab_of(k, workers) as lab:
            switches = _save_printed(lab, lab.folder / "captures")
            with _largest_process(lab) as peak:
                usage = run_python(*_RUN, "--captures", lab.folder / "captures")
            if lab.plugin.positions.count() != switches:
                raise SystemExit(f"k={k}: not every switch was written")
            each = f"{1000 * usage.seconds / switches:.0f}"
            yield [
                k,
                switches,
                workers,
                f"{usage.seconds:.0f}",
                each,
                f"{usage.mebibytes:.0f}",
                peak[0],
            ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--live", type=int, default=16, help="The k that is read over SSH, or 0.")
    parser.add_argument("--replayed", type=int, nargs="*", default=[24, 34, 48], metavar="K")
    parser.add_argument("--site", type=int, nargs="*", default=[16, 48], metavar="K")
    arguments = parser.parse_args()
    if arguments.live:
        live(arguments.live)
    if arguments.site:
        print_table(["Switches", "Interfaces", "Requests", "Time (s)"], _site(arguments.site))
    if arguments.replayed:
        header = [
            "k",
            "Switches",
            "Workers",
            "Time (s)",
            "A switch (ms)",
            "a3 (MiB)",
            "NetBox (MiB)",
        ]
        print_table(header, _replayed(arguments.replayed))


if __name__ == "__main__":
    main()
