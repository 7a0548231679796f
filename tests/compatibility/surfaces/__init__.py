"""Each module here prints one part of the public surface of whichever A3 it imports."""

import os

from tests.support.commands import ROOT, python

PARTS = ("python", "commands", "outputs", "plugin")


def describe(part):
    path = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(ROOT)]))
    result = python("-m", f"{__name__}.{part}", env={"PYTHONPATH": path})
    assert result.returncode == 0, result.stderr
    return result.stdout


def show(subject, words=()):
    print(f"{subject}:", *words)
