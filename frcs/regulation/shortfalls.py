"""One source held to the limits of an item."""

import math
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from frcs.model import Parameter
from frcs.regulation import words
from frcs.regulation.sources import SLACK, Schedule, Source, Step, is_discrete
from frcs.regulation.tables import Limits
from frcs.semantics.units import is_unitless, unit_of
from frcs.wording import number, quoted

MAX_GAP = 1.25
"""Samples are bunched if a gap is longer than this many intervals.

Words cannot always be spaced evenly, but a quarter more is far beyond what that needs.
"""
FULL_TURN = 360


class Status(StrEnum):
    MET = "met"
    SHORT = "short"
    MISSING = "missing"
    REVIEW = "review"
    EXEMPT = "exempt"


class Reason(NamedTuple):
    """What stands between an item and `met`; or, with that status, a remark."""

    status: Status
    text: str
    source: Source | None = None
    field: str = "name"
    """Where in its parameter the cause lies."""

    @property
    def parameter(self) -> Parameter | None:
        return self.source.parameters[0] if self.source else None

    def __str__(self) -> str:
        return (
            f"{self.source.name}: {self.text}."
            if self.source
            else f"{self.text[0].upper()}{self.text[1:]}."
        )


def amount(value: float, unit: str | None) -> str:
    return f"{number(value, 4)} {unit or ''}".rstrip()


def _exceeds(value: float, limit: float) -> bool:
    return value > limit * (1 + SLACK)


def of_timing(
    schedule: Schedule, limit: float | None, subject: str = "it is"
) -> tuple[Status, str] | None:
    if limit is None:
        return None
    needed = f"where {amount(limit, 's')} is required"
    if _exceeds(schedule.interval, limit):
        return Status.SHORT, f"{subject} sampled every {amount(schedule.interval, 's')}, {needed}"
    if schedule.longest_gap > limit * MAX_GAP:
        gap = amount(schedule.longest_gap, "s")
        return Status.REVIEW, f"the samples are bunched, with a gap of {gap} {needed}"
    return None


def of_values(source: Source, limits: Limits) -> Iterator[Reason]:
    """Its range and its resolution."""
    p = source.parameters[0]
    if source.schedule is None:
        yield Reason(Status.REVIEW, "its location is faulty, so it cannot be measured", source)
    elif limits.discrete == "only" or (limits.discrete == "allowed" and is_discrete(p)):
        return
    elif is_discrete(p) and len(source.parameters) == 1:
        yield Reason(Status.SHORT, "it is a discrete, where a value is required", source)
    elif source.extent is None:
        if limits.unit or limits.resolution_percent or limits.full_range:
            text = "its conversion cannot be computed, so its range and resolution are not known"
            yield Reason(Status.REVIEW, text, source, "conversions")
    else:
        # A unit that is unknown stands in the way of both, and is said once.
        found = [*_of_range(source, limits), *_of_resolution(source, limits)]
        found = list({reason.text: reason for reason in found}.values())
        yield from _as_counter(source, limits.counts, found) if found and limits.counts else found


def _as_counter(source: Source, counts: int, as_clock: list[Reason]) -> list[Reason]:
    """What is no clock may serve as a counter."""
    p, held = source.parameters[0], round(source.span / source.coarsest_step) + 1
    is_bare = is_unitless(p.unit) or words.words(p.unit) in (("count",), ("frame",))
    if is_bare and not source.in_wanted_unit:
        text = f"it counts through {held:,} values, where {counts:,} are required"
        return [Reason(Status.SHORT, text, source, "samples")] if held < counts else []
    if source.in_wanted_unit and held >= counts and not words.is_piece(p):
        reasons = "; ".join(reason.text for reason in as_clock)
        return [Reason(Status.REVIEW, f"{reasons}, unless it counts relative time", source)]
    return as_clock


def _unknown_unit(source: Source, limits: Limits) -> Reason:
    own = f"its unit {quoted(source.unit)} cannot be turned into" if source.unit else ""
    text = f"{own or 'it has no unit, and the limits are in'} {limits.unit}"
    return Reason(Status.REVIEW, text, source, "unit")


def _of_range(source: Source, limits: Limits) -> Iterator[Reason]:
    assert source.extent
    low, high = source.extent
    gives = f"its bits give {number(low, 4)} to {amount(high, source.unit)}"
    unwraps = any(part.unwrap for p in source.parameters for part in (p, *p.parts))
    status = Status.REVIEW if unwraps else Status.SHORT
    gives += " before they are unwrapped" * unwraps
    if limits.min is not None or limits.max is not None:
        if not source.in_wanted_unit:
            yield _unknown_unit(source, limits)
        elif not _covers(source, limits.min, limits.max):
            yield Reason(
                status, f"{gives}, where {needed_range(limits)} is required", source, "conversions"
            )
        elif limits.review_below is not None and _may_end_low(source, limits.review_below):
            text = f"{gives}, which may not reach as far as this aircraft needs"
            yield Reason(Status.REVIEW, text, source, "conversions")
    elif limits.full_range and source.stated and not _covers(source, *source.stated):
        stated = " to ".join(number(end, 4) for end in source.stated)
        text = f"{gives}, which is less than its range of {stated}"
        yield Reason(Status.REVIEW, text, source, "range")
    elif len(source.parameters) == 1 and words.is_fine_part(source.parameters[0]):
        text = f"{gives}; it is named as a fine part, and no coarse part fits it"
        yield Reason(Status.REVIEW, text, source)


