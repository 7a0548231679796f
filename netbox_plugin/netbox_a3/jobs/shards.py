"""Spreads the reading of a large fabric over all the workers of a queue."""

import os
import threading
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

import django_rq
from netbox.plugins import get_plugin_config
from rq import Worker, get_current_job
from rq.exceptions import InvalidJobOperation, NoSuchJobError
from rq.job import Job

from a3_nornir.errors import InputError
from a3_nornir.model import History
from a3_nornir.netbox.state import FabricState
from a3_nornir.progress import Progress, no_progress
from a3_nornir.tasks.ssh.lockout import in_trial_order
from a3_nornir.topology import Capture
from a3_nornir.workflow.members import Members
from a3_nornir.workflow.polling import Poller
from netbox_a3.ssh_settings import ssh_variables

_PROBE = 8
_BEAT_SECONDS = 1
_POLL_SECONDS = 0.1
_KEEP_SECONDS = 3600
_STAGE = "Reading LLDP"

_Answers = dict[str, Capture]


def _use_ssh_settings() -> None:
    """Each job has a process of its own, and the worker reads its own configuration."""
    os.environ.update(ssh_variables(get_plugin_config("netbox_a3", "ssh")))


def read_shard(state: FabricState) -> _Answers:
    """The RQ job. Neither its argument nor its result holds a credential."""
    _use_ssh_settings()
    job, finished = get_current_job(), threading.Event()

    def beat() -> None:
        while job and not finished.wait(_BEAT_SECONDS):
            job.meta["beats"] = job.meta.get("beats", 0) + 1
            job.save_meta()  # type: ignore[no-untyped-call]

    threading.Thread(target=beat, daemon=True).start()
    members = Members(state)
    try:
        return Poller(members, None, no_progress)(members.polled)
    except InputError as error:
        return {name: Capture(name, error=str(error)) for name in members.polled}
    finally:
        finished.set()


@dataclass
class _Shard:
    label: str
    devices: list[str]
    job: Job
    beats: int = -1
    heard_at: float = 0.0


class ShardedPoller:
    """Queues the shards, and reads by itself those that no other worker takes or finishes.

    So a run needs no second worker, and never waits on a lost one.
    """

    def __init__(
        self,
        state: FabricState,
        members: Members,
        queue: str,
        progress: Progress,
        say: Callable[[str], None],
    ) -> None:
        _use_ssh_settings()
        self._state, self._members, self._progress, self._say = state, members, progress, say
        self._queue = django_rq.get_queue(queue, commit_mode="auto")
        self._read = Poller(members, None, no_progress)

    def __call__(self, devices: Collection[str], port_states: bool = False) -> _Answers:
        records = map(self._members.records.__getitem__, sorted(devices))
        left = [
            each.name for each in in_trial_order(records, lambda r: (r.platform, r.device_role))
        ]
        size = get_plugin_config("netbox_a3", "shard_size")
        if port_states or len(left) <= size or Worker.count(queue=self._queue) < 2:
            return self._read(left, port_states, self._progress)
        # Until one login has worked, each worker would add its own failures to a lockout.
        answers: _Answers = {}
        while left and not any(capture.text for capture in answers.values()):
            probe = max(_PROBE, len(answers))
            answers |= self._read(left[:probe])
            left = left[probe:]
        parts = [left[start : start + size] for start in range(0, len(left), size)]
        shards = [
            self._enqueue(f"Shard {n} of {len(parts)}", part) for n, part in enumerate(parts, 1)
        ]
        try:
            while waiting := [each for each in shards if each.devices[0] not in answers]:
                self._progress(_STAGE, len(answers), len(devices))
                found = next(filter(None, map(self._advance, reversed(waiting))), None)
                answers |= found or {}
                time.sleep(0 if found else _POLL_SECONDS)
        finally:
            for shard in shards:
                shard.job.delete()
        return answers

    def _enqueue(self, label: str, devices: list[str]) -> _Shard:
        records = [self._members.records[name] for name in devices]
        job = self._queue.enqueue(
            read_shard,
            replace(self._state, devices=records, history=History()),
            description=f"A3 {self._state.name}: {label}",
            job_timeout=get_plugin_config("netbox_a3", "job_timeout"),
            result_ttl=_KEEP_SECONDS,
            failure_ttl=_KEEP_SECONDS,
        )
        return _Shard(label, devices, job)

    def _advance(self, shard: _Shard) -> _Answers | None:
        """A shard's answers, unless another worker is still at it."""
        if self._queue.remove(shard.job):
            self._say(f"{shard.label} is read by this worker.")
            return self._read(shard.devices)
        try:
            status, beats = shard.job.get_status(), shard.job.get_meta().get("beats", 0)
        except (InvalidJobOperation, NoSuchJobError):
            status, beats = None, shard.beats
        if status == "finished" and (result := shard.job.latest_result()):
            self._say(f"{shard.label} was read by worker {result.worker_name}.")
            return dict(result.return_value or {})
        if beats != shard.beats:
            shard.beats, shard.heard_at = beats, time.monotonic()
        is_silent = time.monotonic() - shard.heard_at > get_plugin_config(
            "netbox_a3", "shard_silence"
        )
        if status in ("queued", "started") and not is_silent:
            return None
        self._say(f"{shard.label} was lost, so this worker reads it again.")
        return self._read(shard.devices)
