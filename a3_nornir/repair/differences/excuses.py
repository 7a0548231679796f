"""The absent cables that may be there all the same."""

from collections import defaultdict

from a3_nornir.model import Code, Finding
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.repair.differences.faults import MissingLink, UnexpectedLink
from a3_nornir.topology.strangers import Stranger


def find_excuses(
    missing: list[MissingLink], unexpected: list[UnexpectedLink], placed: PlacedTopology
) -> dict[MissingLink, Finding]:
    reasons = {}
    by_device = defaultdict(list)
    replaced = {
        frozenset(end.device for end in link.ends) for link in unexpected if link.wrong_ports
    }
    miscabled = {end.device for link in unexpected for end in link.ends}
    for link in missing:
        if link.pair in replaced:
            continue
        by_device[link.a].append(link)
        by_device[link.b].append(link)
        if placed.is_guessed[[placed.numbers[n] for n in link.pair]].any():
            reasons[link] = Code.PLACED_WITHOUT_CABLES()
        if link.pair <= placed.unverified_ports.keys() and not link.pair <= miscabled:
            reasons[link] = Code.MAY_BE_DOUBTFUL_CABLE(end=placed.unverified_ports[link.a][0].end)
        if stranger := _stranger_for(link, placed):
            reasons[link] = Code.MAY_BE_STRANGER(end=stranger.end)
        if not placed.was_read(link.a) and not placed.was_read(link.b):
            reasons[link] = Code.BOTH_UNREAD()
        for device in sorted(link.pair & placed.inaudible):
            reasons[link] = Code.NO_LLDP(device=device)
    for port in placed.graph.evidence.unverified_ports:
        device = port.end.device
        candidates = {end.device for end in port.candidates}
        likely = [link for link in by_device[device] if link.other(device) in candidates]
        # A doubtful cable that fits nowhere may be a miscabled one; any absence could be its.
        unread = [link for link in by_device[device] if not placed.was_read(link.other(device))]
        for link in (*(likely or by_device[device]), *unread):
            reasons.setdefault(link, Code.MAY_BE_DOUBTFUL_CABLE(end=port.end))
    return {link: reasons[link] for link in missing if link in reasons}


def _stranger_for(link: MissingLink, placed: PlacedTopology) -> Stranger | None:
    """A neighbour that could not be named, and that could be this cable's far end."""
    strangers = placed.graph.evidence.strangers
    for near, far in ((link.a, link.b), (link.b, link.a)) if strangers.heard else ():
        heard = strangers.heard.get(near, ())
        found = next((each for each in heard if not each.name and each.end in link.stated), None)
        if placed.is_passive[placed.numbers[far]]:
            found = found or strangers.like_server(far, near)
        elif not placed.was_read(far) or far in placed.unverified_ports:
            found = found or next(iter(strangers.that_could_be(far, near)), None)
        else:
            found = found or strangers.between(near, far)
        if found:
            return found
    return None
