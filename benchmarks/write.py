"""A first write beside NetBox's own bulk edit of the same devices. It needs the `lab` extra."""

import argparse
import time
from collections.abc import Callable, Iterator
from functools import partial

from a3_nornir.lab.control import FABRIC
from a3_nornir.netbox import NetBox
from a3_nornir.workflow import run_fabric
from benchmarks.common import print_table
from benchmarks.netbox import lab_of
from tests.support.commands import eventually
from tests.support.lab import RunningLab


def _seconds(lab: RunningLab, write: Callable[[], object]) -> float:
    """The time until NetBox answers. The search jobs that it leaves are waited for, untimed."""
    started = time.perf_counter()
    write()
    seconds = time.perf_counter() - started
    jobs = lab.netbox.core.jobs
    eventually(lambda: not jobs.count(status=["pending", "running"]), seconds=600, pause=0.5)
    return seconds


def _rounds(k: int, rounds: int) -> Iterator[list[object]]:
    for number in range(rounds):
        with lab_of(k, workers=1) as lab:
            netbox, devices = NetBox(), lab.netbox.dcim.devices
            state, report = netbox.fabric_state(FABRIC), run_fabric(FABRIC, dry_run=True).report
            edits = [{"id": each.id, "custom_fields": {"a3_asn": 1}} for each in devices.all()]
            writes = {
                "A3": partial(netbox.post_report, state, report),
                "NetBox": partial(devices.update, edits),
            }
            order = sorted(writes, reverse=bool(number % 2))
            seconds = {name: _seconds(lab, writes[name]) for name in order}
            if not all(lab.logical_ids().values()):
                raise SystemExit("not every logical ID was written")
        ours, theirs = seconds["A3"], seconds["NetBox"]
        yield [len(edits), order[0], f"{ours:.1f}", f"{theirs:.1f}", f"{ours / theirs:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--k", type=int, default=16, help="The size of the FatTree.")
    parser.add_argument("--rounds", type=int, default=4, help="Each has a new NetBox.")
    arguments = parser.parse_args()
    header = ["Devices", "First", "A3's first write (s)", "NetBox's bulk edit (s)", "Ratio"]
    print_table(header, _rounds(arguments.k, arguments.rounds))


if __name__ == "__main__":
    main()
