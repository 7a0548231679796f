"""Fills a new NetBox, serves it and works its queue, all forked from one start of Django."""

import gc
import os
import socket
import sys
from pathlib import Path
from typing import Any

from gunicorn.app.base import BaseApplication

from a3_nornir.lab.netbox.seed import LAUNCH_ADAPTER, Launch
from a3_nornir.lab.processes import LOOPBACK


class _Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, application: Any, descriptor: int) -> None:
        self._application = application
        self._descriptor = descriptor
        super().__init__()

    def load_config(self) -> None:
        settings = {"bind": f"fd://{self._descriptor}", "workers": 2, "threads": 4, "timeout": 600}
        settings["keepalive"] = 0  # Or a client may reuse a connection just as it is dropped.
        if "control_socket_disable" in self.cfg.settings:
            settings["control_socket_disable"] = True  # It would be shared by every lab.
        for name, value in settings.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        return self._application


def serve(launch: Launch) -> None:
    # Take the port before the slow part. It refuses connections until gunicorn listens.
    listener = socket.socket()
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    listener.bind((LOOPBACK, launch.port))

    gc.disable()  # Loading NetBox makes little garbage, and a fifth of its time goes on looking.
    from django.conf import settings
    from django.contrib.staticfiles.handlers import StaticFilesHandler
    from django.core.management import call_command
    from django.db import connections, transaction
    from netbox.wsgi import application

    from a3_nornir.lab.netbox.populate import create_superuser, populate, populate_site

    gc.freeze()
    gc.enable()
    with transaction.atomic():
        create_superuser(launch.username, launch.password, launch.token)
        (populate if launch.seed.plugin else populate_site)(launch.seed)
    connections.close_all()  # Forked processes must not share one.
    settings.PLUGINS_CONFIG.get("netbox_a3", {}).update(launch.seed.settings)
    for _ in range(launch.seed.workers):
        if not os.fork():
            listener.close()
            os.environ.update(launch.seed.environment)
            call_command("rqworker", "high", "default", "low")
            return
    _Server(StaticFilesHandler(application), listener.detach()).run()


if __name__ == "__main__":
    serve(LAUNCH_ADAPTER.validate_json(Path(sys.argv[1]).read_bytes()))
