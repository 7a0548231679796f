"""What an inventory says about a device, before anyone has logged in to it."""

from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class DeviceRecord:
    """One device of a fabric. Only the name is needed; the rest makes results better.

    Attributes:
        platform: A netmiko device type, or a name that maps to one.
        address: The management address.
        device_role: The slug of its NetBox role.
        passive: Nobody logs in to it.
        ports: Its physical ports that could take a fabric cable.
        ignored_ports: Its management ports, and others that are no part of the fabric.
        macs: Its ports by MAC address.
        aliases: Other names that it may send, such as its virtual chassis's.
        members: The boxes of a stack, each with its own name, rack and ports.
        reserved_ports: Those of `ports` that are not free, whatever LLDP says: disabled, or cabled
            in the inventory. Each has the devices of the fabric that it is kept for, if any.
        unmarked: Nothing in the inventory says that it is a switch, so it may be a PDU or the like.
        site: The slug of its site.
        cable_labels: By port, what the inventory says of its cable, such as `C12, smf, 3 m`.
    """

    name: str
    platform: str | None = None
    address: str | None = None
    ssh_port: int | None = None
    device_role: str | None = None
    rack: str | None = None
    unit: float | None = None
    passive: bool = False
    ports: tuple[str, ...] = ()
    ignored_ports: tuple[str, ...] = ()
    macs: dict[str, str] = field(default_factory=dict)
    aliases: tuple[str, ...] = ()
    members: tuple["DeviceRecord", ...] = ()
    device_type: str | None = None
    reserved_ports: dict[str, tuple[str, ...]] = field(default_factory=dict)
    unmarked: bool = False
    site: str | None = None
    cable_labels: dict[str, str] = field(default_factory=dict)

    @property
    def why_unreadable(self) -> str | None:
        """What it lacks for a login."""
        lacking = "primary IP" if not self.address else None if self.platform else "platform"
        return lacking and f"it has no {lacking} in NetBox"

    @property
    def all_ports(self) -> tuple[str, ...]:
        """Its own ports and its members'."""
        return tuple(port for box in (self, *self.members) for port in box.ports)

    def may_lead_to(self, port: str, far_device: str) -> bool:
        """Whether the inventory leaves `port` free for a cable to `far_device`."""
        return far_device in self.member_with(port).reserved_ports.get(port, (far_device,))

    def member_with(self, port: str | None) -> "DeviceRecord":
        """The box that has `port`: a member of this stack, or else this device."""
        return next((member for member in self.members if port in member.ports), self)
