"""The search for the assignment that disconnects the fewest cables."""

from functools import cached_property

import numpy as np

from a3_nornir.arrays import Bools, Floats, Ints
from a3_nornir.model import Code
from a3_nornir.solver.prepared import Assignment, PreparedProblem
from a3_nornir.solver.problem import MOST_TO_DISCONNECT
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
# Shares of the fabric's cables that count as rare faults, few, many, and a near miss.
_RARE, _FEW, _MANY, _NEAR = 0.002, 0.02, 0.04, 0.05
_STEPS_TO_PROVE, _STEPS_FOR_TIES = 2_000, 500
_TABU_PATIENCE = 12
_FAILED_REGROWTHS, _MOST_REGROWTHS = 2, 12
# A step is one wave of growth, on a fabric of up to about this many cables.
_CABLES_IN_A_STEP, _STEPS_AFTER_A_GROWTH = 20_000, 20
_MOST_STEPS, _STEPS_IF_HOPELESS = 25_000, 4_000
# A later start keeps at least this much of the hints, and adds up to this much noise to them.
_HINTS_KEPT, _HINT_NOISE, _SEED_NOISE = 0.3, 0.3, 0.4
# A device is grown again if its share of faults is above a number drawn from this range.
_DOUBTFUL_SHARE = 0.15, 0.45
# Misfits under a permutation: of any other role, and of a role that may stay empty.
_OTHER_ROLE, _SPARE_ROLE = 3.0, 0.1


