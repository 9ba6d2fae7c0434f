"""Altitude, vertical speed, pitch and normal acceleration."""

import math

import numpy as np

from frcs.analysis.constants import FPM_PER_KNOT, G
from frcs.analysis.drafts.fields import Field, centred
from frcs.analysis.drafts.naming.search import (
    OPEN_ORIGIN,
    OPEN_SCALE,
    Candidate,
    Ratio,
    Search,
    correlated_with,
    correlations,
    gain_for_peak,
    power_of_two,
    where_large,
)
from frcs.analysis.signals import Signal, signal

MIN_HEIGHT_COUNTS, MIN_RATE_COUNTS = 200, 30
"""Fields that span less are too coarse to tell."""
MEAN_SECONDS = 9
"""Rates and loads are averaged over this, so that the steps of an altitude even out."""
LEVEL_SHARE, CLIMBING_SHARE = 1 / 10, 1 / 4
"""Of its greatest rate. Under the first a height is level, and over the second it surely climbs."""
MIN_CLIMB_CORRELATION, MAX_CLIMB_GAIN_ERROR, MAX_CLIMB_SCATTER = 0.985, 0.1, 0.04
"""Cold or warm air stretches an inertial vertical speed by up to a tenth."""
MIN_CLIMB_SECONDS, MIN_SHARE_CLIMBING = 241, 0.6
"""A climb or a descent goes on for most of so long. A turn does not, though a roll is as much the
rate of a heading."""
MAX_CLIMB_MINUTES = 25
"""At its greatest rate, an airliner would reach its greatest height sooner."""
PEAK_CLIMB = 2600
"""An airliner's greatest rate is within a factor of two of this, in feet a minute."""
MIN_SOURCE_CORRELATION = 0.999
"""Fields that correlate so well are sources of one quantity."""
MIN_QNH_STEP, MIN_STEP_RATIO = 25, 2
"""Two altitudes part by so many feet, about a hectopascal, when an altimeter is set. The one that
was set leaves its course this many times as far as the other."""

AFTER_ROTATION_KNOTS, MIN_FLYING_SECONDS = 140, 100
"""Pitch and load are fitted above the speed of rotation, and over at least so long."""
MIN_PITCH_CORRELATION, MAX_PITCH_GAIN_ERROR, MAX_PITCH = 0.85, 0.25, 30
"""Flaps and weight move the angle of attack, so the fit is loose. No airliner pitches further."""
ATTACK, MAX_ATTACK_SPREAD, ATTACK_AT_200_KNOTS = (0.7, 8), 14, (0.3, 12)
"""Degrees of pitch above the climb angle: the median, the spread, and the part that is due to
speed. A recorded flight path angle has none."""
RUN_KNOTS, MIN_RUN_RATE, MAX_RUN_PITCH = (40, 90), 1, 3.5
"""The take-off run has these speeds, and gains so many knots a second. In it the nose is level to
within so many degrees. Longitudinal acceleration, which is otherwise like pitch, is not."""

MIN_LOAD_SAMPLES, MIN_LOAD_CORRELATION, MAX_PULL = 8, 0.55, 0.5
"""Normal acceleration has so many samples in a frame. Gusts make much of it, and the altitude does
not show those. A greater pull than this, in g, is a glitch of the altitude."""
MAX_LEVEL_ROLL = 5
"""It must follow the load with the wings this level too, as a sideways acceleration does not."""
ACCELEROMETER = 9.375 / 4095, -3.375
"""The gain and bias of the usual sensor, from -3.375 to 6 g in twelve bits."""
MAX_LOAD_ERROR, MAX_SLOPE_RATIO = 0.04, 2
"""A scale must give 1 g to within this, and about the changes that the flight shows."""


