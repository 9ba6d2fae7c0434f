"""Latitude and longitude, and the ground speed that they give."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from frcs.analysis.constants import KNOTS_PER_DEGREE_A_SECOND
from frcs.analysis.drafts.fields import MAX_SAMPLES, Field
from frcs.analysis.drafts.naming.search import (
    MIN_SECONDS,
    OPEN_ORIGIN,
    OPEN_SCALE,
    Candidate,
    Search,
    gain_for_peak,
    power_of_two,
)
from frcs.analysis.drafts.naming.turns import (
    COURSE_SECONDS,
    MAX_DRIFT,
    heading_and_track,
    possible_directions,
)
from frcs.analysis.signals import Signal, signal
from frcs.array_types import Flags, Floats, Integers

MAX_COURSE_SECONDS, COURSE_COUNTS = 60, 50
"""For its turns to show, a position must move by so many counts, in up to so many seconds."""
MAX_DRIFT_SHARE = 1 / 3
"""The drift varies by less than this share of how the heading does. On a straight course, anything
steady would fit."""
MIN_POSITION_COUNTS, MIN_ALIGNMENT, SHORTLIST = 200, 0.85, 12
"""Of the fields that span so many counts, those are tried whose rates are most like the cosine and
the sine of a direction: so many of each, if they correlate that well."""
USUAL_PEAK, TAXI_SHARE, GLITCH_RATIO = 95, 1 / 4, 2
"""Against this percentile of a rate, a taxi is under that share, and a glitch over that ratio."""
MAX_ROUGH_ERROR, MAX_SPEED_ERROR = 0.1, 0.012
"""The position gives the square of the ground speed to within the first share at each moment, and
the speed to within the second over a minute. The true airspeed is seldom so near."""
PEAK_GROUND_SPEED = 260
"""An airliner reaches between this and twice as many knots."""
USUAL_COSINE, MAX_COSINE_CHANGE = 0.8, 0.5
"""Of a latitude, where that is not known; and the share by which it may change."""


class _Position(NamedTuple):
    error: float
    """Of the ground speed that it gives, as a share."""
    speed: Candidate
    latitude: Candidate
    longitude: Candidate
    course: Signal
    window: int
    """Seconds, over which its turns stand out from its steps."""


def find_position(search: Search) -> None:
    """Two fields whose rates give both a recorded direction and a recorded speed."""
    directions, known = possible_directions(search), search.found.get("ground_speed")
    speeds = search.unnamed(lambda f: f.is_whole and f.ends[0] >= 0) + (
        [known.field] if known else []
    )
    squares = np.array([field.signal.smooth(COURSE_SECONDS + 1).filled(0) ** 2 for field in speeds])
    peak = known.field.ends[1] * known.gain / math.sqrt(2) if known else PEAK_GROUND_SPEED
    fits: list[_Position] = []
    for (north, east), aspect in _position_pairs(search, directions).items() if speeds else ():
        for i, up, across in _matching_speeds(north, east, aspect, squares):
            speed = Candidate(speeds[i], gain_for_peak(speeds[i].ends[1], peak))
            fits += _position(north, east, speed, up * speed.gain, across * speed.gain)
    for fit in sorted(fits, key=lambda fit: (_parts_lacking(fit), fit.error)):
        if found := heading_and_track(directions, fit.course, fit.window):
            speed = fit.speed.with_evidence(f"It is the rate of the position. {OPEN_SCALE}")
            search.found |= found | {"ground_speed": speed}
            search.found |= {"latitude": fit.latitude, "longitude": fit.longitude}
            return


def _parts_lacking(fit: _Position) -> int:
    return (not fit.latitude.field.coarse) + (not fit.longitude.field.coarse)


def _position_pairs(
    search: Search, directions: list[Candidate]
) -> dict[tuple[Field, Field], float]:
    """Pairs of fields that may be latitude and longitude, since they move along some direction.

    With each goes its aspect: about how many counts to the north are as far as one to the east.
    """
    fields = search.unnamed(lambda f: f.span > MIN_POSITION_COUNTS)
    if not fields:
        return {}
    some = slice(None, None, len(fields[0].signal) // MAX_SAMPLES + 1)
    rates = np.array([field.signal.rate(COURSE_SECONDS).filled(0)[some] for field in fields])
    rates *= np.abs(rates) < GLITCH_RATIO * _usual_peak(np.abs(rates))
    fast = _is_fast(np.abs(rates)).astype(float)
    fast_rates = rates * fast / np.linalg.norm(rates * fast, axis=1, keepdims=True)
    found: dict[tuple[Field, Field], float] = {}

    def shortlist(axis: Floats) -> Integers:
        scores = fast_rates @ axis / np.sqrt(fast @ axis**2)
        best = np.argsort(-scores)[:SHORTLIST]
        return best[scores[best] > MIN_ALIGNMENT]

    for direction in directions:
        along = np.nan_to_num(np.exp(1j * np.radians(direction.signal[some].view(np.ndarray))))
        norths, easts = shortlist(along.real), shortlist(along.imag)
        north, east = rates[norths, None], rates[None, easts]
        aspect = np.abs(north * along.imag).sum(-1) / np.abs(east * along.real).sum(-1)
        for i, j in np.argwhere(_follows(north + 1j * aspect[..., None] * east, along)):
            found.setdefault((fields[norths[i]], fields[easts[j]]), float(aspect[i, j]))
    return found


def _usual_peak(speeds: Floats) -> Floats:
    return np.asarray(np.percentile(np.nan_to_num(speeds), USUAL_PEAK, axis=-1, keepdims=True))


def _is_fast(speeds: Floats) -> Flags:
    return speeds > TAXI_SHARE * _usual_peak(speeds)


def _follows(velocities: NDArray[np.complex128], along: NDArray[np.complex128]) -> Flags:
    """Whether each keeps to a direction, but for a drift, far better than a straight line does."""
    moving = _is_fast(np.abs(velocities))
    courses, count = np.nan_to_num(velocities / np.abs(velocities)) * moving, moving.sum(-1)
    drift, straight = courses @ along.conj() / count, moving @ along / count
    is_near = np.abs(np.angle(drift, deg=True)) < MAX_DRIFT
    return np.asarray(is_near & (1 - np.abs(drift) < MAX_DRIFT_SHARE * (1 - np.abs(straight))))


def _matching_speeds(
    north: Field, east: Field, aspect: float, squares: Floats
) -> Iterator[tuple[int, float, Signal]]:
    """The speeds whose squares are best fitted by the sum of the squared rates north and east.

    Gives the row of each, and the counts of speed that one count a second is worth, to the north
    and to the east. The second changes with the latitude, and is known only in flight.
    """
    up, across = (own.signal.rate(COURSE_SECONDS) ** 2 for own in (north, east))
    moving = _is_fast(travel := np.sqrt(up + across * aspect**2))
    moving &= travel < GLITCH_RATIO * np.nanpercentile(travel, USUAL_PEAK)
    place = (north.signal - north.ends[0]).where(moving) / north.span
    terms, rows = np.column_stack([up, across, across * place])[moving], squares[:, moving]
    weights = np.linalg.lstsq(terms, rows.T)[0]
    errors = np.abs((terms @ weights).T - rows).mean(axis=1) / rows.mean(axis=1)
    for i in np.argsort(errors)[:SHORTLIST]:
        if errors[i] < MAX_ROUGH_ERROR:
            yield i, np.sqrt(weights[0, i]), (weights[1, i] + weights[2, i] * place) ** 0.5


def _position(
    north: Field, east: Field, speed: Candidate, north_knots: float, east_knots: Signal
) -> list[_Position]:
    """The fit with the nearest usual scales, or nothing if those do not give the speed.

    `north_knots` and `east_knots` are what one count a second of each field is worth.
    """
    gain = power_of_two(north_knots / KNOTS_PER_DEGREE_A_SECOND, 180)
    side = east_knots / KNOTS_PER_DEGREE_A_SECOND
    if not (gain > 0 and side.spread() < MAX_COSINE_CHANGE * side.median()):
        return []
    north = _within_turn(north, gain)
    has_origin = bool(north.coarse) or 2**north.width * gain > 90
    cosine = signal((north.signal * gain + 90) % 180 - 90).cos().where(side > 0)
    east_gain = power_of_two((side / (cosine if has_origin else USUAL_COSINE)).median(), 180)
    up = north.signal.rate(COURSE_SECONDS) * gain
    across = east.signal.rate(COURSE_SECONDS) * (east_gain * cosine if has_origin else side)
    travel = signal(np.hypot(up, across)) * KNOTS_PER_DEGREE_A_SECOND
    ratio = travel / speed.signal.smooth(COURSE_SECONDS + 1)
    error = abs(ratio.smooth(2 * MIN_SECONDS + 1) - 1).median()
    if not error < MAX_SPEED_ERROR or speed.field in (north, east):
        return []
    evidence = f"The position gives the ground speed to {error:.1%}, along the heading."
    latitude = Candidate(north, gain, evidence + OPEN_ORIGIN * (not has_origin))
    east = _within_turn(east, east_gain)
    evidence += OPEN_ORIGIN * (2**east.width * east_gain < 180)
    evidence += " Its scale is open, since that depends on the latitude." * (not has_origin)
    longitude, counts = Candidate(east, east_gain, evidence), travel.median() / north_knots
    window = 2 * round(np.clip(COURSE_COUNTS / counts, COURSE_SECONDS, MAX_COURSE_SECONDS) / 2)
    return [_Position(error, speed, latitude, longitude, across.atan2(up), window)]


def _within_turn(field: Field, gain: float) -> Field:
    """Without the bits above those of a full turn."""
    extra = field.width - round(math.log2(360 / gain))
    if not field.coarse or not 0 < extra < field.coarse.width:
        return field
    return replace(field, coarse=replace(field.coarse, high=field.coarse.high - extra))
