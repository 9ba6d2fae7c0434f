"""The sources' votes added up: when the aircraft is in the air, and which of them are wrong."""

import math
from collections import defaultdict
from collections.abc import Container
from typing import NamedTuple

import numpy as np

from frcs.analysis.flights.sources import (
    AIR,
    AIRSPEED,
    ALTITUDE,
    CONTACT_FEET,
    GROUND,
    GROUND_SPEED,
    LONGEST_LEVEL_OFF,
    PROPER,
    RADIO,
    RADIO_RANGE,
    RUNWAY_SPEED,
    SPEEDS,
    SWITCH,
    SWITCHED,
    UNKNOWN,
    UNSEEN,
    Flags,
    Source,
    near,
    runs,
    spans,
)
from frcs.analysis.readings import Readings
from frcs.wording import listed

KINDS = {
    SWITCH: SWITCH,
    RADIO: RADIO,
    ALTITUDE: ALTITUDE,
    AIRSPEED: AIRSPEED,
    "true_airspeed": AIRSPEED,
    GROUND_SPEED: GROUND_SPEED,
}
"""The kind of source that each quantity is, the most exact first. Each kind has one vote, since
its parameters tend to fail together."""

SHORTEST_FLIGHT, SHORTEST_STOP = 30, 60
"""Seconds. Less in the air is a glitch, and less on the ground does not end a flight."""
LONGEST_ROLL = 90
"""Seconds between taxi speed and the air. The sources may differ by so much on when it flies."""
SHORTEST_PART = 10
"""Seconds in the air, or on the ground, that count next to a break or an end of the recording."""
SHORTEST_FAILURE = 30
"""Seconds for which a source must be wrong to be named. Less is a dropout, or a self-test."""
MOSTLY = 0.75
"""A switch is inverted if it is wrong for this share of the time, both in the air and not."""
CLEARLY = 0.5
"""The other sources' mean, from -1 to 1, must differ by this between a switch's two values."""
AROUND_TOUCH = 30
"""Seconds on each side of a touch-and-go in which the other sources must bear it out."""


class Failure(NamedTuple):
    name: str
    problem: str
    """The words that follow the name in a sentence."""
    spans: list[tuple[float, float]]

    def during(self, start: float, end: float) -> bool:
        return any(first < end and start < last for first, last in self.spans)

    def __str__(self) -> str:
        times = listed((f"{first:,.0f} to {last:,.0f} s" for first, last in self.spans), most=4)
        return f"{self.name} {self.problem}, from {times}."


