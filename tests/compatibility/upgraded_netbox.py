"""Migrates the NetBox in NETBOX_ROOT, then works its queue and serves it on the given port."""

import gc
import os
import sys

import django
from django.core.management import call_command
from django.core.servers.basehttp import run
from django.core.wsgi import get_wsgi_application
from django.db import connections


def main(port):
    gc.disable()  # A fifth of the time that NetBox takes to load.
    django.setup()
    call_command("migrate", "netbox_a3", interactive=False, skip_checks=True)
    call_command("check")  # It loads the URLs, once for both processes.
    gc.freeze()
    gc.enable()
    connections.close_all()  # Forked processes must not share one.
    if os.fork():
        application = get_wsgi_application()
        run("127.0.0.1", port, application, threading=True, on_bind=lambda _: print("Serving"))
    else:
        call_command("rqworker", "high", "default", "low")


if __name__ == "__main__":
    main(int(sys.argv[1]))
