"""What a search that does not end at once does at its root, and then has in every case."""

from __future__ import annotations

from fractions import Fraction
from math import floor, inf, log10
from typing import TYPE_CHECKING

from exactlp.model.conditions import Terms
from exactlp.model.proofs import Dichotomy, Split
from exactlp.search.big_m import cut_down
from exactlp.search.branch import Branch, Refutation
from exactlp.search.examiner import Examiner
from exactlp.search.hulls import learn_hull
from exactlp.search.incumbent import Incumbent
from exactlp.search.lemmas import Lemma, Propagation, known_by, rounded, tightened

if TYPE_CHECKING:
    from exactlp.search.guide import Guide
    from exactlp.search.proposal import Proposal

_ROOT_WORK = 60_000  # entries that propagation looks at
_CASE_WORK = 200  # the same, after a split
_PROPOSAL_SECONDS = 0.5  # to wait for HiGHS's first point
_FEW_INTEGERS = 12  # so few, if not all binary, are split exactly along flat directions
_MOST_IN_A_LATTICE = 60  # and so many if some have no bound
_LONGEST_NUMBER = 200  # bits, for doubles to guide the search
_BOUND_DIGITS = 7  # of a bound that doubles propose when a limit ends the search


def two_piece_terms(branch: Branch) -> list[str]:
    cases = branch.cases
    kinds = cases.definitions
    return [n for n, own in cases.pieces.items() if len(own) == 2 and kinds[n].kind != "ite"]


