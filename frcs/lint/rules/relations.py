"""What must hold between parameters, by the physics of flight. `analysis/physics` finds these.

A page gives a relation's tolerance, which half of the seconds that exercise it must keep to. If it
measures a ratio, it also gives its accuracy, which the medians of its low and of its high values
must keep to. A test holds the numbers here to those in the code.
"""

from frcs.diagnostics import declare
from frcs.lint.rules.base import WARNING


@declare("D101", WARNING)
def impossible_values() -> None:
    """A parameter takes values that no aircraft has, wavers as none does, or never moves in flight.

    Up to 10% of its samples may be dropouts. It must move if the aircraft climbs 4,000 ft, speeds
    up by 100 kt, or holds cruise power for 900 s. A field of the clock must be able to show every
    value. A date that is 0 is doubted if its whole word is empty, and one likely value lies beside
    it. So is a sign flag that keeps the bits from giving the quantity's ordinary range, even if no
    value of this flight wraps. [Physics](physics.md#quantities) gives the limits for each quantity.
    """


@declare("D102", WARNING)
def sources_disagree() -> None:
    """Two sources of one quantity agree, and engines mostly do.

    [Physics](physics.md#quantities) gives the tolerance for each quantity. The accuracy is the same
    with half the percentage, and applies above 80 kt, where all engines run and all probes have
    airflow. Airspeeds are compared above 70 kt, Mach numbers above 0.15, and radio heights below
    2,000 ft, since each source has its own way to show that it has no data.
    """


@declare("D103", WARNING)
def load_factor() -> None:
    """Normal acceleration is about 1 g, and 1/cos(roll) in a level turn.

    The tolerance is 0.08 g, for gusts. The accuracy is 0.055 g, for the zero of the sensor, and
    applies where the attitude changes the load by less than 0.02 g.
    """


@declare("D104", WARNING)
def side_force() -> None:
    """Lateral acceleration averages about 0.

    The tolerance is 0.06 g, for the zero of the sensor and a rudder that is out of trim.
    """


@declare("D105", WARNING)
def taxi_turns() -> None:
    """On the ground, lateral acceleration is ground speed times the rate of turn, either way.

    So a wrong sign does not show. This applies below 50 kt. The tolerance is 0.012 g plus 20%,
    since the sensor lies some way from the wheels.
    """


@declare("D106", WARNING)
def thrust() -> None:
    """Longitudinal acceleration is sin(pitch) plus the change of ground speed over g.

    A tilted sensor may add 0.07 g. Beyond that, the tolerance is 0.02 g plus 10%. The accuracy is
    0.01 g plus 5%, at under 5 degrees of roll: in a turn, a wind changes the ground speed by
    itself. Without pitch, the relation applies below 80 kt, and gives no ratio.
    """


@declare("D107", WARNING)
def steady_force() -> None:
    """Over a minute, longitudinal acceleration is little more than sin(pitch).

    The tolerance is 0.12 g, which no airliner keeps up for long. Without pitch, 5 degrees are
    assumed, and it is 0.22 g.
    """


@declare("D108", WARNING)
def climb() -> None:
    """Vertical speed is the rate of altitude.

    The tolerance is 120 ft/min plus 18%. The accuracy is 30 ft/min plus 3%, plus the share by which
    the air is warmer or colder than standard, since that stretches pressure altitude. Without a
    static air temperature that share is taken as 10%, and the relation confirms nothing.
    """


@declare("D109", WARNING)
def turn() -> None:
    """In the air, the heading turns at about g tan(roll) / speed.

    This applies above 120 kt. The tolerance is 0.13 deg/s plus 22%, for wind and sideslip. For a
    heading, the accuracy is 0.04 deg/s plus 6% with a true airspeed, and plus 12% with one that is
    worked out from airspeed and altitude. A track, or a turn at a ground speed, gives no ratio.
    Turns that show no roll count if they take over 20 s, and over 2% of the time.
    """


@declare("D110", WARNING)
def distance() -> None:
    """Ground speed is the rate of position.

    The tolerance is 10 kt plus 7%, in all but 30% of the seconds, since a wrong latitude or
    longitude shows only on some courses. The accuracy is 8 kt plus 2%, for the drift of an inertial
    system, and applies from 120 to 800 kt.
    """


@declare("D111", WARNING)
def bearing() -> None:
    """The aircraft goes where it points, but for drift and magnetic variation.

    This applies above 100 kt. The tolerance is 33 degrees.
    """


@declare("D112", WARNING)
def drift() -> None:
    """Track is heading, but for drift and magnetic variation.

    This applies above 80 kt. The tolerance is 33 degrees.
    """


@declare("D113", WARNING)
def compressibility() -> None:
    """Mach follows from airspeed and pressure altitude.

    The tolerance is 0.015 plus 3%. The accuracy is 0.005 plus 1.5%, for the correction of the
    static source, and applies above 120 kt. With a baro-corrected altitude, which may lie 900 ft
    off the pressure altitude, it is 0.005 plus 3%.
    """


