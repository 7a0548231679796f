import csv
import io
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from a3_nornir.analysis import analyse
from a3_nornir.blueprint.load import parse_blueprint
from a3_nornir.errors import InputError
from a3_nornir.model import Code, DeviceRecord, End, Status

OWN = "a_device,a_port,b_device,b_port\n"
A_TO_Z = "A-Rack,A-U,A-Node Name,A-Type,A-Port,Z-Rack,Z-RU,Z-Node Name,Z-Type,Z-Port\n"
EXPORT = "Device A,Termination A,Device B,Termination B,Profile,Site A,Site B\n"
IMPORT = "side_a_device,side_a_type,side_a_name,side_b_device,side_b_type,side_b_name,type\n"
CABLE = ("leaf1", "Et1", "spine1", "Et2")
ROW = "leaf1,Et1,spine1,Et2\n"


@pytest.mark.parametrize(
    "header",
    [
        "A-Node,A-Port,Z-Node,Z-Port",
        "Source Device,Source Interface,Destination Device,Dest. Port",
        "Hostname (A),Port (A),Hostname (B),Port (B)",
        "From,From port,To,To port",
        "Device,Local Interface,Neighbor,Neighbor Port",
        "Device,Port,Far device,Far port",
        "A end,,Z end,\nName,HCA/Port,Name,Port",
        '"A-end\nswitch",A-end port,Z-end switch,Z-end port',
        "device1,port1,device2,port2",
    ],
)
def test_usual_headers(cables, header):
    assert cables(f"Hall 2\n\n{header}\n{ROW}") == [CABLE]


def test_racks_and_units_become_records_unless_rows_disagree(read):
    file = read(
        A_TO_Z + "R1,U40,leaf1,Switch,Et1,S1,10.5,spine1,Switch,1.0\n"
        "R2,,leaf2,Switch,Et1,,U10.5,spine1,Switch,2\nR3,4,leaf2,Switch,Et2,-,,spine2,Switch,1\n"
    )
    assert file.records == {
        "leaf1": DeviceRecord("leaf1", rack="R1", unit=40),
        "spine1": DeviceRecord("spine1", rack="S1", unit=10.5),
    }
    assert next(file.graph.rows()) == ("leaf1", "Et1", "spine1", "1")
    assert file.graph.evidence.notes == (Code.SEVERAL_RACKS(devices=["leaf2"]),)


def test_headings_spare_ports_and_other_cables_make_no_devices(read):
    rows = "Pod 1,,,\nleaf1,Et9,SPARE,\nleaf1,PSU1,pdu1,4\nleaf1,Ma1,oob1,Gi0/1\n"
    graph = read("A Device,A Port,Z Device,Z Port\n" + rows + ROW).graph
    assert (graph.names, list(graph.rows())) == (["leaf1", "spine1"], [CABLE])
    assert "row 2 and row 3" in str(graph.evidence.notes[0])


def test_a_code_page_matters_only_in_names(cables):
    assert cables(f"{OWN.strip()},note\n{ROW.strip()},café".encode("cp1252")) == [CABLE]


@pytest.mark.parametrize(
    "again",
    [
        "SPINE1,Et2,Leaf1,Et1",
        "spine1,et2,leaf1.dc.example.net,Et1",
        "spine1,Et2,leaf1,TBD",
        "spine1,Et2,\x1b[32mleaf1\x1b[0m,Et1",
    ],
)
def test_a_cable_typed_in_two_ways_is_one(cables, again):
    assert cables(OWN + ROW + ROW + again) == [CABLE]


def test_the_longer_spelling_of_a_port_wins_on_its_own_device_only(cables):
    rows = "a,Te1/1,b,Et1\nb,Ethernet1,a,TenGigabitEthernet1/1\nc,Et1,b,eth0\nc,Et2,b,Ethernet0\n"
    assert cables(OWN + rows) == [
        ("a", "TenGigabitEthernet1/1", "b", "Ethernet1"),
        ("b", "eth0", "c", "Et1"),
        ("b", "Ethernet0", "c", "Et2"),
    ]


@pytest.mark.parametrize(
    "rows",
    [
        "a,Ethernet3,b,xe-0/0/1\na,Ethernet3.100,b,xe-0/0/1.100\nb,xe-0/0/1.7,a,Et3.7\n",
        "a,Ethernet3.100,b,xe-0/0/1.100\na,Ethernet3.200,b,xe-0/0/1.200\n",
        "a,Ethernet3,b,xe-0/0/1.0\n",
    ],
)
def test_subinterfaces_are_the_one_cable_that_carries_them(cables, rows):
    assert cables(OWN + rows) == [("a", "Ethernet3", "b", "xe-0/0/1")]


@pytest.mark.parametrize(
    "rows",
    [
        [("a", "Et3.100", "b", "Et1.100"), ("a", "Ethernet3", "c", "Et1")],
        [("a", "Et3.100", "b", "Et1"), ("a", "Et3.200", "b", "Et2")],
        [("a", "Et3.100", "a", "Et3.200")],
        [("a", "NIC1.2", "b", "port1.0.2"), ("a", "p2", "b", "te.1.2")],
    ],
)
def test_a_dot_stays_where_it_tells_two_ends_apart(cables, rows):
    assert cables(OWN + "\n".join(map(",".join, rows))) == rows


