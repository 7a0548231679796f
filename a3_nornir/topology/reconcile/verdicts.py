"""Decides between links that want the same port."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, field

from a3_nornir.model import End
from a3_nornir.topology.reconcile.candidates import CandidateLink

# LLDP sends a frame every 30 s by default, so a longer silence means that one went missing.
_LONGEST_LIVE_SILENCE = 35.0
# Ages on one port are read at one moment; two switches may be read minutes apart.
_MARGIN_ON_ONE_PORT = 5.0
_MARGIN_BETWEEN_SWITCHES = 120.0
_CROWD = 3
_MOST_RIVALS = 16


@dataclass
class Verdicts:
    """Each link is in one of `upheld`, `stale` and `contested`, unless it is on a shared port.

    Attributes:
        contested: Links that nothing decides between, with the port that they want.
        shared: Ports that hear several devices at once through a switch or hub.
    """

    upheld: list[CandidateLink] = field(default_factory=list)
    stale: list[CandidateLink] = field(default_factory=list)
    contested: dict[End, list[CandidateLink]] = field(default_factory=dict)
    shared: set[End] = field(default_factory=set)


def decide(
    links: Sequence[CandidateLink],
    is_foreign: Callable[[CandidateLink], bool],
    read: Container[str],
    passive: Container[str],
) -> Verdicts:
    """Leave each port at most one cable. A foreign link holds a port but is no fabric cable."""
    verdicts = Verdicts()
    disputes = _disputes(links, is_foreign)
    segments = {end for end, group in disputes.items() if _is_segment(end, group, disputes)}
    on_segment = {link for end in segments for link in disputes[end]}
    verdicts.shared = {end for link in on_segment for end in link.ends if end.port}
    judge = _Judge(is_foreign, read, passive)
    beaten_by: dict[CandidateLink, list[CandidateLink]] = defaultdict(list)
    for end, group in disputes.items():
        if end not in segments and len(group) <= _MOST_RIVALS:
            for link in group:
                beaten_by[link] += [rival for rival in group if judge.beats(rival, link, end)]
    stale = _losers(beaten_by)
    gone = stale | on_segment
    remaining = {link for group in disputes.values() for link in group} - gone
    verdicts.contested = _disputes(remaining, is_foreign)
    gone.update(*verdicts.contested.values())
    verdicts.stale = list(stale)
    verdicts.upheld = [link for link in links if link not in gone]
    return verdicts


def _disputes(
    links: Iterable[CandidateLink], is_foreign: Callable[[CandidateLink], bool]
) -> dict[End, list[CandidateLink]]:
    on_port: dict[End, list[CandidateLink]] = defaultdict(list)
    for link in links:
        for end in link.ends:
            if end.port:
                on_port[end].append(link)
    return {
        end: group
        for end, group in on_port.items()
        if len(group) > 1 and not all(map(is_foreign, group))
    }


def _is_segment(
    end: End, group: list[CandidateLink], disputes: dict[End, list[CandidateLink]]
) -> bool:
    """Whether a port hears a crowd, or two devices that also hear each other."""
    heard = [link for link in group if link.far and _report_from(link, end) is not None]
    answered = [_other(link, end) for link in heard if link.is_answered]
    if len(answered) == 2:
        return any(answered[1] in link.ends for link in disputes.get(answered[0], ()))
    return len({_other(link, end).device for link in heard}) >= _CROWD and len(answered) != 1


def _other(link: CandidateLink, end: End) -> End:
    return link.far if link.far and link.near == end else link.near


def _report_from(link: CandidateLink, end: End) -> int | None:
    """Which of a link's entries was made on this port."""
    return 0 if link.near == end else 1 if len(link.entries) == 2 else None


def _losers(beaten_by: dict[CandidateLink, list[CandidateLink]]) -> set[CandidateLink]:
    """The links beaten by one that stands. A link that has lost beats no other."""
    losers: set[CandidateLink] = set()
    while True:
        standing = {link for link, rivals in beaten_by.items() if losers.issuperset(rivals)}
        found = {link for link, rivals in beaten_by.items() if not standing.isdisjoint(rivals)}
        if found <= losers:
            return losers
        losers |= found


@dataclass(frozen=True)
class _Judge:
    is_foreign: Callable[[CandidateLink], bool]
    read: Container[str]
    passive: Container[str]

    def beats(self, link: CandidateLink, rival: CandidateLink, end: End) -> bool:
        if link is rival or (self.is_foreign(link) and self.is_foreign(rival)):
            return False
        if _outlives(link, rival) or _outlives(rival, link):
            return _outlives(link, rival)
        # Guests of a server, and its network card, are heard beside it.
        for one, other in ((link, rival), (rival, link)):
            is_server = one.far is not None and one.far.device in self.passive
            if other.far is None and (one.is_answered or is_server):
                return one is link
        if link.is_answered != rival.is_answered:
            if not link.is_answered:
                return False
            return not (self._cannot_be_answered(rival) and _is_newer(rival, link, end))
        return _is_newer(link, rival, end)

    def _cannot_be_answered(self, link: CandidateLink) -> bool:
        return link.far is not None and link.far.device not in self.read


def _silence(link: CandidateLink) -> float | None:
    silences = [each.neighbor.silence for each in link.entries]
    return max((each for each in silences if each is not None), default=None)


def _outlives(link: CandidateLink, rival: CandidateLink) -> bool:
    """Whether `link` is still being heard and `rival` has missed a frame."""
    ours, theirs = _silence(link), _silence(rival)
    if ours is None or theirs is None:
        return False
    return ours <= _LONGEST_LIVE_SILENCE < theirs and theirs - ours > _MARGIN_ON_ONE_PORT


def _is_newer(link: CandidateLink, rival: CandidateLink, end: End) -> bool:
    here, there = _report_from(link, end), _report_from(rival, end)
    ours, theirs = link.entries[here or 0], rival.entries[there or 0]
    if ours is theirs:  # One vague report answers both, so only the far ends can differ.
        ours, theirs = link.entries[1 - (here or 0)], rival.entries[1 - (there or 0)]
    age, rival_age, rival_silence = ours.neighbor.age, theirs.neighbor.age, theirs.neighbor.silence
    if age is None or rival_age is None:
        return False
    if ours.device != theirs.device:
        return rival_age - age > _MARGIN_BETWEEN_SWITCHES
    # A neighbour that was heard after the other appeared has not been replaced by it.
    both_live = rival_silence is not None and rival_silence + _MARGIN_ON_ONE_PORT < age
    return rival_age - age > _MARGIN_ON_ONE_PORT and not both_live
