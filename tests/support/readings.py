"""Small readings of switches, and the graph that they give as text."""

from a3_nornir.lldp import Identity, Neighbor
from a3_nornir.model import End, Finding
from a3_nornir.topology.reconcile.build import reconcile
from a3_nornir.topology.reconcile.parsed import ParsedCapture

EOS, NXOS, JUNOS, LINUX = "arista_eos", "cisco_nxos", "juniper_junos", "linux"
MAC_A, MAC_B, MAC_C = "02:00:00:00:00:0a", "02:00:00:00:00:0b", "02:00:00:00:00:0c"


def hears(port, name, port_id, description=None, chassis=None, address=None, cut=False, **times):
    addresses = (address,) if address else ()
    return Neighbor(
        port, name, port_id, description, chassis, addresses, name_may_be_cut=cut, **times
    )


def unread_for(*names, code="transient", detail="timed out"):
    """For `Evidence.unread`."""
    return dict.fromkeys(names, Finding(code, {"detail": detail}))


def switch(name, *neighbors, platform=EOS, hostname=None, chassis=None):
    return ParsedCapture(name, platform, neighbors, Identity(hostname, chassis))


def unread(name, platform=EOS):
    return ParsedCapture(name, platform, error=unread_for(name)[name])


def server(name):
    return ParsedCapture(name, passive=True)


def build(*readings, records=(), ignore=None):
    """The graph, which must be the same with everything given in the opposite order."""
    records = {record.name: record for record in records}
    graph = reconcile(readings, records, ignore)
    turned = [
        ParsedCapture(r.name, r.platform, r.neighbors[::-1], r.identity, r.error, r.passive)
        for r in readings[::-1]
    ]
    other = reconcile(turned, records, ignore)
    assert (list(graph.rows()), graph.evidence) == (list(other.rows()), other.evidence)
    return graph


def cables(graph):
    return [f"{End(a, a_port)} - {End(b, b_port)}" for a, a_port, b, b_port in graph.rows()]


def certain(graph):
    assert not graph.evidence.unverified_ports
    return cables(graph)


def unverified_ports(graph):
    return {str(d.end): list(map(str, d.candidates)) for d in graph.evidence.unverified_ports}


def notes(graph):
    return " ".join(map(str, graph.evidence.notes))
