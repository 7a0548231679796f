"""From the output of a switch to its ports' link states and received light."""

from dataclasses import replace

from a3_nornir.errors import OutputError
from a3_nornir.lldp.forms import screen
from a3_nornir.lldp.parse import cleaned_output
from a3_nornir.lldp.ports.optics import read_optics
from a3_nornir.lldp.ports.states import read_states
from a3_nornir.lldp.registry import get_platform
from a3_nornir.model.port_states import PortState


def parse_ports(platform: str, *texts: str | None) -> list[PortState]:
    """The ports in one or more outputs, whose forms are recognised from their text.

    Raises:
        OutputError: None of them lists any port.
    """
    declared = get_platform(platform)
    states: list[PortState] = []
    optics: dict[str, PortState] = {}
    for text in filter(None, texts):
        states += read_states(text := cleaned_output(text))
        optics |= {declared.full_port(each.port): each for each in read_optics(text)}
    ports = []
    for state in states:
        module = optics.pop(declared.full_port(state.port), state)
        ports.append(replace(state, fault=state.fault or module.fault, light=module.light))
    ports += optics.values()
    if not ports:
        said = next(
            (line for t in filter(None, texts) for line in t.split("\n") if line.strip()), ""
        )
        raise OutputError(f"the output lists no ports; it starts {screen.quoted(said)}")
    return ports
