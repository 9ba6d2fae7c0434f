"""What must hold between parameters, by the physics of flight.

A relation is given one parameter of its quantity, as a value for each second, and `Sources`
with all the others. It says what that value should be, and how nearly. It is NaN wherever the
relation does not apply. `fault_isolation.py` decides whether the flight exercises a relation,
whether it holds, and which parameter is to blame if it does not.

Values are in feet, knots, feet a minute, degrees, g, degrees Celsius and per cent.
"""

from collections.abc import Callable
from typing import NamedTuple

from frcs.analysis.constants import FPM_PER_KNOT, ZERO_CELSIUS, G
from frcs.analysis.signals import Signal, Sources
from frcs.diagnostics import Rule
from frcs.lint.rules import relations as rules


class Comparison(NamedTuple):
    observed: Signal
    expected: Signal | float
    tolerance: Signal | float
    what: str
    """What is expected, in words. ``{roll}`` stands for the parameter that gave the roll."""
    rest: float | None = 0
    """The value at which the relation is not exercised; None if it always is."""
    of: str = "it"
    """What is observed, if it is not the parameter itself, and then its `unit`."""
    unit: str = ""


Test = Callable[[Signal, Sources], Comparison]


class Relation(NamedTuple):
    rule: Rule
    quantities: tuple[str, ...]
    test: Test
    confirms: bool
    """False if it is too loose to show that a parameter is right."""
    most_wrong: float
    """The share of the time in which it may not hold."""


RELATIONS: list[Relation] = []


def relation(
    rule: Rule, *quantities: str, confirms: bool = True, most_wrong: float = 0.5
) -> Callable[[Test], Test]:
    def register(test: Test) -> Test:
        RELATIONS.append(Relation(rule, quantities, test, confirms, most_wrong))
        return test

    return register


@relation(rules.sources_disagree)
def _sources_disagree(x: Signal, f: Sources) -> Comparison:
    other, (apart, share) = f.twin(), f.subject.agree or (0, 0)
    idle = 70 if "airspeed" in f.subject.name else 0.15 if f.subject.name == "mach" else None
    if f.subject.name == "radio_height":  # higher up, they flag "no data" in their own ways
        x = x.where((other < 2000) | (x < 2000))
    x = x if idle is None else x.where((x > idle) | (other > idle))
    # Most of a flight is level, so these are compared where they are not.
    rest = 0 if f.subject.name in ("roll", "vertical_speed") else None
    return Comparison(
        x.near(other, f.subject.turn), other, apart + share * abs(other), "{twin}", rest
    )


@relation(rules.load_factor, "normal_acceleration")
def _load_factor(x: Signal, f: Sources) -> Comparison:
    roll, pitch = f.aside("roll").filled(0), f.aside("pitch").filled(0)
    return Comparison(x.smooth(9), (pitch.cos() / roll.cos()).smooth(9), 0.08, "gravity", None)


@relation(rules.side_force, "lateral_acceleration")
def _side_force(x: Signal, f: Sources) -> Comparison:
    return Comparison(x.smooth(9), 0, 0.06, "balanced flight", None)


@relation(rules.taxi_turns, "lateral_acceleration")
def _taxi_turns(x: Signal, f: Sources) -> Comparison:
    speed = f["ground_speed"]
    pull = abs(speed * f["heading"].rate(4).radians() / G).where(speed < 50)
    felt = abs(x - x.where(speed < 50).median()).smooth(5)
    return Comparison(felt, pull, 0.012 + 0.2 * pull, "the turning of {heading} at {ground_speed}")


@relation(rules.thrust, "longitudinal_acceleration")
def _thrust(x: Signal, f: Sources) -> Comparison:
    speed = f["ground_speed"]
    pitch = f["pitch"] if "pitch" in f else (0 * speed).where(speed < 100)
    expected = pitch.sin().smooth(9) + speed.rate(8) / G
    # The sensor may be tilted by a few degrees, which adds a constant.
    tilt = min(max((x - expected).median(), -0.07), 0.07)
    tilt *= expected.spread() > 0.04 or abs(expected.median()) < 0.07
    what = "what {pitch} and {ground_speed} give" if "pitch" in f else "the rate of {ground_speed}"
    return Comparison(
        x.smooth(9) - tilt, expected, 0.02 + 0.1 * abs(expected), what, expected.median()
    )