class Vote:
    """`unlabelled` names the switches of which the layout does not say which value is the air."""

    def __init__(
        self,
        found: dict[str, list[Readings]],
        duration: float,
        breaks: list[float],
        unlabelled: Container[str],
    ) -> None:
        self.cuts = sorted({0, *map(round, breaks), math.ceil(duration)})
        every = [(kind, own) for name, kind in KINDS.items() for own in found.get(name, ())]
        self.sources = [Source(kind, own, self.cuts) for kind, own in every if len(own.time)]
        self.failures = [
            Failure(own.name, "has no possible values", [(0, duration)])
            for _, own in every
            if not len(own.time)
        ]
        self.remarks: list[str] = []
        """What is assumed, or cannot be laid on one source."""
        self._orient_switches(unlabelled, duration)
        self._allow_hovering()
        self.in_air = self._count(self.sources)
        self._outvoted = {source: self._failures(source, []) for source in self.sources}
        self.touches = [touch for flight in spans(self.in_air) for touch in self._touches(*flight)]
        """The touchdown and the lift-off of each touch-and-go."""
        if self.touches:  # to show the ground there is no failure
            self._outvoted = {own: self._failures(own, self.touches) for own in self.sources}
        self._report()

    def _report(self) -> None:
        for source, failures in self._outvoted.items():
            for failure in failures:
                if self._is_proven(source, failure):
                    self.failures.append(failure)
                else:
                    self.remarks.append(f"{failure} It is stuck, or else the aircraft is flying.")
        if any(own.kind in SPEEDS for own in self.sources):
            frozen = np.all([own.frozen for own in self.sources], axis=0)
            self.remarks += [
                f"Every source stands still from {a:,} to {b:,} s, so a landing there is not seen."
                for a, b in spans(frozen & self.in_air)
                if b - a > LONGEST_LEVEL_OFF
            ]

    def _orient_switches(self, unlabelled: Container[str], duration: float) -> None:
        """To be the other way round is a failure only where labels say which way is right."""
        others = [source for source in self.sources if source.kind != SWITCH]
        in_air = self._count(others)
        for i, switch in enumerate(self.sources):
            if switch.kind != SWITCH:
                continue
            if switch.name in unlabelled:
                is_inverted, reason = _polarity(switch, others)
                if reason:
                    self.remarks.append(
                        f"{switch.name} has no labels, so {int(is_inverted)} is taken to be the "
                        f"air, {reason}."
                    )
            elif is_inverted := _is_inverted(switch, in_air):
                problem = "is inverted, and is read the other way round"
                self.failures.append(Failure(switch.name, problem, [(0, duration)]))
            if is_inverted:
                self.sources[i] = switch.inverted()

    def _allow_hovering(self) -> None:
        """Speeds that all fall gently prove nothing, while a switch and the radio show flight."""
        speeds = [own for own in self.sources if own.kind in SPEEDS]
        hovers = np.all([(own.shows != AIR) & (own.weight >= PROPER) for own in speeds], axis=0)
        for kind in (SWITCH, RADIO):
            hovers = hovers & np.any([s.shows == AIR for s in self.sources if s.kind == kind], 0)
        for speed in speeds:
            speed.shows[hovers] = UNKNOWN

    def sound(self, kind: str, *times: float) -> list[Source]:
        """The sources of a kind that never failed; or else those that did not near some times."""
        own = [source for source in self._working(*times) if source.kind == kind]
        return [source for source in own if not self._outvoted[source]] or own

    def is_joined_at(self, time: float) -> bool:
        """Whether two kinds of source jump at once, as where data is missing without a break."""
        return len({own.kind for own in self.sources if own.jumps_at(time)}) > 1

    def _working(self, *times: float) -> list[Source]:
        windows = [(time - LONGEST_ROLL, time + LONGEST_ROLL) for time in times]
        return [
            source
            for source, failures in self._outvoted.items()
            if not any(failure.during(*window) for failure in failures for window in windows)
        ]

    def _count(self, sources: list[Source]) -> Flags:
        """Whether the aircraft is in the air, in each second. In a tie, the last result holds."""
        by_kind, seconds = defaultdict(list), self.cuts[-1]
        for source in sources:
            by_kind[source.kind].append(source.shows * source.weight)
        votes = sum((np.mean(own, axis=0) for own in by_kind.values()), np.zeros(seconds)).round(6)
        if not len(decided := np.flatnonzero(votes)):
            return np.zeros(seconds, bool)
        last = (decided.searchsorted(np.arange(seconds), "right") - 1).clip(0)
        in_air: Flags = votes[decided[last]] > 0
        for state, shortest in ((True, SHORTEST_FLIGHT), (False, SHORTEST_STOP)):
            for start, stop in spans(in_air == state, self.cuts):
                # What is cut short may be the rest of something longer.
                limit = (shortest, SHORTEST_PART, 0)[(start in self.cuts) + (stop in self.cuts)]
                if stop - start < limit:
                    in_air[start:stop] = not state
        return in_air

    def _touches(self, start: int, stop: int) -> list[tuple[float, float]]:
        """Within one flight, by a switch that works, or else by the radio height."""
        inside = range(start + AROUND_TOUCH, stop - AROUND_TOUCH)
        working = self._working(start, stop)
        switches, radios = ([s for s in working if s.kind == kind] for kind in (SWITCH, RADIO))
        found = sorted(
            (source.moment(down), source.moment(up))
            for source in switches or radios
            for down, up in spans(source.shows == GROUND)
            if down in inside and up in inside and _is_touch(source, down, up, working)
        )
        touches = found[:1]
        for down, up in found[1:]:  # a bounce, or another wheel, is part of the same touch
            if down - touches[-1][1] < AROUND_TOUCH:
                touches[-1] = touches[-1][0], max(up, touches[-1][1])
            else:
                touches.append((down, up))
        return touches

    def _failures(self, source: Source, touches: list[tuple[float, float]]) -> list[Failure]:
        changes = [start for start, _ in runs(self.in_air) if start not in self.cuts]
        changes += [round(time) for touch in touches for time in touch]
        cut_in_air = [cut for cut in self.cuts if self.in_air[max(cut - 1, 0) : cut + 1].any()]
        judged = ~near(changes + cut_in_air, LONGEST_ROLL, self.cuts[-1])
        if source.kind in (RADIO, ALTITUDE):
            # Away from the ground, one is out of its range, and the other may level off anywhere.
            has_jumped = (source.kind == ALTITUDE) & (source.weight <= UNSEEN)
            judged &= ~self.in_air | near(changes, 2 * LONGEST_ROLL, self.cuts[-1]) | has_jumped
        if source.kind == RADIO:
            for start, stop in spans(self.in_air & (source.shows == GROUND), self.cuts):
                judged[start:stop] &= not source.is_beyond_range(start, stop)
            judged |= ~self.in_air & (source.values >= RADIO_RANGE)
        steady = source.recorded & ~source.noisy
        problems = {
            "is too noisy to be used": source.noisy,
            "shows the ground while the aircraft is flying": (
                steady & self.in_air & (source.shows == GROUND)
            ),
            "shows flight while the aircraft is on the ground": (
                steady & ~self.in_air & (source.shows == AIR)
            ),
        }
        failures = []
        for problem, wrong in problems.items():
            lasting = [(a, b) for a, b in spans(wrong) if judged[a:b].sum() >= SHORTEST_FAILURE]
            if lasting:
                failures.append(Failure(source.name, problem, list(lasting)))
        return failures

    def _is_proven(self, source: Source, failure: Failure) -> bool:
        """A radio height beyond its range looks stuck, so it takes more than a switch to say so."""
        if source.kind != RADIO:
            return True
        against = np.sum([own.weight * (own.shows == GROUND) for own in self.sources], axis=0)
        is_proven = (against > 2 * SWITCHED) | (source.values < RADIO_RANGE) | source.noisy
        return any(is_proven[int(a) : int(b)].mean() > 0.5 for a, b in failure.spans)