class Search:
    """Seeded starts, each grown and then improved, until one is proved least or several agree.

    Attributes:
        best: The best assignment so far.
        ties: The assignments met that are as good, `best` among them.
        proof: Why none disconnects fewer, if that is known.
        steps: The work so far. It bounds the search, as a clock would make answers vary.
    """

    def __init__(self, prepared: PreparedProblem, known: Assignment | None = None) -> None:
        """The result is never worse than `known`."""
        self.prepared = prepared
        self.random = np.random.default_rng(0)
        self.bounds = Bounds(prepared)
        self.ties: list[Assignment] = []
        self.proof: Code | None = None
        self.steps = 0.0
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
            self._consider(self._improve(self._start(0)))
        if self._try_exact():
            return
        self._try_permutations()
        first, agreeing = self.best.cost, 1
        for start in range(1, min(max(affordable, _FEWEST_STARTS), _MOST_STARTS)):
            if self._is_settled(self.best) or agreeing >= self._agreement_needed():
                break
            if self._is_spent():
                return
            found = self._improve(self._start(start))
            if found.cost.disconnected < self.best.cost.disconnected:
                agreeing = 0
            self._consider(found)
            agreeing += found.cost.disconnected == self.best.cost.disconnected
        if not self.proof and not self._is_settled(self.best):
            self._consider(mend_patches(prepared, self.best, self.random))
        if self.best.cost.work < first.work and not self._try_exact():
            self._try_permutations()

    def _is_spent(self, trying: Assignment | None = None) -> bool:
        """A fabric that looks like another design gets only enough work to be sure of that."""
        least = min(found.cost.disconnected for found in (*self.ties, trying) if found)
        is_hopeless = least >= MOST_TO_DISCONNECT * self.prepared.total
        return self.steps > (_STEPS_IF_HOPELESS if is_hopeless else _MOST_STEPS)

    def _agreement_needed(self) -> int:
        """A small fabric with many faults has many assignments that are nearly the best."""
        joined = [frozenset(blocks.roles) for blocks in self.prepared.cells.design.blocks]
        if len(set(joined)) < len(joined):
            # A start guesses which rule its first cables serve, and half guess wrong alike.
            return _MOST_STARTS
        if self.prepared.total >= _AMPLE_CABLES:
            return _AGREEING_IF_AMPLE
        is_faulty = self._unproven(self.best) > _MANY * self.prepared.total
        return _AGREEING_IF_FAULTY if is_faulty else _AGREEING

    def _is_settled(self, assignment: Assignment) -> bool:
        """Whether more starts would be a waste: nothing is left to gain, or faults are rare."""
        cost, total = assignment.cost, self.prepared.total
        if self.proof is Code.DETOURS or (self.proof and cost.missing <= _FEW * total):
            return True
        return self._unproven(assignment) + cost.missing <= _RARE * total

    def _unproven(self, assignment: Assignment) -> int:
        """How many of its cables to disconnect another assignment might keep."""
        return assignment.cost.disconnected - self.bounds.least_disconnected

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
            return self._grow(prepared.start, self.misfit)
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
        return self._grow(prepared.start, misfit, seed)

    def _grow(self, cell: Ints, misfit: Floats, seed: tuple[int, int] | None = None) -> Assignment:
        growth = Growth(self.prepared, cell, misfit, self.random)
        cell = growth.run(seed)
        self.steps += (growth.waves + _STEPS_AFTER_A_GROWTH) * (
            1 + self.prepared.total / _CABLES_IN_A_STEP
        )
        return self.prepared.measure(fill(self.prepared, cell, self.prepared.movable))

    def _improve(self, assignment: Assignment) -> Assignment:
        """Exchange devices, and regrow the doubtful parts, for as long as that helps."""
        prepared, failures = self.prepared, 0
        assignment = exchange(prepared, assignment, 0, self.random)
        for _ in range(_MOST_REGROWTHS):
            if (
                failures == _FAILED_REGROWTHS
                or self._is_flawless(assignment)
                or self._is_spent(assignment)
            ):
                break
            cell = np.where(self._doubtful(assignment, failures), prepared.start, assignment.cell)
            found = exchange(prepared, self._grow(cell, self.misfit), _TABU_PATIENCE, self.random)
            failures = 0 if found.cost.work < assignment.cost.work else failures + 1
            if found.cost <= assignment.cost:
                assignment = found
            if failures and assignment.cost.disconnected <= _RARE * prepared.total:
                break
        return assignment

    def _is_flawless(self, assignment: Assignment) -> bool:
        """Proved least, with no sign of a device that would have fewer cables to add elsewhere."""
        is_loose = self.prepared.movable & (2 * assignment.missing > assignment.kept)
        return not is_loose.any() and self.bounds.proof(assignment) is not None

    def _doubtful(self, assignment: Assignment, widen: int) -> Bools:
        """Devices that fit badly, perhaps the groups of a few, and all that hangs on them."""
        prepared = self.prepared
        trouble = assignment.trouble
        share = trouble / np.maximum(assignment.kept + trouble, 1)
        is_doubtful = share > self.random.uniform(*_DOUBTFUL_SHARE, prepared.size)
        if widen and trouble.any():
            worst = np.argsort(-share * self.random.random(prepared.size))[:2]
            for axis in prepared.cells.axes:
                group = axis.group[assignment.cell]
                if self.random.random() < 0.5:
                    is_doubtful |= (group >= 0) & np.isin(group, group[worst])
        is_doubtful &= prepared.movable
        return np.asarray(is_doubtful | (2 * (prepared.cables @ is_doubtful) >= prepared.degree))

    def _try_permutations(self) -> None:
        """A better assignment has permutations of its own."""
        while True:
            best = self.best
            self._try_permutations_of(best)
            if self.best.cost.work == best.cost.work:
                return

    def _try_permutations_of(self, best: Assignment) -> None:
        prepared = self.prepared
        is_spare = prepared.cells.may_stay_empty[:-1]
        for permutation in role_permutations(prepared, best):
            if self._is_spent():
                return
            role = permutation[:, None]
            is_other = role != np.arange(prepared.cells.role_count)
            misfit = np.where(role == ANY_ROLE, _SPARE_ROLE * is_spare, _OTHER_ROLE * is_other)
            found = exchange(prepared, self._grow(prepared.start, misfit), 0, self.random)
            is_near = found.cost.disconnected <= 2 * best.cost.disconnected + _NEAR * prepared.total
            if is_near and found.cost.work > best.cost.work:
                self.misfit, hints = misfit, self.misfit
                found = self._improve(found)
                self.misfit = hints
            self._consider(found)

    def _try_exact(self) -> bool:
        """Search a small fabric in full. Says whether every least assignment has then been seen."""
        prepared = self.prepared
        if not is_affordable(prepared, self._unproven(self.best)):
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
