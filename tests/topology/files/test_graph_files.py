import json
import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from a3_nornir.errors import InputError
from a3_nornir.model import End
from a3_nornir.topology import PhysicalGraph, load_links
from a3_nornir.topology.files.dot import links_dot
from a3_nornir.topology.files.graphml import links_graphml

PTM = """\
/* hall 2 */ graph "dc 1" {
  graph [hostidtype="hostname", version="1:0"]; rankdir=LR
  # "leaf9":"swp1" -- "spine9":"swp1"
  "spare" [function="leaf" label=<<b>a -- b</b>>]
  subgraph cluster_a { "leaf1":"swp49" -- "spine1":"swp1" [LLDP="match_type=portdescr"] }
  leaf1:swp50:n -- "spine" + "1":"xe-0/0/1:2" // a second cable
  tor-2 -- spine1 [tailport=swp49, headport="swp3"];
}
"""
LAB = """\
name: lab
topology:
  defaults: &switch {kind: ceos}
  nodes:
    007:
    no: {<<: *switch}
    spare:
    br0: {kind: bridge}
    grafana: {kind: linux}
  links:
    - endpoints: ["007:eth1", "no:xe-0/0/1:2"]
    - type: veth
      endpoints: [{node: 007, interface: 2}, {node: no, interface: eth2}]
    - endpoints: ["007:eth3", "host:tap0"]
    - endpoints: ["macvlan:eno1", "007:eth4"]
    - endpoints: ["007:eth5", "br0:eth1"]
    - {type: mgmt-net, endpoint: {node: 007, interface: eth6}, host-interface: x}
"""
JSON = json.dumps([{"a_device": "a", "a_port": 1, "b_device": "b", "b_port": None}])
GRAPH = PhysicalGraph.from_rows([("a", "1", "b", "2"), ("a", "2", "b", None)], ["c"])


def test_ptm(read):
    graph = read(PTM).graph
    assert graph.names == ["leaf1", "spare", "spine1", "tor-2"]
    assert list(graph.rows()) == [
        ("leaf1", "swp49", "spine1", "swp1"),
        ("leaf1", "swp50", "spine1", "xe-0/0/1:2"),
        ("spine1", "swp3", "tor-2", "swp49"),
    ]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("graph { a -- b; b -- a }", 2),
        ("digraph { a -> b; b -> a }", 1),
        ("strict graph { a -- b; b -- a; a -- b }", 1),
        ("strict graph { a:1 -- b:1; a:2 -- b:2 }", 2),
        ("graph { a:1 -- b:1; b:1 -- a:1 }", 1),
        ('graph { "a:1" -- "b:1"; "b:1" -- "a:1" }', 1),
        ("graph { a -- b -- c }", 2),
        ("graph { {a b} -- {c d e} }", 6),
    ],
)
def test_how_many_cables_dot_edges_are(cables, text, count):
    assert len(cables(text)) == count


def test_containerlab(read):
    graph = read(LAB).graph
    assert graph.names == ["007", "no", "spare"]
    assert list(graph.rows()) == [("007", "2", "no", "eth2"), ("007", "eth1", "no", "xe-0/0/1:2")]
    assert graph.evidence.occupied == {End("007", f"eth{number}") for number in (3, 4, 5, 6)}


def test_our_own_json(cables):
    assert cables(JSON) == [("a", "1", "b", None)]


def test_graphml_goes_through_networkx(cables):
    graph = nx.parse_graphml(links_graphml(GRAPH), force_multigraph=True)
    assert list(graph) == GRAPH.names
    turned = nx.MultiGraph((b, a, facts) for a, b, facts in graph.edges(data=True))
    assert cables("\n".join(nx.generate_graphml(turned))) == list(GRAPH.rows())


@pytest.mark.parametrize(("write", "more"), [(links_dot, "\n\x1b "), (links_graphml, "")])
@given(data=st.data())
def test_what_is_written_reads_back(read, write, more, data):
    names = st.text('aAu0"\\<>&:;#-{}é' + more, min_size=1, max_size=5)
    ends = st.tuples(names, st.none() | names)
    pairs = data.draw(st.lists(st.tuples(ends, ends), min_size=1, max_size=5))
    graph = PhysicalGraph.from_rows(
        [(a, p and f"x{n}_{p}", b, q and f"y{n}_{q}") for n, ((a, p), (b, q)) in enumerate(pairs)],
        [data.draw(names)],
    )
    text = write(graph)
    again = read(text).graph
    assert (again.names, list(again.rows())) == (graph.names, list(graph.rows()))
    assert "\x1b" not in text


LAUGHS = "".join(f"x{n + 1}: &x{n + 1} [{f'*x{n}, ' * 9}]\n" for n in range(9))
WRONG = {
    "line 3: b 1 has two cables.* in line 2": "graph {\na:1 -- b:1\nc:1 -- b:1 }",
    "ends before its closing brace": "graph { a -- b",
    "a quote is not closed": 'graph { a -- "b }',
    "more after": "graph { a -- b } graph { c -- d }",
    "limit of 32 levels": "graph " + "{" * 10_000,
    "limit of 3,000,000 cables": "graph {{ {0} -- {0} }}".format(set(range(2000))),
    "link 1: there is no node '07'": LAB.replace('"007:eth1"', '"07:eth1"'),
    "link 1: a link needs two endpoints": LAB.replace('"007:eth1",', ""),
    "not tabs": LAB.replace("    spare", "\tspare"),
    "aliases expanded": "x0: &x0 x\n" + LAUGHS + LAB,
    "entities are refused": '<!DOCTYPE graphml [<!ENTITY a "b">]><graphml>&a;</graphml>',
    "nested past": "<graphml>" * 100,
    "not GraphML": "<html></html>",
    "nested too deeply": "[" * 100_000,
}


@pytest.mark.parametrize("message", WRONG)
def test_a_wrong_file_is_refused(read, message):
    with pytest.raises(InputError, match=message):
        read(WRONG[message])


SAMPLES = {
    "dot": PTM,
    "containerlab": LAB,
    "json": JSON,
    "graphml": links_graphml(GRAPH),
    "sheet": 'A Rack,A U,A Node,A Port,Z Node,Z Port,Z Rack,Z U\nr,1,"a",Et1,b,1,r,2\n'
    "r,1,B,1,A,Ethernet1,,\n,,a,2,pp1,1,,\n",
    "netbox": 'Device A,Termination A,Device B,Termination B\na (1),Et1,"b,c","Et1,Et1"\nb,2,,\n',
}
PIECES = [*"\"',;:{}[]<>()\\\n\t\0#&*!-1a é", "\\ud800", "--", "null", "<<: ", "!!set ", "", ""]


@pytest.mark.parametrize("form", SAMPLES)
def test_damage_raises_only_our_errors(read, form, rounds=200):
    rng, refused = random.Random(1), 0
    for _ in range(rounds):
        text = SAMPLES[form]
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice(PIECES) + text[at + rng.choice([0, 1, 1, 4, 12]) :]
        try:
            links_dot(read(text).graph).encode()
        except InputError:
            refused += 1
    assert 0 < refused < rounds


def test_other_projects_files_load(lldp_data):
    paths = [*(lldp_data / "topologies").iterdir(), *lldp_data.glob("fabrics/*/*.clab.yml")]
    assert paths
    for path in paths:
        text = path.read_text()
        assert len(load_links(path).ends) == text.count('" -- "') + text.count("- endpoints:")
