"""Altitude, vertical speed, pitch and normal acceleration."""

import math

import numpy as np

from frcs.analysis.constants import FPM_PER_KNOT, G
from frcs.analysis.drafts.fields import Field, centred
from frcs.analysis.drafts.naming.search import (
    OPEN_SCALE,
    Candidate,
    Ratio,
    Search,
    correlations,
    following,
    gain_for_peak,
    larger_part,
    power_of_two,
)
from frcs.analysis.signals import Signal, signal

MIN_HEIGHT_COUNTS, MIN_RATE_COUNTS = 200, 30
"""Fields that span less are too coarse to tell."""
MIN_CLIMB_CORRELATION, MAX_CLIMB_OFFNESS, MAX_CLIMB_SCATTER = 0.985, 0.1, 0.04
"""Cold or warm air stretches an inertial vertical speed by up to a tenth."""
MIN_CLIMB_SECONDS, MIN_SHARE_CLIMBING = 241, 0.6
"""A climb or a descent goes on for most of so long. A turn does not, though a roll is as much the
rate of a heading."""
MAX_CLIMB_MINUTES = 25
"""At its greatest rate, an airliner would reach its greatest height sooner."""
PEAK_CLIMB = 2600
"""An airliner's greatest rate is within a factor of two of this, in feet a minute."""
COPY = 0.999
"""Fields that correlate so well are sources of one quantity."""
MIN_QNH_STEP = 25
"""In feet. It is about one hectopascal."""

FLYING_KNOTS, MIN_FLYING_SECONDS = 140, 100
MIN_PITCH_CORRELATION, MAX_PITCH_OFFNESS, MAX_PITCH = 0.85, 0.25, 30
ATTACK, MAX_ATTACK_SPREAD, ATTACK_AT_200_KNOTS = (0.7, 8), 14, (0.3, 12)
"""Degrees of pitch above the climb angle: the median, the spread, and the part that is due to
speed. A recorded flight path angle has none."""
RUN_KNOTS, MAX_RUN_PITCH = (40, 90), 3.5
"""The nose is level in the take-off run. Longitudinal acceleration, else like pitch, is not."""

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
    fields = search.free(lambda f: f.is_whole and f.span > MIN_RATE_COUNTS)
    table = centred(np.array([f.signal.smooth(9) for f in fields]))
    pairs = []
    for height in search.free(lambda f: f.span > MIN_HEIGHT_COUNTS) if fields else ():
        rate = height.signal.rate(8) * 60
        if not _climbs(height, rate):
            continue
        for i in np.flatnonzero(table @ centred(rate) > MIN_CLIMB_CORRELATION):
            ratio = Ratio.of(larger_part(rate, 1 / 4), fields[i].signal.smooth(9))
            if ratio.offness < MAX_CLIMB_OFFNESS and ratio.scatter < MAX_CLIMB_SCATTER:
                pairs.append((height, fields[i], ratio))
    if not pairs:
        return
    # A cabin has an altitude and a rate too, but they span fewer counts.
    height, climb, ratio = max(pairs, key=lambda p: (_merit(p[0]), -p[2].scatter))
    peak = climb.peak * ratio.gain
    gain = 1 if PEAK_CLIMB / 2 < peak < 2 * PEAK_CLIMB else gain_for_peak(peak, PEAK_CLIMB)
    said = f"The vertical speed is its rate. It may be corrected for the QNH. {OPEN_SCALE}"
    copies = [
        Candidate(other, gain * ratio.gain / own.gain, said)
        for other, field, own in pairs
        if field is climb and other.is_whole >= height.is_whole
    ]
    best = uncorrected(copies)
    lacks = " No coarse part was found, so its origin is open." * (not best.field.is_whole)
    search.found["pressure_altitude"] = best.because(said + lacks)
    search.found["vertical_speed"] = Candidate(
        climb, gain * ratio.gain, "It is the rate of the altitude."
    )


def _climbs(height: Field, rate: Signal) -> bool:
    """For longer than a heading turns, but not as steadily or as far as a position moves."""
    moving = larger_part(rate, 1 / 10)
    one_way = signal(np.sign(moving)).filled(0).smooth(MIN_CLIMB_SECONDS)
    lasts = np.nanmax(abs(one_way)) > MIN_SHARE_CLIMBING
    peak = np.nanmax(abs(rate))
    varies = np.nanmin(abs(rate)) < peak / 4
    return bool(lasts and varies and height.span < MAX_CLIMB_MINUTES * peak)


def _merit(height: Field) -> tuple[bool, int]:
    return bool(height.coarse), round(math.log2(height.span))


