"""The search for the assignment that disconnects the fewest cables."""

from functools import cached_property

import numpy as np

from a3_nornir.arrays import Floats
from a3_nornir.model import Code
from a3_nornir.solver.prepared import Assignment, PreparedProblem
from a3_nornir.solver.proofs.bounds import Bounds
from a3_nornir.solver.search.exact import ExactSearch, is_affordable
from a3_nornir.solver.search.growth import Growth, fill
from a3_nornir.solver.search.hints import role_misfit
from a3_nornir.solver.search.patches import mend_patches
from a3_nornir.solver.search.role_permutations import ANY_ROLE, role_permutations
from a3_nornir.solver.search.tabu import exchange

_FEWEST_STARTS, _MOST_STARTS = 3, 24
_CABLES_IN_ALL_STARTS = 400_000
# How many starts must agree: with ample cables, usually, and with many faults.
_AGREEING_IF_AMPLE, _AGREEING, _AGREEING_IF_FAULTY = 2, 3, 5
_AMPLE_CABLES = 3_000
# Shares of the fabric's cables that count as rare faults, few and many.
_RARE, _FEW, _MANY = 0.002, 0.02, 0.04
_STEPS_TO_PROVE, _STEPS_FOR_TIES = 2_000, 500
_TABU_PATIENCE = 12
# A later start keeps at least this much of the hints, and adds up to this much noise to them.
_HINTS_KEPT, _HINT_NOISE, _SEED_NOISE = 0.3, 0.3, 0.4
# Misfits under a permutation: of any other role, and of a role that may stay empty.
_OTHER_ROLE, _SPARE_ROLE = 3.0, 0.1


