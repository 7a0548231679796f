"""Whether a fabric is plainly not of its design, and how the two differ."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.comparison import NO_LINK
from a3_nornir.model import Code, Finding
from a3_nornir.placement.placed import PlacedTopology
from a3_nornir.placement.port_ranges import PortRanges
from a3_nornir.solver.problem import MOST_TO_DISCONNECT
from a3_nornir.text import counted

# A fabric is sizeable from this many cables, or from fewer if most of its places are in doubt.
_SIZEABLE, _SIZEABLE_IF_DOUBTFUL = 50, 20
_MOST_KINDS = 4


def how_it_differs(placed: PlacedTopology) -> list[Finding]:
    """Nothing, unless so many cables would have to go that tickets would do harm."""
    cables = len(placed.graph.ends)
    is_doubtful = (placed.unsupported | (placed.positions < 0))[placed.is_seen]
    is_sizeable = cables >= _SIZEABLE or (
        cables >= _SIZEABLE_IF_DOUBTFUL and is_doubtful.mean() > 0.5
    )
    has_ports = bool(placed.design.ports.ranges or placed.design.ordered)
    if not is_sizeable or (not has_ports and placed.disconnected < MOST_TO_DISCONNECT * cables):
        return []
    ranges = PortRanges(placed)
    is_wrong = ranges.match() == NO_LINK
    if is_wrong.sum() < MOST_TO_DISCONNECT * cables:
        return []
    whole = Code.OTHER_DESIGN(design=placed.design.name, wrong=int(is_wrong.sum()), cables=cables)
    return [
        whole,
        *_details(placed, is_wrong & ranges.comparison.is_joined(placed.positions), is_wrong),
    ]


def _details(placed: PlacedTopology, is_off_port: Bools, is_wrong: Bools) -> Iterator[Finding]:
    if 2 * is_off_port.sum() >= is_wrong.sum():
        example = placed.ends_of(int(is_off_port.argmax()))
        yield Code.OTHER_PORTS(count=int(is_off_port.sum()), ends=example)
    else:
        yield Code.OTHER_SHAPE(found=_kinds(placed.graph.ends), planned=_kinds(placed.design.links))
    if unplaced := int((placed.is_seen & (placed.positions < 0)).sum()):
        yield Code.TOO_FEW_PLACES(count=unplaced)
    if saving := placed.saving:
        yield Code.RELEASE_WOULD_SAVE(devices=saving.devices, cables=saving.cables)


def _kinds(ends: Ints) -> list[str]:
    """The devices by their number of cables, the commonest first."""
    degrees = np.bincount(ends.ravel())
    kinds = Counter(degrees[degrees > 0].tolist()).most_common()
    words = [f"{counted(n, 'device')} with {counted(degree, 'cable')}" for degree, n in kinds]
    if others := sum(devices for _, devices in kinds[_MOST_KINDS:]):
        words[_MOST_KINDS:] = [counted(others, "other")]
    return words
