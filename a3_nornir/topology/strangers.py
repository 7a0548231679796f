"""Neighbours that could not be named. They are no cables, nor proof that one is absent."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from a3_nornir.model import End
from a3_nornir.model.ports import may_be_same_port, same_style


@dataclass(frozen=True, slots=True)
class Stranger:
    """What `end` hears. `name` is in lower case, and empty if it sends none."""

    end: End
    name: str = ""
    chassis: str | None = None
    port: str | None = None
    is_server: bool = False

    def rules_out(self, far: End) -> bool:
        """Whether it names another port than `far`'s, in the same style and so by no alias."""
        if not (self.port and far.port) or self.port.isdecimal():
            return False
        return same_style(self.port, far.port) and not may_be_same_port(self.port, far.port)


@dataclass(frozen=True)
class Strangers:
    """By device: the strangers that it hears, and the chassis IDs that it is known by."""

    heard: Mapping[str, tuple[Stranger, ...]] = field(default_factory=dict)
    chassis: Mapping[str, frozenset[str]] = field(default_factory=dict)

    @property
    def listeners(self) -> set[str]:
        """The devices that may be hearing a switch of the fabric without knowing it."""
        return {name for name, own in self.heard.items() if not all(s.is_server for s in own)}

    def that_could_be(self, far: str, near: str) -> list[Stranger]:
        """Those at `near` that could be the switch `far`."""
        known = self.chassis.get(far)
        return [
            each
            for each in self.heard.get(near, ())
            if not each.is_server and not (known and each.chassis and each.chassis not in known)
        ]

    def between(self, a: str, b: str) -> Stranger | None:
        """For two switches that were both read, one end of what could be a cable between them."""
        theirs = self.that_could_be(a, b)
        for one in self.that_could_be(b, a) if theirs else ():
            if any(not (one.rules_out(other.end) and other.rules_out(one.end)) for other in theirs):
                return one
        return None

    def like_server(self, server: str, near: str) -> Stranger | None:
        """A network card may send no name, or the server's with more to it."""
        own = self.heard.get(near, ())
        return next((s for s in own if not s.name or s.name.startswith(server.lower())), None)
