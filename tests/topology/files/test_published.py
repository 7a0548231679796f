"""Cable files as their authors published them."""

import pytest

from a3_nornir.errors import InputError
from a3_nornir.topology import load_cable_file, load_links
from tests.support.commands import a3, a3_error
from tests.support.mistakes import FABRICS, cable_set, read_rows

ORIGINALS = sorted(FABRICS.glob("*/original.*")) if FABRICS else []
# What each source says that its conversion left out.
LEFT_OUT = {"MY-own-peer", "pdu-x3000-001", "pdu-x3001-001"}


@pytest.mark.parametrize("path", ORIGINALS, ids=lambda path: path.parent.name)
def test_an_original_gives_its_cable_list(path):
    [listed] = [
        p for name in ("observed.csv", "links.csv") if (p := path.with_name(name)).exists()
    ][:1]
    rows = [row for row in load_links(path).rows() if LEFT_OUT.isdisjoint(row)]
    assert cable_set(rows) == cable_set(read_rows(listed))


LINKS = [("0xa1", "MF0;leaf1:MQM8700/U1", 3, 1, "0xb1", "gpu1 mlx5_0", 7, 1)]
LINKS += [("0xa1", "MF0;leaf1:MQM8700/U1", 3, 33, "0xa2", "Quantum Mellanox Technologies", 4, 5)]
LINKS += [
    ("0xa1", "MF0;leaf1:MQM8700/U1", 3, 2, "0xb2", "MT4123 ConnectX6 Mellanox Technologies", 8, 1)
]
UP = "==( 4X        53.125 Gbps Active/  LinkUp)==>"


def link_info(one_line):
    lines = []
    for link in LINKS:
        for guid, name, lid, port, far_guid, far, far_lid, far_port in link, link[4:] + link[:4]:
            near, beyond = f"{lid:6} {port:4}[  ] {UP}", f'{far_lid:6} {far_port:4}[  ] "{far}" ( )'
            if one_line:
                lines.append(f'{guid} "{name:>30}" {near}  {far_guid} {beyond}')
            elif guid.startswith("0xa"):
                down = f'{lid:6}   40[  ] ==(   Down/ Polling)==>        [  ] "" ( )'
                lines += [f"Switch: {guid} {name}:", f"    {near}{beyond}", down]
            else:
                lines += [f"CA: {name}:", f"      {guid} {near}{beyond}"]
    return "\n".join(lines)


@pytest.mark.parametrize("one_line", [False, True])
def test_iblinkinfo(tmp_path, one_line):
    (path := tmp_path / "dump").write_text(link_info(one_line))
    graph = load_links(path)
    assert list(graph.rows()) == [
        ("gpu1", "mlx5_0", "leaf1", "1"),
        ("leaf1", "33", "switch-a2", "5"),
    ]
    assert [note.code for note in graph.evidence.notes] == ["nameless-nodes"]


def test_a_dump_that_is_cut_short_is_refused(tmp_path):
    (path := tmp_path / "dump").write_text(
        'Switch\t36 "S-a1"\t\t# "leaf1" lid 1\n[1]\t"H-b1"[1](b1)\n'
    )
    with pytest.raises(InputError, match="line 2: the far end is not described"):
        load_links(path)


def test_unknown_headings_are_listed_and_can_be_mapped(tmp_path):
    (path := tmp_path / "kabel.csv").write_text("From;From Port;Nach;Buchse\nleaf1;e1;spine1;e2\n")
    message = a3_error("links", "--links", path)
    assert 'Understood: "From" as a_device and "From Port" as a_port' in message
    assert 'Not understood: "Nach" and "Buchse"' in message
    said = a3(
        "links", "--links", path, "--columns", "b_device=Nach, b_port=Buchse", "--format", "csv"
    )
    assert said.stdout.splitlines()[1:] == ["leaf1,e1,spine1,e2"]
    assert "did you mean 'b_port'" in a3_error(
        "links", "--links", path, "--columns", "b_prot=Buchse"
    )


@pytest.mark.parametrize(
    "form", ["a_device,a_port,b_device,b_port\n{},e1,b,e1", 'graph {{ "{}" -- b }}']
)
def test_a_name_of_absurd_length_is_refused(tmp_path, form):
    (path := tmp_path / "long").write_text(form.format("x" * 1_000_000))
    with pytest.raises(InputError, match="past the limit of 1,024 characters"):
        load_cable_file(path)