@relation(rules.steady_force, "longitudinal_acceleration", confirms=False)
def _steady_force(x: Signal, f: Sources) -> Comparison:
    pitch = f.aside("pitch")
    return Comparison(
        x.smooth(61),
        pitch.filled(5).sin().smooth(61),
        0.12 if pitch.known else 0.22,
        "steady flight",
        None,
    )


@relation(rules.climb, "vertical_speed")
def _climb(x: Signal, f: Sources) -> Comparison:
    rate = f.altitude().rate(8) * 60
    return Comparison(x.smooth(9), rate, 120 + 0.18 * abs(rate), "the rate of {altitude}")


@relation(rules.turn, "heading", "track")
def _turn(x: Signal, f: Sources) -> Comparison:
    speed = f.speed()
    rate = (G * f["roll"].tan() / speed.where(speed > 120)).degrees().smooth(7)
    what = "what {roll} gives at {speed}"
    return Comparison(x.rate(6), rate, 0.13 + 0.22 * abs(rate), what, of="its rate", unit="deg/s")


@relation(rules.distance, "ground_speed", most_wrong=0.3)
def _distance(x: Signal, f: Sources) -> Comparison:
    north, east = f.velocity()
    speed = (north**2 + east**2) ** 0.5
    return Comparison(
        x.smooth(21), speed, 10 + 0.07 * speed, "the rate of {latitude} and {longitude}"
    )


@relation(rules.bearing, "heading", "track")
def _bearing(x: Signal, f: Sources) -> Comparison:
    north, east = f.velocity()
    course = east.atan2(north).where(north**2 + east**2 > 100**2)
    what = "the course of {latitude} and {longitude}"
    return Comparison(x.smooth(21).near(course, 360), course, 33, what, None)


@relation(rules.drift, "track")
def _drift(x: Signal, f: Sources) -> Comparison:
    heading = f["heading"].where(f.speed() > 80)
    return Comparison(x.near(heading, 360), heading, 33, "{heading}", None)


@relation(rules.compressibility, "mach")
def _compressibility(x: Signal, f: Sources) -> Comparison:
    mach = f.mach_of_airspeed()
    return Comparison(x, mach, 0.015 + 0.03 * mach, "what {airspeed} gives at {altitude}")


@relation(rules.ram_rise, "total_air_temperature")
def _ram_rise(x: Signal, f: Sources) -> Comparison:
    return Comparison(
        x, f.total_air_temperature(), 3, ("what {static_air_temperature} gives at {speed}"), None
    )


@relation(
    rules.atmosphere,
    "static_air_temperature",
    "total_air_temperature",
    confirms=False,
    most_wrong=0.25,
)
def _atmosphere(x: Signal, f: Sources) -> Comparison:
    altitude = f.altitude()
    rise = 1 + 0.2 * f.mach() ** 2 if f.subject.name.startswith("total") else 1
    allowed = 55 - 25 * (altitude / 20_000).between(0, 1)
    return Comparison(
        x,
        f.standard_kelvin(altitude) * rise - ZERO_CELSIUS,
        allowed,
        "the standard atmosphere at {altitude}",
        None,
    )


@relation(rules.density, "true_airspeed")
def _density(x: Signal, f: Sources) -> Comparison:
    speed = f.true_airspeed()
    return Comparison(x, speed, 5 + 0.08 * speed, "what {airspeed} gives at {altitude}")


@relation(rules.wind, "ground_speed")
def _wind(x: Signal, f: Sources) -> Comparison:
    speed = f.true_airspeed()
    allowed = 35 + f.altitude().between(0, 35_000) / 250
    return Comparison(
        x, speed, allowed, "the true airspeed that {airspeed} gives at {altitude}", None
    )


@relation(rules.climb_angle, "pitch")
def _climb_angle(x: Signal, f: Sources) -> Comparison:
    speed = f.speed()
    rate = f.altitude().rate(10) * 60 if f.has_altitude else f["vertical_speed"].smooth(11)
    angle = (rate / FPM_PER_KNOT / speed.where(speed > 130)).between(-1, 1).asin()
    attack = 3 + 4 * ((230 - speed) / 100).between(0, 1)
    allowed = 3.2 + 7 * ((230 - speed) / 100).between(0, 1)
    what = "the climb angle of {altitude} at {speed} plus an angle of attack"
    return Comparison(
        x.smooth(11), angle + attack, allowed, what if f.has_altitude else "the climb angle", None
    )


