"""Airspeed and ground speed, in a recording that has a take-off."""

from itertools import permutations

import numpy as np

from frcs.analysis.drafts.fields import Field
from frcs.analysis.drafts.naming.state import (
    Named,
    Naming,
    correlation,
    peaking,
    snapped,
    usual_ratio,
)
from frcs.analysis.signals import signal


def find_speeds(naming: Naming) -> None:
    """Airspeed and ground speed rise together at take-off. Only ground speed shows the taxi."""
    shaped = naming.free(_is_speed)
    options = []
    for ground, air in permutations(shaped, 2):
        share, other = ground.signal / ground.ends[1], air.signal / air.ends[1]
        taxi, rolling = share < 0.07, (other > 0.25) & (other < 0.4) & (share > 0.1)
        shows_taxi = ground.signal.where(taxi).spread() > 0.02 * ground.ends[1]
        shows_taxi &= taxi.sum() > 40 and ground.ends[0] < 0.02 * ground.ends[1]
        # Once in the air, both stay fast, and ground speed is within a wind of true airspeed.
        flying = share.where(other > 0.55) / other
        stays_fast = np.isfinite(flying).sum() > 100 and flying.spread() < 0.75
        rests = correlation(ground.signal.where(taxi), air.signal) < 0.8
        ratio, error = usual_ratio(ground.signal.where(rolling), air.signal)
        off = abs(ratio / snapped(ratio) - 1)
        known = np.isfinite(share + other)
        fast, also_fast = (share > 0.2)[known], (other > 0.3)[known]
        crossings = np.count_nonzero(np.diff(np.flatnonzero(np.diff(fast)), prepend=-99) > 60)
        together = (fast != also_fast).sum() < 15 * crossings
        if shows_taxi and stays_fast and rests and together and off < 0.27 and error < 0.15:
            gain = peaking(air.ends[1], 190)
            # True airspeed and Mach rise as airspeed does, but go on rising with height.
            options.append(
                (
                    air.ends[1] * gain / (ground.ends[1] * gain / snapped(ratio)),
                    gain,
                    ground,
                    air,
                    ratio,
                )
            )
    if options:
        _, gain, ground, air, ratio = min(
            options, key=lambda option: (round(option[0], 1), option[1])
        )
        said = (
            "It rises and falls with the ground speed, and rests in the taxi. Its scale puts "
            f"its peak at {air.ends[1] * gain:.0f} kt, as in an airliner; a factor of two is "
            "open."
        )
        naming.named["airspeed"] = Named(air, gain, said)
        said = "It shows the taxi, and equals the airspeed on the runway."
        naming.named["ground_speed"] = Named(ground, gain / snapped(ratio), said)


def _is_speed(field: Field) -> bool:
    """From rest to many times that in a take-off, and with no leap such as an engine makes."""
    low, high = field.ends
    if not field.is_whole or not 0 <= low < high / 4 or high < 100:
        return False
    share = signal(field.signal / high)
    rate = share.rate(4).where(share > 0.25)
    fast = share.where(share > 0.35)
    takes_off = ((share.rate(12) > 0.004) & (share > 0.2) & (share < 0.35)).sum() >= 4
    leaps = (np.abs(rate) > 0.04).sum()
    return bool(takes_off and np.isfinite(fast).sum() > 150 and leaps <= 8 + len(share) / 5000)
