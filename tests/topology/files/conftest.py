import pytest

from a3_nornir.topology import load_cable_file


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """Reads content from a file whose name says nothing about its format."""
    path = tmp_path_factory.mktemp("cables") / "cables"

    def read(content, ignore=None):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_cable_file(path, ignore)

    return read


@pytest.fixture(scope="module")
def cables(read):
    return lambda content: list(read(content).graph.rows())
