"""Finds the cables that break their siblings' pattern, each with the fix that would restore it."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from a3_nornir.learn import witnesses
from a3_nornir.learn.wiring import Fix, Plug, Wiring
from a3_nornir.learn.wrong_devices import Twins

# A fix needs this many witnesses, and three times as many as speak against it.
_ENOUGH, _OUTVOTING = 2, 3
_OVERWHELMING = 7
# Every end of a fabric of up to this many cables is tried. Of a larger one, only the odd ends are.
_FEW_CABLES = 200
_MOST_ENDS, _MOST_ODD_ON_A_DEVICE = 1_500, 24


def is_overwhelming(fix: Fix) -> bool:
    return fix.support >= max(_OVERWHELMING, 10 * fix.opposition) and not fix.is_doubtful


def find_fixes(
    wiring: Wiring, may_move: Callable[[Plug], bool] = lambda _: True, between_devices: bool = True
) -> list[Fix]:
    """The best supported first, with no end in two. `wiring` is left with them carried out."""
    if not len(wiring.graph.ends):
        return []
    is_orderly, is_small = wiring.is_orderly, len(wiring.graph.ends) <= _FEW_CABLES
    if not is_orderly and not (is_small and between_devices):
        return []
    by_device = defaultdict(list)
    if is_small:
        ends = [(d, p) for d in range(len(wiring.graph.names)) for p in wiring.plugs(d)]
    else:
        ends = list(dict.fromkeys(wiring.odd_ends()))
    for device, port in [end for end in ends if may_move(end)][:_MOST_ENDS]:
        by_device[device].append(port)
    found = [
        fix for device, ports in by_device.items() for fix in _on_one_device(wiring, device, ports)
    ]
    found += Twins(wiring).fixes(by_device if between_devices else ())
    found = [fix for fix in found if _is_likely(fix) and may_move(fix.target)]
    # Where ports follow no pattern, only two crossed cables that mend all four devices are plain.
    found = [fix for fix in found if is_orderly or (fix.twins == 4 and not _is_peers(wiring, fix))]
    fixes: list[Fix] = []
    touched: set[Plug | None] = set()
    found.sort(key=lambda f: (-f.merit, -witnesses.in_step(wiring, f), f.source, f.target))
    for fix in found:
        plugs = {fix.source, fix.target}
        far_ends = {end for device, port in plugs if (end := wiring.plugs(device).get(port))}
        # An earlier fix may have changed the witnesses, as when two spines each accuse the other.
        if touched.isdisjoint(plugs | far_ends) and _still_holds(wiring, fix):
            touched |= plugs | far_ends
            is_doubtful = fix.is_doubtful or witnesses.spoils_usual_cables(wiring, fix)
            fixes.append(replace(fix, is_doubtful=is_doubtful))
            wiring.apply(fix)
    return fixes


def _is_likely(fix: Fix | None) -> bool:
    return fix is not None and fix.support >= max(_ENOUGH, _OUTVOTING * fix.opposition)


def _is_peers(wiring: Wiring, fix: Fix) -> bool:
    ends = ((device, wiring.plugs(device)[port][0]) for device, port in (fix.source, fix.target))
    return any(wiring.kind[near] == wiring.kind[far] for near, far in ends)


def _still_holds(wiring: Wiring, fix: Fix) -> bool:
    (device, port), (other_device, other) = fix.source, fix.target
    if device != other_device or other not in wiring.plugs(device):
        return True
    return _is_likely(witnesses.exchange_on_one_device(wiring, device, port, other))


def _on_one_device(wiring: Wiring, device: int, ports: list[int]) -> Iterator[Fix]:
    plugs, kind = wiring.plugs(device), wiring.kind
    ports = [
        p
        for p in ports
        if p in plugs and (kind[device], kind[plugs[p][0]]) not in wiring.disorderly
    ]
    ports = ports[:_MOST_ODD_ON_A_DEVICE]
    votes = {port: wiring.votes((device, port), far) for port, (far, _) in plugs.items()}
    for port in ports:
        for other in plugs:
            # Two ends that siblings both confirm are not worth weighing.
            is_open = other not in ports or other > port
            is_odd = other in ports or not votes[other]
            if is_open and is_odd and other != port and min(votes[port], votes[other]) < 2:
                yield from filter(
                    None, [witnesses.exchange_on_one_device(wiring, device, *sorted((port, other)))]
                )
        yield from witnesses.to_a_free_port(wiring, (device, port))
