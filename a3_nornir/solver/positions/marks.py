"""What a device's cables say about its coordinates, whichever positions its neighbours have."""

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Ints, ranks
from a3_nornir.model.ports import parse_port
from a3_nornir.solver.positions.ballot import Ballot, Facts

Marks = tuple[sparse.csr_array, sparse.csr_array]
"""Devices by marks, and positions by the same."""

_OWN_PORT, _FAR_PORT, _CABLES, _LOOP, _TURN = range(_KINDS := 5)


class Marker:
    """A mark is two roles and one fact, such as: a leaf with a cable to port 3 of a spine."""

    def __init__(self, ballot: Ballot, positions: Ints) -> None:
        self.ballot, self.design, self.positions = ballot, ballot.design, positions
        role_of = np.r_[self.design.role_of, -1]
        self._roles = len(self.design.roles)
        self._seen_roles = self._pairs(role_of[positions[ballot.devices]])
        self._planned_roles = self._pairs(role_of[ballot.positions])

    def _pairs(self, roles: Ints) -> Ints:
        """By slot, one number for its own role and the far one, or -1."""
        far = roles[np.arange(len(roles)) ^ 1]
        return np.where((roles < 0) | (far < 0), -1, roles * self._roles + far)

    def _seen(self, kind: int, slots: Ints, values: Ints) -> Facts:
        roles = self._seen_roles[slots]
        facts = (values * _KINDS + kind) * self._roles**2 + roles
        return self.ballot.devices[slots[roles >= 0]], facts[roles >= 0]

    def _planned(self, kind: int, slots: Ints, values: Ints) -> Facts:
        facts = (values * _KINDS + kind) * self._roles**2 + self._planned_roles[slots]
        return self.ballot.positions[slots], facts

    def _matrices(self, parts: list[tuple[Facts, Facts]]) -> Marks:
        """Without the marks that a whole role shares, which tell nothing."""
        seen, planned = (
            (
                np.concatenate([part[side][0] for part in parts]),
                np.concatenate([part[side][1] for part in parts]),
            )
            for side in (0, 1)
        )
        ours, theirs = self.ballot.shared(seen, planned)
        theirs = theirs.astype(bool)
        sizes = np.zeros(theirs.shape[1], np.int64)
        rows, columns = theirs.nonzero()
        sizes[columns] = np.diff(self.design.role_start)[self.design.role_of[rows]]
        uses = np.bincount(columns, minlength=len(sizes))
        telling = np.flatnonzero(uses < sizes)
        return ours[:, telling], theirs[:, telling]

    def stated(self) -> Marks:
        """From the design's ports, its exceptions, and its `ordered` rules."""
        ballot, parts = self.ballot, []
        cables, links = np.arange(len(ballot.devices)), np.arange(len(ballot.positions))
        rows, ports = ballot.planned_ports(links)
        rows, ports = rows[ports < ballot.any], ports[ports < ballot.any]
        for kind, flip in (_OWN_PORT, 0), (_FAR_PORT, 1):
            parts.append(
                (
                    self._seen(kind, cables ^ flip, ballot.ports),
                    self._planned(kind, rows ^ flip, ports),
                )
            )
        if not self.design.blueprint.is_regular:
            ours = ranks(ballot.devices * self._roles**2 + self._seen_roles)
            theirs = ranks(ballot.positions * self._roles**2 + self._planned_roles)
            parts.append((self._seen(_CABLES, cables, ours), self._planned(_CABLES, links, theirs)))
            loops = cables[ballot.devices == ballot.devices[cables ^ 1]]
            planned = links[ballot.positions == ballot.positions[links ^ 1]]
            parts.append(
                (self._seen(_LOOP, loops, 0 * loops), self._planned(_LOOP, planned, 0 * planned))
            )
        for near, far in self.design.ordered:
            slots = self._in_port_order(near * self._roles + far)
            parts.append(self._turns(near * self._roles + far, slots, ranks(ballot.devices[slots])))
        return self._matrices(parts)

    def gaps(self) -> Marks:
        """From devices whose ports to one role would be an unbroken run, if none were empty."""
        ballot, design = self.ballot, self.design
        is_empty = ~np.isin(np.arange(design.size), self.positions)
        is_empty &= ~(design.has_role("passive") | design.has_role("optional"))
        links = np.flatnonzero(is_empty[ballot.positions]) ^ 1
        parts = []
        for roles, link in zip(
            *np.unique(self._planned_roles[links], return_index=True), strict=True
        ):
            own = design.slots_at(ballot.positions[links[link]])
            needed = int((self._planned_roles[own] == roles).sum())
            slots = self._in_port_order(roles)
            turns = self._runs(slots, needed, int(links[link]))
            parts.append(self._turns(roles, slots[turns >= 0], turns[turns >= 0]))
        return self._matrices(parts or [self._turns(-1, links[:0], links[:0])])

    def _runs(self, slots: Ints, needed: int, link_slot: int) -> Ints:
        """Each port's place in its range, or in its device's run, if that has `needed`; else -1."""
        wiring = self.ballot.wiring
        ports, devices = wiring.ports.ravel()[slots], self.ballot.devices[slots]
        digits = [parse_port(name).digits for name in wiring.port_names]
        allowed = wiring.allowed.at(*divmod(link_slot, 2))
        if allowed and len(allowed.ports) == needed:
            places = {parse_port(port).digits: turn for turn, port in enumerate(allowed.ports)}
            return np.array([places.get(each, -1) for each in digits], np.int64)[ports]
        last = np.array([int(each[-1][-9:]) if each else 0 for each in digits], np.int64)[ports]
        least, most = (
            np.full(self.ballot.size, last.max(initial=0)),
            np.zeros(self.ballot.size, np.int64),
        )
        np.minimum.at(least, devices, last)
        np.maximum.at(most, devices, last)
        return np.where((most - least + 1 == needed)[devices], last - least[devices], -1)

    def _in_port_order(self, roles: int) -> Ints:
        ports = self.ballot.wiring.ports.ravel()
        slots = np.flatnonzero((self._seen_roles == roles) & (ports >= 0))
        return slots[np.argsort(ports[slots], kind="stable")]

    def _turns(self, roles: int, slots: Ints, turns: Ints) -> tuple[Facts, Facts]:
        """Marks the far end of each slot with its turn, and each position with its own."""
        positions = self.ballot.positions
        links = np.flatnonzero(self._planned_roles == roles)
        links = links[np.argsort(positions[links ^ 1], kind="stable")]
        planned = self._planned(_TURN, links ^ 1, ranks(positions[links]))
        return self._seen(_TURN, slots ^ 1, turns), planned


def kinds_of_position(ballot: Ballot, hops: int) -> Ints:
    """Equal for positions that the roles, links and ports within some hops do not tell apart."""
    design, near = ballot.design, ballot.positions
    far, ranges = design.links[:, ::-1].ravel(), ballot.wiring.allowed.of_end
    ports = _mixed(_mixed(ranges.ravel()) + ranges[:, ::-1].ravel())
    kinds = design.role_of
    for _ in range(hops):
        heard, kinds = _mixed(kinds[far] + ports), _mixed(kinds)
        np.add.at(kinds, near, heard)
    return kinds


def _mixed(values: Ints) -> Ints:
    """A cheap hash. The product wraps round."""
    product = (values + 0x632BE59BD9B4E019) * 0x2545F4914F6CDD1D
    return np.asarray(product ^ (product >> 29))
