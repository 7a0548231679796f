"""NetBox's cable export and import columns, where a row can have several ends on each side."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from a3_nornir.errors import InputError
from a3_nornir.topology.files.header import Dialect, EndCells, Header
from a3_nornir.topology.files.kinds import end_kind, is_plain_port
from a3_nornir.topology.files.table import Kind

# The export prints `name (label)`, `name (asset tag)` and `name (facility ID)`.
_ASIDE = re.compile(r" \((?:[^()]|\([^()]*\))*\)$")
_ITEM = re.compile(r"(?:\([^()]*\)|[^,])+")
_NOWHERE = {
    Kind.OUTSIDE: EndCells(type="outside"),
    Kind.PANEL: EndCells(type="panel"),
    Kind.SHUFFLE: EndCells(type="shuffle"),
}


def netbox_links(
    header: Header,
    rows: Sequence[tuple[EndCells, EndCells]],
    profiles: Sequence[str],
    place: Callable[[int], str],
) -> Iterator[tuple[int, EndCells, EndCells]]:
    """A link for each pair of ends that a cable joins, with the number of its row."""
    is_export = header.dialect is Dialect.NETBOX_EXPORT
    cables = [[_terminations(cells, is_export) for cells in row] for row in rows]
    ends = list(chain.from_iterable(chain.from_iterable(cables)))
    names = _plain_names({end.device for end in ends}) if is_export else {}
    panels = _panels(set(rows)) if is_export else set()
    _check_devices(rows, cables, place)

    def tidied(end: EndCells) -> EndCells:
        if not end.device:
            return _NOWHERE[Kind.OUTSIDE]
        if not is_export:
            return end
        port, rack = _ASIDE.sub("", end.port), _ASIDE.sub("", end.rack)
        is_panel = end.device in panels
        return EndCells(
            names[end.device], port, rack, type=end.type or ("panel" if is_panel else "")
        )

    for number, (cable, profile) in enumerate(zip(cables, profiles, strict=True)):
        fewer, more = sorted((list(map(tidied, side)) for side in cable), key=len)
        for a, b in _links(fewer, more, profile.lower()):
            yield number, a, b


def _terminations(cells: EndCells, is_export: bool) -> list[EndCells]:
    if "," not in cells.port or (is_export and "," not in cells.device):
        return [cells]
    ports = _items(cells.port)

    def one_each(cell: str) -> list[str]:
        items = _items(cell)
        if len(items) == 1:
            return items * len(ports)
        return items if len(items) == len(ports) else [""] * len(ports)

    return [EndCells(*fields) for fields in zip(*map(one_each, cells), strict=True)] or [cells]


def _items(cell: str) -> list[str]:
    return [item.strip() for item in _ITEM.findall(cell)]


def _panels(cables: set[tuple[EndCells, EndCells]]) -> set[str]:
    """Patch panels that no name gives away. The export does not print the types of ports."""
    uses = Counter((end.device, end.port) for cable in cables for end in cable)
    named = {device for device, port in uses if not is_plain_port(_ASIDE.sub("", port))}
    neighbors = defaultdict(set)
    for a, b in cables:
        if a.device and b.device and not (end_kind("", a.port) or end_kind("", b.port)):
            neighbors[a.device].add(b.device)
            neighbors[b.device].add(a.device)
    # Two devices with only numbered ports, which stand between devices with named ports.
    beside = {device for device, far in neighbors.items() if device not in named and far & named}
    trunks = {device: neighbors[device] - named for device in beside}
    paired = {device for device, far in trunks.items() if far and far <= beside}
    # NetBox allows one cable a port, so a name that has two is both a front and a rear port.
    return paired | {device for (device, _), n in uses.items() if n > 1 and device not in named}


def _plain_names(printed: set[str]) -> dict[str, str]:
    """Without the asset tag, unless that is all that tells two devices apart."""
    plain = {name: _ASIDE.sub("", name) for name in printed}
    uses = Counter(plain.values())
    return {name: short if uses[short] == 1 else name for name, short in plain.items()}


def _check_devices(
    rows: Sequence[tuple[EndCells, EndCells]],
    cables: list[list[list[EndCells]]],
    place: Callable[[int], str],
) -> None:
    sites: dict[str, str] = {}
    for number, (row, cable) in enumerate(zip(rows, cables, strict=True)):
        for cells, ends in zip(row, cable, strict=True):
            if cells.device and not ends[0].device:
                raise InputError(f"{place(number)}: name one device, or one for each port")
            for end in ends:
                if end.device and end.site and sites.setdefault(end.device, end.site) != end.site:
                    raise InputError(
                        f"{place(number)}: both {sites[end.device]!r} and {end.site!r} have a "
                        f"device {end.device!r}; list the cables of one site"
                    )


def _links(
    fewer: list[EndCells], more: list[EndCells], profile: str
) -> list[tuple[EndCells, EndCells]]:
    if len(more) == 1:
        return [(fewer[0], more[0])]
    ends = fewer + more
    kind = max(end_kind(end.type, end.port) for end in ends)
    if kind is Kind.FABRIC and "shuffle" not in profile:
        has_one_device = any(len({end.device for end in side}) == 1 for side in (fewer, more))
        if len(fewer) == len(more) and (has_one_device or "trunk" in profile):
            return list(zip(fewer, more, strict=True))
        if len(fewer) == 1:
            # A breakout: NetBox does not say what the switch calls each lane.
            lane = fewer[0]._replace(port="")
            return [(fewer[0], _NOWHERE[Kind.OUTSIDE]), *((lane, end) for end in more)]
    return [(end, _NOWHERE[kind or Kind.SHUFFLE]) for end in ends]