def test_names_stay_apart_where_the_cables_show_two_devices(read):
    graph = read(OWN + "sw,1,x,1\nsw,2,y,1\nSW,1,x,2\nSW,2,y,2\n").graph
    assert graph.names == ["SW", "sw", "x", "y"]
    assert "different devices" in str(graph.evidence.notes[0])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (OWN + ROW + "leaf1,Ethernet1,spine2,Et1", "row 3: leaf1 Ethernet1 has two cables.* row 2"),
        (OWN + ROW + "leaf1,Et2,x,1\nLEAF1,Et1,y,1", "row 4: leaf1 Et1 has two cables.* row 2"),
        (OWN + "a,3-Jan,b,1", "row 2: the port '3-Jan' is a date"),
        (OWN.strip() + ',note\na,1,b,1,"new\na,2,b,2,', "row 2: .*is a quote not closed"),
        (OWN + "#REF!,1,b,1", "row 2: a formula has no value"),
        ("ID,Label,Termination A,Termination B\n1,,Et1,Et2", "Export, All Data"),
        (EXPORT + "a,Et1,b,Et1,,x,x\na,Et2,c,Et1,,y,y", "row 3: both 'x' and 'y' have a device"),
        (IMPORT + '"a,b",dcim.interface,"1,2,3",c,dcim.interface,1,', "row 2: name one device"),
        (b"\xd0\xcf\x11\xe0", "old or password-protected"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_wrong_sheet_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_netbox_export_keeps_only_links_between_interfaces(read):
    graph = read(
        EXPORT + 'leaf1 (A17),"Et1 (up, left)",spine1,Et2,,,\n'
        '"leaf1 (A17),leaf1 (A17)","Et3,Et4","spine1,spine2","Et3,Et3",,,\n'
        'spine2,Et9,"h1,h2","eth0,eth0",1C4P:4C1P breakout,,\n'
        "spine1,PS1,pdu1,7,,,\nts1,Port 3,spine1,Console,,,\nspine1,Et8,,CID1: Termination A,,,\n"
    ).graph
    assert list(graph.rows()) == [
        ("h1", "eth0", "spine2", None),
        ("h2", "eth0", "spine2", None),
        CABLE,
        ("leaf1", "Et3", "spine1", "Et3"),
        ("leaf1", "Et4", "spine2", "Et3"),
    ]
    assert graph.names == ["h1", "h2", "leaf1", "spine1", "spine2"]
    assert {End("spine1", "Et8"), End("spine2", "Et9")} <= graph.evidence.occupied


DIRECT = [("leaf1", "Et2", "spine2", "Et1")] + [
    (f"leaf{leaf}", f"Et{spine}", f"spine{spine}", f"Et{leaf}")
    for leaf in (2, 3)
    for spine in (1, 2)
]
DIRECT_ROWS = "".join(",".join(row) + ",,,\n" for row in DIRECT)
PATCHED = {
    "port names": EXPORT + "leaf1,Et1,x,Front 1\nx,Rear 1,y,Rear 1\ny,Front 1,spine1,Et1\n",
    "device names": EXPORT + "leaf1,Et1,r1-pp01,1\nr1-pp01,25,spine1,Et1\n",
    "one name for both sides": EXPORT + "leaf1,Et1,x,1\nx,1,spine1,Et1\n",
    "a pair of panels": EXPORT + "leaf1,Et1,x,1\nx,25,y,25\ny,1,spine1,Et1\n",
    "duplex": EXPORT + 'leaf1,Et1,"x,x","Front 1,Front 2"\n"x,x","Rear 1,Rear 2",spine1,Et1\n',
    "types": IMPORT + "leaf1,dcim.interface,Et1,x,dcim.frontport,Et5\n"
    "x,dcim.rearport,Et5,spine1,dcim.interface,Et1\nleaf1,dcim.powerport,A,p,dcim.poweroutlet,B\n",
}


@pytest.mark.parametrize("form", PATCHED)
def test_a_cable_through_panels_is_unverified_and_gets_no_ticket(read, form):
    typed = "".join(f"{a},dcim.interface,{p},{b},dcim.interface,{q},\n" for a, p, b, q in DIRECT)
    graph = read(PATCHED[form] + (typed if form == "types" else DIRECT_ROWS)).graph
    assert list(graph.rows()) == DIRECT
    assert [str(doubt.end) for doubt in graph.evidence.unverified_ports] == [
        "leaf1 Et1",
        "spine1 Et1",
    ]
    blueprint = parse_blueprint(
        "{roles: {spine: {count: 2}, leaf: {count: 3}}, rules: [{between: [spine, leaf]}]}"
    )
    report = analyse(blueprint, graph)
    assert not report.tickets
    assert report.status not in (Status.MATCHES, Status.FAULTS)


def test_a_shuffle_cable_is_unverified(read):
    graph = read(EXPORT + '"a,b","Et1,Et1","c,d","Et1,Et1",2C4P trunk (shuffle)\n').graph
    assert (len(graph.ends), len(graph.evidence.unverified_ports)) == (0, 4)


@given(st.lists(st.tuples(*[st.text('ab", ', max_size=3)] * 3), min_size=1, max_size=4))
def test_quoted_cells_read_as_the_csv_module_reads_them(cables, cells):
    rows = [(f"a{a}{n}", f"p{n}", f"z{b}z", f"q{n}", note) for n, (a, b, note) in enumerate(cells)]
    for quoting in (csv.QUOTE_ALL, csv.QUOTE_MINIMAL):
        out = io.StringIO()
        csv.writer(out, quoting=quoting).writerows([[*OWN.strip().split(","), "note"], [], *rows])
        assert sorted(cables(out.getvalue())) == sorted(row[:4] for row in rows)


def test_a_csv_file_needs_no_other_format_s_library(tmp_path):
    (tmp_path / "cables.csv").write_text(OWN + ROW)
    script = (
        "import sys, pathlib, a3_nornir.topology as t; t.load_links(pathlib.Path('cables.csv'));"
        "print({'openpyxl', 'xml.sax', 'networkx'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path) == b"set()\n"