def find_climb(search: Search) -> None:
    """A field that is another's rate times 60 and a power of two, as feet a minute are."""
    fields = search.unnamed(lambda f: f.is_whole and f.span > MIN_RATE_COUNTS)
    table = centred(np.array([f.signal.smooth(MEAN_SECONDS) for f in fields]))
    pairs = []
    for height in search.unnamed(lambda f: f.span > MIN_HEIGHT_COUNTS) if fields else ():
        rate = height.signal.rate(MEAN_SECONDS - 1) * 60
        if not _climbs(height, rate):
            continue
        for i in np.flatnonzero(table @ centred(rate) > MIN_CLIMB_CORRELATION):
            ratio = Ratio.of(
                where_large(rate, CLIMBING_SHARE), fields[i].signal.smooth(MEAN_SECONDS)
            )
            if ratio.error < MAX_CLIMB_GAIN_ERROR and ratio.scatter < MAX_CLIMB_SCATTER:
                pairs.append((height, fields[i], ratio))
    if not pairs:
        return
    # A cabin has an altitude and a rate too, but they span fewer counts.
    height, climb, ratio = max(pairs, key=lambda p: (_completeness(p[0]), -p[2].scatter))
    peak = climb.peak * ratio.gain
    gain = 1 if PEAK_CLIMB / 2 < peak < 2 * PEAK_CLIMB else gain_for_peak(peak, PEAK_CLIMB)
    evidence = f"The vertical speed is its rate. It may be corrected for the QNH. {OPEN_SCALE}"
    copies = [
        Candidate(other, gain * ratio.gain / own.gain, evidence)
        for other, field, own in pairs
        if field is climb and other.is_whole >= height.is_whole
    ]
    best = uncorrected(copies)
    evidence += OPEN_ORIGIN * (not best.field.is_whole)
    search.found["pressure_altitude"] = best.with_evidence(evidence)
    search.found["vertical_speed"] = Candidate(
        climb, gain * ratio.gain, "It is the rate of the altitude."
    )


def _climbs(height: Field, rate: Signal) -> bool:
    """Whether it goes one way for longer than a heading turns,
    but not as steadily or as far as a position moves."""
    moving = where_large(rate, LEVEL_SHARE)
    one_way = signal(np.sign(moving)).filled(0).smooth(MIN_CLIMB_SECONDS)
    lasts = np.nanmax(abs(one_way)) > MIN_SHARE_CLIMBING
    peak = np.nanmax(abs(rate))
    varies = np.nanmin(abs(rate)) < CLIMBING_SHARE * peak
    return bool(lasts and varies and height.span < MAX_CLIMB_MINUTES * peak)


def _completeness(height: Field) -> tuple[bool, int]:
    """A height with a coarse part is preferred, and then the one that uses most bits."""
    return bool(height.coarse), round(math.log2(height.span))


def uncorrected(altitudes: list[Candidate]) -> Candidate:
    """Of several sources, one that does not step when the crew sets the altimeter."""
    best, *others = sorted(altitudes, key=lambda own: _completeness(own.field), reverse=True)
    for other in others:
        gap = abs((other.signal - best.signal).rate(4)).filled(0) * 4
        at = gap.argmax()
        ours, theirs = (abs(own.signal.rate(4) - own.signal.rate(24))[at] for own in (best, other))
        if gap[at] > MIN_QNH_STEP and ours > MIN_STEP_RATIO * theirs:
            best = other
    return best


def find_pitch(search: Search) -> None:
    """It is the climb angle, plus an angle of attack that grows as the aircraft slows."""
    altitude, ground = search.get("pressure_altitude"), search.get("ground_speed")
    air = search.get("airspeed", "ground_speed")
    if altitude is None or ground is None or air is None:
        return
    slope = altitude.rate(10) * 60 / FPM_PER_KNOT / ground.where(air > AFTER_ROTATION_KNOTS)
    angle, lift_needed = slope.between(-1, 1).asin(), signal(200 / air) ** 2
    run = (ground > RUN_KNOTS[0]) & (ground < RUN_KNOTS[1]) & (ground.rate(6) > MIN_RUN_RATE)
    fits = [
        (correlation, pitch)
        for field in search.unnamed(lambda f: f.is_whole)
        for correlation, pitch in _as_pitch(field, angle, lift_needed)
        if not abs(pitch.signal).where(run).median() > MAX_RUN_PITCH
    ]
    if fits:
        search.found["pitch"] = max(fits, key=lambda fit: fit[0])[1]


