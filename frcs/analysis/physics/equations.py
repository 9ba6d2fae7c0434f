"""The relations that are close enough to measure a ratio, and so to confirm a parameter.

Each rule's page, in `lint/rules/relations.py`, gives the reasons for its limits.
"""

import math

from frcs.analysis.constants import FPM_PER_KNOT, ZERO_CELSIUS, G
from frcs.analysis.physics.comparison import MIN_SECONDS, Comparison, Limit
from frcs.analysis.physics.relation import relation
from frcs.analysis.physics.sources import (
    AIR_DATA_KNOTS,
    POSITION_WINDOW,
    RESTING_KNOTS,
    Lacking,
    Sources,
)
from frcs.analysis.signals import Signal
from frcs.lint.rules import relations as rules

WINDOW = 8
"""Seconds over which rates are taken and values averaged, to even out gusts and delays."""
FLYING_KNOTS, SURELY_FLYING_KNOTS = 120, 200
"""Few aircraft fly below the first, and none rolls at the second."""
RESTING_AIR_DATA = {"airspeed": 70, "true_airspeed": 70, "mach": 0.15}
"""Below these, each source rests at a value of its own."""
RADIO_FEET = 2000
"""Above this, each radio altimeter flags "no data" in its own way."""
STEADY_G = 0.02
"""Attitude changes the load by less than this in steady flight."""
LEVEL_ROLL = 5
"""Degrees. In a steeper turn the wind changes the ground speed, with no force along the body."""
TILT_G = 0.07
"""An accelerometer may be mounted 4 degrees off the axis of pitch."""
FASTEST_KNOTS = 800
"""A position that moves faster has jumped."""
AIRBORNE_RAM = 1.01
"""Total over static temperature at Mach 0.22. With less flow, sun and heater warm the probe."""


@relation(rules.sources_disagree)
def _sources_disagree(x: Signal, flight: Sources) -> Comparison:
    other, q = flight.twin(), flight.subject.quantity
    if not q.agree:
        raise Lacking
    amount, share = q.agree
    if q.name == "radio_height":
        x = x.where((other < RADIO_FEET) | (x < RADIO_FEET))
    if resting := RESTING_AIR_DATA.get(q.name):
        x = x.where((x > resting) | (other > resting))
    is_slow = flight.aside("airspeed", "ground_speed", "true_airspeed") < AIR_DATA_KNOTS
    return Comparison(
        x.near(other, q.turn),
        other,
        "{twin}",
        tolerance=Limit(amount, share),
        accuracy=Limit(amount, share / 2),
        accurate_where=~is_slow,
        needs_motion=q.name in ("roll", "vertical_speed"),
    )


@relation(rules.load_factor, "normal_acceleration")
def _load_factor(x: Signal, flight: Sources) -> Comparison:
    roll, pitch = flight.aside("roll").filled(0), flight.aside("pitch").filled(0)
    load = (pitch.cos() / roll.cos()).smooth(WINDOW + 1)
    return Comparison(
        x.smooth(WINDOW + 1),
        load,
        "the load of steady flight",
        tolerance=Limit(0.08),
        accuracy=Limit(0.055),
        accurate_where=abs(load - 1) < STEADY_G,
    )


@relation(rules.manoeuvres, "normal_acceleration")
def _manoeuvres(x: Signal, flight: Sources) -> Comparison:
    upward = flight.climb_rate(WINDOW).rate(WINDOW) / FPM_PER_KNOT / G
    pitch = flight.aside("pitch").filled(0).cos()
    load = (pitch / flight["roll"].cos()).smooth(WINDOW + 1).smooth(WINDOW + 1) * (1 + upward)
    return Comparison(
        x.smooth(WINDOW + 1).smooth(WINDOW + 1),
        load,
        "the load that {roll} and {altitude} give",
        tolerance=Limit(0.015, 0.25),
        accuracy=Limit(0.015, 0.25),
        bias=math.inf,
        needs_motion=True,
    )


@relation(rules.thrust, "longitudinal_acceleration")
def _thrust(x: Signal, flight: Sources) -> Comparison:
    # Some sources give no ground speed until the take-off run is under way, and then leap.
    speed = flight["ground_speed"].where(flight["ground_speed"] > 0)
    if "pitch" in flight:
        pitch, what = flight["pitch"], "the acceleration that {pitch} and {ground_speed} give"
    else:
        pitch, what = (0 * speed).where(speed < AIR_DATA_KNOTS), "the rate of {ground_speed}"
    expected = pitch.sin().smooth(WINDOW + 1) + speed.rate(WINDOW) / G
    # In a steady climb, a tilt could not be told from a wrong gain.
    may_be_tilted = expected.spread() > TILT_G / 2 or abs(expected.median()) < TILT_G
    return Comparison(
        x.smooth(WINDOW + 1),
        expected,
        what,
        tolerance=Limit(0.02, 0.1),
        accuracy=Limit(0.01, 0.05) if "pitch" in flight else None,
        accurate_where=~(abs(flight.aside("roll")) > LEVEL_ROLL),
        bias=TILT_G * may_be_tilted,
        needs_motion=True,
    )


@relation(rules.climb, "vertical_speed")
def _climb(x: Signal, flight: Sources) -> Comparison:
    kelvin = flight.aside("static_air_temperature") + ZERO_CELSIUS
    stretch = abs(kelvin / flight.standard_kelvin() - 1)
    return Comparison(
        x.smooth(WINDOW + 1),
        flight.climb_rate(WINDOW),
        "the rate of {altitude}",
        tolerance=Limit(120, 0.18),
        accuracy=Limit(30, 0.03 + stretch.filled(0.1)),
        needs_motion=True,
    )


