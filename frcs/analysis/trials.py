"""One relation put to one parameter: whether the flight exercises it, and what it then shows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from frcs.analysis.plausibility import amount
from frcs.analysis.signals import Lacking, Measured, Signal, Sources, signal
from frcs.lint.rules.relations import RELATIONS, Claim, Relation
from frcs.wording import number

_ENOUGH = 8
"""Seconds in which a relation must be exercised."""
_RATIOS = {0.25: "a quarter of", 0.5: "half", 2: "twice", 4: "four times", -1: "the opposite of"}

Pool = dict[str, Measured]


class Trial(NamedTuple):
    """One relation, put to one parameter."""

    relation: Relation
    subject: str
    claim: Claim
    used: dict[str, str]
    seconds: np.ndarray[tuple[int], np.dtype[np.bool_]]
    """Those in which it was exercised."""
    wrong: float
    """The share of them in which it does not hold."""
    error: float
    """The usual difference, in tolerances."""

    @property
    def fails(self) -> bool:
        return self.wrong > self.relation.most_wrong

    @property
    def holds(self) -> bool:
        return self.wrong < 0.7 * self.relation.most_wrong

    @property
    def names(self) -> set[str]:
        return {self.subject, *self.used.values()}


def trials(pool: Pool, of: Iterable[str] | None = None) -> Iterator[Trial]:
    """Those that the flight exercises; for all subjects, or for some."""
    by_quantity = defaultdict(list)
    for each in pool.values():
        by_quantity[each.quantity.name].append(each)
    for name in pool if of is None else of:
        for relation in RELATIONS:
            if pool[name].quantity.name in relation.quantities or not relation.quantities:
                sources = Sources(by_quantity, pool[name])
                try:
                    claim = relation.test(pool[name].signal, sources)
                except Lacking:
                    continue
                if weighed := _weigh(claim):
                    yield Trial(relation, name, claim, sources.used, *weighed)


def _weigh(claim: Claim) -> tuple[np.ndarray[tuple[int], np.dtype[np.bool_]], float, float] | None:
    """A relation is exercised where half the expected value would not do. It is also where the
    observed one moves that much, if it often does: a few such seconds may be dropouts."""
    errors = np.asarray(np.abs(claim.observed - claim.expected) / claim.tolerance)
    sets = [known := np.isfinite(errors)]
    if claim.rest is not None:
        due, seen = (
            known & np.asarray(0.45 * np.abs(own - claim.rest) > claim.tolerance)
            for own in (claim.expected, claim.observed)
        )
        sets = [due, seen] if seen.sum() > max(known.sum() / 10, 20) else [due]
    results = [
        (own, float((errors[own] > 1).mean()), float(np.minimum(errors[own], 3).mean()))
        for own in sets
        if own.sum() >= _ENOUGH
    ]
    return max(results, key=lambda result: result[1], default=None)


def misfit_of(made: list[Trial]) -> float:
    """The usual error of trials that all hold, and more where they are few; else infinite."""
    if not made or not all(t.holds for t in made):
        return np.inf
    return float(np.mean([t.error for t in made])) + 1 / len(made)


def usual(trial: Trial, values: Signal | float) -> float:
    return signal(values + 0 * (trial.claim.observed - trial.claim.expected)).median()


def evidence_of(trial: Trial, subject: Measured, blamed: str) -> str:
    claim, own = trial.claim, trial.seconds
    if trial.wrong <= 0.5:  # then the usual second would show nothing
        own = own & np.asarray(np.abs(claim.observed - claim.expected) > claim.tolerance)
    observed, expected = (
        signal(x + 0 * claim.observed).where(own) for x in (claim.observed, claim.expected)
    )
    what, unit = (
        claim.what.format(**trial.used),
        claim.unit if claim.of != "it" and claim.of != "its swing" else subject.quantity.unit,
    )
    who = claim.of
    if trial.subject != blamed:
        who = trial.subject if claim.of == "it" else f"the {claim.of[4:]} of {trial.subject}"
    ratio = signal((observed - (claim.rest or 0)) / (expected - (claim.rest or 0)))
    during = f"over {own.sum():,} s"
    # Of a steady value, a ratio would say less than the value does.
    is_lively = claim.rest is not None or expected.spread() > 4 * usual(trial, claim.tolerance)
    for value, words in _RATIOS.items():
        if (np.abs(ratio[own] / value - 1) < 0.22).mean() > 0.75 and is_lively:
            return f"{who} is {words} {what}: {number(ratio.median(), 2)} times, {during}"
    apart = signal(np.abs(observed - expected)).median()
    return (
        f"{who} averages {amount(observed.median(), unit)}, but {what} is "
        f"{amount(expected.median(), unit)}, typically {amount(apart, unit)} apart {during}"
    )
