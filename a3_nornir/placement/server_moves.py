"""Which of a switch's like-cabled servers has to move, where the switch has too many."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from a3_nornir.arrays import Bools
from a3_nornir.placement.placed import PlacedTopology

_MOST_CHOICES = 2_000


@dataclass(frozen=True)
class _Crowd:
    """Servers with the same cables. Those in `leaving` keep none of them."""

    leaving: list[int]
    staying: list[int]


def server_moves(placed: PlacedTopology, is_free: Bools) -> dict[int, int]:
    """New positions for some servers, such that most sit under a switch of their own rack.

    No more cables are disconnected for it. `is_free` marks the devices that nothing holds.
    """
    crowds = _crowds(placed, is_free)
    devices = [device for crowd in crowds for device in (*crowd.leaving, *crowd.staying)]
    racks = [_rack(placed, device) for device in devices]
    if not any(racks) or len(devices) > _MOST_CHOICES:
        return {}
    from scipy.optimize import linear_sum_assignment  # Slow to import, and seldom needed.

    roles = placed.roles[devices]
    is_vacant = (placed.occupants < 0) & np.isin(placed.design.role_of, roles)
    is_vacant[list(placed.vacated)] = False
    now = placed.positions[devices]
    served_from = _switch_racks(placed, np.r_[now, np.flatnonzero(is_vacant)].tolist())
    wanted = set(racks)
    vacant = [at for at in np.flatnonzero(is_vacant).tolist() if served_from[at] & wanted]
    offered = np.array([*now, *vacant[:_MOST_CHOICES]])

    loses_cables = np.vstack(
        [
            ~np.isin(offered, placed.positions[crowd.staying])
            for crowd in crowds
            for _ in (*crowd.leaving, *crowd.staying)
        ]
    )
    is_foreign = np.array([[rack not in served_from[at] for at in offered] for rack in racks])
    step = len(devices) + 1
    cost = (loses_cables * step + is_foreign) * step + (now[:, None] != offered)
    rows, columns = linear_sum_assignment(
        np.where(roles[:, None] == placed.design.role_of[offered], cost, np.inf)
    )
    return {devices[row]: int(offered[at]) for row, at in zip(rows, columns, strict=True)}


def stand_ins(placed: PlacedTopology, is_free: Bools) -> dict[str, list[str]]:
    """For each server that has to move, those that nothing tells apart from it."""
    names = placed.graph.names
    return {
        names[server]: alike
        for crowd in _crowds(placed, is_free)
        for server in crowd.leaving
        if (alike := [names[n] for n in crowd.staying if _rack(placed, n) == _rack(placed, server)])
    }


def _crowds(placed: PlacedTopology, is_free: Bools) -> list[_Crowd]:
    ends, names = placed.graph.ends, placed.graph.names
    may_move = is_free & placed.is_passive & (placed.positions >= 0)
    is_leaving = np.zeros(len(names), bool)
    is_leaving[ends[placed.links_allowed == 0]] = True
    if not (is_leaving := is_leaving & may_move).any():
        return []
    is_leaving[ends[placed.links_allowed > 0]] = False

    def cabling(device: int) -> tuple[int, ...]:
        far_ends = ends.ravel()[placed.slots_at(names[device]) ^ 1]
        return (placed.roles[device], *sorted(far_ends.tolist()))

    leaving = defaultdict(list)
    for device in np.flatnonzero(is_leaving).tolist():
        leaving[cabling(device)].append(device)
    crowds = []
    for key, servers in leaving.items():
        beside = np.unique(ends.ravel()[placed.slots_at(names[key[1]]) ^ 1])
        beside = beside[may_move[beside] & ~is_leaving[beside]].tolist()
        crowds.append(_Crowd(servers, [device for device in beside if cabling(device) == key]))
    return crowds


def _rack(placed: PlacedTopology, device: int) -> str | None:
    record = placed.records.get(placed.graph.names[device])
    return record.rack if record else None


def _switch_racks(placed: PlacedTopology, positions: list[int]) -> dict[int, set[str | None]]:
    """For each position, the racks of the devices that the rules cable it to."""
    links = np.r_[placed.design.links, placed.design.links[:, ::-1]]
    links = links[np.isin(links[:, 0], positions) & (placed.occupants[links[:, 1]] >= 0)]
    racks: dict[int, set[str | None]] = {position: set() for position in positions}
    for position, far in links.tolist():
        racks[position] |= {_rack(placed, placed.occupants[far])} - {None}
    return racks
