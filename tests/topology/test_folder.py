import json
import os
from pathlib import Path

import pytest

from a3_nornir.errors import InputError
from a3_nornir.lldp import MAX_OUTPUT
from a3_nornir.topology import Capture, build_graph, load_captures, save_captures

NO_NEIGHBORS = '{"lldpNeighbors": {}}'


def answered(name, text=NO_NEIGHBORS):
    return Capture(name, "arista_eos", "show lldp neighbors detail | json", text)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_captures_come_back_whole_in_the_documented_layout(tmp_path):
    captures = [
        Capture("a", "arista_eos", "show", "out", identity="who", prompt="a#"),
        Capture("b", "linux", error="timed out"),
        Capture("c", passive=True),
    ]
    save_captures(captures, tmp_path / "new")
    assert load_captures(tmp_path / "new") == captures
    files = contents(tmp_path / "new")
    assert set(files) == {"a.txt", "manifest.json"}
    assert json.loads(files["manifest.json"])["devices"]["c"] == {"passive": True}


def test_no_name_escapes_or_collides(tmp_path):
    names = [
        "../up",
        str(tmp_path / "abs"),
        "a/b",
        "a_b",
        "Leaf",
        "leaf",
        "..",
        "NUL",
        "x" * 300,
        "a\0",
        "é",
    ]
    save_captures([answered(name, ascii(name)) for name in names], tmp_path / "in")
    assert [path.name for path in tmp_path.iterdir()] == ["in"]
    assert len({name.lower() for name in contents(tmp_path / "in")}) == len(names) + 1
    assert {c.name: c.text for c in load_captures(tmp_path / "in")} == {n: ascii(n) for n in names}


def test_saving_again_replaces_captures_and_nothing_else(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    save_captures([answered("a"), answered("b")], tmp_path)
    save_captures([answered("b", "new")], tmp_path)
    assert set(contents(tmp_path)) == {"b.txt", "manifest.json", "notes.txt"}
    with pytest.raises(InputError, match="would be overwritten"):
        save_captures([answered("notes")], tmp_path)
    assert load_captures(tmp_path) == [answered("b", "new")]


def test_a_full_disk_leaves_the_earlier_captures(tmp_path, monkeypatch):
    save_captures([answered("a")], tmp_path)
    before = contents(tmp_path)

    def refuse(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_text", refuse)
    with pytest.raises(InputError, match="No space left"):
        save_captures([answered("a", "new")], tmp_path)
    assert contents(tmp_path) == before


def test_a_device_read_in_any_folder_is_read(tmp_path):
    first, second = tmp_path / "1", tmp_path / "2"
    save_captures([answered("a"), Capture("b", error="down"), answered("c")], first)
    save_captures([Capture("a", error="down"), answered("b"), answered("c", "--More--")], second)
    expected = [answered(name) for name in "abc"]
    assert load_captures(first, second) == load_captures(second, first) == expected


def test_a_bad_file_costs_only_its_device(tmp_path):
    folder = tmp_path / "in"
    folder.mkdir()
    reasons = {
        "missing": "No such file",
        "huge": "past the limit",
        "pipe": "not a regular file",
        "../outside": "leads out",
        "link": "leads out",
    }
    devices = {name: {"platform": "arista_eos"} for name in [*reasons, "good", "latin"]}
    (folder / "manifest.json").write_text(json.dumps({"devices": devices}))
    (folder / "good.txt").write_text(NO_NEIGHBORS, "utf-16")
    (folder / "latin.txt").write_bytes(b"caf\xe9#show lldp\n" + NO_NEIGHBORS.encode())
    with (folder / "huge.txt").open("wb") as file:
        file.truncate(MAX_OUTPUT + 1)
    os.mkfifo(folder / "pipe.txt")
    (tmp_path / "outside.txt").write_text(NO_NEIGHBORS)
    (folder / "link.txt").symlink_to(tmp_path / "outside.txt")
    unread = build_graph(load_captures(folder)).evidence.unread
    assert unread.keys() == reasons.keys()
    assert all(reason in str(unread[name]) for name, reason in reasons.items())


@pytest.mark.parametrize(
    ("manifest", "message"),
    [
        (None, "is missing"),
        ('{"devices":\n', "line 2: not valid JSON"),
        ("[]", "should be a mapping"),
        ('{"devices": {}}', "lists no devices"),
        ('{"devices": {"": {}}}', "has no name"),
        ('{"devices": {"a": {"platform": 7}}}', "devices.a.platform"),
        ('{"devices": {"a": {}, "a": {}}}', "'a' is given twice"),
        pytest.param("[" * 100_000, "nested too deeply", id="deep"),
    ],
)
def test_a_broken_manifest_is_an_error(tmp_path, manifest, message):
    if manifest:
        (tmp_path / "manifest.json").write_text(manifest)
    with pytest.raises(InputError, match=f"manifest.json.*{message}"):
        load_captures(tmp_path)
