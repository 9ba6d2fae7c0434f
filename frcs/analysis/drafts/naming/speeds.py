"""Airspeed and ground speed, and the altitude that sets them apart. It takes a take-off."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frcs.analysis import constants
from frcs.analysis.drafts.fields import Field
from frcs.analysis.drafts.naming.search import (
    OPEN_SCALE,
    Candidate,
    Ratio,
    Search,
    correlations,
    gain_for_peak,
    power_of_two,
    true_airspeed,
)
from frcs.analysis.drafts.naming.vertical import (
    MIN_HEIGHT_COUNTS,
    MIN_SOURCE_CORRELATION,
    uncorrected,
)
from frcs.analysis.signals import Signal, signal

MIN_COUNTS, MAX_REST = 100, 0.25
"""A speed spans so many counts, and rests below this share of its peak."""
MAX_ACCELERATION, MAX_SHARE_LEAPING = 0.04, 0.002
"""Above its rest, it hardly ever gains this share of its peak in a second. An engine does."""
PEAK_AIRSPEED, PEAK_ALTITUDE = 190, 21_000
"""An airliner reaches between these and twice as much."""
RUNWAY_KNOTS, MIN_RUNWAY_RATE = (70, 105), 1.5
"""An airliner has these speeds only on the runway, gaining or losing so many knots a second."""
AIRBORNE_KNOTS = 150
"""Above this an airliner has left the runway, where the two speeds would be equal."""
MAX_RUNWAY_GAIN_ERROR, MAX_RUNWAY_SCATTER = 0.27, 0.15
"""On the runway the two speeds are equal, but for a head wind of up to this share."""
GROUND_WIND, FEET_A_KNOT, MIN_SHARE_WITHIN = 35, 250, 0.97
"""The wind is nearly always under so many knots, and one more for so many feet."""
MIN_WIND_SHARE = 0.04
"""Ground speed over airspeed varies by this much more than height explains. True airspeed and Mach
do not, since no wind bears on them."""
MIN_SHARE_OF_TALLEST = 0.5
"""A height that spans less of the tallest that fits is a radio height."""
GLIDE_DEGREES, FINAL_SECONDS = 3, (110, 30)
"""The slope of a final approach, from and to so long before the speed falls to a runway's."""
CLIMB_FEET, MAX_CLIMB, MAX_RUNWAY_CLIMB = (10_000, 52_000), 7000, 100
"""An airliner's climb, in feet, and its greatest rates, in feet a minute. In a lower flight, true
airspeed is too like airspeed."""


class _Fit(NamedTuple):
    air: Candidate
    ground: Candidate
    altitude: Candidate
    lead: float
    """Of the ground speed over the airspeed, as a ratio."""


def find_speeds(search: Search) -> None:
    """The two are equal on the runway. In the air they differ by the density, and by a wind."""
    if "airspeed" in search.found:
        return
    known = search.found.get("pressure_altitude")
    heights = [known.field] if known else search.unnamed(_is_height)
    fits = [
        _Fit(air, ground, altitude, (ground.signal / _flying(air)).median())
        for air, ground in _equal_on_runway(search)
        for altitude in (_scaled(height, air, ground, known) for height in heights)
        if _is_altitude(altitude, air)
        and _differ_by_wind(air, ground, altitude)
        and ("ground_speed" in search.found or _shows_wind(air, ground, altitude))
    ]
    if not fits:
        return
    # True airspeed, Mach and impact pressure may fit as well, but gain on airspeed with height.
    air, ground, _, _ = max(fits, key=lambda fit: (round(fit.lead, 1), -fit.air.gain))
    altitudes = [fit.altitude for fit in fits if fit[:2] == (air, ground)]
    least = MIN_SHARE_OF_TALLEST * max(own.signal.spread() for own in altitudes)
    altitudes = [own for own in altitudes if own.signal.spread() > least]
    if (
        correlations([own.signal for own in altitudes], altitudes[0].signal).min()
        < MIN_SOURCE_CORRELATION
    ):
        return  # a cabin's altitude would fit too
    if (climb := search.found.get("vertical_speed")) and known:
        search.found["vertical_speed"] = climb._replace(
            gain=climb.gain * altitudes[0].gain / known.gain
        )
    search.found["pressure_altitude"] = uncorrected(altitudes)
    evidence = f"It is the ground speed, but for the wind and the density of the air. {OPEN_SCALE}"
    search.found["airspeed"] = air.with_evidence(evidence)
    evidence = "It equals the airspeed on the runway, and shows a wind in the air."
    search.found.setdefault("ground_speed", ground.with_evidence(evidence))


