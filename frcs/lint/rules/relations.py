"""What must hold between parameters, by the physics of flight.

A relation is given one parameter of its quantity, as a value for each second, and `Sources`
with all the others. It says what that value should be, and how nearly. It is NaN wherever the
relation does not apply. `survey.judging` decides whether the flight exercises a relation, whether
it holds, and which parameter is to blame if it does not.

Values are in feet, knots, feet a minute, degrees, g, degrees Celsius and per cent.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from frcs.diagnostics import Rule, declare
from frcs.lint.rules.base import ERROR, WARNING

if TYPE_CHECKING:
    from frcs.analysis.signals import Signal, Sources

G = 19.06
"""Knots a second."""
KNOT = 101.27
"""Feet a minute."""

DEGREE = 216_000
"""Knots, for a degree of latitude in a second."""


class Claim(NamedTuple):
    observed: "Signal"
    expected: "Signal | float"
    tolerance: "Signal | float"
    what: str
    """What is expected, in words. ``{roll}`` stands for the parameter that gave the roll."""
    rest: float | None = 0
    """The value at which the relation is not exercised; None if it always is."""
    of: str = "it"
    """What is observed, if it is not the parameter itself, and then its `unit`."""
    unit: str = ""


Test = Callable[["Signal", "Sources"], Claim]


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
    code: str, *quantities: str, confirms: bool = True, most_wrong: float = 0.5
) -> Callable[[Test], Rule]:
    def register(test: Test) -> Rule:
        RELATIONS.append(
            Relation(declare(code, WARNING)(test), quantities, test, confirms, most_wrong)
        )
        return RELATIONS[-1].rule

    return register


@declare("D014", ERROR)
def another_aircraft() -> None:
    """So many parameters contradict the recording that the layout is for another data frame.

    This stands in place of the findings about each of them.
    """


@declare("D101", WARNING)
def impossible_values() -> None:
    """A parameter takes values that no aircraft has, wavers as none does, or never moves in flight.

    Up to a tenth of its samples may be dropouts. A field of the clock must be able to show every
    value. One that is 0 is doubted if its whole word is empty, and a likely value lies beside it.
    """


@relation("D102")
def sources_disagree(x: "Signal", f: "Sources") -> Claim:
    """Two sources of one quantity agree, and engines mostly do."""
    other, (apart, share) = f.twin(), f.subject.agree or (0, 0)
    idle = 70 if "airspeed" in f.subject.name else 0.15 if f.subject.name == "mach" else None
    if f.subject.name == "radio_height":  # higher up, they flag "no data" in their own ways
        x = x.where((other < 2000) | (x < 2000))
    x = x if idle is None else x.where((x > idle) | (other > idle))
    # Most of a flight is level, so these are compared where they are not.
    rest = 0 if f.subject.name in ("roll", "vertical_speed") else None
    return Claim(x.near(other, f.subject.turn), other, apart + share * abs(other), "{twin}", rest)


@relation("D103", "normal_acceleration")
def load_factor(x: "Signal", f: "Sources") -> Claim:
    """Normal acceleration is about 1 g, and 1/cos(roll) in a level turn."""
    roll, pitch = f.aside("roll").filled(0), f.aside("pitch").filled(0)
    return Claim(x.smooth(9), (pitch.cos() / roll.cos()).smooth(9), 0.08, "gravity", None)


@relation("D104", "lateral_acceleration")
def side_force(x: "Signal", f: "Sources") -> Claim:
    """Lateral acceleration averages about 0."""
    return Claim(x.smooth(9), 0, 0.06, "balanced flight", None)


@relation("D105", "lateral_acceleration")
def taxi_turns(x: "Signal", f: "Sources") -> Claim:
    """On the ground, lateral acceleration is ground speed times the rate of turn, either way."""
    speed = f["ground_speed"]
    pull = abs(speed * f["heading"].rate(4).radians() / G).where(speed < 50)
    felt = abs(x - x.where(speed < 50).median()).smooth(5)
    return Claim(felt, pull, 0.012 + 0.2 * pull, "the turning of {heading} at {ground_speed}")


@relation("D106", "longitudinal_acceleration")
def thrust(x: "Signal", f: "Sources") -> Claim:
    """Longitudinal acceleration is sin(pitch) plus the change of ground speed over g."""
    speed = f["ground_speed"]
    pitch = f["pitch"] if "pitch" in f else (0 * speed).where(speed < 100)
    expected = pitch.sin().smooth(9) + speed.rate(8) / G
    # The sensor may be tilted by a few degrees, which adds a constant.
    tilt = min(max((x - expected).median(), -0.07), 0.07)
    tilt *= expected.spread() > 0.04 or abs(expected.median()) < 0.07
    what = "what {pitch} and {ground_speed} give" if "pitch" in f else "the rate of {ground_speed}"
    return Claim(x.smooth(9) - tilt, expected, 0.02 + 0.1 * abs(expected), what, expected.median())


@relation("D107", "longitudinal_acceleration", confirms=False)
def steady_force(x: "Signal", f: "Sources") -> Claim:
    """Over minutes, longitudinal acceleration is little more than sin(pitch)."""
    pitch = f.aside("pitch")
    return Claim(
        x.smooth(61),
        pitch.filled(5).sin().smooth(61),
        0.12 if pitch.known else 0.22,
        "steady flight",
        None,
    )


@relation("D108", "vertical_speed")
def climb(x: "Signal", f: "Sources") -> Claim:
    """Vertical speed is the rate of altitude. Cold or warm air stretches that by a tenth."""
    rate = f.altitude().rate(8) * 60
    return Claim(x.smooth(9), rate, 120 + 0.18 * abs(rate), "the rate of {altitude}")


@relation("D109", "heading", "track")
def turn(x: "Signal", f: "Sources") -> Claim:
    """In the air, the heading turns at about g tan(roll) / speed."""
    speed = f.speed()
    rate = (G * f["roll"].tan() / speed.where(speed > 120)).degrees().smooth(7)
    what = "what {roll} gives at {speed}"
    return Claim(x.rate(6), rate, 0.13 + 0.22 * abs(rate), what, of="its rate", unit="deg/s")


@relation("D110", "ground_speed", most_wrong=0.3)
def distance(x: "Signal", f: "Sources") -> Claim:
    """Ground speed is the rate of position."""
    north, east = f.velocity()
    speed = (north**2 + east**2) ** 0.5
    return Claim(x.smooth(21), speed, 10 + 0.07 * speed, "the rate of {latitude} and {longitude}")


@relation("D111", "heading", "track")
def bearing(x: "Signal", f: "Sources") -> Claim:
    """The aircraft goes where it points, but for drift and magnetic variation."""
    north, east = f.velocity()
    course = east.atan2(north).where(north**2 + east**2 > 100**2)
    what = "the course of {latitude} and {longitude}"
    return Claim(x.smooth(21).near(course, 360), course, 33, what, None)


@relation("D112", "track")
def drift(x: "Signal", f: "Sources") -> Claim:
    """Track is heading, but for drift and magnetic variation."""
    heading = f["heading"].where(f.speed() > 80)
    return Claim(x.near(heading, 360), heading, 33, "{heading}", None)


@relation("D113", "mach")
def compressibility(x: "Signal", f: "Sources") -> Claim:
    """Mach follows from airspeed and pressure altitude."""
    mach = f.mach_of_airspeed()
    return Claim(x, mach, 0.015 + 0.03 * mach, "what {airspeed} gives at {altitude}")


@relation("D114", "total_air_temperature")
def ram_rise(x: "Signal", f: "Sources") -> Claim:
    """Total air temperature follows from static air temperature and Mach."""
    return Claim(
        x, f.total_air_temperature(), 3, ("what {static_air_temperature} gives at {speed}"), None
    )


@relation(
    "D115", "static_air_temperature", "total_air_temperature", confirms=False, most_wrong=0.25
)
def atmosphere(x: "Signal", f: "Sources") -> Claim:
    """High up, the air is within 30 degrees of the standard atmosphere; near the ground, 55."""
    altitude = f.altitude()
    rise = 1 + 0.2 * f.mach() ** 2 if f.subject.name.startswith("total") else 1
    allowed = 55 - 25 * (altitude / 20_000).between(0, 1)
    return Claim(
        x,
        f.standard_kelvin(altitude) * rise - 273.15,
        allowed,
        "the standard atmosphere at {altitude}",
        None,
    )


@relation("D116", "true_airspeed")
def density(x: "Signal", f: "Sources") -> Claim:
    """True airspeed follows from airspeed and pressure altitude."""
    speed = f.true_airspeed()
    return Claim(x, speed, 5 + 0.08 * speed, "what {airspeed} gives at {altitude}")


@relation("D117", "ground_speed")
def wind(x: "Signal", f: "Sources") -> Claim:
    """Ground speed is true airspeed, give or take a wind that grows with height."""
    speed = f.true_airspeed()
    allowed = 35 + f.altitude().between(0, 35_000) / 250
    return Claim(x, speed, allowed, "the true airspeed that {airspeed} gives at {altitude}", None)


@relation("D118", "pitch")
def climb_angle(x: "Signal", f: "Sources") -> Claim:
    """In the air, pitch is the climb angle plus a few degrees."""
    speed = f.speed()
    rate = f.altitude().rate(10) * 60 if f.has_altitude else f["vertical_speed"].smooth(11)
    angle = (rate / KNOT / speed.where(speed > 130)).between(-1, 1).asin()
    attack = 3 + 4 * ((230 - speed) / 100).between(0, 1)
    allowed = 3.2 + 7 * ((230 - speed) / 100).between(0, 1)
    what = "the climb angle of {altitude} at {speed} plus an angle of attack"
    return Claim(
        x.smooth(11), angle + attack, allowed, what if f.has_altitude else "the climb angle", None
    )


@relation("D119", "pitch")
def pitching(x: "Signal", f: "Sources") -> Claim:
    """At speed, where the angle of attack changes little, pitch moves as the climb angle does."""
    speed = f.speed()
    angle = (f.altitude().rate(10) * 60 / KNOT / speed.where(speed > 240)).between(-1, 1).asin()
    attack = (x.smooth(11) - angle).median()
    what = "the climb angle of {altitude} at {speed}"
    swing = abs(angle - angle.median())
    return Claim(
        x.smooth(11) - attack, angle, 0.6 + 0.22 * swing, what, angle.median(), "its swing"
    )


@relation("D120", "pitch", "roll", "radio_height", "vertical_speed", confirms=False)
def at_rest(x: "Signal", f: "Sources") -> Claim:
    """On the ground the aircraft is level, and has no height."""
    allowed = {"radio_height": 25, "vertical_speed": 200}.get(f.subject.name, 3.5)
    return Claim(x.where(f.taxiing()), 0, allowed, "the ground, by {speed},", None)


@relation("D121", "radio_height")
def height(x: "Signal", f: "Sources") -> Claim:
    """Near the runway, radio height is the altitude above it, give or take the terrain."""
    altitude = f.altitude()
    above = altitude - altitude.where(f.taxiing()).nearest(120)
    above = above.where((above < 900) & ~f.taxiing())
    return Claim(x, above, 40 + 0.3 * above, "{altitude} above the runway")


@relation("D122", "on_ground")
def squat_switch(x: "Signal", f: "Sources") -> Claim:
    """The aircraft is on the ground when it taxies, and is not at 200 knots."""
    expected = f.taxiing().where(f.taxiing() | (f.speed() > 200))
    return Claim(x, expected, 0.2, "what {speed} shows", x.median())


@relation("D123", "on_ground", most_wrong=0.1)
def in_the_air(x: "Signal", f: "Sources") -> Claim:
    """The aircraft is not on the ground at 200 knots."""
    return Claim(x.where(f.speed() > 200), 0, 0.2, "flight, by {speed},", None)


@relation("D124", "n1", "n2", confirms=False)
def power(x: "Signal", f: "Sources") -> Claim:
    """In the fastest part of a climb, or just after take-off, engines run near their full speed."""
    return Claim(x.where(f.climbing()), 90, 26, "climb power", None)


@relation("D125", "n1")
def spools(x: "Signal", f: "Sources") -> Claim:
    """The fan speeds up and slows down with the core."""
    core = f["n2"].where(f["n2"] > 50)
    return Claim(x.where(core > 0).rank(), core.rank(), 0.3, "that of {n2}", None, "its rank", "")


@relation("D126", "second", "minute")
def clock_rate(x: "Signal", f: "Sources") -> Claim:
    """A clock runs at one second a second."""
    span, unit = (16, 1) if f.subject.name == "second" else (180, 60)
    return Claim(x.rate(span) * unit, 1, 0.36, "a clock", None, "its rate", "s/s")


@relation("D127", "hour")
def clock_carry(x: "Signal", f: "Sources") -> Claim:
    """The hour steps when the minutes start again."""
    steps = (f["minute"] // 60).rate(240) * 240
    return Claim(x.rate(240) * 240, steps, 0.4, "the turning over of {minute}", of="its step")


@relation("D128", "pressure_altitude", "baro_altitude", confirms=False)
def climb_limit(x: "Signal", f: "Sources") -> Claim:
    """No airliner keeps up a climb of more than 7,000 feet a minute."""
    rate = x.rate(60) * 60
    return Claim(rate.where(rate > 1000), 3000, 4000, "a usual climb", None, "its rate", "ft/min")


@relation("D129", "airspeed", "true_airspeed", confirms=False)
def flying_speed(x: "Signal", f: "Sources") -> Claim:
    """A climb of 1,000 feet a minute takes flying speed."""
    return Claim(x.where(f.altitude().rate(60) * 60 > 1000), 280, 240, "a usual climb", None)


@relation("D130", "n1", confirms=False)
def part_power(x: "Signal", f: "Sources") -> Claim:
    """At part power, the fan runs at a smaller share of its full speed than the core does."""
    core = f["n2"].where((f["n2"] > 50) & (f["n2"] < 80))
    return Claim(x, core / 2, 8 + core / 2, "part power, by {n2},", None)


@relation("D131", "total_air_temperature")
def warming(x: "Signal", f: "Sources") -> Claim:
    """Total air temperature rises and falls as static air temperature and Mach make it."""
    total = f.total_air_temperature()
    what = "what {static_air_temperature} gives at {speed}"
    swing = total - total.median()
    return Claim(
        x - x.where(total > -99).median(), swing, 0.7 + 0.15 * abs(swing), what, of="its swing"
    )


@relation("D132", "lateral_acceleration", confirms=False)
def swaying(x: "Signal", f: "Sources") -> Claim:
    """Two sources of lateral acceleration sway about as much, within a factor of three."""
    own, other = (each.smooth(5).swing(61) for each in (x, f.twin()))
    allowed = 0.002 + 2 * own.where(own < other).filled(0) + 2 * other.where(other <= own).filled(0)
    return Claim(own, other, allowed, "that of {twin}", None, "its swing")
