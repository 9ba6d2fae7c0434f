"""What each parameter says by itself, second by second, of whether the aircraft is flying.

A source divides the recording into spans in the air and on the ground. A span is believed as far
as its two ends look like a take-off and a landing. A sensor that fails jumps to its false value,
or stays where it was, so the spans that it makes have little weight.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from frcs.analysis.readings import Readings, running_median
from frcs.array_types import Floats, Integers

Flags = NDArray[np.bool_]

AIR, UNKNOWN, GROUND = 1, 0, -1
SWITCH, RADIO, ALTITUDE, AIRSPEED, GROUND_SPEED = (
    "on_ground",
    "radio_height",
    "pressure_altitude",
    "airspeed",
    "ground_speed",
)
SPEEDS = AIRSPEED, GROUND_SPEED

# The weight of a span is the sum for its two ends. Only the order of these numbers matters.
PROPER = 1.0
"""An end at which a speed or a height does what it does at a take-off or a landing."""
SWITCHED = 0.6
"""A change of a switch, which looks the same whether it is true or not."""
ODD = 0.5
"""An end that is gradual, but at an unlikely speed, as when a pitot ices."""
UNSEEN = 0.25
"""An end of the recording, a break or a gap. An end at which the value jumps adds nothing."""
MOVING = 1.0
"""Is added while a speed or a height shows flight and keeps changing."""
# These are limits to the weight.
NOISY = 0.2
FROZEN = 0.6
"""For flight that is shown by one unchanging value: just above a source that is dead throughout."""
DOUBTFUL = 0.7
"""For what may be a level-off or a blocked pitot as well as the ground: just below a switch."""

SPIKE = 5
"""Seconds over which a median is taken, so that two bad ones in a row do no harm."""
LONGEST_GAP = 8
"""Seconds without a sample that are bridged, or two of its usual intervals if that is more."""
NOISE_SECONDS, NOISE_SHARE = 121, 0.05
"""A source is noisy where more than this share of two minutes' values are spikes."""
SPIKE_SIZE = {SWITCH: 0.5, RADIO: 100, ALTITUDE: 100, AIRSPEED: 10, GROUND_SPEED: 10}
"""Feet or knots from the median. Turbulence and terrain seldom give as much."""
JUMP_SIZE = {SWITCH: np.inf, RADIO: 1500, ALTITUDE: 1500, AIRSPEED: 120, GROUND_SPEED: 120}
"""Feet or knots in ten seconds: more than any take-off or landing gives."""
FROZEN_SECONDS = {SWITCH: np.inf, RADIO: 60, ALTITUDE: 600, AIRSPEED: 60, GROUND_SPEED: 60}
"""How long a value may stay exactly the same in flight. An autopilot holds altitude best."""

TAXI_SPEED = 40
"""Knots. No aeroplane with a recorder flies slower, and none taxis faster for long."""
RESTING_SPEED, RESTING_SECONDS, RESTING_NOISE = 70, 20, 5
"""An airspeed does not fall to 0. It rests at some value up to this, give or take its noise."""
RESTING_RANGE = 10
"""It rests within this of its lowest value. Higher up, it is more likely to be blocked."""
LONGEST_RUN = 150
"""Seconds above taxi speed that prove a flight. A rejected take-off has under 100."""
RUNWAY_SPEED = 200
"""Knots. Few aircraft are ever faster on a runway."""
ROLL, ROLL_SHARE = 45, 0.85
"""A take-off roll starts below this share of the speed so many seconds later. So ends a landing."""
FLYING_SPEED, FLYING_SHARE = 80, 0.9
"""With only speeds, flight is above 80 kt; or for a slow aircraft, this share of that speed."""

FLARE_HEIGHT, LOW_HEIGHT = 25, 200
"""Feet. Above the first, radio height shows flight. A second later it is still below the other."""
RADIO_RANGE = 2000
"""Feet up to which every radio altimeter reads. Above its range it holds still, or reads 0."""
HIGHEST_AIRFIELD = 15_000
CLIMB_SECONDS, CLIMB_FEET, SMALLEST_CLIMB = 20, 60, 200
"""A climb or descent is over 180 ft/min, for more feet in all than weather or a runway gives."""
ALTITUDE_JUMP = 200
"""Feet in a second, which is 12,000 ft/min."""
SHORTEST_STOP, LONGEST_LEVEL_OFF = 120, 600
"""Seconds level at the lowest altitude: less proves nothing, and more is a turn-round."""
CONTACT_SECONDS = {SWITCH: 4, RADIO: 20, ALTITUDE: 30}
"""How far from the end of its span a source's exact moment of contact may lie."""
CONTACT_FEET = {RADIO: 5, ALTITUDE: 15}
"""The wheels are taken to be on the ground within so much of the lowest height near there."""


def runs(values: np.ndarray, cuts: Sequence[int] = ()) -> list[tuple[int, int]]:
    """The start and stop of each run of equal values. Runs also end at the cuts."""
    changes = np.flatnonzero(values[1:] != values[:-1]) + 1
    return list(pairwise(sorted({0, len(values), *cuts, *changes.tolist()})))