@declare("D114", WARNING)
def ram_rise() -> None:
    """Total air temperature follows from static air temperature and Mach.

    The tolerance and the accuracy are 3 degrees, for the recovery of the probe. The accuracy
    applies where the total temperature is 1.01 times the static one, from Mach 0.22 on.
    """


@declare("D115", WARNING)
def atmosphere() -> None:
    """High up, the air is within 30 degrees of the standard atmosphere; near the ground, 55.

    The tolerance narrows up to 20,000 ft, and must hold in all but 25% of the seconds.
    """


@declare("D116", WARNING)
def density() -> None:
    """True airspeed follows from airspeed, pressure altitude and temperature.

    The tolerance is 5 kt plus 8%, which allows for any weather. With a static air temperature, the
    accuracy is 3 kt plus 2.5%, above 120 kt.
    """


@declare("D117", WARNING)
def wind() -> None:
    """Ground speed is true airspeed, give or take a wind that grows with height.

    The tolerance is 35 kt at sea level, and 175 kt from 35,000 ft on, for a jet stream.
    """


@declare("D118", WARNING)
def climb_angle() -> None:
    """In the air, pitch is the climb angle plus a few degrees.

    The angle of attack may be -0.2 to 6.2 degrees from 230 kt on. Flaps widen that, to between -3.2
    and 17.2 degrees at 130 kt, below which the relation does not apply.
    """


@declare("D119", WARNING)
def pitching() -> None:
    """At speed, where the angle of attack changes little, pitch moves as the climb angle does.

    This applies above 240 kt. The tolerance is 0.6 degrees plus 22%.
    """


@declare("D120", WARNING)
def at_rest() -> None:
    """On the ground the aircraft is level, and has no height.

    The tolerance is 3.5 degrees, 25 ft and 200 ft/min, for slopes and for where the sensors sit.
    An aircraft taxies at a ground speed under 35 kt, or else at an airspeed under 62 kt.
    """


@declare("D121", WARNING)
def height() -> None:
    """Near the runway, radio height is the altitude above it, give or take the terrain.

    This applies below 900 ft, within 120 s of taxiing. The tolerance is 40 ft plus 30%.
    """


@declare("D122", WARNING)
def squat_switch() -> None:
    """The aircraft is on the ground when it taxies.

    That is at a ground speed under 35 kt, or else at an airspeed under 62 kt.
    """


@declare("D123", WARNING)
def in_the_air() -> None:
    """The aircraft is not on the ground at 200 knots.

    This must hold in all but 10% of the seconds. It confirms a switch only if the aircraft is also
    seen below 62 kt.
    """


@declare("D124", WARNING)
def power() -> None:
    """In the fastest part of a climb, or just after take-off, engines run near their full speed.

    That is at 64 to 116%, in a climb of 1,500 ft/min. Without an altitude, it is where the speed
    grows by 1.5 kt a second, between 70 and 150 kt.
    """


@declare("D125", WARNING)
def spools() -> None:
    """The fan speeds up and slows down with the core.

    Each is ranked among its own values, from 0 to 1, and the tolerance is 0.3. The core must run at
    over 50%, and both must change by 15%.
    """


@declare("D126", WARNING)
def clock_rate() -> None:
    """A clock runs at one second a second.

    Seconds are timed over 24 s and minutes over 180 s, which their usual steps divide. The
    tolerance is 0.36 s a second, and the accuracy 0.06.
    """


@declare("D127", WARNING)
def clock_carry() -> None:
    """The hour steps when the minutes start again.

    Steps are counted over 240 s. The tolerance is 0.4 of a step, and the accuracy 0.04.
    """


@declare("D128", WARNING)
def climb_limit() -> None:
    """No airliner keeps up a climb of more than 7,000 feet a minute.

    This applies to the minutes in which it climbs by over 1,000 ft.
    """


@declare("D129", WARNING)
def flying_speed() -> None:
    """A climb of 1,000 feet a minute takes flying speed.

    That is 40 to 520 kt.
    """


@declare("D130", WARNING)
def part_power() -> None:
    """At part power, the fan runs at a smaller share of its full speed than the core does.

    This applies where the core runs at 50 to 80%. The fan may be 8% faster, as it spools down.
    """


@declare("D131", WARNING)
def warming() -> None:
    """Total air temperature rises and falls as static air temperature and Mach make it.

    A constant difference does not count. The tolerance is 0.7 degrees plus 15% of the change, and
    the accuracy 1 degree plus 4%.
    """


@declare("D132", WARNING)
def swaying() -> None:
    """Two sources of lateral acceleration sway about as much, within a factor of 3.

    They sit in different places. Each may have 0.002 g of noise.
    """


@declare("D133", WARNING)
def manoeuvres() -> None:
    """Normal acceleration rises in a turn and in a pull-up, and falls in a push-over.

    This tells a wrong sign from a wrong offset, which give the same average. A constant difference
    does not count. The tolerance and the accuracy are 0.015 g plus 25% of the change.
    """
