"""Heading and roll."""

from dataclasses import replace

import numpy as np

from frcs.analysis.constants import G
from frcs.analysis.drafts.fields import Field
from frcs.analysis.drafts.naming.state import Named, Naming, peaking, snapped, usual_ratio
from frcs.analysis.signals import signal


def possible_headings(naming: Naming) -> list[Named]:
    """Fields that turn, if their bits are a full turn, no faster than an aircraft does."""
    cut = (replace(f, high=high) for f in naming.free() for high in range(f.top, f.high + 1))
    found = (Named(f, 360 / 2**f.width, "") for f in cut if 9 <= f.width <= 16)
    return [
        h
        for h in found
        if h.signal.spread() > 25 and np.nanpercentile(np.abs(h.signal.rate(2)), 99.5) < 25
    ]


def find_turns(naming: Naming) -> None:
    """A heading, and a field that leaves zero just while it turns: for a minute or two, at
    the few degrees a second of an aircraft. An altitude and its rate go on for far longer."""
    headings, options = possible_headings(naming), []
    rates = np.array([h.signal.rate(6).filled(0) for h in headings])
    speed = naming.get("ground_speed")
    flying = np.ones(len(naming.fields[0].signal), bool) if speed is None else speed > 120
    for field in naming.free(_is_roll) if headings else ():
        bank = field.signal.smooth(7).where(flying).filled(0) / (
            1 if speed is None else np.maximum(speed.filled(120), 120)
        )
        scores = (
            (rates * flying) @ bank / np.linalg.norm(rates * flying, axis=1) / np.linalg.norm(bank)
        )
        for i in np.flatnonzero(scores > 0.94):
            peak = np.abs(rates[i] * flying).max()
            turned = np.abs(rates[i] * flying).sum() > 40
            gain = peaking(np.nanmax(abs(field.signal.smooth(7).where(flying))), 17, 360)
            implied, _ = usual_ratio(
                G * signal(field.signal * gain).tan(),
                np.radians(signal(rates[i]).where(np.abs(rates[i] * flying) > peak / 2)),
            )
            if 0.9 < peak < 4.5 and turned and 110 < implied < 520:
                options.append((scores[i], i))
    if options:
        said = (
            "Its bits are a full turn, and it turns while the aircraft banks. It may be true "
            "or magnetic, or the track."
        )
        naming.named["heading"] = headings[max(options)[1]]._replace(evidence=said)


def find_roll(naming: Naming) -> None:
    if (heading := naming.get("heading")) is None:
        return
    speed = naming.get("ground_speed")
    rate = heading.rate(6) if speed is None else heading.rate(6).where(speed > 110)
    bank = signal(np.arctan(rate.radians() * (250 if speed is None else speed) / G)).degrees()
    fields = naming.free(_is_roll)
    for field in naming.likest(fields, (f.signal.smooth(7) for f in fields), bank, 0.75, 1):
        level = field.signal.smooth(7) - field.signal.where(np.abs(bank) < 2).median()
        ratio, error = usual_ratio(bank.where(np.abs(bank) > np.nanmax(np.abs(bank)) / 2), level)
        if np.nanmax(np.abs(bank)) > 8 and error < 0.2:  # a synchro's counts are uneven
            said = "The heading turns at g tan(roll) / speed."
            gain = (
                peaking(max(np.abs(field.ends)), 17, 360) if speed is None else snapped(ratio, 360)
            )
            open_scale = " With no speed, a factor of two is open." * (speed is None)
            naming.named["roll"] = Named(field, gain, said + open_scale)


def _is_roll(field: Field) -> bool:
    """It lies about zero, to either side, for most of the time."""
    peak = max(np.abs(field.ends))
    return field.is_signed and peak > 15 and signal(np.abs(field.signal)).median() < peak / 5
