import csv
import io
import json

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from a3_nornir.blueprint import load_blueprint
from a3_nornir.blueprint.schema import Ignore
from a3_nornir.errors import InputError
from a3_nornir.model import End
from a3_nornir.spreadsheet import csv_text, escape_cell, unescape_cell
from a3_nornir.text import natural_key
from a3_nornir.topology import PhysicalGraph, links_csv, load_links
from a3_nornir.topology.files.load import MAX_LINKS_BYTES

HEADER = "a_device,a_port,b_device,b_port\n"
CLEAN = HEADER + "leaf10,Et1,spine1,Et2\nleaf2,Et1,spine1,Et1\n"
CABLES = [("leaf2", "Et1", "spine1", "Et1"), ("leaf10", "Et1", "spine1", "Et2")]


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    path = tmp_path_factory.mktemp("links") / "cables.csv"

    def load(content, ignore=None):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_links(path, ignore)

    return load


SAVED_AS = {
    "clean": CLEAN,
    "excel": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "unicode text": CLEAN.replace(",", "\t").encode("utf-16"),
    "semicolons": "sep=;\n" + CLEAN.replace(",", ";"),
    "padded": CLEAN.replace(",", " ,\xa0"),
    "quoted": CLEAN.replace("leaf2", '"leaf2"'),
    "title and gaps": "Hall 2,,,\n\n" + CLEAN.replace("\n", "\n,,,\n\n") + "# the end, at last\n",
    "two lists joined": CLEAN + CLEAN,
    "other columns": 'Note,B Device,B Port,A Device,A Port\n"a\nb",spine1,Et2,leaf10,Et1\n'
    ",spine1,Et1,leaf2,Et1,,\n",
    "from both ends": CLEAN + "spine1,Et1,leaf2,Et1\nspine1,Et2,leaf10,\n",
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_list_reads_the_same_however_it_was_saved(load, form):
    graph = load(SAVED_AS[form])
    assert list(graph.rows()) == CABLES
    assert graph.names == ["leaf2", "leaf10", "spine1"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("a,,b,\na,,b,\n", [("a", None, "b", None)] * 2),
        ("a,,b,\nb,,a,\n", [("a", None, "b", None)]),
        ("a,1,b\na,2,b\n", [("a", "1", "b", None), ("a", "2", "b", None)]),
        ("a,1,b,\nb,7,a,\n", [("a", "1", "b", "7")]),
        ("a,1,b,\na,2,b,\nb,7,a,\n", [("a", "1", "b", None), ("a", "2", "b", None)]),
        ("a,2,a,1\na,1,a,2\n", [("a", "1", "a", "2")]),
    ],
)
def test_blank_ports_and_loops(load, rows, expected):
    assert list(load(HEADER + rows).rows()) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "\nleaf3,Et1,spine1,Et1\n", "row 5: spine1 Et1 has two cables.* in row 3"),
        (CLEAN + "spine1,Et1,leaf3,\n", "row 4: spine1 Et1 has two cables.* in row 3"),
        (CLEAN + "a,1,,2\n", "row 4: a cable needs a device at each end"),
        (CLEAN + "a,1,a,1\n", "row 4: both ends are a 1"),
        (CLEAN + "a,1\nb,1,c,1,d,2\n", "row 4: the header has 4 cells and this row 2"),
        (CLEAN + "a,1,b,2,3\n", "row 4: the header has 4 cells and this row 5"),
        (CLEAN + 'a,1,b,"2\nc,1,d,2\n', "row 4: .*quote"),
        (CLEAN + 'a,1,b,"' + "2" * 200_000, "row 4: .*quote"),
        (CLEAN + "a,1,b\0,2\n", "row 4: .*control character"),
        (CLEAN.replace("b_port", "b_prot"), "no column b_port"),
        (HEADER.strip() + ",a_port\n", "a_port is given twice"),
        ("a,1,b,2\n", "no header"),
        (HEADER, "lists no cables"),
        ("", "empty"),
        (CLEAN.encode() + b"caf\xe9,1,b,2\n", "line 4.*UTF-8"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_wrong_list_names_the_cause_and_the_place(load, content, message):
    with pytest.raises(InputError, match=f"cables.csv.*{message}"):
        load(content)


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(MAX_LINKS_BYTES + 1)
    with pytest.raises(InputError, match="past the limit"):
        load_links(tmp_path / "big.csv")


def test_ignored_devices_and_ports_hold_no_cables(load):
    rows = "fw1,1,leaf2,Et9\nleaf2,Ma1,leaf10,Ma1\nleaf2,Ma1,spine1,Ma1\n"
    graph = load(CLEAN + rows, Ignore(devices=("fw*",), ports=("Ma1",)))
    assert list(graph.rows()) == CABLES
    assert (graph.names, graph.port_names) == (["leaf2", "leaf10", "spine1"], ["Et1", "Et2"])
    assert End("leaf2", "Et9") in graph.evidence.occupied


names = st.text("ab01 '\"=+-@,;#é", min_size=1, max_size=4).filter(lambda s: s == s.strip())


@given(st.lists(st.tuples(names, names, names, st.booleans()), min_size=1, max_size=8))
def test_a_written_list_reads_back_and_holds_no_formula(load, cables):
    graph = PhysicalGraph.from_rows(
        (a, f"{port}x{n}", b, f"{port}y{n}" if has_port else None)
        for n, (a, port, b, has_port) in enumerate(cables)
        if a != b or has_port
    )
    text = links_csv(graph)
    cells = [cell for row in csv.reader(io.StringIO(text)) for cell in row]
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    if len(graph.ends):
        again = load(text)
        assert (again.names, list(again.rows())) == (graph.names, list(graph.rows()))
    assert graph.names == sorted(graph.names, key=natural_key)


@given(st.text("'=+-@ \ta1"))
def test_escaping_can_be_undone(text):
    assert unescape_cell(escape_cell(text)) == text
    assert not escape_cell(text).lstrip().startswith(tuple("=+-@"))


def test_numbers_stay_numbers_and_a_semicolon_starts_no_cell():
    assert csv_text([[-1, None, "=1+1"], ["a;=1"]]) == '-1,,\'=1+1\n"a;=1"\n'


def test_a_blueprint_reads_with_json_s_escapes_or_a_comment_in_a_code_page(tmp_path):
    design = {"name": "dc 🏭", "roles": {"a": {"count": 2}}, "rules": [{"between": ["a", "a"]}]}
    for content in (json.dumps(design).encode(), b"# caf\xe9\n" + yaml.dump(design).encode()):
        (tmp_path / "blueprint").write_bytes(content)
        assert load_blueprint(tmp_path / "blueprint").name == "dc 🏭"
