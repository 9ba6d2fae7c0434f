"""The sources' votes added up: when the aircraft is in the air, and which of them are wrong."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from frcs.analysis.flights.sources import (
    AIR,
    AIRSPEED,
    ALTITUDE,
    CONTACT_FEET,
    GROUND,
    GROUND_SPEED,
    RADIO,
    RUNWAY_SPEED,
    SWITCH,
    UNSEEN,
    Flags,
    Source,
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
SHORTEST_FAILURE = 10
"""Seconds for which a source must be wrong to be named. Less is a dropout."""
MOSTLY = 0.75
"""A switch is inverted if it is wrong for this share of the time, both in the air and not."""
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
    def __init__(self, found: dict[str, list[Readings]], duration: float, breaks: list[float]):
        self.cuts = sorted({0, *map(round, breaks), math.ceil(duration)})
        every = [(kind, own) for name, kind in KINDS.items() for own in found.get(name, ())]
        self.sources = [Source(kind, own, self.cuts) for kind, own in every if len(own.time)]
        whole = [(0.0, duration)]
        self.failures = [
            Failure(own.name, "has no possible values", whole)
            for _, own in every
            if not len(own.time)
        ]
        by_others = self._count([source for source in self.sources if source.kind != SWITCH])
        for i, source in enumerate(self.sources):
            if source.kind == SWITCH and _is_inverted(source, by_others):
                readings = source.readings._replace(values=1 - source.readings.values)
                self.sources[i] = Source(SWITCH, readings, self.cuts)
                problem = "is inverted, and is read the other way round"
                self.failures.append(Failure(source.name, problem, whole))
        self.in_air = self._count(self.sources)
        self.touches = [touch for flight in spans(self.in_air) for touch in self._touches(*flight)]
        """The touchdown and the lift-off of each touch-and-go."""
        self._outvoted = {source: self._failures(source) for source in self.sources}
        self.failures += [failure for own in self._outvoted.values() for failure in own]

    def sound(self, near: float, kind: str) -> list[Source]:
        """The sources of a kind that never failed; or else those that did not near some time."""
        start, end = near - LONGEST_ROLL, near + LONGEST_ROLL
        own = {source: self._outvoted[source] for source in self.sources if source.kind == kind}
        return [source for source, failures in own.items() if not failures] or [
            source
            for source, failures in own.items()
            if not any(failure.during(start, end) for failure in failures)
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
            for start, stop in spans(in_air == state):
                is_cut_short = start in self.cuts or stop in self.cuts
                if stop - start < (SHORTEST_FAILURE * state if is_cut_short else shortest):
                    in_air[start:stop] = not state
        return in_air

    def _touches(self, start: int, stop: int) -> list[tuple[float, float]]:
        """Within one flight, by a switch that works, or else by the radio height."""
        inside = range(start + LONGEST_ROLL // 2, stop - LONGEST_ROLL // 2)
        working = [source for source in self.sources if source.changes]
        switches = [
            source
            for source in working
            if source.kind == SWITCH and (source.shows[start:stop] == AIR).mean() > MOSTLY
        ]
        for source in switches or [source for source in working if source.kind == RADIO]:
            others = [other for other in working if other.kind != source.kind]
            return [
                (source.moment(down), source.moment(up))
                for down, up in spans(source.shows == GROUND)
                if down in inside and up in inside and _is_touch(source, down, up, others)
            ]
        return []

    def _failures(self, source: Source) -> list[Failure]:
        changes = [start for start, _ in runs(self.in_air)[1:]]
        changes += [round(time) for touch in self.touches for time in touch]
        judged = ~self._near(changes, LONGEST_ROLL)
        if source.kind in (RADIO, ALTITUDE):
            # Away from the ground, one is out of its range, and the other may level off anywhere.
            has_jumped = (source.kind == ALTITUDE) & (source.weight <= UNSEEN)
            judged &= ~self.in_air | self._near(changes, 2 * LONGEST_ROLL) | has_jumped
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

    def _near(self, seconds: list[int], reach: int) -> Flags:
        near = np.zeros(len(self.in_air), bool)
        for second in seconds:
            near[max(second - reach, 0) : second + reach] = True
        return near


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
    for other in others:
        if other.kind == ALTITUDE:
            there = other.values[down:up].max()
            agree[ALTITUDE].append(min(other.values[before], other.values[after]) > there)
        elif other.kind == RADIO:
            agree[RADIO].append((other.shows[before:after] == GROUND).any())
        elif other.kind != SWITCH and other.values[down] > RUNWAY_SPEED:
            agree[other.kind].append(False)
    return sum(1 if any(own) else -1 for own in agree.values()) >= 0
