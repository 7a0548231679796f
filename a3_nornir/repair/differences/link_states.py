"""What the ports' own states say of a cable that LLDP does not hear."""

from collections import Counter
from dataclasses import dataclass, field

from a3_nornir.model import Code, End, Finding
from a3_nornir.model.port_states import Link, PortFault
from a3_nornir.model.ports import same_port
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.repair.differences.faults import MissingLink, UnexpectedLink


@dataclass
class Diagnosis:
    """The missing links that are up but silent, and those with ports that are shut."""

    silent: dict[MissingLink, Finding] = field(default_factory=dict)
    shut: dict[MissingLink, dict[End, Finding]] = field(default_factory=dict)


def diagnose(
    missing: list[MissingLink], unexpected: list[UnexpectedLink], placed: PlacedTopology
) -> Diagnosis:
    result = Diagnosis()
    if not placed.graph.evidence.states:
        return result
    lacking = Counter(device for link in missing for device in (link.a, link.b))
    miscabled = {end.device for link in unexpected for end in link.ends}
    claimed: set[End] = set()
    for link in missing:
        ends = _known_ends(link)
        if any(end.port and not is_unheard(end, placed) for end in ends):
            continue  # Another cable is in its port, so it is a matter of moving that.
        if up := _up_ends(link, ends, placed, claimed):
            result.silent[link] = Code.UP_BUT_SILENT(ends=up)
            claimed.update(up)
            continue
        shut = {}
        for end, far in ends, ends[::-1]:
            if end.port and _is_shut(end, placed):
                shut[end] = Code.PORT_SHUT(end=end, far=far)
            elif not end.port and miscabled.isdisjoint(link.pair):
                own = [each for each in _choices(link, end, placed) if _is_shut(each, placed)]
                # Where unused ports are kept shut, one that is shut says nothing.
                if 0 < len(own) <= lacking[end.device]:
                    why = Code.PORT_LIKELY_SHUT(device=end.device, far=far.device, ends=own)
                    shut |= dict.fromkeys(own, why)
        if shut:
            result.shut[link] = shut
    return result


def _known_ends(link: MissingLink) -> tuple[End, End]:
    """With the ports that it once had or that the design states, but none that is only a guess."""
    if link.was_known:
        return End(link.a, link.ports.get(link.a)), End(link.b, link.ports.get(link.b))
    return link.stated


def is_unheard(end: End, placed: PlacedTopology) -> bool:
    """Whether LLDP shows nothing in a port."""
    heard = [near for near, _ in placed.cables_at(end.device)]
    heard += [port.end for port in placed.unverified_ports.get(end.device, ())]
    is_cabled = any(each.port and same_port(each.port, end.port or "") for each in heard)
    return not is_cabled and end not in placed.graph.evidence.occupied


def is_up(end: End, placed: PlacedTopology) -> bool:
    state = placed.graph.evidence.state_of(end)
    return state is not None and state.state is Link.UP


def _is_shut(end: End, placed: PlacedTopology) -> bool:
    state = placed.graph.evidence.state_of(end)
    return bool(
        state and state.state is Link.DISABLED and state.fault is not PortFault.NO_TRANSCEIVER
    )


def _choices(link: MissingLink, end: End, placed: PlacedTopology) -> list[End]:
    """The silent ports that could hold this end of the link."""
    if end.port:
        return [end]
    record = placed.records.get(end.device)
    ends = (End(end.device, port) for port in placed.graph.evidence.states.get(end.device, ()))
    return [
        each
        for each in ends
        if link.fits(each)
        and is_unheard(each, placed)
        and not (record and not record.may_lead_to(each.port or "", link.other(end.device)))
    ]


def _up_ends(
    link: MissingLink, ends: tuple[End, End], placed: PlacedTopology, claimed: set[End]
) -> list[End]:
    """A silent port with a link at each end that could be read."""
    found = []
    for end in ends:
        number = placed.numbers[end.device]
        if placed.is_read[number] and not placed.is_passive[number]:
            free = (e for e in _choices(link, end, placed) if e not in claimed and is_up(e, placed))
            if (port := next(free, None)) is None:
                return []
            found.append(port)
    return found


def why_dark(
    ends: tuple[End | None, End | None], is_known: bool, placed: PlacedTopology
) -> list[Finding]:
    """For the ports of a cable to check or to add. Only a known one should have had light."""
    evidence, why = placed.graph.evidence, []
    states = {end: state for end in ends if end and (state := evidence.state_of(end))}
    for end, state in states.items():
        if not is_unheard(end, placed):
            return []
        if state.state is Link.DISABLED:
            why.append(Code.ALSO_SHUT(end=end))
        if state.fault and (is_known or state.light is None):
            why.append(Code[state.fault.name](end=end, light=state.light))
        elif state.state is Link.UP and len(states) == 2:
            why.append(Code.UP_ALONE(end=end))
    # A missing module explains the darkness at the other end, and not the other way round.
    why.sort(key=lambda finding: finding.code == Code.NO_LIGHT.key)
    down = [end for end, state in states.items() if state.state is Link.DOWN]
    return why or [Code.LINK_DOWN(ends=down)] * (is_known and bool(down))