def spans(flags: Flags, cuts: Sequence[int] = ()) -> list[tuple[int, int]]:
    """The start and stop of each run that is true."""
    return [(start, stop) for start, stop in runs(flags, cuts) if flags[start]]


def run_lengths(values: np.ndarray) -> Integers:
    """For each value, the length of the run of equal values that it is in."""
    run = np.cumsum(np.append(False, values[1:] != values[:-1]))
    return np.bincount(run)[run]


def near(seconds: Sequence[int], reach: int, count: int) -> Flags:
    """Which of so many seconds lie within reach of some."""
    flags = np.zeros(count, bool)
    for second in seconds:
        flags[max(second - reach, 0) : second + reach] = True
    return flags


def each_second(readings: Readings, seconds: int, is_switch: bool = False) -> tuple[Floats, Flags]:
    """A value for the end of each second, and whether it was recorded or is held over a gap."""
    time, ends = readings.time, np.arange(1.0, seconds + 1)
    last = (time.searchsorted(ends) - 1).clip(0)
    gaps = np.diff(time, append=seconds)
    longest = max(2 * float(np.median(gaps)), LONGEST_GAP)
    recorded = (gaps[last] <= longest) & (ends >= time[0] - longest)
    held = readings.values[last]
    if is_switch:
        return held, recorded
    return np.where(recorded, np.interp(ends, time, readings.values), held), recorded


def without_jumps(altitude: Floats) -> Floats:
    steps = np.diff(altitude, prepend=altitude[0])
    return altitude[0] + np.cumsum(np.where(np.abs(steps) > ALTITUDE_JUMP, 0, steps))


