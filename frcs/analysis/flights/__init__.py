"""The flights in a recording, by a vote of every source that the layout has.

`sources` has what each parameter says by itself, and `vote` adds that up. Here the moments on the
runway are taken from the most exact of the sources that were not outvoted.
"""

from collections.abc import Container
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from frcs.analysis.flights.phases import Contact, Phase, Profile, phases
from frcs.analysis.flights.sources import (
    AIR,
    AIRSPEED,
    ALTITUDE,
    GROUND,
    GROUND_SPEED,
    RADIO,
    RADIO_RANGE,
    SWITCH,
    Source,
    each_second,
    spans,
    vertical_motion,
    without_jumps,
)
from frcs.analysis.flights.vote import KINDS, LONGEST_ROLL, Failure, Vote
from frcs.analysis.readings import Readings, all_readings
from frcs.decoder.chunks import Decoder
from frcs.errors import RecordingError

BARO_ALTITUDE, VERTICAL_SPEED = "baro_altitude", "vertical_speed"
"""These stand in for the altitude in finding the phases. They have no vote: on the ground, a new
pressure setting looks like a climb."""

AGREEMENT = 10
"""Seconds within which the switch and the heights agree on the moment of contact."""
USUAL_ROLL, TO_TAXI_SPEED = 30, 10
"""Seconds that a roll is taken to last if no speed shows it, and from rest to taxi speed."""


@dataclass(frozen=True)
class FlightSpan:
    """Times are in seconds. Flights meet at a break between them, or else halfway."""

    start: float
    takeoff: float | None
    """None if the recording does not show it. So is the landing."""
    landing: float | None
    end: float
    touch_and_goes: list[float]
    phases: list[Phase]
    is_whole: bool
    """Whether it has a take-off and a landing, and no break between them."""


@dataclass(frozen=True)
class Flights:
    spans: list[FlightSpan]
    failures: list[Failure]
    """The sources that were outvoted, inverted or without values."""
    remarks: list[str] = field(default_factory=list)
    """Sentences on what was assumed, and on disagreements that cannot be laid on one source."""

    def failed_in(self, flight: FlightSpan) -> list[Failure]:
        return [failure for failure in self.failures if failure.during(flight.start, flight.end)]


def find_flights(decoder: Decoder) -> Flights:
    """It reads its own parameters, whatever the decoder's plan has."""
    timeline = decoder.timeline
    found = all_readings(decoder, [*KINDS, BARO_ALTITUDE, VERTICAL_SPEED])
    if found.keys().isdisjoint(KINDS):
        raise RecordingError(
            f"{timeline.stream.dump.name}: flights are found by speed, height or a squat switch, "
            "but no parameter gives one. "
            "In the layout, mark the right parameter with quantity: airspeed"
        )
    unlabelled = {p.name for p in decoder.plan.layout.parameters if not p.interpretations}
    return flights_in(found, timeline.duration, timeline.breaks, unlabelled)


def flights_in(
    found: dict[str, list[Readings]],
    duration: float,
    breaks: list[float],
    unlabelled: Container[str] = (),
) -> Flights:
    """The same, from the samples of each quantity."""
    vote = Vote(found, duration, breaks, unlabelled)
    airborne, edges = spans(vote.in_air), [0.0]
    for (_, landed), (left, _) in pairwise(airborne):
        middle, between = (landed + left) / 2, [t for t in breaks if landed <= round(t) <= left]
        edges.append(min(between, key=lambda time: abs(time - middle), default=round(middle)))
    flights = []
    for (up, down), (start, end) in zip(airborne, pairwise([*edges, duration]), strict=False):
        takeoff, landing = _moment(vote, up, AIR), _moment(vote, down, GROUND)
        touches = [touch for touch in vote.touches if up < touch[0] < down]
        contacts = [Contact(a, a, b, b) for a, b in touches]
        if takeoff is not None:
            contacts.insert(0, Contact(takeoff - _roll(vote, takeoff, AIR), None, takeoff, takeoff))
        if landing is not None:
            contacts.append(Contact(landing, landing, None, landing + _roll(vote, landing, GROUND)))
        profile = _profile(vote, found, up, down)
        own = phases(start, end, range(up, down), contacts, profile)
        is_whole = None not in (takeoff, landing) and not any(up < time < down for time in breaks)
        times = [round(touchdown, 1) for touchdown, _ in touches]
        flights.append(FlightSpan(start, takeoff, landing, end, times, own, is_whole))
    return Flights(flights, vote.failures, vote.remarks)


def _changes(vote: Vote, near: float, after: int, *kinds: str) -> list[tuple[Source, int]]:
    """Each sound source that shows a take-off, or a landing, near some time; and its second.

    After a bounce, it is the last lift-off, and the first touchdown.
    """
    found = []
    for source in (source for kind in kinds for source in vote.sound(kind, near)):
        own = [
            second
            for second, state in source.changes.items()
            if state == after and abs(second - near) <= LONGEST_ROLL and not source.noisy[second]
        ]
        if own:
            found.append((source, max(own) if after == AIR else min(own)))
    return found


def _moment(vote: Vote, near: int, after: int) -> float | None:
    """When the wheels left or touched the ground, if any source shows that."""
    if near in vote.cuts:  # it may have been rolling there, but only a switch or the radio can tell
        last = near if after == AIR else near - 1
        on_ground = (
            source.moment(second)
            for source, second in _changes(vote, near, after, SWITCH, RADIO)
            if source.shows[last] == GROUND
        )
        return next((round(time, 1) for time in on_ground), None)
    if vote.is_joined_at(near):
        return None
    for kinds in ((SWITCH, RADIO, ALTITUDE), (AIRSPEED,), (GROUND_SPEED,)):
        by_kind = (
            [own.moment(at) for own, at in _changes(vote, near, after, kind) if own.saw(at)]
            for kind in kinds
        )
        # The main wheels leave after the nose wheel, and touch before it.
        times = [max(own) if after == AIR else min(own) for own in by_kind if own]
        if times:
            agreed = (time for time in times if abs(time - np.median(times)) <= AGREEMENT)
            return round(float(next(agreed, times[0])), 1)
    return None


def _roll(vote: Vote, moment: float, after: int) -> float:
    """The seconds of the roll before a lift-off, or after a touchdown."""
    changes = _changes(vote, moment, after, AIRSPEED, GROUND_SPEED)
    rolls = [(moment - second) * after for _, second in changes]
    return max(*rolls, 0) + TO_TAXI_SPEED if rolls else USUAL_ROLL


def _profile(vote: Vote, found: dict[str, list[Readings]], up: int, down: int) -> Profile | None:
    """The heights of a flight: by an altitude, or else the vertical speed, or else the radio."""
    radios, altitudes = vote.sound(RADIO, up, down), vote.sound(ALTITUDE, up, down)
    # A radio height that jumps to the ground and back is out of its range.
    radio = np.where(radios[0].weight > 0, radios[0].values, np.inf) if radios else None
    if altitudes:  # without its jumps, a dropout in the cruise does no harm
        return Profile(without_jumps(altitudes[0].values), True, radio)
    for quantity in (BARO_ALTITUDE, VERTICAL_SPEED):
        for readings in (own for own in found.get(quantity, ()) if len(own.time)):
            values = each_second(readings, len(vote.in_air))[0]
            height = without_jumps(values) if quantity == BARO_ALTITUDE else np.cumsum(values) / 60
            if vertical_motion(height[up:down]).any():
                return Profile(height, True, radio)
    return None if radio is None else Profile(radio.clip(max=RADIO_RANGE), False, radio)
