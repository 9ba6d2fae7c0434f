"""Record a flight of the fictional Larkspur.

python examples/make_recording.py [OUT]         the take-off and climb of larkspur.dat
python examples/make_recording.py --whole OUT   from gate to gate, with one sensor that fails
"""

import argparse
from pathlib import Path

import numpy as np

import frcs

HERE = Path(__file__).parent
# Times are in seconds from the moment of lining up.
AT_GATE, LIFT_OFF, TOUCHDOWN, PARKED = -320, 52, 2130, 2400
AILERON_FREEZES = 1500


def through(points):
    """A quantity that runs in straight lines through values at some times."""
    return lambda t: np.interp(t, list(points), list(points.values()))


def steps(first, changes):
    """A state that changes at each of the times."""
    return lambda t: np.array([first, *changes.values()])[np.searchsorted([*changes], t, "right")]


def shaken(quantity, size, pace=1.0):
    """With a tremor that is the same in every run, and twice as strong in the air."""

    def shake(t):
        tremor = sum(np.sin(pace * k * t + k * k) / k**0.5 for k in (0.37, 0.9, 1.7, 3.1))
        return quantity(t) + size * tremor * np.where((t > LIFT_OFF) & (t < TOUCHDOWN), 0.5, 0.25)

    return shake


def integral(rate, at_zero=0.0):
    grid = np.arange(AT_GATE, PARKED + 1, 0.125)
    sums = np.cumsum(rate(grid)) * 0.125
    return lambda t: at_zero + np.interp(t, grid, sums) - np.interp(-0.125, grid, sums)


def control_check(start, travel):
    """The control is moved to both of its stops during the taxi."""
    return through({start: 0, start + 3: travel, start + 9: -travel, start + 12: 0})


# fmt: off
speed = through({
    -270: 0, -250: 14, -40: 14, 0: 8, 20: 10, LIFT_OFF: 128, 70: 150, 120: 160, 190: 235, 300: 250,
    640: 250, 720: 275, 1600: 275, 1680: 230, 1820: 170, 1960: 132, TOUCHDOWN: 124, 2165: 16,
    2330: 12, 2350: 0,
})
going_up = through({
    LIFT_OFF: 0, 60: 2400, 115: 2300, 135: 1200, 185: 1300, 205: 2200, 300: 2000, 590: 1700, 630: 0,
})
going_down = through({1200: 0, 1230: 1, 1600: 1, 1680: 0.55, 1820: 0.36, 2124: 0.34, TOUCHDOWN: 0})
roll = through({
    100: 0, 108: 22, 136: 22, 144: 0, 220: 0, 226: -14, 244: -14, 250: 0, 880: 0, 888: -20,
    930: -20, 938: 0, 1700: 0, 1708: 24, 1745: 24, 1753: 0, 1965: 0, 1972: -15, 1990: -15, 1997: 0,
})
taxi_turns = through({
    -230: 0, -226: 6, -215: 6, -211: 0, -35: 0, -31: -6, -20: -6, -16: 0,
    2185: 0, 2189: 6, 2200: 6, 2204: 0, 2290: 0, 2294: -6, 2305: -6, 2309: 0,
})
pitch = through({
    48: -0.5, 56: 14, 115: 13, 135: 6.5, 185: 5.5, 205: 7.5, 300: 6.8, 590: 5.6, 630: 2.3, 720: 1.8,
    1200: 1.8, 1230: -1.3, 1600: -1.9, 1680: 0.4, 1820: 2.2, 1960: 1.5, 2122: 1.8, 2129: 5,
    2136: -0.5,
})
attack = through({
    48: 0, 56: 8.5, 135: 4.5, 300: 2.2, 720: 1.8, 1600: 1.8, 1820: 4.5, 2122: 5, 2129: 6, 2136: 0,
})
along = through({
    16: 0.01, 24: 0.24, 52: 0.2, 60: 0.27, 135: 0.17, 300: 0.12, 590: 0.1, 630: 0.05,
    720: 0.03, 1200: 0.03, 1230: -0.04, 1600: -0.05, 1680: -0.02, 1820: 0.02, 2129: 0.04,
    2134: -0.17, 2162: -0.17, 2168: -0.01,
})
fan = through({
    -275: 22, -265: 34, -250: 26, 14: 26, 22: 92, 115: 92, 120: 87, 300: 88.5, 630: 90, 720: 80,
    1200: 80, 1225: 38, 1820: 38, 1960: 58, 2122: 57, 2129: 28, 2135: 28, 2141: 70, 2152: 70,
    2160: 26, 2350: 22,
})
flaps = through({
    -290: 0, -275: 15, 130: 15, 140: 5, 165: 5, 172: 0, 1760: 0, 1767: 5, 1850: 5, 1860: 15,
    2000: 15, 2016: 35, 2220: 35, 2250: 0,
})
slats = steps("RETRACTED", {
    -290: "IN TRANSIT", -282: "EXTENDED", 172: "IN TRANSIT", 180: "RETRACTED",
    1752: "IN TRANSIT", 1760: "EXTENDED", 2250: "IN TRANSIT", 2258: "RETRACTED",
})
phase = steps("PARKED", {
    -270: "TAXI", 20: "TAKE-OFF", 115: "CLIMB", 630: "CRUISE", 1820: "APPROACH", 2165: "TAXI",
    2350: "PARKED",
})
# fmt: on
reversers = steps(
    "STOWED", {2133: "IN TRANSIT", 2135: "DEPLOYED", 2160: "IN TRANSIT", 2162: "STOWED"}
)
pitching = through({46: 2, 50: -11, 58: -2, 140: 0.5, 2120: 0.5, 2127: -6, 2136: 2})
descent_rate = integral(going_up)(PARKED) / integral(going_down)(PARKED)


