"""Make larkspur.dat: five minutes of the fictional Larkspur's take-off and climb.

python examples/make_recording.py [OUT]
"""

import sys
from pathlib import Path

import numpy as np

import frcs

HERE = Path(__file__).parent
SECONDS, LIFT_OFF = 300, 52


def through(*points):
    """A quantity that runs in straight lines through pairs of time and value."""
    return lambda t: np.interp(t, points[::2], points[1::2])


def steps(*points):
    """A state that changes at each of the times."""
    return lambda t: np.array(points[1::2])[np.searchsorted(points[::2], t, "right") - 1]


def shaken(quantity, size, pace=1.0):
    """With a tremor that is the same in every run, and twice as strong once airborne."""

    def shake(t):
        tremor = sum(np.sin(pace * k * t + k * k) / k**0.5 for k in (0.37, 0.9, 1.7, 3.1))
        return quantity(t) + size * tremor * np.where(t > LIFT_OFF, 0.5, 0.25)

    return shake


def integral(rate, start=0.0):
    grid = np.arange(0, SECONDS + 1, 0.125)
    return lambda t: start + np.interp(t, grid, np.cumsum(rate(grid)) * 0.125)


speed = through(0, 8, 20, 10, LIFT_OFF, 128, 70, 150, 120, 160, 190, 235, 300, 250)
climb = through(LIFT_OFF, 0, 60, 2400, 115, 2300, 135, 1200, 185, 1300, 205, 2200, 300, 2000)
roll = through(100, 0, 108, 22, 136, 22, 144, 0, 220, 0, 226, -14, 244, -14, 250, 0)
pitch = through(48, -0.5, 56, 14, 115, 13, 135, 6.5, 185, 5.5, 205, 7.5, 300, 6.8)
fan = through(0, 26, 14, 26, 22, 92, 115, 92, 120, 87, 300, 88.5)
height = integral(lambda t: climb(t) / 60)


def pull(t):
    return 1 + (climb(t + 0.5) - climb(t - 0.5)) / 60 / 32.17


def ground(t):
    return speed(t) * (0.95 + height(t) / 60_000)


heading = integral(lambda t: 1091 * np.tan(np.radians(roll(t))) / ground(t), start=71)
north = integral(lambda t: ground(t) * np.cos(np.radians(heading(t))) / 3600 / 60, start=45.31)
east = integral(lambda t: ground(t) * np.sin(np.radians(heading(t))) / 3600 / 42, start=-40.67)
burnt = integral(lambda t: 2 * 15.5 * fan(t) / 3600)
elevator = shaken(through(46, 2, 50, -11, 58, -2, 140, 0.5), 0.7, 1.1)
aileron = shaken(lambda t: 1.4 * (roll(t + 1) - roll(t)), 0.6, 0.9)
rudder = shaken(through(20, 0, 30, 3, 55, 0), 0.5, 0.7)

VALUES = {
    "VRTG": shaken(lambda t: pull(t) / np.cos(np.radians(roll(t))), 0.03, 2),
    "LATG": shaken(through(0, 0), 0.015, 1.3),
    "LONG": shaken(through(16, 0.01, 24, 0.24, 52, 0.2, 60, 0.27, 135, 0.17, 300, 0.12), 0.008),
    "PITCH": shaken(pitch, 0.3, 0.4),
    "ROLL": shaken(roll, 0.8, 0.5),
    "HDG": heading,
    "ALT": lambda t: 380 + height(t),
    "CAS": shaken(speed, 1.0, 0.6),
    "GS": ground,
    "VS": shaken(climb, 50, 0.3),
    "RALT": height,
    "AOA": shaken(through(48, 0, 56, 8.5, 135, 4.5, 300, 2.2), 0.4, 0.8),
    "TAT": lambda t: 9 - height(t) / 500 + speed(t) ** 2 / 7600,
    "LAT": north,
    "LON": east,
    "ELEV": elevator,
    "AIL": aileron,
    "RUDD": rudder,
    "COL": lambda t: 0.5 * elevator(t),
    "WHEEL": lambda t: 4 * aileron(t),
    "PEDAL": lambda t: 0.5 * rudder(t),
    "SLAT": steps(0, "EXTENDED", 172, "IN TRANSIT", 180, "RETRACTED"),
    "REVL": "STOWED",
    "REVR": "STOWED",
    "FLAP": through(130, 15, 140, 5, 165, 5, 172, 0),
    "STAB": through(60, -5, 190, -1.5),
    "BRK": through(0, 40, 12, 90, 20, 0),
    "N1L": shaken(fan, 0.2, 0.3),
    "N1R": shaken(lambda t: fan(t) - 0.6, 0.2, 0.35),
    "EGTL": lambda t: 330 + 4.9 * fan(t - 3),
    "EGTR": lambda t: 345 + 4.9 * fan(t - 3),
    "FFL": lambda t: 15.5 * fan(t),
    "FFR": lambda t: 15.7 * fan(t),
    "WOW": steps(0, "GROUND", LIFT_OFF, "AIR"),
    "GEAR": steps(0, "DOWN", 62, "UP"),
    "AP": steps(0, "OFF", 150, "ENGAGED"),
    "MWARN": "NORMAL",
    "PTT": steps(0, 0, 6, 1, 10, 0, 92, 1, 97, 0),
    "PHASE": steps(0, "TAXI", 20, "TAKE-OFF", 115, "CLIMB"),
    "VMODE": steps(0, "NONE", 20, "PITCH", 150, "SPEED"),
    "NAV": steps(0, 109.5, 180, 114.65),
    "BARO": steps(0, 1009, 270, 1013),
    "HOUR": 14,
    "MIN": lambda t: 20 + t // 60,
    "SEC": lambda t: t // 1 % 60,
    "Day": 20,
    "Month": 12,
    "Flight Number": 417,
    "GW": lambda t: 21_350 - burnt(t),
    "FUEL": lambda t: 3_900 - burnt(t),
}

if __name__ == "__main__":
    output = Path(sys.argv[1]) if sys.argv[1:] else HERE / "larkspur.dat"
    output.write_bytes(frcs.encode(frcs.load(HERE / "larkspur.frcs"), VALUES, seconds=SECONDS))
