"""The phases of a flight, from its moments on the runway and its heights between them."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frcs.analysis.flights.sources import run_lengths, spans, vertical_motion
from frcs.array_types import Floats

TAXI, TAKE_OFF, CLIMB, CRUISE, DESCENT, APPROACH, LANDING = PHASES = (
    "taxi",
    "take-off",
    "climb",
    "cruise",
    "descent",
    "approach",
    "landing",
)

NEAR_RUNWAY = 10
"""Seconds in the air that count with the take-off or the landing: about the lowest 100 ft."""
APPROACH_HEIGHT = 3000
"""Feet above the airfield at which an approach starts, as in the usual procedures."""
GO_AROUND_HEIGHT = 1500
"""A descent that turns into a climb below this is a go-around, and not a change of level."""
SHORTEST_CRUISE = 60
"""Seconds of level flight."""
CRUISE_BAND, LEVEL_BAND = 1 / 3, 300
"""Cruise is in the top third of a flight's heights, or its top 300 ft. Lower is a level-off."""


class Phase(NamedTuple):
    phase: str
    start: float
    end: float


class Contact(NamedTuple):
    """A time on the runway. A take-off has no touchdown, and a full stop no lift-off."""

    start: float
    touchdown: float | None
    liftoff: float | None
    end: float


class Profile(NamedTuple):
    """Feet, for each second of the recording."""

    height: Floats
    """Above any datum."""
    has_cruise: bool
    """False for a radio height, which cannot tell level flight from being out of range."""
    radio: Floats | None


def phases(
    start: float, end: float, airborne: range, contacts: list[Contact], profile: Profile | None
) -> list[Phase]:
    """From `start` to `end`. With no profile, the time in the air is left out."""
    starts: list[tuple[float, str | None]] = []
    if airborne.start > start or (contacts and contacts[0].touchdown is None):
        starts.append((start, TAXI))
    since: float | None = airborne.start
    for contact in contacts:
        if contact.touchdown is not None and since is not None:
            flare = max(contact.touchdown - NEAR_RUNWAY, since)
            starts += [*_in_air(since, flare, True, profile), (flare, LANDING)]
        if contact.liftoff is None:
            starts.append((contact.end, TAXI))
        elif contact.touchdown is None:
            starts.append((contact.start, TAKE_OFF))
        else:
            starts.append(((contact.touchdown + contact.liftoff) / 2, TAKE_OFF))
        since = None if contact.liftoff is None else contact.liftoff + NEAR_RUNWAY
    if since is not None:
        starts += [*_in_air(since, airborne.stop, False, profile), (airborne.stop, TAXI)]
    times = np.maximum.accumulate([*(time for time, _ in starts), end]).clip(start, end).round(1)
    return [
        Phase(name, *span)
        for (_, name), span in zip(starts, pairwise(times.tolist()), strict=True)
        if name and span[0] < span[1]
    ]


def _in_air(
    start: float, end: float, lands: bool, profile: Profile | None
) -> list[tuple[float, str | None]]:
    """When each phase starts, between one runway and the next. Each go-around starts anew."""
    first, stop = int(start), int(end)
    if profile is None or stop <= first:
        return [(start, None)]
    height = profile.height[first:stop]
    above_ground = np.full(len(height), np.inf)
    if profile.radio is not None:
        above_ground = profile.radio[first:stop]
    elif lands:
        above_ground = np.abs(height - height[-1])
    starts: list[tuple[float, str | None]] = []
    names = CLIMB, CRUISE if profile.has_cruise else None, DESCENT, APPROACH
    for a, b in pairwise([0, *_go_arounds(height, above_ground), len(height)]):
        has_descended = height[b - 1] < height[a:b].max() - LEVEL_BAND
        is_low = has_descended and above_ground[b - 1] < GO_AROUND_HEIGHT
        seconds = _leg(height[a:b], lands or b < len(height) or is_low)
        starts += zip((start + a + second for second in seconds), names, strict=True)
    return starts


def _go_arounds(height: Floats, above_ground: Floats) -> list[int]:
    """The lowest second of each descent that turns into a climb near the ground."""
    motion = vertical_motion(height)
    moving = np.flatnonzero(motion)
    turns = np.flatnonzero(np.diff(motion[moving]) > 0)
    return [
        int(last + height[last : first + 1].argmin())
        for last, first in zip(moving[turns], moving[turns + 1], strict=True)
        if above_ground[last : first + 1].min() < GO_AROUND_HEIGHT
    ]


def _leg(height: Floats, ends_low: bool) -> tuple[int, int, int, int]:
    """The seconds at which the climb, the cruise, the descent and the approach start."""
    top, is_level = height.max(), vertical_motion(height) == 0
    is_high = height >= top - max(CRUISE_BAND * (top - height.min()), LEVEL_BAND)
    level = spans(is_level & is_high & (run_lengths(is_level) >= SHORTEST_CRUISE))
    cruise = descent = int(height.argmax())
    if level:
        cruise, descent = level[0][0], level[-1][1]
    elif len(height) - descent <= NEAR_RUNWAY:  # the recording ends in the climb
        cruise = descent = len(height)
    approach = len(height)
    if ends_low:
        # A low flight, such as a circuit, keeps the upper half of its way down as its descent.
        gate = min(APPROACH_HEIGHT, (top - height[-1]) / 2 if cruise else np.inf)
        approach = int(np.flatnonzero(height >= height[-1] + gate).max(initial=0))
    return 0, cruise, descent, approach
