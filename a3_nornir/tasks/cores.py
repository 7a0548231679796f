"""Keeps the threads that read switches on one core.

Only one of them runs Python at a time, and they take turns at every system call. Waking another
core for each turn costs a fifth of a collection's CPU time, and gains nothing.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

# The field `processor` in proc_pid_stat(5), counted from the one after the command's name.
_PROCESSOR = 36


def stay_on_this_core() -> None:
    """Bind the calling thread, and those it starts, to where Linux has found room for it."""
    if sys.platform == "linux" and getattr(sys, "_is_gil_enabled", lambda: True)():
        with suppress(OSError):
            fields = Path("/proc/thread-self/stat").read_bytes().rpartition(b")")[2].split()
            os.sched_setaffinity(0, {int(fields[_PROCESSOR])})


@contextmanager
def on_any_core() -> Iterator[None]:
    """Lift the binding for a while, so that a process started here does not inherit it."""
    if sys.platform != "linux":
        yield
        return
    bound = os.sched_getaffinity(0)
    with suppress(OSError):
        os.sched_setaffinity(0, os.sched_getaffinity(os.getpid()))
    try:
        yield
    finally:
        with suppress(OSError):
            os.sched_setaffinity(0, bound)