def climb(t):
    return going_up(t) - descent_rate * going_down(t)


def pull(t):
    return 1 + (climb(t + 0.5) - climb(t - 0.5)) / 60 / 32.17


def ground(t):
    return speed(t) * (0.95 + height(t) / 60_000)


def turn_rate(t):
    return 1091 * np.tan(np.radians(roll(t))) / np.maximum(ground(t), 1) + taxi_turns(t)


def clock(t):
    return 14 * 3600 + 20 * 60 + t // 1


height = integral(lambda t: climb(t) / 60)
heading = integral(turn_rate, 71)
north = integral(lambda t: ground(t) * np.cos(np.radians(heading(t))) / 3600 / 60, 45.31)
east = integral(lambda t: ground(t) * np.sin(np.radians(heading(t))) / 3600 / 42, -40.67)
burnt = integral(lambda t: 2 * 15.5 * fan(t) / 3600)
elevator = shaken(lambda t: pitching(t) + control_check(-170, 12)(t), 0.7, 1.1)
aileron = shaken(lambda t: 1.4 * (roll(t + 1) - roll(t)) + control_check(-150, 18)(t), 0.6, 0.9)
rudder = shaken(lambda t: through({20: 0, 30: 3, 55: 0})(t) + control_check(-130, 26)(t), 0.5, 0.7)

VALUES = {
    "VRTG": shaken(lambda t: pull(t) / np.cos(np.radians(roll(t))), 0.03, 2),
    "LATG": shaken(lambda t: np.radians(taxi_turns(t)) * ground(t) / 19.06, 0.015, 1.3),
    "LONG": shaken(along, 0.008),
    "PITCH": shaken(pitch, 0.3, 0.4),
    "ROLL": shaken(roll, 0.8, 0.5),
    "HDG": lambda t: heading(t) % 360,
    "ALT": lambda t: 380 + height(t),
    "CAS": lambda t: np.maximum(shaken(speed, 1.0, 0.6)(t), 0),
    "GS": ground,
    "VS": shaken(climb, 50, 0.3),
    "RALT": lambda t: height(t).clip(0, 8000),
    "AOA": shaken(attack, 0.4, 0.8),
    "TAT": lambda t: 9 - height(t) / 500 + speed(t) ** 2 / 7600,
    "LAT": north,
    "LON": east,
    "ELEV": elevator,
    "AIL": aileron,
    "RUDD": rudder,
    "COL": lambda t: 0.5 * elevator(t),
    "WHEEL": lambda t: 4 * aileron(t),
    "PEDAL": lambda t: 0.5 * rudder(t),
    "SLAT": slats,
    "REVL": reversers,
    "REVR": reversers,
    "FLAP": flaps,
    "STAB": through(
        {60: -5, 190: -1.5, 300: -1.5, 720: -0.5, 1600: -0.5, 2016: -7, 2220: -7, 2240: -5}
    ),
    "BRK": through({0: 40, 12: 90, 20: 0, 2136: 0, 2142: 160, 2165: 20, 2330: 20, 2350: 120}),
    "N1L": shaken(fan, 0.2, 0.3),
    "N1R": shaken(lambda t: fan(t) - 0.6, 0.2, 0.35),
    "EGTL": lambda t: 330 + 4.9 * fan(t - 3),
    "EGTR": lambda t: 345 + 4.9 * fan(t - 3),
    "FFL": lambda t: 15.5 * fan(t),
    "FFR": lambda t: 15.7 * fan(t),
    "WOW": steps("GROUND", {LIFT_OFF: "AIR", TOUCHDOWN: "GROUND"}),
    "GEAR": steps("DOWN", {62: "UP", 1980: "DOWN"}),
    "AP": steps("OFF", {150: "ENGAGED", 2070: "OFF"}),
    "MWARN": "NORMAL",
    "PTT": steps(0, {6: 1, 10: 0, 92: 1, 97: 0, 1150: 1, 1156: 0, 2020: 1, 2024: 0}),
    "PHASE": phase,
    "VMODE": steps(
        "NONE", {20: "PITCH", 150: "SPEED", 630: "ALT HOLD", 1200: "SPEED", 2070: "NONE"}
    ),
    "NAV": steps(109.5, {180: 114.65, 1700: 110.3}),
    "BARO": steps(1009, {270: 1013, 1640: 1011}),
    "HOUR": lambda t: clock(t) // 3600,
    "MIN": lambda t: clock(t) // 60 % 60,
    "SEC": lambda t: clock(t) % 60,
    "Day": 20,
    "Month": 12,
    "Flight Number": 417,
    "GW": lambda t: 21_350 - burnt(t),
    "FUEL": lambda t: 3_900 - burnt(t),
}


def recording(values, start, end, layout=None):
    def from_start(value):
        return (lambda t: value(t + start)) if callable(value) else value

    shifted = {name: from_start(value) for name, value in values.items()}
    return frcs.encode(layout or frcs.load(HERE / "larkspur.frcs"), shifted, seconds=end - start)


def whole_flight(**changes):
    return recording(VALUES | changes, AT_GATE, PARKED)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("output", type=Path, nargs="?", default=HERE / "larkspur.dat")
    parser.add_argument("--whole", type=Path, metavar="OUT")
    given = parser.parse_args()
    if given.whole:
        given.whole.write_bytes(whole_flight(AIL=lambda t: aileron(np.minimum(t, AILERON_FREEZES))))
    else:
        given.output.write_bytes(recording(VALUES, 0, 300))
