"""Reading a fabric's switches, wherever their addresses come from."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from nornir.core import Nornir

from a3_nornir.errors import InputError
from a3_nornir.model import CableRow, History
from a3_nornir.netbox import NetBox
from a3_nornir.placement.bystanders import without_bystanders
from a3_nornir.progress import Progress, no_progress
from a3_nornir.tasks import collect, init_nornir
from a3_nornir.tasks.inventory import inventory_of
from a3_nornir.topology import Capture, PhysicalGraph, build_graph, load_captures, save_captures
from a3_nornir.topology.files.records import save_records
from a3_nornir.workflow.gaps import with_port_states
from a3_nornir.workflow.members import INVENTORY, Members, Poll


class Poller:
    """Reads devices by their names in NetBox: through `nornir`, or else at their primary IPs."""

    def __init__(self, members: Members, nornir: Nornir | None, progress: Progress) -> None:
        self._nornir = nornir or init_nornir(
            inventory=inventory_of(members.records.values(), members.blueprint)
        )
        self._device_of = members.match(self._nornir.inventory.hosts, INVENTORY)
        self._progress = progress

    def __call__(
        self, devices: Collection[str], port_states: bool = False, progress: Progress | None = None
    ) -> dict[str, Capture]:
        wanted, device_of = set(devices), self._device_of
        chosen = self._nornir.filter(filter_func=lambda host: device_of.get(host.name) in wanted)
        return {
            device_of[capture.name]: capture
            for capture in collect(chosen, progress or self._progress, port_states=port_states)
        }


def collect_fabric(
    fabric: str,
    folder: Path,
    *,
    netbox: NetBox | None = None,
    nornir: Nornir | None = None,
    progress: Progress = no_progress,
) -> list[Capture]:
    """Read one of NetBox's fabrics into a captures folder, with the devices' records."""
    progress("Reading NetBox", 0, 0)
    members = Members(state := (netbox or NetBox()).fabric_state(fabric))
    return collect_members(members, Poller(members, nornir, progress), state.history, folder)[0]


def collect_members(
    members: Members, poll: Poll, history: History, folder: Path, port_states: bool = False
) -> tuple[list[Capture], tuple[str, ...]]:
    """The captures, and the names of those among them that a run would leave out."""
    answers = poll(members.polled, port_states)
    if not port_states:
        graph = members.graph(members.completed(answers, INVENTORY))
        answers |= with_port_states(poll, graph, history.cables)
    captures = members.completed(answers, INVENTORY)
    captures = [each for each in captures if not members.blueprint.ignore.covers_device(each.name)]
    save_captures(captures, folder)
    save_records(members.records.values(), folder)
    records, blueprint = members.records, members.blueprint
    if not any(each.error and records[each.name].unmarked for each in captures):
        return captures, ()
    graph = without_bystanders(members.graph(captures), records, blueprint, history.holds)
    return captures, graph.evidence.left_out


def read_whole(members: Members, poll: Poll) -> PhysicalGraph:
    """One reading of every switch, to learn from."""
    return members.graph(members.completed(poll(members.polled), INVENTORY))


def collect_inventory(
    nornir: Nornir, folder: Path, progress: Progress, port_states: bool
) -> list[Capture]:
    """Read a Nornir inventory into a captures folder. Its old captures show what is gone."""

    def poll(devices: Collection[str], port_states: bool = False) -> dict[str, Capture]:
        chosen = nornir.filter(filter_func=lambda host: host.name in devices)
        return {each.name: each for each in collect(chosen, progress, port_states=port_states)}

    answers = poll(nornir.inventory.hosts, port_states)
    if not port_states:
        known: list[CableRow] = []
        with suppress(InputError):
            known = list(build_graph(load_captures(folder)).rows())
        answers |= with_port_states(poll, build_graph(list(answers.values())), known)
    save_captures(answers.values(), folder)
    save_records((), folder)
    return list(answers.values())