def uncorrected(altitudes: list[Candidate]) -> Candidate:
    """Of several sources, one that does not step when the crew sets the altimeter."""
    best, *others = sorted(altitudes, key=lambda own: _merit(own.field), reverse=True)
    for other in others:
        gap = abs((other.signal - best.signal).rate(4)).filled(0) * 4
        at = gap.argmax()
        ours, theirs = (abs(own.signal.rate(4) - own.signal.rate(24))[at] for own in (best, other))
        if gap[at] > MIN_QNH_STEP and ours > 2 * theirs:
            best = other
    return best


def find_pitch(search: Search) -> None:
    """It is the climb angle, plus an angle of attack that grows as the aircraft slows."""
    altitude, ground = search.get("pressure_altitude"), search.get("ground_speed")
    air = search.get("airspeed", "ground_speed")
    if altitude is None or ground is None or air is None:
        return
    slope = altitude.rate(10) * 60 / FPM_PER_KNOT / ground.where(air > FLYING_KNOTS)
    angle, slowness = slope.between(-1, 1).asin(), signal(200 / air) ** 2
    run = (ground > RUN_KNOTS[0]) & (ground < RUN_KNOTS[1]) & (ground.rate(6) > 1)
    fits = [
        (correlation, pitch)
        for field in search.free(lambda f: f.is_whole)
        for correlation, pitch in _as_pitch(field, angle, slowness)
        if not abs(pitch.signal).where(run).median() > MAX_RUN_PITCH
    ]
    if fits:
        search.found["pitch"] = max(fits, key=lambda fit: fit[0])[1]


def _as_pitch(field: Field, angle: Signal, slowness: Signal) -> list[tuple[float, Candidate]]:
    """How well the field fits, and its scale; or nothing."""
    counts = field.signal.smooth(11)
    known = np.isfinite(angle + slowness + counts)
    if known.sum() < MIN_FLYING_SECONDS:
        return []
    terms = np.column_stack([angle, slowness, np.ones(len(angle))])[known]
    weights = np.linalg.lstsq(terms, np.asarray(counts[known]))[0]
    gain = power_of_two(1 / weights[0], 360)
    if not (abs(gain * weights[0] - 1) < MAX_PITCH_OFFNESS and field.ends[1] * gain < MAX_PITCH):
        return []
    attack, correlation = counts * gain - angle, correlations([terms @ weights], counts[known])[0]
    fits = (
        correlation > MIN_PITCH_CORRELATION
        and ATTACK[0] < attack.median() < ATTACK[1]
        and attack.spread() < MAX_ATTACK_SPREAD
        and ATTACK_AT_200_KNOTS[0] < weights[1] * gain < ATTACK_AT_200_KNOTS[1]
    )
    said = f"It is the climb angle plus about {attack.median():.0f} degrees, and more when slow."
    return [(correlation, Candidate(field, gain, said))] if fits else []


def find_load(search: Search) -> None:
    """It is 1 g, plus what turning and pulling up add."""
    altitude, roll = search.get("pressure_altitude"), search.get("roll")
    if altitude is None:
        return
    pull = altitude.rate(4).rate(4).smooth(5) * 60 / FPM_PER_KNOT / G
    load = (1 + pull) / (1 if roll is None else roll.cos().smooth(9))
    load = load.where((abs(pull) < MAX_PULL) & (altitude.rate(60) != 0))
    if (speed := search.get("airspeed", "ground_speed")) is not None:
        load = load.where(speed > FLYING_KNOTS)
    fields = search.free(lambda f: len(f.columns) >= MIN_LOAD_SAMPLES and f.is_whole)
    level = load if roll is None else load.where(abs(roll) < MAX_LEVEL_ROLL)
    fields = following(fields, level, 9, MIN_LOAD_CORRELATION / 2)  # not only in the turns
    for field in following(fields, load, 9, MIN_LOAD_CORRELATION)[:1]:
        if found := _as_load(field, load):
            search.found["normal_acceleration"] = found


def _as_load(field: Field, load: Signal) -> Candidate | None:
    """With the first scale that gives 1 g, and about the changes that the flight shows."""
    counts = field.signal.smooth(9).where(np.isfinite(load))
    slope, middle = load.spread() / np.float64(counts.spread()), np.float64(counts.median())
    said = "It averages 1 g, and grows in turns and as the climb steepens."
    rough = " No usual scale fits, so this one is rough."
    scales = [
        Candidate(field, power_of_two(1 / middle), said),
        Candidate(field, ACCELEROMETER[0] * 2 ** (field.low - 1), said, ACCELEROMETER[1]),
        Candidate(field, power_of_two(slope), said, 1),  # with gravity taken off
        Candidate(field, float(1 / middle), said + rough),
    ]
    for own in scales:
        gives_gravity = abs(own.gain * middle + own.bias - 1) < MAX_LOAD_ERROR
        if gives_gravity and 1 / MAX_SLOPE_RATIO < own.gain / slope < MAX_SLOPE_RATIO:
            return own
    return None
