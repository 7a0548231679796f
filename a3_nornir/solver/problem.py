"""What the solver is given, and what it gives back."""

from dataclasses import dataclass
from typing import NamedTuple

from scipy import sparse

from a3_nornir.arrays import Bools, Ints
from a3_nornir.blueprint.rules import RuleDesign
from a3_nornir.model import Code

NOWHERE = -1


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
    """

    design: RuleDesign
    cables: sparse.csr_array
    allowed: Bools
    fixed: Ints
    vacated: Ints
    racks: tuple[Ints, Ints] | None = None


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
    """

    positions: Ints
    cost: Cost
    proof: Code | None
    unsupported: Bools
    role_open: Bools
    algorithm: str = "auto"

    @property
    def disconnected(self) -> int:
        """How many cables do not fit the rules."""
        return self.cost.disconnected
