"""What no aircraft does, as one parameter shows by itself: D101."""

from collections.abc import Collection

import numpy as np

from frcs.analysis.physics.changes import Change, is_taken, moves
from frcs.analysis.physics.measured import Measured
from frcs.analysis.physics.messages import amount
from frcs.analysis.whole import WholeRecording
from frcs.semantics.quantities import CLOCK
from frcs.wording import number, span

MAX_IMPOSSIBLE = 0.1
"""So large a share of samples may be dropouts."""
FLIGHT_SPREAD = {
    "pressure_altitude": 4000,
    "baro_altitude": 4000,
    "airspeed": 100,
    "ground_speed": 100,
}
"""An aircraft that climbs or speeds up by so much moves every measurement."""
CRUISE_FAN, CRUISE_SECONDS, FAN_SPREAD = (70, 110), 900, 30
"""So does one whose fans run up from idle, and stay at cruise power for longer than any test."""
MAX_DATE_CHANGES = 0.05
"""The share of its samples in which a date or an hour may change."""


def is_flight(measured: Collection[Measured]) -> bool:
    """Whether the aircraft does so much that every measurement must move."""

    def shows_it(m: Measured) -> bool:
        if m.quantity.name == "n1":
            at_power = (m.signal > CRUISE_FAN[0]) & (m.signal < CRUISE_FAN[1])
            return at_power.sum() > CRUISE_SECONDS and m.signal.spread() > FAN_SPREAD
        least = FLIGHT_SPREAD.get(m.quantity.name)
        return bool(least and m.signal.spread() > least and not implausibility(m, False))

    return any(map(shows_it, measured))


def implausibility(m: Measured, must_move: bool) -> str:
    """In words; empty if there is none."""
    q = m.quantity
    if m.impossible > MAX_IMPOSSIBLE:
        possible = f"{span(*q.range)} {q.unit}".strip()
        return (
            f"{m.impossible:.0%} of its samples lie outside the possible range of {possible}, and "
            f"its median is {amount(m.typical, q.unit)}"
        )
    if must_move and m.is_stuck and not q.stepped and q.name != "radio_height":
        return f"it stays at {amount(m.typical, q.unit)}, while the aircraft climbs or speeds up"
    if q.jitter and m.jitter > q.jitter:
        return f"it wavers by {amount(m.jitter, q.unit)} from one sample to the next"
    if q.name in CLOCK and not has_ordinary_range(m):
        return f"its bits give only {span(*m.extent)}, so it cannot show every {q.name}"
    return ""


def has_ordinary_range(m: Measured) -> bool:
    """Whether its bits can give what its quantity does on any day."""
    (low, high), q = m.extent, m.quantity
    if q.reach:
        return low <= q.reach[0] and high >= q.reach[1]
    return not q.turn or spans_turn(m) or high - low > q.turn


def spans_turn(m: Measured) -> bool:
    """Whether its bits give one whole turn, as those of a heading nearly always do."""
    return bool(m.quantity.turn and np.isclose(np.ptp(m.extent), m.quantity.turn, rtol=0.01))


def misplaced_date(m: Measured, recording: WholeRecording) -> Change | None:
    """A date or an hour may be 0. But hardly in an empty word, with one likely value beside it."""
    p, plan = m.parameter, recording.plan
    is_date = m.quantity.name in ("month", "day", "hour") and not p.parts
    if not is_date or m.typical != 0 or m.signal.spread():
        return None
    word = (1, plan.geometry.word_bits)
    whole = [s.replace(components=[s.components[0].replace(bits=word)]) for s in p.samples]
    if np.nan_to_num(recording.series(p.replace(samples=whole, conversions=[])).values).any():
        return None
    found = []
    for move in (m for m in moves(p, plan.timing) if not is_taken(m.parameter, plan.layout)):
        series = recording.series(move.parameter)
        values = series.values[series.samples.good]
        is_slow = np.count_nonzero(np.diff(values)) <= MAX_DATE_CHANGES * len(values)
        if len(values) and is_slow and 0 < values.min() <= values.max() <= m.quantity.range[1]:
            found.append(
                move._replace(words=f"{move.words} holds {number(np.median(values))}, and")
            )
    return found[0] if len(found) == 1 else None
