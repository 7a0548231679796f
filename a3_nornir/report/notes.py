"""The report's notes: what the placement leaves open, and what looks like a slip in the input."""

import difflib
import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from a3_nornir.model import Code, Finding
from a3_nornir.placement import PlacedTopology
from a3_nornir.repair.differences.links import Difference
from a3_nornir.repair.plan import Repair

_MOST_NAMES = 2_000
_MOST_TYPOS = 5


def notes(placed: PlacedTopology, repair: Repair) -> Iterator[Finding]:
    yield from placed.graph.evidence.notes
    if placed.role_open.any():
        roles = [placed.design.role_names[r] for r in np.unique(placed.roles[placed.role_open])]
        yield Code.ROLE_OPEN(count=int(placed.role_open.sum()), roles=roles)
    is_lacking = np.isin(np.arange(len(placed.positions)), repair.difference.unheard)
    for code, chosen in (
        (Code.POSITION_OPEN, placed.unsupported & (placed.positions >= 0)),
        (Code.NO_PLACE, placed.is_seen & (placed.positions < 0)),
        (Code.PASSIVE_UNHEARD, placed.is_passive & ~placed.is_seen),
        (Code.PASSIVE_PARTLY_HEARD, placed.is_passive & placed.is_seen & is_lacking),
    ):
        if chosen.any():
            yield code(devices=[placed.graph.names[device] for device in np.flatnonzero(chosen)])
    yield from _input_warnings(placed, repair.difference)
    if saving := placed.saving:
        yield Code.RELEASE_WOULD_SAVE(devices=saving.devices, cables=saving.cables)
    for old, new in placed.replaced.items():
        yield Code.TAKES_OVER(device=new, logical_id=placed.logical_id(new), missing=old)
    if len(outside := placed.filled_from_outside):
        yield Code.PLANNED_BUT_OUTSIDE(devices=placed.design.logical_ids(outside))
    if repair.difference.unchecked:
        yield Code.PORTS_NOT_COMPARED(ends=repair.difference.unchecked)
    if repair.ranges.exempt_devices:
        yield Code.RANGE_NOT_CHECKED(devices=repair.ranges.exempt_devices)
    published = placed.holds.published
    templated = placed.design.logical_ids(np.array(list(published), dtype=np.int64))
    if kept := [(a, b) for a, b in zip(published.values(), templated, strict=True) if a != b]:
        yield Code.IDS_OFF_TEMPLATE(count=len(kept), held=kept[0][0], templated=kept[0][1])


def _input_warnings(placed: PlacedTopology, difference: Difference) -> Iterator[Finding]:
    freed = Counter(end.device for link in difference.unexpected for end in (link.a, link.b))
    pinned = (name for name in freed if name in placed.holds.pinned)
    if torn := [name for name in pinned if 2 * freed[name] >= len(placed.slots_at(name))]:
        yield Code.DOUBTFUL_PIN(devices=torn)
    if not placed.graph.evidence.is_heard:
        yield from _typos(placed, difference, freed)
    yield from _names_against_roles(placed)


def _typos(
    placed: PlacedTopology, difference: Difference, freed: Counter[str]
) -> Iterator[Finding]:
    """A misspelt name in a list is a device with a cable or two, beside one that lacks them."""
    troubled = {name for link in difference.missing for name in link.pair} | freed.keys()
    found = 0
    lone = (name for name in sorted(troubled) if len(placed.slots_at(name)) <= 2)
    for name in lone if len(troubled) <= _MOST_NAMES // 10 else ():
        digits = re.findall(r"\d+", name)
        alike = [each for each in sorted(troubled - {name}) if re.findall(r"\d+", each) == digits]
        for other in difflib.get_close_matches(name, alike, 1, 0.75) if digits else ():
            if (len(placed.slots_at(other)), other) > (len(placed.slots_at(name)), name):
                found += 1
                yield Code.MISSPELT_NAME(device=name, other=other)
        if found == _MOST_TYPOS:
            return


def _names_against_roles(placed: PlacedTopology) -> Iterator[Finding]:
    """Names never decide a place, but they can show that a blueprint's numbers are swapped."""
    roles = placed.design.role_names
    for number, role in enumerate(roles):
        if placed.design.roles[number].match:
            continue
        own = np.flatnonzero(placed.roles == number)[:_MOST_NAMES]
        names = [placed.graph.names[device].lower() for device in own]
        for other in roles if names and not any(role.lower() in name for name in names) else ():
            if len(other) > 2 and all(other.lower() in name for name in names):
                yield Code.NAMED_OTHERWISE(role=role, other=other)
