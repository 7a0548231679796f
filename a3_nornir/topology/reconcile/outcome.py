"""From verdicts to cables, unverified ports and notes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from a3_nornir.blueprint.schema import Ignore
from a3_nornir.model import CableRow, Code, End, Finding
from a3_nornir.model.hosts import shortenings
from a3_nornir.text import natural_key
from a3_nornir.topology.graph import UnverifiedPort
from a3_nornir.topology.reconcile.candidates import CandidateLink
from a3_nornir.topology.reconcile.device_ports import DevicePorts
from a3_nornir.topology.reconcile.entries import NeighborEntry
from a3_nornir.topology.reconcile.verdicts import Verdicts

_MOST_CANDIDATES = 64
_MOST_OUTSIDER_NOTES = 8


def in_order(things: Iterable[object]) -> list[object]:
    """Names or ends, each once and in natural order."""
    return sorted(set(things), key=lambda thing: natural_key(str(thing)))


def _end_key(end: End) -> tuple[str, str]:
    return natural_key(end.device), natural_key(end.port or "")


class Outcome:
    """Sorts links into what the graph and its evidence hold."""

    def __init__(self, ports: Mapping[str, DevicePorts], ignore: Ignore) -> None:
        self._ports, self._ignore = ports, ignore
        self.cables: list[CableRow] = []
        self.occupied: set[End] = set()
        self.one_sided: set[End] = set()
        # A port's candidates, where None stands for anywhere, and its reasons.
        self._unverified: dict[End, tuple[set[End | None], set[Finding]]] = {}
        self._outsiders: dict[str, set[End]] = defaultdict(set)
        self.strangers: list[NeighborEntry] = []
        self._remarks: dict[Code, set[End]] = defaultdict(set)

    def is_foreign(self, link: CandidateLink) -> bool:
        """Whether a link is surely no cable of the fabric."""
        if link.far is None and not link.entries[0].suspects:
            return True
        return link.far == link.near or any(map(self._is_excluded, link.ends))

    def _is_excluded(self, end: End) -> bool:
        return self._ports[end.device].is_excluded(end.port)

    def take(self, verdicts: Verdicts) -> None:
        for link in verdicts.upheld:
            self._take_upheld(link)
        for end, group in verdicts.contested.items():
            reason = Code.REPORTS_DISAGREE(
                end=end, reports=in_order(str(_report(link)) for link in group)
            )
            for link in group:
                if not self.is_foreign(link):
                    self._leave_unverified(link, reason)
        for link in verdicts.stale:
            if not self.is_foreign(link):
                self._remark(Code.STALE_ENTRIES, link.near)
        for end in verdicts.shared:
            self.occupied.add(end)
            self._remark(Code.SHARED_SEGMENT, end)

    def _take_upheld(self, link: CandidateLink) -> None:
        entry = link.entries[0]
        if link.unverified and not any(map(self._is_excluded, link.ends)):
            self._leave_unverified(link, link.unverified)
        elif self.is_foreign(link):
            self._take_foreign(link)
        elif link.far is None:
            reason = Code.UNIDENTIFIED_AMONG_MANY(name=entry.label, count=len(entry.suspects))
            if len(entry.suspects) <= _MOST_CANDIDATES:
                reason = Code.UNIDENTIFIED(name=entry.label, devices=entry.suspects)
            self._leave_unverified(link, reason)
        elif link.is_twin:
            self.occupied.add(link.near)
        else:
            self.cables.append((link.near.device, link.near.port, link.far.device, link.far.port))
            if not link.is_answered:
                self.one_sided.add(link.far)
            for end in link.ends:
                recorded = self._ports[end.device].recorded
                if recorded and end.port and end.port not in recorded:
                    self._remark(Code.NO_INTERFACE, end)

    def _take_foreign(self, link: CandidateLink) -> None:
        self.occupied.update(link.ends)
        entry = link.entries[0]
        if self._is_excluded(link.near):
            return
        if link.far == link.near:
            self._remark(Code.LOOPBACK_PLUG, link.near)
        elif link.far is None and not any(map(self._ignore.covers_device, shortenings(entry.name))):
            self._outsiders[entry.label].add(link.near)
            self.strangers.append(entry)

    def _remark(self, code: Code, end: End) -> None:
        if not self._is_excluded(end):
            self._remarks[code].add(end)

    def _leave_unverified(self, link: CandidateLink, reason: Finding) -> None:
        if link.far:
            self._add_unverified(link.near, [link.far], reason)
            self._add_unverified(link.far, [link.near], reason)
            return
        entry = link.entries[0]
        if len(entry.suspects) > _MOST_CANDIDATES:
            self._add_unverified(link.near, [None], reason)
            return
        ends = [End(d, self._ports[d].heard_as(entry.neighbor).name) for d in entry.suspects]
        if candidates := [end for end in ends if not self._is_excluded(end)]:
            self._add_unverified(link.near, candidates, reason)
        else:
            self.occupied.add(link.near)

    def _add_unverified(self, end: End, candidates: Iterable[End | None], reason: Finding) -> None:
        known, reasons = self._unverified.setdefault(end, (set(), set()))
        known.update(candidates)
        reasons.add(reason)

    def unverified_ports(self) -> tuple[UnverifiedPort, ...]:
        return tuple(
            UnverifiedPort(
                end,
                () if None in candidates else tuple(sorted(filter(None, candidates), key=_end_key)),
                min(reasons, key=str),
            )
            for end in sorted(self._unverified, key=_end_key)
            for candidates, reasons in [self._unverified[end]]
        )

    def notes(self) -> list[Finding]:
        notes = sorted((code(ends=in_order(ends)) for code, ends in self._remarks.items()), key=str)
        names = sorted(self._outsiders, key=natural_key)
        if len(names) > _MOST_OUTSIDER_NOTES:
            ports = len(set().union(*self._outsiders.values()))
            return [*notes, Code.MANY_OUTSIDE(count=len(names), ports=ports, names=names)]
        return notes + [
            Code.OUTSIDE_FABRIC(name=n, ends=in_order(self._outsiders[n])) for n in names
        ]


def _report(link: CandidateLink) -> Finding:
    if len(link.entries) == 2:
        return Code.HEAR_EACH_OTHER(ends=in_order(link.ends))
    return Code.HEARS(end=link.near, far=link.far or link.entries[0].label)
