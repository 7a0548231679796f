"""Reading a whole inventory."""

import threading
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue

from nornir.core import Nornir
from nornir.core.inventory import Hosts
from nornir.core.task import Result, Task
from nornir.plugins.runners import ThreadedRunner

from a3_nornir.errors import InputError
from a3_nornir.progress import Progress, no_progress
from a3_nornir.tasks.cores import stay_on_this_core
from a3_nornir.tasks.lldp import read_lldp
from a3_nornir.tasks.ssh.failures import SettingError, SwitchError
from a3_nornir.tasks.ssh.lockout import guard_of, in_trial_order
from a3_nornir.text import printable
from a3_nornir.topology.capture import Capture


def collect(
    nr: Nornir, progress: Progress = no_progress, *, port_states: bool = False
) -> list[Capture]:
    """One capture for each host, in the inventory's order. Hosts that failed before are read too.

    `progress` is called in the caller's thread, and Nornir's failed hosts are left as they were.

    Raises:
        InputError: The SSH settings are missing or wrong, or no switch accepts the credentials.
    """
    guard = guard_of(nr)
    hosts = nr.inventory.hosts
    order = in_trial_order(hosts.values(), lambda host: (host.platform, host.get("role")))
    order.sort(key=lambda host: bool(host.get("passive") or host.get("a3_error")))
    guard.start_poll([host.name for host in order])
    reordered = nr.filter()
    reordered.inventory.hosts = Hosts({host.name: host for host in order})
    by_name = _read_all(reordered, progress, port_states)
    results = [by_name[host.name] for host in hosts.values()]
    if complaint := guard.complaint():
        raise InputError(complaint)
    tried = [
        result.exception
        for result in results
        if not result.result.passive and result.result.platform
    ]
    if (
        tried
        and not guard.ever_accepted
        and all(isinstance(error, SettingError) for error in tried)
    ):
        raise InputError(str(tried[0]))
    return [result.result for result in results]


def _read_all(nr: Nornir, progress: Progress, port_states: bool) -> dict[str, Result]:
    finished: SimpleQueue[tuple[str, Result] | None] = SimpleQueue()
    abandoned = threading.Event()

    def read(task: Task) -> None:
        if abandoned.is_set():
            return
        try:
            result = read_lldp(task, port_states)
        except Exception as error:  # noqa: BLE001 - such as a fault in an added platform.
            failure = SwitchError(printable(f"{type(error).__name__}: {error}"))
            result = Result(task.host, Capture(task.host.name, error=str(failure)), failed=True)
        guard_of(nr).excuse(task.host.name)
        finished.put((task.host.name, result))

    results: dict[str, Result] = {}
    hosts = nr.inventory.hosts.values()
    stage = "Reading port states" if port_states else "Reading LLDP"
    progress(stage, 0, len(hosts))
    # Another runner's threads or processes may outlive this run, so they are not bound.
    bind = stay_on_this_core if type(nr.runner) is ThreadedRunner else None
    with ThreadPoolExecutor(1, initializer=bind) as background:
        run = background.submit(nr.run, read, on_failed=True, name="read_lldp")
        run.add_done_callback(lambda _: finished.put(None))
        try:
            for name, result in iter(finished.get, None):
                results[name] = result
                progress(stage, len(results), len(hosts))
        finally:
            abandoned.set()  # After Ctrl-C, no further switch is logged in to.
        run.result()
    return results