def _as_pitch(field: Field, angle: Signal, lift_needed: Signal) -> list[tuple[float, Candidate]]:
    """How well the field fits, and its scale; or nothing."""
    counts = field.signal.smooth(11)
    known = np.isfinite(angle + lift_needed + counts)
    if known.sum() < MIN_FLYING_SECONDS:
        return []
    terms = np.column_stack([angle, lift_needed, np.ones(len(angle))])[known]
    weights = np.linalg.lstsq(terms, np.asarray(counts[known]))[0]
    gain = power_of_two(1 / weights[0], 360)
    if not (abs(gain * weights[0] - 1) < MAX_PITCH_GAIN_ERROR and field.ends[1] * gain < MAX_PITCH):
        return []
    attack, correlation = counts * gain - angle, correlations([terms @ weights], counts[known])[0]
    fits = (
        correlation > MIN_PITCH_CORRELATION
        and ATTACK[0] < attack.median() < ATTACK[1]
        and attack.spread() < MAX_ATTACK_SPREAD
        and ATTACK_AT_200_KNOTS[0] < weights[1] * gain < ATTACK_AT_200_KNOTS[1]
    )
    evidence = (
        f"It is the climb angle plus about {attack.median():.0f} degrees, and more when slow."
    )
    return [(correlation, Candidate(field, gain, evidence))] if fits else []


def find_load(search: Search) -> None:
    """It is 1 g, plus what turning and pulling up add."""
    altitude, roll = search.get("pressure_altitude"), search.get("roll")
    if altitude is None:
        return
    pull = altitude.rate(4).rate(4).smooth(5) * 60 / FPM_PER_KNOT / G
    load = (1 + pull) / (1 if roll is None else roll.cos().smooth(MEAN_SECONDS))
    load = load.where((abs(pull) < MAX_PULL) & (altitude.rate(60) != 0))
    if (speed := search.get("airspeed", "ground_speed")) is not None:
        load = load.where(speed > AFTER_ROTATION_KNOTS)
    fields = search.unnamed(lambda f: len(f.columns) >= MIN_LOAD_SAMPLES and f.is_whole)
    level = load if roll is None else load.where(abs(roll) < MAX_LEVEL_ROLL)
    fields = correlated_with(
        fields, level, MEAN_SECONDS, MIN_LOAD_CORRELATION / 2
    )  # not only in the turns
    for field in correlated_with(fields, load, MEAN_SECONDS, MIN_LOAD_CORRELATION)[:1]:
        if found := _as_load(field, load):
            search.found["normal_acceleration"] = found


def _as_load(field: Field, load: Signal) -> Candidate | None:
    """With the first scale that gives 1 g, and about the changes that the flight shows."""
    counts = field.signal.smooth(MEAN_SECONDS).where(np.isfinite(load))
    slope, middle = load.spread() / np.float64(counts.spread()), np.float64(counts.median())
    evidence = "It averages 1 g, and grows in turns and as the climb steepens."
    rough = " No usual scale fits, so this one is rough."
    scales = [
        Candidate(field, power_of_two(1 / middle), evidence),
        Candidate(field, ACCELEROMETER[0] * 2 ** (field.low - 1), evidence, ACCELEROMETER[1]),
        Candidate(field, power_of_two(slope), evidence, 1),  # with gravity taken off
        Candidate(field, float(1 / middle), evidence + rough),
    ]
    for own in scales:
        gives_gravity = abs(own.gain * middle + own.bias - 1) < MAX_LOAD_ERROR
        if gives_gravity and 1 / MAX_SLOPE_RATIO < own.gain / slope < MAX_SLOPE_RATIO:
            return own
    return None