def _is_speed(field: Field) -> bool:
    low, high = field.ends
    if not field.is_whole or not 0 <= low < MAX_REST * high or high < MIN_COUNTS:
        return False
    share = signal(field.signal / high)
    leaps = abs(share.rate(4).where(share > MAX_REST)) > MAX_ACCELERATION
    return bool(leaps.mean() <= MAX_SHARE_LEAPING)


def _is_height(field: Field) -> bool:
    return field.is_whole and field.span > MIN_HEIGHT_COUNTS


def _flying(air: Candidate) -> Signal:
    return air.signal.where(air.signal > AIRBORNE_KNOTS)


def _equal_on_runway(search: Search) -> Iterator[tuple[Candidate, Candidate]]:
    """Each pair of fields that may be airspeed and ground speed."""
    fields, known = search.unnamed(_is_speed), search.found.get("ground_speed")
    for field in fields:
        air = Candidate(field, gain_for_peak(field.ends[1], PEAK_AIRSPEED))
        rolling = air.signal.where((air.signal > RUNWAY_KNOTS[0]) & (air.signal < RUNWAY_KNOTS[1]))
        if not abs(air.signal.rate(4)).where(rolling > 0).median() > MIN_RUNWAY_RATE:
            continue
        for other in [known.field] if known else fields:
            gain, error, scatter = Ratio.of(rolling, other.signal)
            is_equal = error < MAX_RUNWAY_GAIN_ERROR and scatter < MAX_RUNWAY_SCATTER
            stops = other.ends[0] * gain < RUNWAY_KNOTS[0] / 2
            if is_equal and stops and other is not field and (not known or gain == known.gain):
                yield air, Candidate(other, gain)


def _scaled(height: Field, air: Candidate, ground: Candidate, known: Candidate | None) -> Candidate:
    """A height with the scale that gives its final approaches the usual slope, if it has any."""
    speed, final = air.signal.filled(0), np.zeros(len(height.signal), bool)
    slow = np.flatnonzero((speed[:-1] >= RUNWAY_KNOTS[1]) & (air.signal[1:] < RUNWAY_KNOTS[1]))
    for landing in slow[slow > FINAL_SECONDS[0]]:
        final[landing - FINAL_SECONDS[0] : landing - FINAL_SECONDS[1]] = True
    evidence = (
        "The ground speed gains on the airspeed as it rises. It may be corrected for the QNH."
    )
    if not final.any():
        gain = known.gain if known else gain_for_peak(height.ends[1], PEAK_ALTITUDE)
        return Candidate(height, gain, f"{evidence} {OPEN_SCALE}")
    slope = -(height.signal.rate(10) * 60 / constants.FPM_PER_KNOT / ground.signal).where(final)
    gain = power_of_two(math.tan(math.radians(GLIDE_DEGREES)) / np.float64(slope.median()))
    return Candidate(height, gain, f"{evidence} Its scale gives a final approach of three degrees.")


def _is_altitude(altitude: Candidate, air: Candidate) -> bool:
    if not CLIMB_FEET[0] < altitude.field.span * altitude.gain < CLIMB_FEET[1]:
        return False
    rate = abs(altitude.signal.rate(10) * 60)
    on_ground = rate.where(air.signal < RUNWAY_KNOTS[1]).median()
    return bool(on_ground < MAX_RUNWAY_CLIMB and np.nanpercentile(rate, 99) < MAX_CLIMB)


def _differ_by_wind(air: Candidate, ground: Candidate, altitude: Candidate) -> bool:
    wind = abs(ground.signal - true_airspeed(air.signal, altitude.signal))
    excess = wind - GROUND_WIND - altitude.signal / FEET_A_KNOT
    flying = excess[np.isfinite(excess) & (np.fmax(air.signal, ground.signal) > RUNWAY_KNOTS[1])]
    return bool((flying < 0).mean() > MIN_SHARE_WITHIN)


def _shows_wind(air: Candidate, ground: Candidate, altitude: Candidate) -> bool:
    ratio, feet = ground.signal / _flying(air), altitude.signal
    known = np.isfinite(ratio + feet)
    if not known.any():
        return False
    terms = np.vander(np.asarray(feet[known]) / CLIMB_FEET[1], 3)
    explained = terms @ np.linalg.lstsq(terms, np.asarray(ratio[known]))[0]
    return signal(ratio[known] / explained).spread() > MIN_WIND_SHARE