def vertical_motion(height: Floats) -> Integers:
    """For each second, 1 in a climb, -1 in a descent, and else 0."""
    padded = np.pad(without_jumps(height), CLIMB_SECONDS // 2, "edge")
    change = padded[CLIMB_SECONDS:] - padded[:-CLIMB_SECONDS]
    motion = np.sign(change).astype(int) * (np.abs(change) > CLIMB_FEET)
    run = np.cumsum(np.append(False, np.diff(motion) != 0))
    return motion * (np.abs(np.bincount(run, change))[run] > SMALLEST_CLIMB * CLIMB_SECONDS)


@dataclass(eq=False)
class Source:
    """One parameter. Each array has a value for each second."""

    kind: str
    readings: Readings
    cuts: list[int]
    """The breaks, and both ends of the recording."""

    def __post_init__(self) -> None:
        values, self.recorded = each_second(self.readings, self.cuts[-1], self.kind == SWITCH)
        self.values = running_median(values, SPIKE)
        spikes = np.pad(np.abs(values - self.values) > SPIKE_SIZE[self.kind], NOISE_SECONDS // 2)
        share = np.convolve(spikes, np.full(NOISE_SECONDS, 1 / NOISE_SECONDS), "valid")
        self.noisy = share > NOISE_SHARE
        self.frozen = run_lengths(self.values) > FROZEN_SECONDS[self.kind]
        self.shows = np.full(len(values), UNKNOWN)
        self.weight = np.zeros(len(values))
        self.changes: dict[int, int] = {}
        """The seconds at which it shows a take-off or a landing, each with the new state."""
        read = {SWITCH: self._read_switch, RADIO: self._read_radio, ALTITUDE: self._read_altitude}
        is_moving = read.get(self.kind, self._read_speed)()
        in_air = self.shows == AIR
        self.weight[in_air & is_moving] += MOVING
        self._limit(in_air & self.frozen, FROZEN)
        self._limit(self.noisy, NOISY)

    @property
    def name(self) -> str:
        return self.readings.name

    def inverted(self) -> "Source":
        """A switch, read the other way round."""
        return Source(SWITCH, self.readings._replace(values=1 - self.readings.values), self.cuts)

    def saw(self, change: int) -> bool:
        """Whether it has samples through its moment. A speed's may be a whole roll from contact."""
        moment = int(self.moment(change))
        contact = moment + self.changes[change] * ROLL * (self.kind in SPEEDS)
        first, last = sorted((moment, contact))
        return bool(self.recorded[max(first - SPIKE // 2, 0) : last + SPIKE // 2].all())

    def _limit(self, where: Flags, most: float) -> None:
        self.weight[where] = np.minimum(self.weight[where], most)

    def _weigh(self, judge: Callable[[int, int], float], jumps: Sequence[int] = ()) -> None:
        """Weigh each span. `judge` is given the second of a change, and the state after it."""
        unseen = set(self.cuts)
        for start, stop in runs(self.shows, [*self.cuts, *jumps]):
            if (state := int(self.shows[start])) == UNKNOWN:
                continue
            for end, after in ((start, state), (stop, -state)):
                if end in unseen or not self._is_recorded(end, after):
                    self.weight[start:stop] += UNSEEN
                elif weight := judge(end, after):
                    self.weight[start:stop] += weight
                    self.changes[end] = after

    def _is_recorded(self, change: int, after: int) -> bool:
        """Whether there are samples around a change. Many speeds have none when they are low."""
        if self.kind in SPEEDS:
            return bool(self.recorded[change if after == AIR else change - 1])
        return bool(self.recorded[max(change - SPIKE, 0) : change + SPIKE].all())

    def _in_air(self, change: int, after: int, seconds: int = 0) -> float:
        """The value so many seconds from a change, on the side of it that is in the air."""
        second = change + seconds if after == AIR else change - 1 - seconds
        return float(self.values[min(max(second, 0), len(self.values) - 1)])

    def jumps_at(self, time: float) -> bool:
        before, after = self.values.take([int(time) - SPIKE, int(time) + SPIKE], mode="clip")
        return bool(abs(after - before) > JUMP_SIZE[self.kind])

    def is_beyond_range(self, start: int, stop: int) -> bool:
        """Whether it is a radio height that is high on both sides of some seconds."""
        sides = [start - SPIKE] * (start not in self.cuts) + [stop + SPIKE] * (
            stop not in self.cuts
        )
        heights = self.values.take(sides, mode="clip")
        return self.kind == RADIO and bool(sides) and bool((heights >= RADIO_RANGE).all())

    def _read_switch(self) -> Flags:
        self.shows[:] = np.where(self.values > 0.5, GROUND, AIR)
        self._weigh(lambda *_: SWITCHED)
        return np.zeros(len(self.values), bool)

    def _read_radio(self) -> Flags:
        self.shows[:] = np.where(self.values > FLARE_HEIGHT, AIR, GROUND)
        self._weigh(lambda change, after: PROPER * (self._in_air(change, after, 1) < LOW_HEIGHT))
        return vertical_motion(self.values) != 0

    def _read_altitude(self) -> Flags:
        """Level is on the ground, unless it follows a climb, leads to a descent or is too high."""
        motion, cuts = vertical_motion(self.values), set(self.cuts)
        jumps = (np.flatnonzero(np.abs(np.diff(self.values)) > ALTITUDE_JUMP) + 1).tolist()
        cuts.update(jumps)
        is_high = self.values > HIGHEST_AIRFIELD
        self.shows[:] = AIR
        for start, stop in spans((motion == 0) & ~is_high, sorted(cuts)):
            before = 0 if start in cuts else motion[start - 1] or 1
            after = 0 if stop in cuts else motion[stop] or -1
            if before <= 0 <= after:
                self.shows[start:stop] = UNKNOWN if stop - start < SHORTEST_STOP else GROUND
        near_jump = near(jumps, CLIMB_SECONDS, len(motion))
        self._weigh(lambda change, _: PROPER * (not near_jump[change]), jumps)
        self._limit(
            (self.shows == GROUND) & (run_lengths(self.shows) < LONGEST_LEVEL_OFF), DOUBTFUL
        )
        return (motion != 0) | is_high

    def _read_speed(self) -> Flags:
        speed = self.values
        slow = speed < TAXI_SPEED
        if (lowest := np.percentile(speed, 1)) <= RESTING_SPEED:
            slow |= speed < lowest + RESTING_NOISE
        slow |= (speed <= RESTING_SPEED) & (run_lengths(speed) >= RESTING_SECONDS)
        self.shows[slow] = GROUND
        for start, stop in spans(~slow):
            if stop - start > LONGEST_RUN or speed[start:stop].max() > RUNWAY_SPEED:
                self.shows[start:stop] = AIR

        def judge(change: int, after: int) -> float:
            flying = max(self._in_air(change, after, n) for n in range(0, ROLL + 1, SPIKE))
            if self._in_air(change, after, 1) > ROLL_SHARE * flying:
                return 0
            return PROPER if flying <= RUNWAY_SPEED else ODD

        self._weigh(judge)
        self._limit(slow & (speed > max(TAXI_SPEED, lowest + RESTING_RANGE)), DOUBTFUL)
        return ~self.frozen

    def moment(self, change: int) -> float:
        """When the wheels left or touched the ground, by this source, at one of its changes."""
        after = self.changes[change]
        if self.kind in SPEEDS:
            flying = min(FLYING_SPEED, FLYING_SHARE * self._in_air(change, after, ROLL))
            slower = next(n for n in range(ROLL + 1) if self._in_air(change, after, n) >= flying)
            return change + after * slower
        time, values = self.readings.time, self.readings.values
        if self.kind != SWITCH:
            time, values = np.arange(1.0, len(self.values) + 1), self.values
        reach = CONTACT_SECONDS[self.kind]
        first, stop = time.searchsorted([change - reach, change + reach])
        there = values[(first := max(first - 1, 0)) : stop + 1]
        touching = (
            there > 0.5 if self.kind == SWITCH else there <= there.min() + CONTACT_FEET[self.kind]
        )
        contact = first + np.flatnonzero(touching)
        return float(time[min(contact[-1] + 1, len(time) - 1) if after == AIR else contact[0]])
