"""Spans in which a value stands still.

Most are no fault: a setting, a level cruise, a parked aircraft. So each needs evidence, from how
the value comes to rest and how it goes on.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frcs.analysis.health.faults import Fault
from frcs.analysis.health.flying import LIFT_OFF_QUANTITIES, Suspicion, When, is_slow
from frcs.analysis.health.history import History
from frcs.array_types import Floats

MIN_PEGGED_SECONDS, MIN_FROZEN_SECONDS, MIN_SAMPLES = 60, 120, 8
"""Sound sensors rest for less than this again and again."""
SIDE_SECONDS, MIN_SIDE_CHANGES = 120, 6
"""A value moves if it changes this often in so long, on one side of a rest."""
MIN_JUMP_COUNTS, MIN_JUMP_RATIO, USUAL_STEPS = 8, 4, 0.95
"""A jump is this many counts, and this many times as large as that share of the steps beside it."""
MIN_FALL, MIN_FALL_IN_FLIGHT = 0.5, 0.25
"""A jump to zero is a fault if it is this share of the recorded range. Many sources give 0 below
some limit, as airspeed does."""
MIN_REVERSALS, MIN_WAVER_COUNTS, LAST_SECONDS, MAX_SIDE_REST = 10, 2, 20, 0.1
"""A value wavers if it turns back so often, over so many counts, and once in its last seconds;
and if it never rests for this share of the span in question. Such noise does not stop in a level
cruise, whereas a coarse value settles."""
MIN_CHANGES, MIN_SHARE_MOVING = 100, 0.8
"""A value must change in a take-off or a landing if it changes this often in all, and either has a
quantity or moves for this share of the rest of the recording."""
MIN_RANGE_COUNTS = 50
"""Its recorded range is also so many counts. A coarser value may rest through either."""


class _Side(NamedTuple):
    """What a value does just before or just after a rest."""

    jump: float
    """The size of the step between the two, if it stands out; else 0."""
    moves: bool
    wavers: bool


def rests(h: History) -> Iterator[Suspicion]:
    """Each rest that may be a fault, and when it is one."""
    long = np.flatnonzero(h.lengths >= max(MIN_PEGGED_SECONDS / h.period, MIN_SAMPLES))
    resting = h.lengths[long].sum()
    for run in long.tolist():
        before, after = _side(h, run, -1), _side(h, run, 1)
        sides = [side for side in (before, after) if side]
        level, span, length = float(h.levels[run]), h.span(run, run), h.lengths[run]
        if before and before.jump and _moves(h, sides):
            if when := _when_pegged(h, level, before.jump):
                what = f"it jumps to {h.said(level)} and stays there"
                yield Suspicion(Fault("pegged", *span, what), when)
        elif length * h.period >= MIN_FROZEN_SECONDS and sides:
            moving = 1 - (resting - length) / (len(h.values) - length)
            if when := _when_frozen(h, level, sides, moving):
                yield Suspicion(Fault("frozen", *span, f"it stays at {h.said(level)}"), when)


def _side(h: History, run: int, direction: int) -> _Side | None:
    """None at an end of the recording, or at a gap in it."""
    start, end = h.span(run, run)
    window = max(SIDE_SECONDS, 2 * MIN_REVERSALS * h.period)
    if direction < 0:
        first = max(int(h.starts.searchsorted(start - window, "right")) - 1, 0)
        steps, lengths = h.steps[first:run][::-1], h.lengths[first:run][::-1]
    else:
        stop = int(h.starts.searchsorted(end + window))
        steps, lengths = h.steps[run : stop - 1], h.lengths[run + 1 : stop]
    if not len(steps) or not steps[0]:
        return None
    size, others = abs(steps[0]), steps[1:]
    usual = np.sort(np.abs(others))[int(USUAL_STEPS * len(others))] if len(others) else 0
    is_jump = size >= max(MIN_JUMP_COUNTS * h.count, MIN_JUMP_RATIO * usual)
    last = int(lengths.cumsum().searchsorted(max(LAST_SECONDS / h.period, MIN_SAMPLES)))
    wavers = lengths.max() <= MAX_SIDE_REST * h.lengths[run] and _wavers(others / h.count, last)
    return _Side(size if is_jump else 0, len(others) >= MIN_SIDE_CHANGES, bool(wavers))


def _wavers(counts: Floats, last: int) -> bool:
    """Given the steps beside a rest, the nearest first, and how many lie in its last seconds."""
    reversals = counts[1:] * counts[:-1] < 0
    is_busy = reversals.sum() >= MIN_REVERSALS and reversals[:last].any()
    return bool(is_busy and round(np.ptp(counts.cumsum())) >= MIN_WAVER_COUNTS)


def _when_pegged(h: History, level: float, jump: float) -> When | None:
    if h.is_stop(level):
        return When.ANYWHERE
    if level or jump >= MIN_FALL * h.range:
        return When.NOT_ON_GROUND
    return When.IN_FLIGHT if h.quantity or jump >= MIN_FALL_IN_FLIGHT * h.range else None


def _when_frozen(h: History, level: float, sides: list[_Side], share_moving: float) -> When | None:
    quantity = h.quantity
    is_limit = level in (0, *h.ends) or is_slow(h, level)
    if is_limit and not quantity:
        return None
    catches_up = _moves(h, sides) and any(side.jump for side in sides)
    if catches_up or all(side.wavers for side in sides):
        return When.IN_FLIGHT if is_limit else When.NOT_ON_GROUND
    if h.range < MIN_RANGE_COUNTS * h.count:
        return None
    if quantity and quantity.name in LIFT_OFF_QUANTITIES:
        return When.LIFT_OFF_OR_TOUCHDOWN
    must_move = not quantity.stepped if quantity else share_moving >= MIN_SHARE_MOVING
    return When.TAKE_OFF_OR_LANDING if must_move and len(h.levels) >= MIN_CHANGES else None


def _moves(h: History, sides: list[_Side]) -> bool:
    """A lever moves and rests in turn, so it must move on both sides. A quantity needs only one."""
    return (any if h.quantity else all)(side.moves for side in sides)
