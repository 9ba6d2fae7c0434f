"""Heading, track and roll."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from frcs.analysis.constants import G
from frcs.analysis.drafts.fields import Field
from frcs.analysis.drafts.naming.search import (
    Candidate,
    Ratio,
    Search,
    correlated_with,
    correlations,
    true_airspeed,
    where_large,
)
from frcs.analysis.physics.equations import FLYING_KNOTS
from frcs.analysis.signals import Signal, signal

DIRECTION_BITS, MIN_TURN, MAX_TURN_RATE = range(9, 17), 25, 25
"""A direction has so many bits. It must be seen to turn by so many degrees, and it turns by fewer
than this in a second, even on the ground."""
COURSE_SECONDS = 12
"""Seconds, over which the steps of a position even out, and a course is taken."""
MAX_DRIFT = 30
"""Degrees from the course to a heading, with the magnetic variation."""
MIN_TURN_CORRELATION, MAX_TURN_ERROR = 0.75, 0.2
"""A heading turns when the course does, and as fast. A selected heading turns sooner."""
MAX_TRACK_ERROR, MAX_STRAIGHT_RATE, LEG_SECONDS = 0.5, 0.2, 120
"""A true track is the course to within so many degrees. A heading differs from it by a drift that
changes from one straight leg to the next; a magnetic track, by a variation that does not."""
MAX_DRIFT_CHANGE = 6
"""Degrees, on average, in that time. More than a wind can do is a likeness by chance."""
MIN_BANK, MIN_ROLL_CORRELATION, MAX_ROLL_GAIN_ERROR, MAX_ROLL_SCATTER = 8, 0.75, 0.15, 0.2
"""A turn must take so many degrees of bank. The wind, and a synchro's uneven counts, spoil the
ratio by less than these shares; a sideways acceleration in g misses by 0.2 or more."""
TURNING_SHARE, LEVEL_BANK = 1 / 2, 2
"""Ratios are taken above this share of the steepest turn. A bank of fewer degrees is level."""
ROLL_SECONDS = 7
"""Rolls and turns are averaged over this, so that the steps of a heading even out."""


def possible_directions(search: Search) -> list[Candidate]:
    """Fields that turn as an aircraft does, if their bits are a full turn."""
    cut = (replace(f, high=high) for f in search.unnamed() for high in range(f.top, f.high + 1))
    angles = (Candidate(f, 360 / 2**f.width) for f in cut if f.width in DIRECTION_BITS)
    return [
        angle
        for angle in angles
        if angle.signal.spread() > MIN_TURN
        and np.nanpercentile(abs(angle.signal.rate(2)), 99) < MAX_TURN_RATE
    ]


def heading_and_track(
    directions: list[Candidate], course: Signal, window: int
) -> dict[str, Candidate]:
    """The directions that follow a course. If there is only one, it is taken for the heading,
    which every recorder has."""
    turning = (signal(np.diff(course, append=np.nan) + 180) % 360 - 180).smooth(window + 1)
    scores = correlations([own.signal.rate(window) for own in directions], turning)
    drifts, changes = {}, {}
    for own in (directions[i] for i in np.flatnonzero(scores > MIN_TURN_CORRELATION)):
        drift = own.signal.smooth(COURSE_SECONDS + 1).near(course, 360) - course
        error = abs((own.signal.rate(window) / where_large(turning, TURNING_SHARE)).median() - 1)
        on_legs = drift.where(abs(turning) < MAX_STRAIGHT_RATE).nearest(LEG_SECONDS)
        change = np.nanmean(abs(on_legs.rate(LEG_SECONDS))) * LEG_SECONDS
        if abs(drift.median()) < MAX_DRIFT and error < MAX_TURN_ERROR and change < MAX_DRIFT_CHANGE:
            drifts[own], changes[own] = abs(on_legs).median(), change
    if not drifts:
        return {}
    heading, track = max(drifts, key=changes.__getitem__), min(drifts, key=changes.__getitem__)
    evidence = "Its bits are a full turn, and the position moves along it."
    evidence += " It may be true or magnetic"
    if drifts[track] < MAX_TRACK_ERROR and changes[track] < changes[heading] / 2:
        of_track = "It is the course of the position."
        return {
            "heading": heading.with_evidence(f"{evidence}."),
            "track": track.with_evidence(of_track),
        }
    return {"heading": heading.with_evidence(f"{evidence}, or the track.")}


def find_turns(search: Search) -> None:
    """A field that gives the rate at which a direction turns, as g tan(roll) / speed."""
    if (speed := search.get("ground_speed")) is None:
        return
    air, altitude = search.get("airspeed"), search.get("pressure_altitude")
    speed = speed if air is None or altitude is None else true_airspeed(air, altitude)
    known = search.found.get("heading")
    fields, fits = search.unnamed(lambda f: f.is_signed), []
    for direction in [known] if known else possible_directions(search):
        rate = direction.signal.rate(ROLL_SECONDS - 1).where(speed > FLYING_KNOTS)
        bank = (rate.radians() * speed).atan2(signal(G))
        if np.nanmax(abs(bank)) > MIN_BANK > abs(bank).median():
            fits += [(*fit, direction) for fit in _rolls(fields, bank)]
    if not fits:
        return
    _, roll, heading = min(fits, key=lambda fit: fit[0])
    # With no position, a track cannot be told from a heading. Sources of one turn together.
    others = (other for *_, other in fits if other.field.columns != heading.field.columns)
    apart = ((other.signal - heading.signal).where(speed > FLYING_KNOTS) for other in others)
    if all(np.nanmean(abs(gap.rate(LEG_SECONDS))) * LEG_SECONDS < MAX_TRACK_ERROR for gap in apart):
        evidence = "Its bits are a full turn, and it turns as the aircraft banks."
        search.found["heading"] = known or heading.with_evidence(
            f"{evidence} It may be true or magnetic."
        )
        search.found["roll"] = roll.with_evidence("The heading turns at g tan(roll) / speed.")


def _rolls(fields: list[Field], bank: Signal) -> Iterator[tuple[float, Candidate]]:
    """The fields that fit a bank angle, each with its error."""
    for field in correlated_with(fields, bank, ROLL_SECONDS, MIN_ROLL_CORRELATION):
        counts = field.signal.smooth(ROLL_SECONDS)
        level = counts.where(abs(bank) < LEVEL_BANK).median()
        gain, error, scatter = Ratio.of(where_large(bank, TURNING_SHARE), counts - level, 360)
        if error < MAX_ROLL_GAIN_ERROR and scatter < MAX_ROLL_SCATTER:
            yield error + scatter, Candidate(field, gain)
