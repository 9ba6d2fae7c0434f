"""The flights in a recording, found by their speed."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frcs.analysis.readings import Readings, readings, running_median
from frcs.decoder.chunks import Decoder
from frcs.errors import RecordingError

SPEEDS = ("airspeed", "ground_speed", "true_airspeed")
_FAST = 80
"""Knots. Airspeed rests at up to 60, and no airliner flies below 90."""
_SHORTEST = 150
"""Seconds at speed. A rejected take-off has under 60."""
_DROPOUT = 60
"""Seconds for which the speed may seem low within one flight."""
_RUNWAY = 40
"""Seconds between that speed and leaving or touching the ground, at most."""


class FlightSpan(NamedTuple):
    """Seconds. Flights meet at a break between them, or else halfway."""

    start: float
    takeoff: float | None
    landing: float | None
    end: float


def find_flights(decoder: Decoder) -> list[FlightSpan]:
    timeline = decoder.timeline
    found = readings(decoder, (*SPEEDS, "on_ground"))
    speeds = [found[q] for q in SPEEDS if q in found]
    if not speeds:
        raise RecordingError(
            f"{timeline.stream.dump.name}: flights are found by speed, but no parameter gives one. "
            "In the layout, mark the right parameter with quantity: airspeed"
        )
    # A dead source shows no flight, so the next is tried.
    spans = next(filter(None, (_fast_spans(speed) for speed in speeds)), [])
    edges = [0.0]
    for (_, (landed, _)), ((left, _), _) in pairwise(spans):
        breaks = [time for time in timeline.breaks if landed <= time <= left]
        middle = (landed + left) / 2
        edges.append(min(breaks, key=lambda time: abs(time - middle), default=round(middle)))
    ground = found.get("on_ground")
    return [
        FlightSpan(start, _moment(*first, ground, 1), _moment(*last, ground, -1), end)
        for (first, last), (start, end) in zip(
            spans, pairwise([*edges, timeline.duration]), strict=False
        )
    ]


End = tuple[float, bool]
"""When a span starts or stops, and whether the speed is seen to pass the mark there."""


def _fast_spans(speed: Readings) -> list[tuple[End, End]]:
    if len(speed.time) < 5:
        return []
    time, knots = speed.time, running_median(speed.values, 5)
    fast = np.flatnonzero(knots > _FAST)
    # A gap in the data parts two flights only if the aircraft is slow on a side of it.
    slow_between = (np.diff(fast) > 1) & (np.diff(time[fast]) > _DROPOUT)
    landed = (knots[fast[:-1]] < _FAST + 30) | (knots[fast[1:]] < _FAST + 30)
    long_between = np.diff(time[fast]) > 10 * _DROPOUT
    spans = []
    for own in (
        np.split(fast, np.flatnonzero(slow_between & (landed | long_between)) + 1)
        if len(fast)
        else ()
    ):
        first, last = (
            (float(time[i]), bool(0 < i < len(time) - 1 and knots[i] < _FAST + 30))
            for i in own[[0, -1]]
        )
        is_cut_short = (own[0] == 0 or own[-1] == len(time) - 1) and knots[own].max() > 175
        mostly_fast = len(own) > (own[-1] - own[0]) / 2
        if mostly_fast and (last[0] - first[0] > _SHORTEST or is_cut_short):
            spans.append((first, last))
    return spans


def _moment(time: float, is_seen: bool, ground: Readings | None, way: int) -> float | None:
    """When the wheels leave or touch the ground, if a switch shows it near that time."""
    if not is_seen:
        return None
    if ground:
        changes = ground.time[1:][np.diff(ground.values) == -way]
        near = changes[((changes - time) * way >= 0) & (np.abs(changes - time) < _RUNWAY)]
        time = float(near[-1 if way > 0 else 0]) if len(near) else time
    return round(time, 1)
