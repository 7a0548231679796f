"""Which cores the threads and processes of a collection may run on."""

import os
import sys
from pathlib import Path

import pytest
from nornir.core.inventory import Defaults, Groups, Host, Hosts, Inventory
from nornir.plugins.runners import SerialRunner

from a3_nornir.tasks import collect, init_nornir

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="needs Linux and two cores"
)


class Watcher:
    """A Nornir processor that notes the cores of each thread that has read a host."""

    def __init__(self):
        self.cores = set()

    def task_instance_completed(self, *_):
        self.cores.add(frozenset(os.sched_getaffinity(0)))

    task_started = task_completed = task_instance_started = lambda *_: None


@pytest.fixture
def watcher():
    return Watcher()


@pytest.fixture
def nr(watcher, tmp_path, monkeypatch):
    """Hosts behind a proxy that only notes its own cores."""
    note = f"grep Cpus_allowed_list /proc/self/status >> {tmp_path}/proxies"
    (tmp_path / "config").write_text(f'ProxyCommand sh -c "{note}"\n')
    monkeypatch.setenv("A3_SSH_CONFIG", str(tmp_path / "config"))
    monkeypatch.setenv("A3_SSH_KNOWN_HOSTS", str(tmp_path / "known_hosts"))
    hosts = {name: Host(name, "127.0.0.1", 22, "user", "secret", "linux") for name in "abcd"}
    inventory = Inventory(Hosts(hosts), Groups(), Defaults())
    return init_nornir(inventory=inventory).with_processors([watcher])


def test_the_readers_share_a_core_while_proxies_and_the_caller_keep_all(nr, watcher, tmp_path):
    before = os.sched_getaffinity(0)
    collect(nr)
    [cores] = watcher.cores
    assert len(cores) == 1 and cores < before
    assert os.sched_getaffinity(0) == before
    [proxy_cores] = set((tmp_path / "proxies").read_text().splitlines())
    assert proxy_cores in Path("/proc/self/status").read_text().splitlines()


def test_another_runner_is_left_alone(nr, watcher):
    collect(nr.with_runner(SerialRunner()).filter(name="a"))
    assert watcher.cores == {frozenset(os.sched_getaffinity(0))}


def test_a_sandbox_may_forbid_the_binding(nr, watcher, tmp_path, monkeypatch):
    def forbid(*_):
        raise PermissionError

    monkeypatch.setattr(os, "sched_setaffinity", forbid)
    collect(nr)
    assert watcher.cores == {frozenset(os.sched_getaffinity(0))}
    assert (tmp_path / "proxies").exists()
