import os

import pytest

from tests.support.lab import running_lab


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    yield from running_lab(tmp_path_factory, "--blueprint", "fattree:6")


@pytest.fixture
def snap():
    """Saves a screenshot in the folder that A3_SCREENSHOTS names, for a person to look at."""

    def save(page, name):
        if folder := os.environ.get("A3_SCREENSHOTS"):
            page.screenshot(path=f"{folder}/{name}.png", full_page=True)

    return save
