import pytest

from tests.compatibility.releases import COMMITS, check_out


@pytest.fixture(scope="session", params=COMMITS)
def version(request):
    return request.param


@pytest.fixture(scope="session")
def release(version, tmp_path_factory):
    return check_out(version, tmp_path_factory.mktemp("release"))
