"""A server on the wrong switch: the rack says which, or the ticket says that any will do."""

from a3_nornir.model import DeviceRecord
from tests.support.checking import assert_fixes
from tests.support.orderly import Orderly


def with_servers_moved(*moves):
    fabric = Orderly("fattree:4", servers=True)
    for server, edge in moves:
        _, port, *_ = fabric.cut(server, f"edge-{server[7:10]}")
        fabric.rows.append((server, port, edge, f"spare-{server}"))
    return fabric


def racks(fabric):
    racked = [name for name in fabric.devices if name.startswith(("edge", "server"))]
    return {name: DeviceRecord(name, rack="R" + "".join(name.split("-")[1:3])) for name in racked}


def connects(report):
    steps = [step for ticket in report.tickets for step in ticket.steps]
    return {(step.a.device, step.b.device) for step in steps if step.action == "connect"}


def test_the_rack_says_which_server_moves_and_where():
    fabric = with_servers_moved(("server-0-0-0", "edge-2-0"), ("server-1-1-0", "edge-3-1"))
    # Silent servers leave room under other switches too.
    fabric.remove("server-0-1-1", "server-1-0-0")
    report = fabric.report(records=racks(fabric))
    assert connects(report) == {("server-0-0-0", "edge-0-0"), ("server-1-1-0", "edge-1-1")}
    assert "will do" not in str(report.tickets)
    assert_fixes(fabric.blueprint, fabric.rows, report)


def test_with_no_rack_any_will_do_and_any_resolves_the_ticket():
    fabric = with_servers_moved(("server-0-0-0", "edge-2-0"))
    first = fabric.report()
    [ticket] = first.tickets
    assert ticket.kind == "move"
    assert "server-2-0-1, server-0-0-0 and server-2-0-0 are cabled alike" in " ".join(ticket.why)

    second = Orderly("fattree:4", servers=True).report(first)
    assert (second.resolved, second.status) == ([ticket.id], "matches")
