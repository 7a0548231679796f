"""A cable that should not be there, and one that should."""

from dataclasses import dataclass, field

from a3_nornir.model import Code, End
from a3_nornir.model.ports import PortRange
from a3_nornir.repair.differences.previous import Pair


@dataclass(frozen=True, eq=False)
class UnexpectedLink:
    """A cable that is there and should not be, or not on those ports.

    Attributes:
        wrong_ports: If its devices should be cabled, why not on these ports.
        culprits: The ends that this is about.
        rival: A parallel cable that stays, though no evidence says which of the two should.
        quota: The device that it is one too many for, and the most that it may have.
    """

    a: End
    b: End
    wrong_ports: Code | None = None
    culprits: tuple[End, ...] = ()
    rival: tuple[End, End] | None = None
    quota: tuple[str, int] | None = None

    @property
    def ends(self) -> frozenset[End]:
        return frozenset((self.a, self.b))

    def both_ways(self) -> tuple[tuple[End, End], tuple[End, End]]:
        return (self.a, self.b), (self.b, self.a)


@dataclass(eq=False)
class MissingLink:
    """A cable that the design asks for and that is not there.

    Attributes:
        ranges: The ports that `a` and `b` may use for it, or None where any will do.
        barred: By device, ports that it must leave to cables which have no others.
        ports: By device, the ports that it once had or that a ticket has already named.
        was_known: It was once there, on those ports.
        is_held: Those ports carry its addresses, so no others will do.
        quota: If another far end would do as well: the device that lacks it, and its fewest.
    """

    a: str
    b: str
    ranges: tuple[PortRange | None, PortRange | None] = (None, None)
    barred: list[tuple[str, PortRange]] = field(default_factory=list)
    ports: dict[str, str | None] = field(default_factory=dict)
    was_known: bool = False
    is_held: bool = False
    quota: tuple[str, int] | None = None

    @property
    def pair(self) -> Pair:
        return frozenset((self.a, self.b))

    def other(self, device: str) -> str:
        return self.b if device == self.a else self.a

    def ranges_at(self, device: str) -> list[PortRange]:
        """A loop can have two."""
        ends = zip((self.a, self.b), self.ranges, strict=True)
        return [ports for name, ports in ends if name == device and ports]

    @property
    def stated(self) -> tuple[End, End]:
        """Its ends, with their ports where there is no choice."""
        if self.is_held:
            return End(self.a, self.ports[self.a]), End(self.b, self.ports[self.b])
        a, b = (each.ports[0] if each and len(each.ports) == 1 else None for each in self.ranges)
        return End(self.a, a), End(self.b, b)

    def fits(self, end: End) -> bool:
        """Whether it may use that end. A port that is not known may be the right one."""
        if self.is_held:
            return self.ports[end.device] == end.port
        ranges = self.ranges_at(end.device)
        return end.port is None or (
            (not ranges or any(end.port in ports for ports in ranges))
            and not any(name == end.device and end.port in ports for name, ports in self.barred)
        )
