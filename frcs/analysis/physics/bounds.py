"""The relations that only bound a value. They can contradict a parameter, but never confirm it.

Each rule's page, in `lint/rules/relations.py`, gives the reasons for its limits.
"""

import math

from frcs.analysis.constants import FPM_PER_KNOT, ZERO_CELSIUS, G
from frcs.analysis.physics.comparison import Comparison, Limit
from frcs.analysis.physics.equations import WINDOW
from frcs.analysis.physics.relation import relation
from frcs.analysis.physics.sources import AIR_DATA_KNOTS, POSITION_WINDOW, Sources
from frcs.analysis.signals import Signal
from frcs.lint.rules import relations as rules

MINUTE = 60
TAXIING = "while {speed} shows the aircraft taxiing"
TURN_OFF_KNOTS = 50
"""An aircraft that turns at a lower ground speed is on its wheels."""
COURSE_KNOTS = 100
"""A slower position is too noisy to give a course."""
DRIFT_DEGREES = 33
"""Drift and magnetic variation together."""
CLEAN_KNOTS, FLAPS_KNOTS = 240, 130
"""Above the first the flaps are up. Above the second the aircraft is surely off the runway."""
CLIMB_FPM, FULL_CLIMB_FPM = 1000, 1500
"""No change of pressure on the ground gives the first. The second takes climb power."""
RUNWAY_FEET, RUNWAY_SECONDS = 900, 120
"""So near to a runway, the terrain is about level with it."""
IDLE_CORE, PART_POWER_CORE, MIN_SPOOL_CHANGE = 50, 80, 15
"""Per cent. The core of a running engine is over the first. The last is a change of power."""


def _between(x: Signal, low: Signal | float, high: Signal | float, what: str) -> Comparison:
    return Comparison(x, (low + high) / 2, what, Limit((high - low) / 2))


def _limits(x: Signal, low: Signal | float, high: Signal | float, when: str) -> Comparison:
    return _between(x, low, high, when)._replace(is_condition=True)


def _ramp(x: Signal, start: float, end: float) -> Signal:
    """0 at one value of a signal, and 1 at another."""
    return ((x - start) / (end - start)).between(0, 1)


def _climb_angle(flight: Sources, min_knots: float) -> Signal:
    speed = flight.speed()
    slope = flight.climb_rate(WINDOW) / FPM_PER_KNOT / speed.where(speed > min_knots)
    return slope.between(-1, 1).asin()


@relation(rules.side_force, "lateral_acceleration")
def _side_force(x: Signal, flight: Sources) -> Comparison:
    return _limits(x.smooth(WINDOW + 1), low=-0.06, high=0.06, when="on average")