def _polarity(switch: Source, others: list[Source]) -> tuple[bool, str]:
    """Whether 1 is the air for a switch without labels; and why, unless 0 is borne out."""
    flying = np.mean([own.shows for own in others] or [0 * switch.shows], axis=0)
    is_one = switch.shows == GROUND
    if is_one.all() or not is_one.any():  # it shows whichever state the recording has more of
        return bool(flying.mean() * switch.shows[0] < 0), ""
    if abs(difference := flying[is_one].mean() - flying[~is_one].mean()) > CLEARLY:
        return bool(difference > 0), "as the other sources show" * bool(difference > 0)
    if is_one[0] == is_one[-1]:
        return not is_one[0], "for the recording to start and end on the ground"
    return False, "though nothing shows that"


def _is_inverted(switch: Source, in_air: Flags) -> bool:
    wrong = (switch.shows == AIR) != in_air
    return all(side.any() and wrong[side].mean() > MOSTLY for side in (in_air, ~in_air))


def _is_touch(source: Source, down: int, up: int, others: list[Source]) -> bool:
    """Whether a short span on the ground is a touch-and-go: no more sources deny it than agree."""
    if not (down in source.changes and up in source.changes) or up - down > LONGEST_ROLL:
        return False
    if source.noisy[down:up].any() or source.values[down:up].min() > CONTACT_FEET[RADIO]:
        return False
    before, after = down - AROUND_TOUCH, up + AROUND_TOUCH
    agree = defaultdict(list)
    for other in (other for other in others if other.kind != source.kind):
        if other.kind == ALTITUDE:
            there = other.values[down:up].max()
            agree[ALTITUDE].append(min(other.values[before], other.values[after]) > there)
        elif other.kind == RADIO:
            agree[RADIO].append((other.shows[before:after] == GROUND).any())
        elif other.kind != SWITCH and other.values[down] > RUNWAY_SPEED:
            agree[other.kind].append(False)
    return sum(1 if any(own) else -1 for own in agree.values()) >= 0
