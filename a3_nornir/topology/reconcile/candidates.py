"""Joins the reports from the two ends of a cable into one candidate link."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from a3_nornir.model import Code, End, Finding
from a3_nornir.text import natural_key
from a3_nornir.topology.reconcile.entries import NeighborEntry


@dataclass(slots=True, eq=False)
class CandidateLink:
    """That a cable leads from `near` to `far`, which is None for no known fabric device.

    Attributes:
        entries: The report from `near`, and then the one from `far` if there is one.
        is_answered: The far device hears the near one too, perhaps on a port that is not known.
        unverified: Why this cannot be taken for a cable, even if nothing contradicts it.
        is_twin: Another link stands for the same cable; this one only holds its own port.
    """

    near: End
    far: End | None
    entries: tuple[NeighborEntry, ...]
    is_answered: bool = False
    unverified: Finding | None = None
    is_twin: bool = False

    @property
    def ends(self) -> tuple[End, ...]:
        return (self.near, self.far) if self.far and self.far != self.near else (self.near,)


_Pair = tuple[NeighborEntry, NeighborEntry]


def pair_up(entries: Iterable[NeighborEntry]) -> list[CandidateLink]:
    """One candidate link for each cable that the entries speak of."""
    links = []
    views: dict[tuple[str, str], list[NeighborEntry]] = defaultdict(list)
    for each in entries:
        if each.peer is None:
            links.append(CandidateLink(_near(each), None, (each,)))
        else:
            views[each.device, each.peer].append(each)
    bundles = [
        _Bundle(views.get((first, second), []), views.get((second, first), []))
        for first, second in {(min(pair), max(pair)) for pair in views}
    ]
    pairs = [pair for bundle in bundles for pair in bundle.pairs]
    links += [CandidateLink(_end(a, b), _end(b, a), (a, b), is_answered=True) for a, b in pairs]
    misleading = {
        there.device
        for pair in pairs
        for here, there in (pair, pair[::-1])
        if there.port and here.far.name not in (None, there.port)
    }
    for bundle in bundles:
        links += bundle.leftover_links(misleading)
    return links


def _near(entry: NeighborEntry) -> End:
    return End(entry.device, entry.port)


def _end(here: NeighborEntry, there: NeighborEntry) -> End:
    """Output that lacks the local port has it from the far end."""
    return End(here.device, here.port or there.far.name)


def _order(entry: NeighborEntry) -> tuple[object, ...]:
    """The fullest report first, then the freshest."""
    far, neighbor = entry.far, entry.neighbor
    gaps = (not entry.port, not far.is_firm, not far.name)
    return (*gaps, neighbor.silence or 0, neighbor.age or 0, repr(neighbor))


def _without_repeats(view: list[NeighborEntry]) -> list[NeighborEntry]:
    """Subinterfaces, bundles and network cards repeat what a port has said already."""
    if len(view) < 2:
        return list(view)
    kept = []
    named: set[tuple[str | None, str | None]] = set()
    ports: set[str | None] = set()
    far_ports: set[str | None] = set()
    for each in sorted(view, key=_order):
        far = each.far.name or each.neighbor.remote_port
        if not each.port:
            is_repeat = far in far_ports
        elif each.far.is_firm:
            is_repeat = (each.port, far) in named
        else:
            is_repeat = each.port in ports
        far_ports.update((far, each.neighbor.remote_port))
        if not is_repeat:
            kept.append(each)
            named.add((each.port, far))
            ports.add(each.port)
    return kept


class _Bundle:
    """All that two devices hear of each other. `ours` and `theirs` keep what is not yet paired."""

    def __init__(self, ours: list[NeighborEntry], theirs: list[NeighborEntry]) -> None:
        self.is_loop = ours is theirs
        self.ours, self.theirs = _without_repeats(ours), _without_repeats(theirs)
        self.pairs: list[_Pair] = []
        self._pair_named(lambda here, there: there.far.name == here.port)
        self._pair_named(lambda here, there: here.far.is_firm and _gives_way(there, here))
        self._pair_named(lambda here, there: there.far.name is None)
        if not self.is_loop:
            self._pair_in_order()

    def _pair_named(self, accepts: Callable[[NeighborEntry, NeighborEntry], bool]) -> None:
        """Pair an entry with the one on the port that it names."""
        if not self.ours or not self.theirs:
            return
        offers: dict[frozenset[NeighborEntry], _Pair] = {}
        for view, facing in ((self.ours, self.theirs), (self.theirs, self.ours)):
            on_port: dict[str | None, list[NeighborEntry]] = {}
            for there in facing:
                on_port.setdefault(there.port, []).append(there)
            for here in view:
                for there in on_port.get(here.far.name, ()) if here.far.name else ():
                    if here is not there and accepts(here, there):
                        offers.setdefault(frozenset((here, there)), (here, there))
        wanted: dict[NeighborEntry, int] = {}
        for offer in offers:
            for each in offer:
                wanted[each] = wanted.get(each, 0) + 1
        # Two ports that both name a vague one become rival links, for their ages to decide.
        self._take(
            [
                (here, there)
                for here, there in offers.values()
                if wanted[here] == 1 and (wanted[there] == 1 or here.far.is_firm)
            ]
        )

    def _pair_in_order(self) -> None:
        """Aliases and indexes rise with the ports. Trust that only if both ends then agree."""
        if not self.ours or len(self.ours) != len(self.theirs) or not self._is_vague():
            return
        ours = zip(sorted(self.ours, key=_by_far), sorted(self.theirs, key=_by_near), strict=True)
        theirs = zip(sorted(self.ours, key=_by_near), sorted(self.theirs, key=_by_far), strict=True)
        pairs = list(ours)
        is_ordered = all(
            len(set(map(key, view))) == len(view)
            for view in (self.ours, self.theirs)
            for key in (_by_far, _by_near)
        )
        if is_ordered and set(pairs) == set(theirs):
            self._take(pairs)

    def _is_vague(self) -> bool:
        return not any(each.far.is_firm for each in (*self.ours, *self.theirs))

    def _take(self, pairs: list[_Pair]) -> None:
        taken = {each for pair in pairs for each in pair}
        self.pairs += pairs
        self.ours = [each for each in self.ours if each not in taken]
        self.theirs = [each for each in self.theirs if each not in taken]

    def leftover_links(self, misleading: set[str]) -> Iterator[CandidateLink]:
        """`misleading` devices are known to send aliases, or descriptions that name other ports."""
        if not self.ours and not self.theirs:
            return
        ours, theirs = self._news(self.ours), [] if self.is_loop else self._news(self.theirs)
        if ours and theirs and self._is_vague():
            yield from _parallel_links(ours, theirs)
            return
        for each in (*ours, *theirs):
            is_trusted = each.far.is_firm or each.peer not in misleading
            far = End(each.peer or "", each.far.name if is_trusted else None)
            unverified = None
            if self.is_loop and not far.port:
                unverified = Code.HEARS_OWN_SWITCH()
            elif ours and theirs and not (far.port and each.port):
                unverified = Code.PORTS_DISAGREE(devices=[each.device, each.peer])
            yield CandidateLink(_near(each), far, (each,), unverified=unverified)

    def _news(self, view: list[NeighborEntry]) -> list[NeighborEntry]:
        """Without what bundles hear of cables that their members have reported."""
        has_members = bool(self.pairs) or any(each.port for each in view)
        paired = {(each.device, each.port) for pair in self.pairs for each in pair}
        return [
            each
            for each in view
            if each.port
            or (each.far.name and (each.peer, each.far.name) not in paired)
            or not has_members
        ]


def _gives_way(there: NeighborEntry, here: NeighborEntry) -> bool:
    """Whether a report leaves room for `here` to be its far end."""
    return not there.far.is_firm or here.port is None


def _by_near(entry: NeighborEntry) -> str:
    return natural_key(entry.port or "")


def _by_far(entry: NeighborEntry) -> str:
    return natural_key(entry.neighbor.remote_port or "")


def _parallel_links(
    ours: list[NeighborEntry], theirs: list[NeighborEntry]
) -> Iterator[CandidateLink]:
    """Cables that both ends hear, where nothing says which port meets which."""
    fewer, more = sorted((theirs, ours), key=len)
    for view in (more, fewer):
        for each in view:
            far = End(each.peer or "", None)
            yield CandidateLink(
                _near(each), far, (each,), len(more) == len(fewer), is_twin=view is fewer
            )
