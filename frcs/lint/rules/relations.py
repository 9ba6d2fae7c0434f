"""What must hold between parameters, by the physics of flight. `analysis` finds these."""

from frcs.diagnostics import declare
from frcs.lint.rules.base import WARNING


@declare("D101", WARNING)
def impossible_values() -> None:
    """A parameter takes values that no aircraft has, wavers as none does, or never moves in flight.

    Up to a tenth of its samples may be dropouts. A field of the clock must be able to show every
    value. One that is 0 is doubted if its whole word is empty, and a likely value lies beside it.
    """


@declare("D102", WARNING)
def sources_disagree() -> None:
    """Two sources of one quantity agree, and engines mostly do."""


@declare("D103", WARNING)
def load_factor() -> None:
    """Normal acceleration is about 1 g, and 1/cos(roll) in a level turn."""


@declare("D104", WARNING)
def side_force() -> None:
    """Lateral acceleration averages about 0."""


@declare("D105", WARNING)
def taxi_turns() -> None:
    """On the ground, lateral acceleration is ground speed times the rate of turn, either way."""


@declare("D106", WARNING)
def thrust() -> None:
    """Longitudinal acceleration is sin(pitch) plus the change of ground speed over g."""


@declare("D107", WARNING)
def steady_force() -> None:
    """Over minutes, longitudinal acceleration is little more than sin(pitch)."""


@declare("D108", WARNING)
def climb() -> None:
    """Vertical speed is the rate of altitude. Cold or warm air stretches that by a tenth."""


@declare("D109", WARNING)
def turn() -> None:
    """In the air, the heading turns at about g tan(roll) / speed."""


@declare("D110", WARNING)
def distance() -> None:
    """Ground speed is the rate of position."""


@declare("D111", WARNING)
def bearing() -> None:
    """The aircraft goes where it points, but for drift and magnetic variation."""


@declare("D112", WARNING)
def drift() -> None:
    """Track is heading, but for drift and magnetic variation."""


@declare("D113", WARNING)
def compressibility() -> None:
    """Mach follows from airspeed and pressure altitude."""


@declare("D114", WARNING)
def ram_rise() -> None:
    """Total air temperature follows from static air temperature and Mach."""


@declare("D115", WARNING)
def atmosphere() -> None:
    """High up, the air is within 30 degrees of the standard atmosphere; near the ground, 55."""


@declare("D116", WARNING)
def density() -> None:
    """True airspeed follows from airspeed and pressure altitude."""


@declare("D117", WARNING)
def wind() -> None:
    """Ground speed is true airspeed, give or take a wind that grows with height."""


@declare("D118", WARNING)
def climb_angle() -> None:
    """In the air, pitch is the climb angle plus a few degrees."""


@declare("D119", WARNING)
def pitching() -> None:
    """At speed, where the angle of attack changes little, pitch moves as the climb angle does."""


@declare("D120", WARNING)
def at_rest() -> None:
    """On the ground the aircraft is level, and has no height."""


@declare("D121", WARNING)
def height() -> None:
    """Near the runway, radio height is the altitude above it, give or take the terrain."""


@declare("D122", WARNING)
def squat_switch() -> None:
    """The aircraft is on the ground when it taxies, and is not at 200 knots."""


@declare("D123", WARNING)
def in_the_air() -> None:
    """The aircraft is not on the ground at 200 knots."""


@declare("D124", WARNING)
def power() -> None:
    """In the fastest part of a climb, or just after take-off, engines run near their full speed."""


@declare("D125", WARNING)
def spools() -> None:
    """The fan speeds up and slows down with the core."""


@declare("D126", WARNING)
def clock_rate() -> None:
    """A clock runs at one second a second."""


@declare("D127", WARNING)
def clock_carry() -> None:
    """The hour steps when the minutes start again."""


@declare("D128", WARNING)
def climb_limit() -> None:
    """No airliner keeps up a climb of more than 7,000 feet a minute."""


@declare("D129", WARNING)
def flying_speed() -> None:
    """A climb of 1,000 feet a minute takes flying speed."""


@declare("D130", WARNING)
def part_power() -> None:
    """At part power, the fan runs at a smaller share of its full speed than the core does."""


@declare("D131", WARNING)
def warming() -> None:
    """Total air temperature rises and falls as static air temperature and Mach make it."""


@declare("D132", WARNING)
def swaying() -> None:
    """Two sources of lateral acceleration sway about as much, within a factor of three."""


@declare("D133", WARNING)
def manoeuvres() -> None:
    """x"""