@relation(rules.turn, "heading", "track")
def _turn(x: Signal, flight: Sources) -> Comparison:
    speed = flight.speed()
    rate = G * flight["roll"].tan() / speed.where(speed > FLYING_KNOTS)
    # A wind makes the track, or a heading at a ground speed, turn faster or slower.
    accuracy = None
    if flight.subject.quantity.name == "heading" and "true_airspeed" in flight:
        accuracy = Limit(0.04, 0.06)
    elif flight.subject.quantity.name == "heading" and "airspeed" in flight.used:
        accuracy = Limit(0.04, 0.12)
    return Comparison(
        x.rate(WINDOW),
        rate.degrees().smooth(WINDOW + 1),
        "the rate of turn that {roll} and {speed} give",
        tolerance=Limit(0.13, 0.22),
        accuracy=accuracy,
        needs_motion=True,
        min_share_moving=0.02,  # a flight has few turns, and no gust looks like one
        aspect="rate",
        unit="deg/s",
    )


@relation(rules.distance, "ground_speed", max_wrong=0.3)
def _distance(x: Signal, flight: Sources) -> Comparison:
    north, east = flight.velocity()
    speed = (north**2 + east**2) ** 0.5
    return Comparison(
        x.smooth(POSITION_WINDOW + 1),
        speed,
        "the rate of position in {latitude} and {longitude}",
        tolerance=Limit(10, 0.07),
        accuracy=Limit(8, 0.02),
        accurate_where=(speed > FLYING_KNOTS) & (speed < FASTEST_KNOTS),
        needs_motion=True,
    )


@relation(rules.compressibility, "mach")
def _compressibility(x: Signal, flight: Sources) -> Comparison:
    mach = flight.mach_of_airspeed()
    # A baro-corrected altitude lies up to 900 feet off the pressure altitude.
    share = 0.015 if "pressure_altitude" in flight else 0.03
    return Comparison(
        x,
        mach,
        "the Mach number that {airspeed} and {altitude} give",
        tolerance=Limit(0.015, 0.03),
        accuracy=Limit(0.005, share),
        accurate_where=flight["airspeed"] > FLYING_KNOTS,
        needs_motion=True,
    )


@relation(rules.density, "true_airspeed")
def _density(x: Signal, flight: Sources) -> Comparison:
    if "static_air_temperature" in flight:
        kelvin, accuracy = flight["static_air_temperature"] + ZERO_CELSIUS, Limit(3, 0.025)
        what = "the true airspeed that {airspeed}, {altitude} and {static_air_temperature} give"
    else:
        kelvin, accuracy = flight.standard_kelvin(), None
        what = "the true airspeed that {airspeed} and {altitude} give"
    return Comparison(
        x,
        flight.true_airspeed(kelvin),
        what,
        tolerance=Limit(5, 0.08),
        accuracy=accuracy,
        accurate_where=flight["airspeed"] > FLYING_KNOTS,
        needs_motion=True,
    )


@relation(rules.ram_rise, "total_air_temperature")
def _ram_rise(x: Signal, flight: Sources) -> Comparison:
    return Comparison(
        x,
        flight.total_air_temperature(),
        "the total temperature that {static_air_temperature} and {speed} give",
        tolerance=Limit(3),
        accuracy=Limit(3),
        accurate_where=flight.ram_factor() > AIRBORNE_RAM,
    )


@relation(rules.warming, "total_air_temperature")
def _warming(x: Signal, flight: Sources) -> Comparison:
    return _ram_rise(x, flight)._replace(
        tolerance=Limit(0.7, 0.15),
        accuracy=Limit(1, 0.04),
        bias=math.inf,
        needs_motion=True,
    )


@relation(rules.in_the_air, "on_ground", max_wrong=0.1)
def _in_the_air(x: Signal, flight: Sources) -> Comparison:
    speed = flight.use("speed", "true_airspeed", "ground_speed", "airspeed")
    # Unless the aircraft also taxies, a switch that never moves would pass.
    also_taxies = (speed < RESTING_KNOTS).sum() >= MIN_SECONDS
    return Comparison(
        x.where(speed > SURELY_FLYING_KNOTS),
        0,
        f"while {{speed}} is over {SURELY_FLYING_KNOTS} kt",
        is_condition=True,
        tolerance=Limit(0.2),
        accuracy=Limit(0.2) if also_taxies else None,
    )


@relation(rules.clock_rate, "second", "minute")
def _clock_rate(x: Signal, flight: Sources) -> Comparison:
    rate = x.rate(24) if flight.subject.quantity.name == "second" else x.rate(180) * 60
    return Comparison(
        rate, 1, "a clock", tolerance=Limit(0.36), accuracy=Limit(0.06), aspect="rate", unit="s/s"
    )


@relation(rules.clock_carry, "hour")
def _clock_carry(x: Signal, flight: Sources) -> Comparison:
    window = 240  # the two may be sampled a superframe apart
    return Comparison(
        x.rate(window) * window,
        (flight["minute"] // 60).rate(window) * window,
        "the turning over of {minute}",
        tolerance=Limit(0.4),
        accuracy=Limit(0.04),
        needs_motion=True,
        aspect="step",
    )
