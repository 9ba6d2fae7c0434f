"""One relation put to one parameter: whether the flight exercises it, and what it then shows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from frcs.analysis.plausibility import amount
from frcs.analysis.relations import RELATIONS, Comparison, Relation
from frcs.analysis.signals import Lacking, Measured, Signal, Sources, signal
from frcs.wording import number

_ENOUGH = 8
"""Seconds in which a relation must be exercised."""
_RATIOS = {0.25: "a quarter of", 0.5: "half", 2: "twice", 4: "four times", -1: "the opposite of"}

Pool = dict[str, Measured]


class RelationResult(NamedTuple):
    """One relation, put to one parameter."""

    relation: Relation
    subject: str
    comparison: Comparison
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


def evaluate(pool: Pool, of: Iterable[str] | None = None) -> Iterator[RelationResult]:
    """Those that the flight exercises; for all subjects, or for some."""
    by_quantity = defaultdict(list)
    for each in pool.values():
        by_quantity[each.quantity.name].append(each)
    for name in pool if of is None else of:
        for relation in RELATIONS:
            if pool[name].quantity.name in relation.quantities or not relation.quantities:
                sources = Sources(by_quantity, pool[name])
                try:
                    comparison = relation.test(pool[name].signal, sources)
                except Lacking:
                    continue
                if weighed := _weigh(comparison):
                    yield RelationResult(relation, name, comparison, sources.used, *weighed)


def _weigh(
    comparison: Comparison,
) -> tuple[np.ndarray[tuple[int], np.dtype[np.bool_]], float, float] | None:
    """A relation is exercised where half the expected value would not do. It is also where the
    observed one moves that much, if it often does: a few such seconds may be dropouts."""
    errors = np.asarray(np.abs(comparison.observed - comparison.expected) / comparison.tolerance)
    sets = [known := np.isfinite(errors)]
    if comparison.rest is not None:
        due, seen = (
            known & np.asarray(0.45 * np.abs(own - comparison.rest) > comparison.tolerance)
            for own in (comparison.expected, comparison.observed)
        )
        sets = [due, seen] if seen.sum() > max(known.sum() / 10, 20) else [due]
    results = [
        (own, float((errors[own] > 1).mean()), float(np.minimum(errors[own], 3).mean()))
        for own in sets
        if own.sum() >= _ENOUGH
    ]
    return max(results, key=lambda result: result[1], default=None)


def misfit_of(made: list[RelationResult]) -> float:
    """The usual error of results that all hold, and more where they are few; else infinite."""
    if not made or not all(t.holds for t in made):
        return np.inf
    return float(np.mean([t.error for t in made])) + 1 / len(made)


def usual(result: RelationResult, values: Signal | float) -> float:
    return signal(values + 0 * (result.comparison.observed - result.comparison.expected)).median()


def evidence_of(result: RelationResult, subject: Measured, blamed: str) -> str:
    comparison, own = result.comparison, result.seconds
    if result.wrong <= 0.5:  # then the usual second would show nothing
        own = own & np.asarray(
            np.abs(comparison.observed - comparison.expected) > comparison.tolerance
        )
    observed, expected = (
        signal(x + 0 * comparison.observed).where(own)
        for x in (comparison.observed, comparison.expected)
    )
    what, unit = (
        comparison.what.format(**result.used),
        comparison.unit
        if comparison.of != "it" and comparison.of != "its swing"
        else subject.quantity.unit,
    )
    who = comparison.of
    if result.subject != blamed:
        who = (
            result.subject
            if comparison.of == "it"
            else f"the {comparison.of[4:]} of {result.subject}"
        )
    ratio = signal((observed - (comparison.rest or 0)) / (expected - (comparison.rest or 0)))
    during = f"over {own.sum():,} s"
    # Of a steady value, a ratio would say less than the value does.
    is_lively = comparison.rest is not None or expected.spread() > 4 * usual(
        result, comparison.tolerance
    )
    for value, words in _RATIOS.items():
        if (np.abs(ratio[own] / value - 1) < 0.22).mean() > 0.75 and is_lively:
            return f"{who} is {words} {what}: {number(ratio.median(), 2)} times, {during}"
    apart = signal(np.abs(observed - expected)).median()
    return (
        f"{who} averages {amount(observed.median(), unit)}, but {what} is "
        f"{amount(expected.median(), unit)}, typically {amount(apart, unit)} apart {during}"
    )
