"""A correctly cabled lab gives no ticket, however its switches mislead."""

import pytest

from a3_nornir.analysis import analyse
from a3_nornir.blueprint import load_blueprint
from a3_nornir.errors import LabError
from a3_nornir.lab.build import build_fabric
from a3_nornir.lab.faults import plant_faults
from a3_nornir.lab.quirks import with_quirks
from a3_nornir.lab.switches import Quirk, Wiring
from a3_nornir.lab.switches.frames import Network
from a3_nornir.lab.switches.session import reply
from a3_nornir.lab.switches.vendors import VENDORS
from a3_nornir.topology import Capture, build_graph
from tests.support.checking import as_data, carry_out


def printed(wiring, form):
    """Each switch's output in its first, second or third form, with no SSH between."""
    network = Network(wiring)
    for switch in wiring.switches:
        vendor, view = VENDORS[switch.platform], network.view(switch.name)
        commands = [
            c for c in vendor.neighbors if "json" not in c or "old-release" not in switch.quirks
        ]
        text = reply(vendor, view, commands[min(form, len(commands) - 1)])
        identity = reply(vendor, view, next(iter(vendor.identity)))
        yield Capture(switch.name, switch.platform, text=f"{text}\n", identity=identity)


@pytest.mark.parametrize("with_records", [True, False])
@pytest.mark.parametrize("form", range(3))
@pytest.mark.parametrize("design", ["fattree:4", "fattree:6", "fattree:8", "leafspine:4x16x2"])
def test_every_form_of_output(design, form, with_records):
    blueprint = load_blueprint(design)
    build = with_quirks(build_fabric(blueprint, servers=False))
    used = {quirk for switch in build.switches for quirk in switch.quirks}
    assert set(Quirk) - used == {Quirk.HANGS}
    records = {record.name: record for record in build.devices if with_records}
    wiring = Wiring("", "", build.switches, build.cables)
    graph = build_graph(list(printed(wiring, form)), records)
    report = analyse(blueprint, graph, records=records)
    assert [ticket.summary for ticket in report.tickets] == []
    assert len(graph.ends) > 0.7 * len(build.cables)


@pytest.mark.parametrize("seed", range(8))
def test_a_swap_is_still_found(seed):
    blueprint = load_blueprint("fattree:6")
    build = with_quirks(build_fabric(blueprint, servers=False))
    silent = {s.name for s in build.switches if {"lldp-off", "receive-only"} & set(s.quirks)}
    audible = [row for row in build.cables if silent.isdisjoint(row)]
    wiring, _ = plant_faults(Wiring("", "", build.switches, build.cables), audible, 1, 0, 0, seed)
    records = {record.name: record for record in build.devices}
    report = analyse(blueprint, build_graph(list(printed(wiring, 0)), records), records=records)
    assert [ticket.kind for ticket in report.tickets] == ["swap"]
    fixed = carry_out(wiring.cables, as_data(report)["tickets"])
    assert sorted(map(sorted, fixed)) == sorted(map(sorted, build.cables))


def test_too_small_a_lab():
    with pytest.raises(LabError, match="fattree:4 or larger"):
        with_quirks(build_fabric(load_blueprint("leafspine:2x4"), servers=False))
