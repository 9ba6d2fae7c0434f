"""Altitude, vertical speed, pitch and normal acceleration."""

import math

import numpy as np

from frcs.analysis.constants import FPM_PER_KNOT
from frcs.analysis.drafts.fields import centred
from frcs.analysis.drafts.naming.state import (
    Named,
    Naming,
    correlation,
    peaking,
    snapped,
    usual_ratio,
)
from frcs.analysis.signals import signal
from frcs.wording import number

_ACCELEROMETER = 9.375 / 4095, -3.375
"""The gain and bias of the usual sensor, from -3.375 to 6 g in twelve bits."""


def find_altitude(naming: Naming) -> None:
    """It is steady on the ground, falls at three degrees before landing, and thins the air."""
    ground, air = naming.get("ground_speed"), naming.get("airspeed")
    if ground is None or air is None:
        return
    flying, rolling = air > 150, (air > 70) & (air < 100)
    landings = np.flatnonzero((air.filled(0)[:-1] >= 100) & (air.filled(0)[1:] < 100))
    final = np.zeros(len(air), bool)
    for end in landings[landings > 200]:
        final[end - 110 : end - 30] = True
    options = []
    for field in naming.free(lambda f: f.is_whole and f.span > 100):
        rate, height = (
            field.signal.rate(10) * 60,
            field.signal - field.signal.where(rolling).median(),
        )
        slope = -signal(rate / FPM_PER_KNOT / ground).where(final).median()
        gain = (
            snapped(math.tan(math.radians(3)) / slope)
            if final.any() and slope > 0
            else peaking(field.ends[1], 21_000)
        )
        thinning = correlation(height.where(flying), ground / air)
        is_steady = signal(np.abs(rate * gain)).where(rolling | (ground < 30)).median() < 60
        is_high = (
            signal(height * gain).where(flying).median() > 2000 and field.ends[1] * gain < 52_000
        )
        slowly = np.nanpercentile(np.abs(rate * gain), 99) < 7000
        if is_steady and is_high and slowly and thinning > 0.6 and not (final.any() and slope <= 0):
            how = (
                "a final approach of three degrees"
                if final.any()
                else "the heights of an airliner, so a factor of two is open"
            )
            said = (
                "It is steady on the ground, and ground speed gains on airspeed as it rises. "
                f"Its scale is from {how}. It may be corrected for the QNH."
            )
            options.append((round(thinning, 2), -gain, Named(field, gain, said)))
    if options:
        naming.named["pressure_altitude"] = max(options, key=lambda option: option[:2])[2]


def find_climb(naming: Naming) -> None:
    """A field that is another's rate times 60 and a power of two, as feet a minute are."""
    known = naming.named.get("pressure_altitude")
    heights = [known.field] if known else naming.free(lambda f: f.span > 200)
    fields = naming.free(lambda f: f.is_whole and f.span > 30)
    if not (heights and fields):
        return
    table, options = centred(np.array([f.signal.smooth(9) for f in fields])), []
    for height in heights:
        rate = height.signal.rate(8) * 60
        scores = table @ centred(rate)
        for field in (fields[i] for i in np.flatnonzero(scores > 0.985)):
            ratio, error = usual_ratio(
                rate.where(np.abs(rate) > np.nanmax(np.abs(rate)) / 4), field.signal.smooth(9)
            )
            if error < 0.04 and abs(ratio / snapped(ratio) - 1) < 0.1:
                options.append(
                    (bool(height.coarse), height.width, -error, height, field, snapped(ratio))
                )
    if not options:
        return
    *_, height, field, ratio = max(options, key=lambda option: option[:3])
    peak = max(np.abs(field.ends)) * ratio
    gain = known.gain if known else 1 if 1300 < peak < 5200 else peaking(peak, 2600)
    lacks = " No coarse part was found, so its origin is open." * (not height.is_whole)
    said = (
        "The vertical speed is its rate. Its scale is that of an airliner's climb; a factor "
        "of two is open."
    )
    naming.named["pressure_altitude"] = known or Named(height, gain, said + lacks)
    naming.named["vertical_speed"] = Named(field, gain * ratio, "It is the rate of the altitude.")