class Strengthening:
    def __init__(self, branch: Branch, incumbent: Incumbent, examiner: Examiner) -> None:
        self._branch, self._incumbent, self._examiner = branch, incumbent, examiner
        self.guide: Guide | None = None
        self.aim, self.goal_key = incumbent.aim, -1  # the key of a goal's denial, as the cutoff
        self.awaits_a_cutoff = False  # the root had none, and its bounds would be much tighter
        self._proposal: Proposal | None = None
        self._propagation: Propagation | None = None
        self._told: object = None  # the level that the guide has

    def at_the_root(
        self, lemmas: list[Lemma], use_floats: bool, goal: Split | None
    ) -> Refutation | None:
        branch = self._branch
        if branch.integers and (leaf := self._for_integers(lemmas, use_floats, goal)):
            return leaf
        hulls = (learn_hull(branch, name, lemmas) for name in two_piece_terms(branch))
        return next(filter(None, hulls), None)

    def follow(self) -> None:
        """Let doubles guide the search from here."""
        from exactlp.search.guide import Guide

        branch = self._branch
        self.guide, self._told = Guide(branch, self.aim), None
        if self.goal_key >= 0:
            self.guide.cut_off(self.goal_key)
        keys = (key for key in branch.stated if _rounds_more_than_a_program(branch, key))
        self._propagation = Propagation(branch, keys)

    def examine(self, came: int, lemmas: list[Lemma]) -> Refutation | Dichotomy | None:
        """None leaves the case to exact arithmetic."""
        self.take_the_proposal()
        if (guide := self.guide) is None:
            return None
        if (rows := self._propagation) and came >= 0:
            touched = (
                key for j in self._branch.conditions[came].terms for key in rows.touching.get(j, ())
            )
            if leaf := rows.run(touched, _CASE_WORK, lemmas):
                return leaf
        is_pure = len(self._branch.integers) == self._branch.cases.size
        while True:
            self._tell_the_cutoff()
            verdict = guide.examine(came, lemmas)
            if verdict is None or isinstance(verdict, Refutation | Dichotomy):
                return verdict
            if not (is_pure and self._examiner.tries(verdict.tolist())):
                return None

    def closed(self) -> Refutation | None:
        """A leaf for this case, with the cutoff lowered as far as doubles say that it must be."""
        if (guide := self.guide) is None:
            return None
        self._tell_the_cutoff()
        status, program = guide.program.solve(), guide.program
        if status == "kOptimal":
            value = program.value / program.unit
            unit = Fraction(10) ** (floor(log10(1 + abs(value))) - _BOUND_DIGITS + 1)
            self._incumbent.cut_off(
                (Fraction(value) // unit - 1) * unit * (self._incumbent.step or 1)
            )
            self._tell_the_cutoff()
        return program.leaf(status) if status == "kInfeasible" or program.cutoff < inf else None

    def take_the_proposal(self) -> None:
        if self._proposal and (point := self._proposal.newest()):
            self._examiner.tries(point)

    def end(self) -> None:
        if self._proposal:
            self._proposal.cancel()
        self.guide = self._proposal = None
        del self._branch.followers[1:]

    def _tell_the_cutoff(self) -> None:
        incumbent = self._incumbent
        if self.guide and incumbent.key is not None and self._told != incumbent.level:
            self._told = incumbent.level
            self.guide.cut_off(incumbent.key)

    def _for_integers(
        self, lemmas: list[Lemma], use_floats: bool, goal: Split | None
    ) -> Refutation | None:
        branch, integrality = self._branch, self._examiner.integrality
        self._aim_at(goal, lemmas)
        integrality.round_rows(None, lemmas)
        rows = Propagation(
            branch,
            (k for k in branch.rows if len(branch.conditions[k].terms) > 1),
        )
        if leaf := rows.run(rows.keys, _ROOT_WORK, lemmas):
            return leaf
        if use_floats and _suits_doubles(branch, self.aim):
            self.follow()
            self._propose()
        before, cutoff = len(lemmas), self._incumbent.key
        self.awaits_a_cutoff = cutoff is None
        if cutoff is not None and (leaf := rows.run([cutoff], 1, lemmas)):
            return leaf
        if leaf := self._bound_the_rest(lemmas):
            return leaf
        if len(lemmas) > before and (leaf := rows.run(rows.keys, _ROOT_WORK, lemmas)):
            return leaf
        if (
            sum(cut_down(branch, key, lemmas) for key in rows.keys if key != self.goal_key)
            and self.guide
        ):
            self.follow()  # afresh, as a row without bounds still takes HiGHS's time
        widths = [branch.box.width(j) for j in branch.integers]
        most = _MOST_IN_A_LATTICE if None in widths else _FEW_INTEGERS
        integrality.uses_lattices = len(widths) <= most and any(w is None or w > 1 for w in widths)
        if integrality.uses_lattices:
            self.guide = None
        elif self.guide:
            self._tell_the_cutoff()
            self.guide.add_cuts(lemmas)
        return None

    def _aim_at(self, goal: Split | None, lemmas: list[Lemma]) -> None:
        """To prove one inequality is to optimise its left side, with its denial as the cutoff."""
        branch = self._branch
        keys = [
            fact for fact in branch.cases.closure([goal] if goal else []) if isinstance(fact, int)
        ]
        if len(keys) == 1 and branch.conditions[key := keys[0]].relation != "=":
            for made, proof in rounded(branch, key):
                lemmas.append(known_by(branch, made, proof))
                branch.shelve(keys[0])
                key = list(made.cases())[1]
            c = branch.conditions[key]
            self.aim, self.goal_key = {j: -c.direction * a for j, a in c.terms.items()}, key

    def _propose(self) -> None:
        from exactlp.search.proposal import Proposal

        assert self.guide is not None
        if self._proposal is None:
            (program := self.guide.program).catch_up()
            self._proposal = Proposal(
                program.highs, list(self._branch.integers), self._branch.watch
            )
            self._proposal.wait(_PROPOSAL_SECONDS)
        self.take_the_proposal()

    def _bound_the_rest(self, lemmas: list[Lemma]) -> Refutation | None:
        """One program bounds all variables that have a bound on one side only, if they have two."""
        branch, bounds = self._branch, self._branch.box.bounds
        cost: Terms = {
            j: 1 if bounds[j, -1] else -1
            for j in range(len(branch.variables))
            if bool(bounds[j, 1]) != bool(bounds[j, -1])
        }
        if not cost:
            return None
        claim, _, dual, _ = branch.engine.minimise(cost)
        if claim == "infeasible":
            return branch.leaf(dual)
        found = claim != "unbounded" and tightened(branch, branch.shortened(branch.cited(dual)))
        if isinstance(found, Lemma):
            lemmas.append(found)
        return found if isinstance(found, Refutation) else None


def _suits_doubles(branch: Branch, aim: Terms) -> bool:
    from exactlp.solvers.simplex.highs_import import bindings

    slacks = map(branch.slack, branch.conditions)
    numbers = [n for terms, constant, _ in slacks for n in (*terms.values(), constant.numerator)]
    numbers += (a.numerator * a.denominator for a in aim.values())
    return max(map(abs, numbers), default=0).bit_length() <= _LONGEST_NUMBER and bool(bindings())


def _rounds_more_than_a_program(branch: Branch, key: int) -> bool:
    """Where all coefficients have one size, propagation finds only what the program implies."""
    terms = branch.conditions[key].terms
    return len(set(map(abs, terms.values()))) > 1 and branch.integers.keys() >= terms.keys()