class Search:
    """Seeded starts, each grown and then improved, until one is proved least or several agree.

    Attributes:
        best: The best assignment so far.
        ties: The assignments met that are as good, `best` among them.
        proof: Why none disconnects fewer, if that is known.
    """

    def __init__(self, prepared: PreparedProblem, known: Assignment | None = None) -> None:
        """The result is never worse than `known`."""
        self.prepared = prepared
        self.random = np.random.default_rng(0)
        self.bounds = Bounds(prepared)
        self.ties: list[Assignment] = []
        self.proof: Code | None = None
        if not prepared.movable.any():
            self._consider(prepared.measure(prepared.start))
            return
        self._run(known)

    @cached_property
    def misfit(self) -> Floats:
        return role_misfit(self.prepared)

    @property
    def best(self) -> Assignment:
        return min(self.ties, key=lambda assignment: assignment.cost)

    def _run(self, known: Assignment | None) -> None:
        prepared = self.prepared
        affordable = _CABLES_IN_ALL_STARTS // (len(prepared.count) + 1)
        if known:
            self._consider(known)
        if not (known and self.proof and self._is_flawless(known)):
            self._consider(self._start(0))
        if self._try_exact():
            return
        self._try_permutations()
        first, agreeing = self.best.cost, 1
        for start in range(1, min(max(affordable, _FEWEST_STARTS), _MOST_STARTS)):
            if self._is_settled(self.best) or agreeing >= self._agreement_needed():
                break
            found = self._start(start)
            if found.cost.disconnected < self.best.cost.disconnected:
                agreeing = 0
            self._consider(found)
            agreeing += found.cost.disconnected == self.best.cost.disconnected
        if not self.proof and not self._is_settled(self.best):
            self._consider(mend_patches(prepared, self.best, self.random))
        if self.best.cost.work < first.work and not self._try_exact():
            self._try_permutations()

    def _agreement_needed(self) -> int:
        """A small fabric with many faults has many assignments that are nearly the best."""
        joined = [frozenset(blocks.roles) for blocks in self.prepared.cells.design.blocks]
        if len(set(joined)) < len(joined):
            # A start guesses which rule its first cables serve, and half guess wrong alike.
            return _MOST_STARTS
        if self.prepared.total >= _AMPLE_CABLES:
            return _AGREEING_IF_AMPLE
        disconnected = self.best.cost.disconnected - self.bounds.least_disconnected
        return _AGREEING_IF_FAULTY if disconnected > _MANY * self.prepared.total else _AGREEING

    def _is_settled(self, assignment: Assignment) -> bool:
        """Whether more starts would be a waste: nothing is left to gain, or faults are rare."""
        cost = assignment.cost
        if self.proof is Code.DETOURS or (
            self.proof and cost.missing <= _FEW * self.prepared.total
        ):
            return True
        return (
            cost.disconnected - self.bounds.least_disconnected + cost.missing
            <= _RARE * self.prepared.total
        )

    def _consider(self, assignment: Assignment) -> None:
        if self.ties and assignment.cost.work > self.best.cost.work:
            return
        self.proof = self.proof or self.bounds.proof(assignment)
        self.ties = [old for old in self.ties if old.cost.work == assignment.cost.work]
        self.ties.append(assignment)

    def _start(self, number: int) -> Assignment:
        """The first start follows the hints. Later ones doubt them, and guess a first role."""
        prepared = self.prepared
        if number == 0:
            return self._grow(self.misfit)
        roles = prepared.cells.role_count
        misfit = self.misfit * self.random.uniform(_HINTS_KEPT, 1)
        misfit += self.random.uniform(0, _HINT_NOISE, roles)
        seed = None
        if number % 2 and not prepared.is_fixed.any():
            odds = prepared.movable * (prepared.degree**2 + 1e-9)
            device = self.random.choice(prepared.size, p=odds / odds.sum())
            ports = np.minimum(prepared.cells.role_degree / max(prepared.degree[device], 1), 1)
            score = ports + self.random.uniform(0, _SEED_NOISE, roles)
            seed = device, int(np.where(prepared.problem.allowed[device], score, -np.inf).argmax())
            misfit = _HINTS_KEPT * self.misfit
        return self._grow(misfit, seed)

    def _grow(self, misfit: Floats, seed: tuple[int, int] | None = None) -> Assignment:
        """Grow a placement from the fixed devices or the seed, and then exchange its misfits."""
        prepared = self.prepared
        cell = Growth(prepared, prepared.start, misfit, self.random).run(seed)
        grown = prepared.measure(fill(prepared, cell, prepared.movable))
        found = exchange(prepared, grown, 0, self.random)
        if self._is_flawless(found):
            return found
        return exchange(prepared, found, _TABU_PATIENCE, self.random)

    def _is_flawless(self, assignment: Assignment) -> bool:
        """Proved least, with no sign of a device that would have fewer cables to add elsewhere."""
        is_loose = self.prepared.movable & (2 * assignment.missing > assignment.kept)
        return not is_loose.any() and self.bounds.proof(assignment) is not None

    def _try_permutations(self) -> None:
        """A better assignment has permutations of its own."""
        cells = self.prepared.cells
        is_spare = cells.may_stay_empty[:-1]
        while True:
            best = self.best
            for permutation in role_permutations(self.prepared, best):
                role = permutation[:, None]
                is_other = role != np.arange(cells.role_count)
                misfit = np.where(role == ANY_ROLE, _SPARE_ROLE * is_spare, _OTHER_ROLE * is_other)
                self._consider(self._grow(misfit))
            if self.best.cost.work == best.cost.work:
                return

    def _try_exact(self) -> bool:
        """Search a small fabric in full. Says whether every least assignment has then been seen."""
        prepared = self.prepared
        if not is_affordable(
            prepared, self.best.cost.disconnected - self.bounds.least_disconnected
        ):
            return False
        search = ExactSearch(prepared)
        if not self.proof:
            has_ended = search.below(self.best.cost.disconnected, _STEPS_TO_PROVE)
            for cell in search.found:
                found = prepared.measure(fill(prepared, cell, prepared.movable))
                self._consider(exchange(prepared, found, _TABU_PATIENCE, self.random))
            if not has_ended:
                return False
            self.proof = self.proof or Code.SEARCHED
        has_ended = search.all_ties(self.best.cost.disconnected, _STEPS_FOR_TIES)
        for cell in search.found:
            self._consider(prepared.measure(fill(prepared, cell, prepared.movable)))
        return has_ended
