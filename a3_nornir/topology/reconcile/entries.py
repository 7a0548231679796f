"""One port's report of one neighbour, and what has been worked out about it."""

from dataclasses import dataclass

from a3_nornir.lldp import Neighbor
from a3_nornir.model.hosts import is_anonymous, plain_name
from a3_nornir.model.ports import mac_digits
from a3_nornir.topology.reconcile.device_ports import DevicePorts, FarPort, outline
from a3_nornir.topology.reconcile.parsed import ParsedCapture


@dataclass(slots=True, eq=False)
class NeighborEntry:
    """`device` hears `neighbor` on `port`, which is None for a bundle or where none is printed.

    Attributes:
        name: The neighbour's name in lower case; empty if it sends none.
        chassis: Its chassis ID in one notation.
        peer: The fabric device that it is.
        suspects: While there is no `peer`, the devices that it could be.
        far: The port of `peer`.
    """

    device: str
    port: str | None
    neighbor: Neighbor
    name: str
    chassis: str | None
    is_out_of_band: bool
    peer: str | None = None
    suspects: tuple[str, ...] = ()
    far: FarPort = FarPort()  # noqa: RUF009 (a tuple)

    @property
    def label(self) -> str:
        """The neighbour, as a person would look for it."""
        return self.neighbor.remote_name or self.neighbor.remote_chassis_id or "a nameless device"

    @property
    def has_distinct_name(self) -> bool:
        return not is_anonymous(self.name) and not self.neighbor.name_may_be_cut

    @property
    def is_strange(self) -> bool:
        """Whether it has a name of its own that points to no device of the fabric."""
        return not (self.peer or self.suspects or is_anonymous(self.name))

    @property
    def is_from_network_card(self) -> bool:
        """A card's firmware sends its port's address as the chassis ID."""
        port_mac = mac_digits(self.neighbor.remote_port or "")
        return port_mac is not None and port_mac == self.chassis

    @property
    def outline(self) -> tuple[str, str] | None:
        """Both ports in a form that the far end's report would mirror, if both have names."""
        near, far = outline(self.port), outline(self.neighbor.remote_port)
        return (near, far) if near and far else None

    def attribute(self, peer: str, ports: DevicePorts) -> None:
        self.peer, self.suspects, self.far = peer, (), ports.heard_as(self.neighbor)

    def forget(self, suspects: tuple[str, ...] = ()) -> None:
        self.peer, self.suspects, self.far = None, suspects, FarPort()


def plain_chassis(chassis_id: str | None) -> str | None:
    """A chassis ID in one notation. One of only zeros tells no device from another."""
    plain = mac_digits(chassis_id or "") or (chassis_id or "").lower()
    return plain if plain.strip("0:.") else None


def entries_of(capture: ParsedCapture, ports: DevicePorts) -> list[NeighborEntry]:
    entries = []
    for neighbor in capture.neighbors:
        port = ports.spell(neighbor.local_port)
        name, chassis = plain_name(neighbor.remote_name), plain_chassis(neighbor.remote_chassis_id)
        if mac := mac_digits(name):  # Tables print the chassis ID where there is no name.
            name, chassis = "", chassis or mac
        entries.append(
            NeighborEntry(capture.name, port, neighbor, name, chassis, ports.is_management(port))
        )
    return entries
