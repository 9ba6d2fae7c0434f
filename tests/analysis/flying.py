"""Flights whose moments are known, and the ways in which a source of them fails."""

from typing import NamedTuple

import numpy as np

from frcs.analysis.flights import flights_in
from frcs.analysis.readings import Readings

QUANTITIES = ("on_ground", "radio_height", "pressure_altitude", "airspeed", "ground_speed")


class Flying(NamedTuple):
    values: dict
    """By quantity, a value for each second."""
    moments: list
    """Lift-off and touchdown in turn."""
    touches: list


def flown(*legs, speed=140, cruise=280, field=200):
    """Each leg is a way of ending, the feet of the airfield there, and the feet of the cruise.

    `speed` is that at lift-off, in knots. A leg ends with a stop, a touch or a go-around.
    """
    points, moments, touches = [(0, 0, field, field)], [], []

    def after(seconds, knots, feet):
        points.append((points[-1][0] + seconds, knots, feet, field))
        return points[-1][0]

    ending = "stop"
    for next_ending, next_field, top in legs:
        if ending == "stop":
            for seconds, knots in ((200, 0), (20, 15), (200, 15), (20, 0), (20, 0)):
                after(seconds, knots, field)
            moments.append(after(35, speed, field))
        after(30, 1.15 * speed, field + 600)
        after(round((top - field - 600) / 30), cruise, top)
        field, ending = next_field, next_ending
        after(900 if top > field + 5000 else 120, cruise, top)
        after(round((top - field - 900) / 25), 1.2 * speed, field + 900)
        after(70, 0.95 * speed, field + 100)
        if ending == "go-around":
            continue
        (moments if ending == "stop" else touches).append(after(12, 0.92 * speed, field))
        if ending == "touch":
            after(8, 0.75 * speed, field)
            after(8, speed, field)
        else:
            for seconds, knots in ((30, 15), (200, 15), (20, 0), (300, 0)):
                after(seconds, knots, field)
    times, *columns = zip(*points, strict=True)
    t, chance = np.arange(times[-1]), np.random.default_rng(1)
    knots, feet, ground = (np.interp(t, times, column) for column in columns)
    in_air = np.searchsorted(moments, t, "right") % 2 == 1
    for touch in touches:
        in_air[touch : touch + 16] = False
    values = {
        "on_ground": 1.0 - in_air,
        "radio_height": np.round(np.clip(np.abs(feet - ground), 0, 2500)),
        "pressure_altitude": np.round(feet + chance.normal(0, 2, len(t))),
        "airspeed": np.maximum(np.round(knots + chance.normal(0, 1, len(t))), min(45, speed / 3)),
        "ground_speed": np.round(knots * (1 + feet / 80_000) + 2 * np.sin(t / 15) * in_air),
    }
    return Flying(values, moments, touches)


def found(values, breaks=()):
    readings = {}
    for quantity, x in values.items():
        time = np.flatnonzero(~np.isnan(x))
        readings[quantity] = [Readings(quantity, time.astype(float), x[time])]
    return flights_in(readings, float(len(x)), list(breaks))


def moments(flights):
    return [time for flight in flights.spans for time in (flight.takeoff, flight.landing)]


def failures(quantity, x, takeoff, landing, again):
    """A source as it is with each fault, given a flight's moments and the next take-off."""
    t, chance, cruise = np.arange(len(x)), np.random.default_rng(2), (takeoff + landing) // 2

    def during(start, stop, value):
        return np.where((t >= start) & (t < stop), value, x)

    top = {"on_ground": 1, "radio_height": 4095, "pressure_altitude": 50_000}.get(quantity, 450)
    garbage = np.round(chance.uniform(0, top, len(x)))
    faults = {
        "dead": 0 * x,
        "at full scale": 0 * x + top,
        "absent": x * np.nan,
        "dead from the cruise on": during(cruise, np.inf, quantity == "on_ground"),
        "dead until the cruise": during(0, cruise, quantity == "on_ground"),
        "frozen across a turn-round": during(cruise, again + 400, x[cruise]),
        "frozen from the cruise on": during(cruise, np.inf, x[cruise]),
        "garbage": garbage,
        "garbage around the landing": during(landing - 300, landing + 300, garbage),
        "spikes": np.where(chance.random(len(x)) < 0.2, garbage, x),
    }
    if quantity == "on_ground":
        faults |= {"inverted": 1 - x, "ground in the cruise": during(cruise, cruise + 120, 1)}
    if quantity == "airspeed":
        faults["iced"] = during(cruise, cruise + 120, 60)
        faults["slowly iced"] = np.minimum(x, np.maximum(60, 4 * (np.abs(t - cruise) - 60)))
    return faults
