"""The one change to a definition that a flight supports, if there is exactly one."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from frcs.analysis.physics.changes import (
    Change,
    Kind,
    gain_and_offset,
    other_sign,
    other_units,
    rescaled,
)
from frcs.analysis.physics.comparison import Line
from frcs.analysis.physics.confirmation import first_to_fail
from frcs.analysis.physics.measured import Measured, Pool
from frcs.analysis.physics.plausibility import has_ordinary_range
from frcs.analysis.physics.results import Result
from frcs.analysis.physics.trials import Fit, Trials
from frcs.model import Parameter
from frcs.semantics.quantities import CLOCK

MAX_SCALE_ERROR, SCALE_MATCH = 0.4, 0.08
"""The usual slips lie a factor of two apart. After a change, an error of half that way must show,
and the measured ratio must match."""
USUAL_ERROR = 1 / 3
"""The share of its uncertainty by which the ratio of a sound flight is off, as a rule."""
MAX_UNIT_ERROR, UNIT_MATCH = 0.05, 0.01
"""Units lie closer together, so these limits are narrower."""
MAX_OFFSET_ERROR, OFFSET_MATCH = 1 / 16, 1 / 80
"""Likewise for an offset, as shares of the quantity's ordinary range."""
ROUND_STEPS, MIN_STEP = (1000, 100, 10, 1, 1 / 2, 1 / 4, 1 / 8), 6
"""An offset is a multiple of one of these. With a step of under so many times `OFFSET_MATCH`, most
measurements would match one by chance."""


class _Tried(NamedTuple):
    change: Change
    measured: Measured
    results: list[Result]

    @property
    def measuring(self) -> int:
        """How many of its relations give a ratio."""
        return sum(result.line is not None for result in self.results)


def propose(
    trials: Trials, swaps: list[Change], is_sound: Callable[[Parameter], bool]
) -> Change | None:
    """`swaps` put it in the place of other suspects. `is_sound` judges a definition's samples."""
    m = trials.measured
    fits = list(trials.fits(m))
    changes = [*trials.simple_changes(), *swaps, *_matching_units(m, fits), *_offsets(m, fits)]
    fitting = _fitting(trials, changes, is_sound)
    # A gain or an offset of any size is another explanation, though none that is proposed.
    free = {fit.kind for fit in fits if _results(trials, fit.measured) is not None}
    if not fitting and not free and gain_and_offset(m.parameter):
        fitting = _fitting(trials, _sign_and_offset(trials), is_sound)
    if len(fitting) != 1:
        return None
    change = fitting[0].change
    is_alone = free <= {Kind.GAIN if change.kind is Kind.UNIT else change.kind}
    return change if is_alone and _is_supported(fitting[0], trials.pool) else None


def _results(trials: Trials, new: Measured) -> list[Result] | None:
    return trials.passing(new) if has_ordinary_range(new) else None


def _fitting(
    trials: Trials, changes: Iterable[Change], is_sound: Callable[[Parameter], bool]
) -> list[_Tried]:
    """Those with which nothing fails. One that only silences a relation does not do as well."""
    found = []
    for change in {change.words: change for change in changes}.values():
        new = trials.decoded(change.parameter)
        if (results := _results(trials, new)) is not None and is_sound(change.parameter):
            found.append(_Tried(change, new, results))
    most = max((each.measuring for each in found), default=0)
    return [each for each in found if each.measuring == most]


def _is_supported(tried: _Tried, pool: Pool) -> bool:
    """Whether every relation holds, and some would not if the change were somewhat wrong."""
    change, new, results = tried
    lines = [result.line for result in results if result.line]
    if not all(result.holds for result in results) or (lines and not _is_near_one(lines)):
        return False
    is_gain = change.kind in (Kind.GAIN, Kind.UNIT)
    if not lines and (is_gain or new.quantity.stepped):
        return False
    errors = [new.mirrored()]
    if is_gain:
        gain = 1 + (MAX_UNIT_ERROR if change.kind is Kind.UNIT else MAX_SCALE_ERROR)
        errors += [new.changed(gain), new.changed(1 / gain)]
    elif change.kind is Kind.OFFSET and new.quantity.name not in CLOCK:
        shift = MAX_OFFSET_ERROR * _ordinary_span(new)
        errors += [new.changed(1, shift), new.changed(1, -shift)]
    return all(first_to_fail(results, pool, [wrong]) for wrong in errors)


def _is_near_one(lines: list[Line]) -> bool:
    """The sharpest ratio must lie as near to 1 as it does in a sound flight."""
    line = min(lines, key=lambda line: line.ratio_error)
    return abs(line.ratio - 1) <= max(SCALE_MATCH, USUAL_ERROR * line.ratio_error)


def _ordinary_span(m: Measured) -> float:
    return float(np.ptp(m.quantity.reach or m.quantity.range))


def _matching_units(m: Measured, fits: list[Fit]) -> Iterator[Change]:
    gain = (m.parameter.linear or (1, 0))[0]
    for change in other_units(m.parameter):
        factor = (change.parameter.linear or (1, 0))[0] / gain
        if any(abs(fit.gain / factor - 1) < UNIT_MATCH for fit in fits if fit.kind is Kind.GAIN):
            yield change


def _offsets(m: Measured, fits: list[Fit]) -> Iterator[Change]:
    """The round number, or half the full scale, that matches a fitted offset."""
    p = m.parameter
    if not (linear := gain_and_offset(p)) or m.quantity.name in CLOCK:
        return
    (gain, bias), (per_unit, _) = linear, m.quantity.from_unit(p.unit) or (1, 0)
    slack = OFFSET_MATCH * _ordinary_span(m) / per_unit
    for wanted in (bias + fit.offset / per_unit for fit in fits if fit.kind is Kind.OFFSET):
        steps = (step for step in ROUND_STEPS if step >= MIN_STEP * slack)
        options = [0, -gain * 2 ** (p.width - 1), *(round(wanted / s) * s for s in steps)]
        matching = [
            offset for offset in options if abs(offset - wanted) <= slack and offset != bias
        ]
        yield from (rescaled(p, gain, offset, Kind.OFFSET) for offset in matching[:1])


def _sign_and_offset(trials: Trials) -> Iterator[Change]:
    """Documents often call a value signed whose sign comes from an offset."""
    flipped = other_sign(trials.measured.parameter)
    new = trials.decoded(flipped.parameter)
    for change in _offsets(new, list(trials.fits(new))):
        yield change._replace(words=f"{flipped.words}, with {change.words},")