def _may_end_low(source: Source, usual_top: float) -> bool:
    """Whether the bits end below that, or below the parameter's own range."""
    assert source.extent
    own_top = source.stated and source.stated[1]
    return source.extent[1] < usual_top or not _covers(source, None, own_top)


def needed_range(limits: Limits) -> str:
    if limits.min is not None and limits.max is not None:
        return f"{number(limits.min)} to {amount(limits.max, limits.unit)}"
    if limits.min is not None:
        return f"a range from {amount(limits.min, limits.unit)}"
    return "" if limits.max is None else f"a range up to {amount(limits.max, limits.unit)}"


def _covers(source: Source, low: float | None, high: float | None) -> bool:
    """To within one count. A whole turn holds every angle, wherever it starts."""
    assert source.extent
    bottom, top = source.extent
    below, above = (_step_at(source, end) * (1 + SLACK) for end in source.extent)
    if unit_of(source.unit) == unit_of("deg") and source.span + above >= FULL_TURN * (1 - 1e-6):
        return True
    return (low is None or bottom - below <= low) and (high is None or top + above >= high)


def _step_at(source: Source, value: float) -> float:
    steps = source.steps_within(-math.inf, math.inf) or [Step(0, 0)]
    return min(steps, key=lambda step: abs(step.low - value)).size


def _of_resolution(source: Source, limits: Limits) -> Iterator[Reason]:
    """Where there is a limit in units and one in per cent, either will do."""
    found = [
        check(source, limits)
        for check, limit in (
            (_in_units, limits.resolution),
            (_in_percent, limits.resolution_percent),
        )
        if limit
    ]
    if found and all(found):
        yield min(filter(None, found), key=lambda reason: reason.status is Status.SHORT)


def _needed_steps(source: Source, limits: Limits) -> list[Step]:
    """Those within the required range, or else within the parameter's own."""
    low, high = source.stated or (-math.inf, math.inf)
    if source.in_wanted_unit:
        low = low if limits.min is None else limits.min
        high = high if limits.max is None else limits.max
    return source.steps_within(low, high) or [Step(0, math.inf)]


def needed_step(source: Source, limits: Limits) -> float:
    return max(step.size for step in _needed_steps(source, limits))


def _in_units(source: Source, limits: Limits) -> Reason | None:
    if not source.in_wanted_unit:
        return _unknown_unit(source, limits)
    start, percent = limits.resolution_above or (math.inf, 0)

    def allowed(step: Step) -> float:
        return (limits.resolution or 0) + (step.low * percent / 100 if step.low >= start else 0)

    worst = max(_needed_steps(source, limits), key=lambda step: step.size / allowed(step))
    if not _exceeds(worst.size, allowed(worst)):
        return None
    where = f" at {amount(worst.low, source.unit)}" * (source.even_step is None)
    text = f"a count is {amount(worst.size, source.unit)}{where}, where "
    text += f"{amount(allowed(worst), source.unit)} is required"
    if limits.or_as_installed:
        return Reason(Status.REVIEW, f"{text} unless its source is no finer", source, "conversions")
    return Reason(Status.SHORT, text, source, "conversions")


def _in_percent(source: Source, limits: Limits) -> Reason | None:
    """The full range is the table's, or else the layout's. It is never more than the bits give."""
    assert source.extent and limits.resolution_percent
    if limits.min is not None and limits.max is not None:
        if not source.in_wanted_unit:
            return _unknown_unit(source, limits)
        full = limits.max - limits.min
    else:
        low, high = source.stated or source.extent
        full = min(high - low, source.span + source.coarsest_step)
    step, limit = needed_step(source, limits), f"{number(limits.resolution_percent)}%"
    percent = 100 * step / full if 0 < full < math.inf else math.inf
    count = f"a count is {amount(step, source.unit)}"
    if _exceeds(percent, limits.resolution_percent):
        share = f"{number(percent, 3)}% of its range" if percent < math.inf else "its whole range"
        text = f"{count}, or {share}, where {limit} is required"
        return Reason(Status.SHORT, text, source, "conversions")
    if source.stated or (limits.min is not None and limits.max is not None):
        return None
    least = amount(100 * step / limits.resolution_percent, source.unit)
    text = f"it states no range; {count}, which is within {limit} of any range of {least} or more"
    return Reason(Status.REVIEW, text, source)