@relation(rules.pitching, "pitch")
def _pitching(x: Signal, f: Sources) -> Comparison:
    speed = f.speed()
    angle = (
        (f.altitude().rate(10) * 60 / FPM_PER_KNOT / speed.where(speed > 240)).between(-1, 1).asin()
    )
    attack = (x.smooth(11) - angle).median()
    what = "the climb angle of {altitude} at {speed}"
    swing = abs(angle - angle.median())
    return Comparison(
        x.smooth(11) - attack, angle, 0.6 + 0.22 * swing, what, angle.median(), "its swing"
    )


@relation(rules.at_rest, "pitch", "roll", "radio_height", "vertical_speed", confirms=False)
def _at_rest(x: Signal, f: Sources) -> Comparison:
    allowed = {"radio_height": 25, "vertical_speed": 200}.get(f.subject.name, 3.5)
    return Comparison(x.where(f.taxiing()), 0, allowed, "the ground, by {speed},", None)


@relation(rules.height, "radio_height")
def _height(x: Signal, f: Sources) -> Comparison:
    altitude = f.altitude()
    above = altitude - altitude.where(f.taxiing()).nearest(120)
    above = above.where((above < 900) & ~f.taxiing())
    return Comparison(x, above, 40 + 0.3 * above, "{altitude} above the runway")


@relation(rules.squat_switch, "on_ground")
def _squat_switch(x: Signal, f: Sources) -> Comparison:
    expected = f.taxiing().where(f.taxiing() | (f.speed() > 200))
    return Comparison(x, expected, 0.2, "what {speed} shows", x.median())


@relation(rules.in_the_air, "on_ground", most_wrong=0.1)
def _in_the_air(x: Signal, f: Sources) -> Comparison:
    return Comparison(x.where(f.speed() > 200), 0, 0.2, "flight, by {speed},", None)


@relation(rules.power, "n1", "n2", confirms=False)
def _power(x: Signal, f: Sources) -> Comparison:
    return Comparison(x.where(f.climbing()), 90, 26, "climb power", None)


@relation(rules.spools, "n1")
def _spools(x: Signal, f: Sources) -> Comparison:
    core = f["n2"].where(f["n2"] > 50)
    return Comparison(
        x.where(core > 0).rank(), core.rank(), 0.3, "that of {n2}", None, "its rank", ""
    )


@relation(rules.clock_rate, "second", "minute")
def _clock_rate(x: Signal, f: Sources) -> Comparison:
    span, unit = (16, 1) if f.subject.name == "second" else (180, 60)
    return Comparison(x.rate(span) * unit, 1, 0.36, "a clock", None, "its rate", "s/s")


@relation(rules.clock_carry, "hour")
def _clock_carry(x: Signal, f: Sources) -> Comparison:
    steps = (f["minute"] // 60).rate(240) * 240
    return Comparison(x.rate(240) * 240, steps, 0.4, "the turning over of {minute}", of="its step")


@relation(rules.climb_limit, "pressure_altitude", "baro_altitude", confirms=False)
def _climb_limit(x: Signal, f: Sources) -> Comparison:
    rate = x.rate(60) * 60
    return Comparison(
        rate.where(rate > 1000), 3000, 4000, "a usual climb", None, "its rate", "ft/min"
    )


@relation(rules.flying_speed, "airspeed", "true_airspeed", confirms=False)
def _flying_speed(x: Signal, f: Sources) -> Comparison:
    return Comparison(x.where(f.altitude().rate(60) * 60 > 1000), 280, 240, "a usual climb", None)


@relation(rules.part_power, "n1", confirms=False)
def _part_power(x: Signal, f: Sources) -> Comparison:
    core = f["n2"].where((f["n2"] > 50) & (f["n2"] < 80))
    return Comparison(x, core / 2, 8 + core / 2, "part power, by {n2},", None)


@relation(rules.warming, "total_air_temperature")
def _warming(x: Signal, f: Sources) -> Comparison:
    total = f.total_air_temperature()
    what = "what {static_air_temperature} gives at {speed}"
    swing = total - total.median()
    return Comparison(
        x - x.where(total > -99).median(), swing, 0.7 + 0.15 * abs(swing), what, of="its swing"
    )


@relation(rules.swaying, "lateral_acceleration", confirms=False)
def _swaying(x: Signal, f: Sources) -> Comparison:
    own, other = (each.smooth(5).swing(61) for each in (x, f.twin()))
    allowed = 0.002 + 2 * own.where(own < other).filled(0) + 2 * other.where(other <= own).filled(0)
    return Comparison(own, other, allowed, "that of {twin}", None, "its swing")
