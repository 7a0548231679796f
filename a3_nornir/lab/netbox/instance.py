"""Starting and stopping a lab's NetBox."""

import secrets
from contextlib import closing
from dataclasses import dataclass, field
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from a3_nornir.blueprint import parse_blueprint
from a3_nornir.errors import LabError
from a3_nornir.lab.netbox.backend import DJANGO_TIMEOUT, Backend
from a3_nornir.lab.netbox.seed import LAUNCH_ADAPTER, Launch, Seed
from a3_nornir.lab.processes import LOOPBACK, exit_on_termination, free_port
from a3_nornir.progress import Progress, no_progress

_SERVER = "netbox"
_WORKER_READY = b"*** Listening on"


@dataclass(frozen=True)
class NetBoxAccess:
    """Where a lab's NetBox is, and how its superuser gets in."""

    url: str
    token: str = field(repr=False)
    username: str
    password: str = field(repr=False)


def start_netbox(folder: Path, seed: Seed, progress: Progress = no_progress) -> NetBoxAccess:
    """Start a new NetBox that holds `seed`, and return when its API answers."""
    parse_blueprint(seed.blueprint)
    backend = Backend(folder)
    if backend.processes.is_running(_SERVER):
        raise LabError(f"{folder}: this lab's NetBox is already running")
    stop_netbox(folder)
    with exit_on_termination():
        try:
            backend.start(progress, seed.plugin)
            progress("Starting NetBox", 0, 0)
            return _serve(backend, seed)
        except BaseException as error:
            stop_netbox(folder)
            if isinstance(error, OSError):
                raise LabError(f"cannot start NetBox in {folder}: {error}") from None
            raise


def stop_netbox(folder: Path) -> None:
    """Stop whatever is left of a lab's NetBox and delete its data. The logs stay."""
    backend = Backend(folder)
    backend.processes.stop(_SERVER, grace=0)
    backend.stop()


def _serve(backend: Backend, seed: Seed) -> NetBoxAccess:
    token = f"nbt_{secrets.token_hex(6)}.{secrets.token_hex(20)}"
    launch = Launch(seed, free_port(), "admin", secrets.token_hex(8), token)
    path = backend.root / "launch.json"
    path.write_bytes(LAUNCH_ADAPTER.dump_json(launch))
    backend.start_python(_SERVER, "a3_nornir.lab.netbox.server", str(path))
    backend.processes.wait_until(_SERVER, lambda: _answers(launch), DJANGO_TIMEOUT)
    log = backend.processes.log_path(_SERVER)
    backend.processes.wait_until(
        _SERVER, lambda: log.read_bytes().count(_WORKER_READY) >= seed.workers, 60
    )
    return NetBoxAccess(f"http://{LOOPBACK}:{launch.port}", token, launch.username, launch.password)


def _answers(launch: Launch) -> bool:
    headers = {"Authorization": f"Bearer {launch.token}"}
    try:
        with closing(HTTPConnection(LOOPBACK, launch.port, timeout=30)) as connection:
            connection.request("GET", "/api/status/", headers=headers)
            status = connection.getresponse().status
    except (OSError, HTTPException):
        return False
    if status != HTTPStatus.OK:
        raise LabError(f"NetBox started, but its API answers {status}; see logs/{_SERVER}.log")
    return True
