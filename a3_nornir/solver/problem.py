"""What the solver is given, and what it gives back."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from a3_nornir.arrays import Bools, Ints, entry_rows
from a3_nornir.blueprint.comparison import Comparison
from a3_nornir.blueprint.design import Design
from a3_nornir.model import Code

NOWHERE = -1
# From this share of its cables on, a fabric is taken to be of another design.
MOST_TO_DISCONNECT = 0.4


@dataclass(frozen=True, eq=False)
class Problem:
    """Devices are numbered in natural name order, which breaks every tie.

    Attributes:
        cables: The symmetric matrix of cable counts; a loop counts once, on the diagonal.
        allowed: Devices by roles: which roles each device may fill.
        fixed: Each pinned or held device's position, else `NOWHERE`. It overrides `allowed`.
        vacated: Positions that are held for a missing device. Another device takes one only
            where that keeps more cables, or where no other is free.
        racks: A number for each device's rack, and for the rack planned for each position, or -1.
            Between equally good placements, they count before names.
        wiring: The cables with their ports. Without it, only their counts are known.
        named: Devices by positions: those that a device may fill, in the roles where its name
            allows only some.
        was_known: For each of `wiring`'s cables, that an earlier run had it.
    """

    design: Design
    cables: sparse.csr_array
    allowed: Bools
    fixed: Ints
    vacated: Ints
    racks: tuple[Ints, Ints] | None = None
    wiring: Comparison | None = None
    named: sparse.csr_array | None = None
    was_known: Bools | None = None

    def may_fill(self, devices: Ints, positions: Ints) -> Bools:
        """Devices by positions."""
        roles = self.design.role_of[positions]
        may = self.allowed[devices][:, roles] & self.design.exists[positions]
        if self.named is not None:
            rows = self.named[devices]
            is_limited = np.zeros(self.allowed[devices].shape, bool)
            is_limited[entry_rows(rows), self.design.role_of[rows.indices]] = True
            may &= ~is_limited[:, roles] | rows[:, positions].toarray()
        return np.asarray(may)


class Cost(NamedTuple):
    """What makes a placement worse, the weightiest first.

    The first four decide whether two are equally good. The rest pick the natural one.

    Attributes:
        missing: The cables that present devices lack, and a charge for each server with too many.
        absent: The empty positions that are a fault.
        passive: The devices in passive roles and their cables, so that those with fewest go there.
    """

    disconnected: int
    unplaced: int
    vacated: int
    missing: int
    absent: int
    passive: int
    unfinished: int

    @property
    def work(self) -> tuple[int, ...]:
        return self[:4]


@dataclass(frozen=True, eq=False)
class SolverResult:
    """Where each device sits.

    Attributes:
        positions: Each device's position, or `NOWHERE`.
        proof: Why no placement within the constraints disconnects fewer, if that is known.
        unsupported: Devices whose position the cables do not support or do not single out.
        role_open: Devices that would fit as well in another role.
        misfits: How many of each device's cables do not fit.
    """

    positions: Ints
    cost: Cost
    proof: Code | None
    unsupported: Bools
    role_open: Bools
    misfits: Ints

    @property
    def disconnected(self) -> int:
        """How many cables do not fit the rules."""
        return self.cost.disconnected


def descents(design: Design, positions: Ints) -> int:
    """How often a device has a lower position than the one of its role before it, by name."""
    at = positions[positions != NOWHERE]
    return int((np.diff(at[np.argsort(design.role_of[at], kind="stable")]) < 0).sum())
