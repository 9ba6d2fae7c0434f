"""Whether the aircraft flies, as far as a parameter's health depends on that.

A parameter is never judged by itself here, and a speed counts only where it is healthy.
"""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from frcs.analysis.health.faults import Fault, unhealthy
from frcs.analysis.health.history import History
from frcs.array_types import Flags, Floats
from frcs.semantics.quantities import Quantity

FLYING_SPEED = {"airspeed": 80, "true_airspeed": 80, "ground_speed": 80, "mach": 0.12}
SAMPLE_SECONDS = 4
MAX_STEADY_SECONDS = 120
"""A flying speed that stands still for longer may be frozen, and so shows nothing."""
MIN_FLYING_SHARE = 0.25
"""Of a span, for it to count as in flight. A sensor that fails in flight stays so on the ground."""
MIN_TERMINAL_SECONDS = 600
"""Every quantity changes in the first ten minutes of a flight, and in the last ten."""
MIN_LIFT_OFF_SECONDS, LIFT_OFF_QUANTITIES = 120, ("pressure_altitude", "radio_height", "pitch")
"""These change even in the first two minutes, and in the last two."""


class When(Enum):
    """When what a parameter does is a fault."""

    ANYWHERE = auto()
    NOT_ON_GROUND = auto()
    """In flight, or where no speed can tell."""
    IN_FLIGHT = auto()
    TAKE_OFF_OR_LANDING = auto()
    """Through the start or the end of a flight."""
    LIFT_OFF_OR_TOUCHDOWN = auto()
    """Through the very start or end."""


class Suspicion(NamedTuple):
    fault: Fault
    when: When = When.ANYWHERE


class Speed(NamedTuple):
    """What one speed shows, every few seconds. Where it is neither, it shows nothing."""

    times: Floats
    flying: Flags
    on_ground: Flags

    @classmethod
    def of(cls, h: History, quantity: Quantity, suspicions: list[Suspicion]) -> "Speed":
        gain, _ = quantity.from_unit(h.parameter.unit) or (1, 0)
        times = np.arange(h.times[0], h.times[-1], SAMPLE_SECONDS)
        sample = h.times.searchsorted(times)
        known = h.times[sample] - times <= max(h.period, SAMPLE_SECONDS)
        is_fast = h.values[sample] * gain > FLYING_SPEED[quantity.name]
        sure = (When.ANYWHERE, When.NOT_ON_GROUND)
        known &= ~unhealthy((s.fault for s in suspicions if s.when in sure), h.times[sample])
        steady = h.lengths[h.edges.searchsorted(sample, "right") - 1] * h.period
        return cls(times, known & is_fast & (steady < MAX_STEADY_SECONDS), known & ~is_fast)

    def during(self, fault: Fault) -> "Speed":
        inside = slice(*self.times.searchsorted([fault.start, fault.end]))
        return Speed(self.times[inside], self.flying[inside], self.on_ground[inside])

    def takes_off_or_lands(self, seconds: float) -> bool:
        """With at least so many seconds of flight."""
        flying, on_ground = self.flying, self.on_ground
        turns = (flying[1:] & on_ground[:-1]) | (on_ground[1:] & flying[:-1])
        return bool(turns.any() and flying.sum() * SAMPLE_SECONDS >= seconds)


def is_slow(h: History, value: float) -> bool:
    """Whether it is a speed at which no aircraft flies. Airspeed rests at 30 to 60 kt."""
    if not (quantity := h.quantity) or quantity.name not in FLYING_SPEED:
        return False
    gain, _ = quantity.from_unit(h.parameter.unit) or (1, 0)
    return value * gain <= FLYING_SPEED[quantity.name]


def reaches_ground(fault: Fault, speeds: list[Speed]) -> bool:
    """By at least half of the speeds that show anything."""
    votes = [speed.on_ground.any() for speed in _showing(fault, speeds)]
    return bool(votes and 2 * sum(votes) >= len(votes))


def _showing(fault: Fault, speeds: list[Speed]) -> list[Speed]:
    during = (speed.during(fault) for speed in speeds)
    return [speed for speed in during if (speed.flying | speed.on_ground).any()]


def applies(suspicion: Suspicion, speeds: list[Speed]) -> bool:
    fault, when = suspicion
    shown = _showing(fault, speeds)
    least = min(MIN_FLYING_SHARE * (fault.end - fault.start), MAX_STEADY_SECONDS)
    # It takes most of them, since one with a wrong layout may show a flight at the gate.
    in_flight = sum(speed.flying.sum() * SAMPLE_SECONDS > least for speed in shown) > len(shown) / 2
    seconds = MIN_LIFT_OFF_SECONDS if when is When.LIFT_OFF_OR_TOUCHDOWN else MIN_TERMINAL_SECONDS
    at_an_end = sum(speed.takes_off_or_lands(seconds) for speed in shown) > len(shown) / 2
    return {
        When.ANYWHERE: True,
        When.NOT_ON_GROUND: in_flight or not reaches_ground(fault, speeds),
        When.IN_FLIGHT: in_flight,
        When.TAKE_OFF_OR_LANDING: at_an_end,
        When.LIFT_OFF_OR_TOUCHDOWN: at_an_end,
    }[when]
