"""Which parameters are to blame where relations fail.

The worst failure is taken first. Its suspects are set aside, so that they draw no blame on the
others, and the relations are put again.
"""

from collections.abc import Callable
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np

from frcs.analysis.physics.comparison import middle
from frcs.analysis.physics.confirmation import first_to_fail
from frcs.analysis.physics.measured import Measured, Pool
from frcs.analysis.physics.results import Result, differences, evaluate_all
from frcs.analysis.physics.trials import Trials, without_glitches, worst

AS_GOOD = 2
"""An explanation that leaves up to so many times the error of the best does as well as that."""
CLEAR_LEAD = 2
"""In the number of failures. A lead of one may come from a single fault elsewhere."""


class Blame(NamedTuple):
    """One of the suspects is wrong, and the flight cannot tell which."""

    suspects: list[str]
    failing: list[Result]
    """The results that any of them takes part in."""
    pool: Pool
    """In which those results were found."""
    alternatives: tuple[str, ...] = ()
    """Those that may be wrong together, in place of the suspects."""

    @property
    def partners(self) -> set[str]:
        return {name for result in self.failing for name in result.names} - {*self.suspects}


def isolate(
    pool: Pool, trials: Callable[[Measured, Pool], Trials]
) -> tuple[list[Blame], Pool, list[Result]]:
    """The blame; the parameters that are left; and their results, of which none fails."""
    blames, results = [], evaluate_all(pool)
    while failing := [result for result in results if result.fails]:
        # A relation of one parameter may be refined by others, so their faults are found first.
        failure = worst([result for result in failing if len(result.names) > 1] or failing)
        suspects = _suspects(failure, results, pool, trials)
        own = [result for result in failing if not result.names.isdisjoint(suspects)]
        blames.append(Blame(suspects, own, pool))
        blames = _with_common_cause(blames)
        blamed = {name for blame in blames for name in blame.suspects}
        pool = {name: m for name, m in pool.items() if name not in blamed}
        results = evaluate_all(pool)
    return blames, pool, results


def _with_common_cause(blames: list[Blame]) -> list[Blame]:
    """Two that seem wrong may both be right, if those that both were compared with have the wrong
    sign. An inverted heading and track look just like an inverted roll and longitude."""
    for one, other in combinations([blame for blame in blames if not blame.alternatives], 2):
        shared = sorted(one.partners & other.partners)
        inverted = {name: one.pool[name].changed(-1) for name in shared}
        again = (r.again(own.pool | inverted) for own in (one, other) for r in own.failing)
        if shared and all(result and result.holds for result in again):
            return [
                *(blame for blame in blames if blame is not one and blame is not other),
                *(blame._replace(alternatives=tuple(shared)) for blame in (one, other)),
                one._replace(suspects=shared, alternatives=(*one.suspects, *other.suspects)),
            ]
    return blames


def _suspects(
    failure: Result, results: list[Result], pool: Pool, trials: Callable[[Measured, Pool], Trials]
) -> list[str]:
    names = sorted(failure.names, key=lambda name: (name != failure.subject, name))
    if len(names) == 1:
        return names
    against = {name: sum(name in r.names for r in results if r.fails) for name in names}
    errors = {name: _least_error(trials(pool[name], pool), failure) for name in names}
    possible = [n for n in names if errors[n] < np.inf or _may_be_anything(n, pool, results)]
    most = _with_most(possible or names, against)
    most = [name for name in most if pool[name].is_stuck] or most
    least = min(errors[name] for name in most)
    if min(errors.values()) == np.inf:
        return _failing_most(against, most)
    return [name for name in most if not errors[name] > AS_GOOD * least]


def _failing_most(against: dict[str, int], likely: list[str]) -> list[str]:
    """Two that are wrong alike clear each other. Each then fails more often than the others do."""
    lead = {name: count - against[likely[0]] for name, count in against.items()}
    ahead = [name for name in against if lead[name] >= CLEAR_LEAD]
    return ahead or [name for name in against if name in likely or lead[name] > 0]


def _may_be_anything(name: str, pool: Pool, results: list[Result]) -> bool:
    """One that no small change sets right may be in the wrong words, or its sensor may have failed.
    But not if a close relation follows its changes, and has shown no lasting fault."""
    has_failed = any(fault.hits is None for fault in pool[name].faults)
    close = [result for result in results if result.can_confirm]
    return has_failed or not first_to_fail(close, pool, [pool[name].mirrored()])


def _with_most(names: list[str], counts: dict[str, int]) -> list[str]:
    return [name for name in names if counts[name] == max(counts[n] for n in names)]


def _least_error(trials: Trials, failure: Result) -> float:
    """What is left of a failure after the best change to one parameter with which nothing fails.
    It is infinite if there is no such change."""
    m = trials.measured
    fitted = (fit.measured for fit in trials.fits(m))
    simple = (trials.decoded(change.parameter) for change in trials.simple_changes())
    errors = [
        _error(failure, trials.pool | {m.name: new})
        for new in chain(fitted, simple)
        if any(r[:2] == failure[:2] and r.holds for r in trials.passing(new) or ())
    ]
    return min(errors, default=np.inf)


def _error(result: Result, pool: Pool) -> float:
    """As a share of how far the values move, so that no parameter gains by making them smaller.
    All do as well in a bound, which has no best value; and between two parameters, where a change
    to one is the opposite change to the other."""
    found = differences(result.relation, result.subject, pool)
    if found is None or result.line is None or len(result.names) == 2:
        return 0
    known = np.isfinite(found.residuals)
    expected = found.expected[known]
    errors, motion = (
        without_glitches(np.abs(x)).mean()
        for x in (found.residuals[known], expected - middle(expected))
    )
    return float(errors / motion) if motion > 0 else 0