@relation(rules.taxi_turns, "lateral_acceleration")
def _taxi_turns(x: Signal, flight: Sources) -> Comparison:
    speed = flight["ground_speed"]
    speed = speed.where((speed > 0) & (speed < TURN_OFF_KNOTS))
    return Comparison(
        abs(x - x.where(speed > 0).median()).smooth(WINDOW // 2 + 1),
        abs(speed * flight["heading"].rate(WINDOW // 2).radians() / G),
        "the side force that {heading} and {ground_speed} give in taxi turns",
        tolerance=Limit(0.012, 0.2),
        needs_motion=True,
        aspect="size",
    )


@relation(rules.swaying, "lateral_acceleration")
def _swaying(x: Signal, flight: Sources) -> Comparison:
    own, other = (each.smooth(WINDOW // 2 + 1).swing(MINUTE + 1) for each in (x, flight.twin()))
    factor, noise = 3, 0.002
    found = _between(own, (other - noise) / factor, other * factor + noise, "that of {twin}")
    return found._replace(aspect="sway")


@relation(rules.steady_force, "longitudinal_acceleration")
def _steady_force(x: Signal, flight: Sources) -> Comparison:
    pitch, usual_pitch = flight.aside("pitch"), 5
    return Comparison(
        x.smooth(MINUTE + 1),
        pitch.filled(usual_pitch).sin().smooth(MINUTE + 1),
        "the acceleration that the pitch gives in steady flight",
        tolerance=Limit(0.12 if pitch.known else 0.22),
    )


@relation(rules.bearing, "heading", "track")
def _bearing(x: Signal, flight: Sources) -> Comparison:
    north, east = flight.velocity()
    course = east.atan2(north).where(north**2 + east**2 > COURSE_KNOTS**2)
    what = "the course that {latitude} and {longitude} give"
    own = x.smooth(POSITION_WINDOW + 1).near(course, 360)
    return Comparison(own, course, what, tolerance=Limit(DRIFT_DEGREES))


@relation(rules.drift, "track")
def _drift(x: Signal, flight: Sources) -> Comparison:
    heading = flight["heading"].where(flight.speed() > AIR_DATA_KNOTS)
    return Comparison(x.near(heading, 360), heading, "{heading}", tolerance=Limit(DRIFT_DEGREES))


@relation(rules.atmosphere, "static_air_temperature", "total_air_temperature", max_wrong=0.25)
def _atmosphere(x: Signal, flight: Sources) -> Comparison:
    is_total = flight.subject.quantity.name == "total_air_temperature"
    standard = flight.standard_kelvin() * (flight.ram_factor() if is_total else 1) - ZERO_CELSIUS
    low_down, high_up = 55, 30
    weather = low_down + (high_up - low_down) * _ramp(flight.altitude(), start=0, end=20_000)
    return Comparison(x, standard, "the standard atmosphere at {altitude}", Limit(weather))


@relation(rules.wind, "ground_speed")
def _wind(x: Signal, flight: Sources) -> Comparison:
    low_down, high_up = 35, 175
    wind = low_down + (high_up - low_down) * _ramp(flight.altitude(), start=0, end=35_000)
    what = "the true airspeed that {airspeed} and {altitude} give"
    return Comparison(x, flight.true_airspeed(flight.standard_kelvin()), what, Limit(wind))


@relation(rules.climb_angle, "pitch")
def _climb_angle_and_attack(x: Signal, flight: Sources) -> Comparison:
    angle, slow = _climb_angle(flight, FLAPS_KNOTS), _ramp(flight.speed(), start=230, end=130)
    least_attack = -0.2 * (1 - slow) - 3.2 * slow
    most_attack = 6.2 * (1 - slow) + 17.2 * slow
    what = "the climb angle that {altitude} and {speed} give, plus an angle of attack"
    return _between(x.smooth(WINDOW + 1), angle + least_attack, angle + most_attack, what)


@relation(rules.pitching, "pitch")
def _pitching(x: Signal, flight: Sources) -> Comparison:
    return Comparison(
        x.smooth(WINDOW + 1),
        _climb_angle(flight, CLEAN_KNOTS),
        "the climb angle that {altitude} and {speed} give",
        tolerance=Limit(0.6, 0.22),
        bias=math.inf,
        needs_motion=True,
    )


@relation(rules.at_rest, "pitch", "roll", "radio_height", "vertical_speed")
def _at_rest(x: Signal, flight: Sources) -> Comparison:
    limits = {"pitch": 3.5, "roll": 3.5, "radio_height": 25, "vertical_speed": 200}
    limit = limits[flight.subject.quantity.name]
    return _limits(x.where(flight.taxiing()), -limit, limit, TAXIING)


@relation(rules.height, "radio_height")
def _height(x: Signal, flight: Sources) -> Comparison:
    altitude, taxiing = flight.altitude(), flight.taxiing()
    above = altitude - altitude.where(taxiing).nearest(RUNWAY_SECONDS)
    return Comparison(
        x,
        above.where((above < RUNWAY_FEET) & ~taxiing),
        "the height above the runway that {altitude} gives",
        tolerance=Limit(40, 0.3),
        needs_motion=True,
    )


@relation(rules.squat_switch, "on_ground")
def _squat_switch(x: Signal, flight: Sources) -> Comparison:
    return Comparison(
        x.where(flight.taxiing()), 1, TAXIING, tolerance=Limit(0.2), is_condition=True
    )


@relation(rules.power, "n1", "n2")
def _power(x: Signal, flight: Sources) -> Comparison:
    if flight.has_altitude:
        is_full, when = flight.climb_rate(MINUTE) > FULL_CLIMB_FPM, "while {altitude} climbs fast"
    else:
        speed = flight.use("speed", "ground_speed", "airspeed")
        when = "while {speed} shows a take-off"
        slowest, fastest, knots_a_second = 70, 150, 1.5
        is_full = (speed.rate(WINDOW) > knots_a_second) & (speed > slowest) & (speed < fastest)
    return _limits(x.where(is_full), low=64, high=116, when=when)


@relation(rules.spools, "n1")
def _spools(x: Signal, flight: Sources) -> Comparison:
    core = flight["n2"].where(flight["n2"] > IDLE_CORE)
    fan = x.where(core > 0)
    both_move = min(fan.spread(), core.spread()) > MIN_SPOOL_CHANGE
    ranks = fan.rank().where(both_move), core.rank()
    return Comparison(*ranks, "that of {n2}", tolerance=Limit(0.3), aspect="rank", unit="")


@relation(rules.part_power, "n1")
def _part_power(x: Signal, flight: Sources) -> Comparison:
    core, margin = flight["n2"], 8
    core = core.where((core > IDLE_CORE) & (core < PART_POWER_CORE))
    return _limits(x, -margin, core + margin, "while {n2} shows part power")


@relation(rules.climb_limit, "pressure_altitude", "baro_altitude")
def _climb_limit(x: Signal, flight: Sources) -> Comparison:
    rate = x.rate(MINUTE) * 60
    found = _limits(rate.where(rate > CLIMB_FPM), low=0, high=7000, when="in a climb")
    return found._replace(aspect="rate", unit="ft/min")


@relation(rules.flying_speed, "airspeed", "true_airspeed")
def _flying_speed(x: Signal, flight: Sources) -> Comparison:
    climbing = flight.altitude().rate(MINUTE) * 60 > CLIMB_FPM
    return _limits(x.where(climbing), low=40, high=520, when="while {altitude} climbs")
