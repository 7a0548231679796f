"""What each simulated switch hears over its cables."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto

from a3_nornir.lab.switches.wiring import Quirk, Switch, Wiring
from a3_nornir.model.port_states import Link
from a3_nornir.text import natural_key

_CROWD = 9
_FIRST_INDEX = 513
_TABLE_NAME_WIDTH = 20


class PortId(Enum):
    NAME = auto()
    MAC = auto()
    INDEX = auto()


@dataclass(frozen=True, slots=True)
class Frame:
    """A neighbour's LLDP frame, and the port that it came in on.

    Attributes:
        name, description: Empty if none is sent.
        chassis: A MAC address.
        age, silence: Seconds since the first frame and since the last.
    """

    local_port: str
    name: str
    port: str
    chassis: bytes
    system: str
    port_id: PortId = PortId.NAME
    description: str = ""
    age: int = 600
    silence: int = 3


@dataclass(frozen=True, slots=True)
class View:
    """All that one switch knows. `linked` has the ports whose link is up."""

    switch: Switch
    chassis: bytes
    frames: list[Frame]
    linked: frozenset[str] = frozenset()

    def link(self, port: str) -> Link:
        is_shut = port in self.switch.shut
        return Link.DISABLED if is_shut else Link.UP if port in self.linked else Link.DOWN

    def light(self, port: str) -> float:
        """Every port holds a transceiver."""
        return -2.1 if port in self.linked else -40.0

    @property
    def name(self) -> str:
        return hostname(self.switch)

    def table_name(self, frame: Frame) -> str:
        """A neighbour as a table has it."""
        name = frame.name or frame.chassis.hex(".", 2)
        return name[:_TABLE_NAME_WIDTH] if Quirk.CUTS_NAMES in self.switch.quirks else name


class Network:
    """A wiring, indexed by switch."""

    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring
        self.switches = {switch.name: switch for switch in wiring.switches}
        self._cables: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
        for a, a_port, b, b_port in wiring.cables:
            if a_port and b_port:
                self._cables[a].append((a_port, b, b_port))
                self._cables[b].append((b_port, a, a_port))

    def view(self, name: str) -> View:
        """What a switch would print now."""
        switch = self.switches[name]
        links = [
            (port, far, far_port)
            for port, far_name, far_port in self._cables[name]
            if (far := self.switches.get(far_name))
            if port not in switch.shut and far_port not in far.shut
        ]
        frames = [
            _frame(port, far, far_port)
            for port, far, far_port in links
            if _is_sending(far) and port not in switch.muted and far_port not in far.muted
        ]
        frames += list(self._misleading(switch, frames))
        frames.sort(key=lambda frame: natural_key(frame.local_port))
        return View(switch, _mac(name), frames, frozenset(port for port, _, _ in links))

    def _misleading(self, switch: Switch, frames: list[Frame]) -> Iterator[Frame]:
        """Entries that are no further cable."""
        if Quirk.SUBINTERFACES in switch.quirks:
            yield from (replace(frame, local_port=f"{frame.local_port}.100") for frame in frames)
        if Quirk.BOND in switch.quirks:
            yield from (replace(frame, local_port="bond0") for frame in frames[:1])
        if Quirk.STALE_ENTRY in switch.quirks and len(frames) > 1:
            yield replace(frames[-1], local_port=frames[0].local_port, age=9000, silence=100)
        if Quirk.MANAGEMENT_CROWD in switch.quirks and switch.management_port:
            others = [each for each in self.wiring.switches if each is not switch]
            for far in [switch, *others[: _CROWD - 1]]:
                if far.management_port and _is_sending(far):
                    yield _frame(switch.management_port, far, far.management_port)


def hostname(switch: Switch) -> str:
    if Quirk.FACTORY_NAME in switch.quirks:
        return "sonic" if switch.platform == "linux" else "localhost"
    return switch.hostname or switch.name


def _is_sending(switch: Switch) -> bool:
    return Quirk.LLDP_OFF not in switch.quirks and Quirk.RECEIVE_ONLY not in switch.quirks


def _frame(local_port: str, sender: Switch, port: str) -> Frame:
    port_mac = _mac(f"{sender.name} {port}")
    # NX-OS sends the port's own MAC address as its chassis ID.
    chassis = port_mac if sender.platform == "cisco_nxos" else _mac(sender.name)
    system = f"Simulated {sender.platform or 'server'}"
    frame = Frame(local_port, hostname(sender), port, chassis, system)
    number = sender.ports.index(port) if port in sender.ports else len(sender.ports)
    for quirk in sender.quirks:
        match quirk:
            case Quirk.SHORT_PORTS:
                frame = replace(frame, port=port.replace("Ethernet", "Eth"))
            case Quirk.MAC_PORT_ID:
                frame = replace(frame, port=port_mac.hex(":"), port_id=PortId.MAC)
            case Quirk.INDEX_PORT_ID:
                frame = replace(frame, port=str(_FIRST_INDEX + number), port_id=PortId.INDEX)
            case Quirk.PORT_ALIASES if port != sender.management_port:
                frame = replace(frame, port=f"hundredGigE1/{number + 1}")
            case Quirk.FREE_TEXT:
                frame = replace(frame, description=f"was {sender.ports[number - 1]}, ask the NOC")
            case Quirk.DOMAIN:
                frame = replace(frame, name=f"{frame.name.upper()}.east-hall.dc1.example.net")
            case Quirk.NO_NAME:
                frame = replace(frame, name="")
    return frame


def _mac(seed: str) -> bytes:
    """A locally administered address that is the same on every run."""
    return b"\x02" + hashlib.blake2b(seed.encode(), digest_size=5).digest()