def find_pitch(naming: Naming) -> None:
    """It is the climb angle, plus an angle of attack that grows as the aircraft slows."""
    altitude, speed = naming.get("pressure_altitude"), naming.get("ground_speed")
    if altitude is None or speed is None:
        return
    air = speed if (own := naming.get("airspeed")) is None else own
    angle = (
        signal(altitude.rate(10) * 60 / FPM_PER_KNOT / speed.where(air > 140)).between(-1, 1).asin()
    )
    known = np.isfinite(angle + air)
    terms = np.column_stack([angle, (200 / air) ** 2, np.ones(len(air))])[known]
    options = []
    for field in naming.free(lambda f: f.is_whole) if known.sum() > 100 else ():
        counts = field.signal.smooth(11)[known]
        good = np.isfinite(counts)
        weights = np.linalg.lstsq(terms[good], np.asarray(counts[good]))[0]
        gain, fit = snapped(1 / weights[0], 360), correlation(terms @ weights, counts)
        attack = signal(counts * gain - angle[known])
        plausible = (
            0.7 < attack.median() < 8 and attack.spread() < 14 and 0.3 < weights[1] * gain < 12
        )
        # Longitudinal acceleration follows the climb angle too, but leaps in the take-off run.
        run = abs(field.signal * gain).where((speed > 40) & (speed < 90) & (speed.rate(6) > 1))
        if (
            fit > 0.85
            and not run.median() > 3.5
            and plausible
            and abs(gain * weights[0] - 1) < 0.25
            and field.ends[1] * gain < 30
        ):
            said = (
                f"It is the climb angle plus about {attack.median():.0f} degrees, and more "
                "when the aircraft is slow."
            )
            options.append((fit, Named(field, gain, said)))
    if options:
        naming.named["pitch"] = max(options, key=lambda option: option[0])[1]


def find_load(naming: Naming) -> None:
    """It is 1 g, plus what turning and pulling up add."""
    altitude, roll = naming.get("pressure_altitude"), naming.get("roll")
    if altitude is None:
        return
    pull = altitude.rate(4).rate(4).smooth(5) / 32.17
    load = signal((1 + pull) / (1 if roll is None else roll.cos().smooth(9)))
    load = load.where((np.abs(pull) < 0.5) & (altitude.rate(60) != 0))
    if (speed := naming.get("airspeed", "ground_speed")) is not None:
        load = load.where(speed > 150)
    fields = naming.free(lambda f: len(f.columns) >= 8 and f.is_whole)
    for field in naming.likest(fields, (f.signal.smooth(9) for f in fields), load, 0.55, 1):
        counts = field.signal.smooth(9).where(np.isfinite(load))
        slope, middle = signal(load).spread() / counts.spread(), counts.median()
        weight = 2 ** (field.low - 1)
        scales = [
            (snapped(1 / middle), 0.0),
            (_ACCELEROMETER[0] * weight, _ACCELEROMETER[1]),
            (snapped(slope), 1.0),
        ]
        exact = [
            (g, b)
            for g, b in scales
            if abs(g * middle + b - 1) < 0.04 and (b <= 0 or 0.6 < g / slope < 1.6)
        ]
        gain, bias = (
            exact[0]
            if exact
            else (1 / middle, 0.0)
            if 0.7 < 1 / middle / slope < 1.4
            else (slope, 1 - slope * middle)
        )
        doubt = (
            " No usual scale fits, so this one is rough: it moves by about "
            f"{number(slope, 2)} g a count." * (not exact)
        )
        naming.named["normal_acceleration"] = Named(
            field,
            gain,
            f"It averages 1 g, and grows in turns and as the climb steepens.{doubt}",
            bias,
        )
