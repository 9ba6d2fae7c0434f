"""Put relations to parameters: whether the flight exercises each, and what it then shows."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frcs.analysis.physics import bounds, equations  # noqa: F401  (they fill RELATIONS)
from frcs.analysis.physics.comparison import MIN_SECONDS, Comparison, Limit, Line, fit_line, middle
from frcs.analysis.physics.measured import Pool
from frcs.analysis.physics.relation import RELATIONS, Relation
from frcs.analysis.physics.sources import Lacking, Sources
from frcs.analysis.signals import signal
from frcs.array_types import Floats, Integers

VISIBLE_ERROR = 0.45
"""A second exercises a relation if an error of this share, about a half, would show in it."""
MIN_SECONDS_MOVING = 20
"""Where only the observed value moves, it must do so for this long. Less may be a dropout."""
MARGIN = 0.7
"""A relation holds if it uses no more than this share of the seconds that it may be wrong in."""
MAX_WRONG_RUN = 300
"""Seconds. A relation that is wrong for so long on end confirms nothing."""


class Differences(NamedTuple):
    """A comparison, worked out for each second."""

    comparison: Comparison
    used: dict[str, str]
    observed: Floats
    expected: Floats
    bias: float
    """The constant part of the difference, as far as the relation allows one."""
    motion: Floats
    """The distance of the expected value from where it rests."""
    seconds: Integers
    """Those that exercise the relation."""

    @property
    def residuals(self) -> Floats:
        return self.observed - self.expected - self.bias

    def allowed(self, limit: Limit) -> Floats:
        return np.asarray(limit.amount + limit.share * self.motion)

    def is_wrong(self) -> np.ndarray:
        """For each of its `seconds`."""
        return (np.abs(self.residuals) > self.allowed(self.comparison.tolerance))[self.seconds]


class Result(NamedTuple):
    """One relation, put to one parameter. It keeps no arrays, since there are hundreds."""

    relation: Relation
    subject: str
    names: frozenset[str]
    """Of all parameters that take part."""
    wrong: float
    """The share of the seconds that exercise it, in which it lies outside its tolerance."""
    longest_wrong: int
    line: Line | None

    @property
    def fails(self) -> bool:
        return self.wrong > self.relation.max_wrong or bool(self.line and self.line.excess > 1)

    @property
    def holds(self) -> bool:
        return not self.fails and self.wrong < MARGIN * self.relation.max_wrong

    @property
    def can_confirm(self) -> bool:
        return self.holds and self.line is not None and self.longest_wrong < MAX_WRONG_RUN

    def again(self, pool: Pool) -> "Result | None":
        return evaluate(self.relation, self.subject, pool)


def differences(relation: Relation, subject: str, pool: Pool) -> Differences | None:
    """None if the flight lacks a parameter for the relation, or does not exercise it."""
    sources = Sources(pool, pool[subject])
    try:
        comparison = relation.compare(pool[subject].signal, sources)
    except Lacking:
        return None
    observed, expected = np.broadcast_arrays(comparison.observed, comparison.expected)
    known = np.flatnonzero(np.isfinite(observed - expected))
    if len(known) < MIN_SECONDS:
        return None
    rest = bias = 0.0
    if comparison.bias:
        rest, usual = middle(expected[known]), middle((observed - expected)[known])
        bias = float(np.clip(usual, -comparison.bias, comparison.bias))
    motion = np.abs(expected - rest)
    found = Differences(comparison, sources.used, observed, expected, bias, motion, known)
    if not comparison.needs_motion:
        return found
    least = found.allowed(comparison.tolerance)[known] / VISIBLE_ERROR
    due = known[motion[known] > least]
    seen = known[np.abs(observed[known] - bias - rest) > least]
    options = [due] * (len(due) >= MIN_SECONDS)
    enough = max(comparison.min_share_moving * len(known), MIN_SECONDS_MOVING)
    options += [seen] * (len(seen) > enough)
    exercised = (found._replace(seconds=seconds) for seconds in options)
    return max(exercised, key=lambda each: each.is_wrong().mean(), default=None)


def evaluate(relation: Relation, subject: str, pool: Pool) -> Result | None:
    if (found := differences(relation, subject, pool)) is None:
        return None
    comparison, wrong, line = found.comparison, found.is_wrong(), None
    if comparison.accuracy:
        seconds = np.flatnonzero(np.isfinite(found.residuals) & comparison.accurate_where)
        accuracy = found.allowed(comparison.accuracy)
        line = fit_line(seconds, found.observed, found.expected, accuracy, found.bias)
    longest = int(np.diff(np.flatnonzero(~wrong), prepend=-1, append=len(wrong)).max()) - 1
    names = frozenset((subject, *found.used.values()))
    return Result(relation, subject, names, float(wrong.mean()), longest, line)


def evaluate_all(pool: Pool) -> list[Result]:
    return [found for pair in _pairs(pool) if (found := evaluate(*pair, pool))]


def involving(name: str, pool: Pool) -> list[tuple[Relation, str]]:
    """The relations, each with its subject, that a parameter takes part in, exercised or not."""
    # Which parameters a relation asks for does not depend on their values, so a moment will do.
    brief = {n: m._replace(signal=signal(m.signal[:MIN_SECONDS])) for n, m in pool.items()}
    pairs = []
    for relation, subject in _pairs(brief):
        sources = Sources(brief, brief[subject])
        try:
            relation.compare(brief[subject].signal, sources)
        except Lacking:
            continue
        if name == subject or name in sources.used.values():
            pairs.append((relation, subject))
    return pairs


def _pairs(pool: Pool) -> Iterator[tuple[Relation, str]]:
    for name, m in pool.items():
        for relation in RELATIONS:
            if m.quantity.name in relation.quantities or not relation.quantities:
                yield relation, name
