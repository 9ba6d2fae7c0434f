"""A draft gives no name to what only looks like a quantity."""

import numpy as np
import pytest

from frcs.analysis.drafts.layout import draft
from frcs.analysis.drafts.named import borne_out
from frcs.analysis.inspection import inspect
from frcs.model import Conversion
from frcs.recording.files.dump import Dump
from frcs.semantics.quantities import of_layout
from tests import flights, sensors

POSITION = ("Latitude", "Longitude")


def marks(flown, names=flights.QUANTITIES):
    return flights.marks(draft(inspect(Dump(flown.data, "")), ""), *flown[:2], names)


def flight(without=(), **more):
    """The simulated flight, and parameters that are worked out from it at 1 Hz."""
    values = flights.simulated()
    each_second = {name: x[:: max(int(hertz), 1)] for name, (x, hertz, _) in values.items()}
    values |= {name: (formula(each_second), 1, "unit") for name, formula in more.items()}
    return flights.encoded({n: own for n, own in values.items() if n not in without}, seed=4)


def true_airspeed(f):
    return np.where(f["Airspeed"] > 50, f["Airspeed"] / (1 - f["Altitude STD"] / 80_000), 0)


LOOKALIKES = {
    "TAS": true_airspeed,
    "Mach": lambda f: true_airspeed(f) / (661 - f["Altitude STD"] / 420),
    "Corrected": lambda f: f["Altitude STD"] + 240 * (f["Altitude STD"] < 18_000),
    "Cabin": lambda f: f["Altitude STD"] / 4,
    "Sideways": lambda f: np.tan(np.radians(f["Roll"])),
}


def test_lookalikes_get_no_name():
    assert marks(flight(**LOOKALIKES)) == dict.fromkeys(flights.QUANTITIES, "right")


@pytest.mark.parametrize("lacking", ["Groundspeed", "Roll", "Heading", "Vertical Speed"])
def test_a_lookalike_does_not_stand_in_for_what_is_lacking(lacking):
    found = marks(flight([lacking], **LOOKALIKES))
    assert set(found.values()) == {"right"}
    assert len(found) > 3


def test_the_ground_speed_need_not_show_the_taxi():
    found = marks(flight(Groundspeed=lambda f: f["Groundspeed"] * (f["Groundspeed"] > 50)))
    assert found == dict.fromkeys(flights.QUANTITIES, "right")


def test_with_no_position_a_wind_shows_the_ground_speed():
    def windy(f):
        wind = f["Altitude STD"] // 600 * np.linspace(1, -1, len(f["Airspeed"]))
        return f["Groundspeed"] + wind

    found = marks(flight(POSITION, Groundspeed=windy, TAS=true_airspeed))
    assert found["ground_speed"] == found["airspeed"] == "right"
    assert "named wrongly" not in found.values()


def test_a_climb_is_no_turn():
    """The altitude's fine word goes round and round, as the vertical speed leaves zero."""
    kept = ("Altitude STD", "Vertical Speed")
    found = marks(flight(flights.simulated().keys() - kept))
    assert found == {"pressure_altitude": "right", "vertical_speed": "right"}


def test_a_name_needs_a_relation_that_holds():
    flown = flight()
    frame = flown.layout.replace(parameters=flown.layout.parameters[:5])

    def kept(*names):
        known = of_layout(flown.layout)
        proposed = [flown.layout[n].replace(quantity=known[n].quantity.name) for n in names]
        return [p.name for p in borne_out(proposed, frame, Dump(flown.data, ""))]

    both = ["Altitude STD", "Vertical Speed"]
    assert kept(*both, "Heading") == both
    flown.layout["Vertical Speed"].conversions = [Conversion.linear(0.1)]
    assert "Vertical Speed" not in kept(*both)


def test_a_real_flight_with_182_parameters(corpus):
    names = flights.QUANTITIES | {"minute": "GMT_MINUTE"}
    found = marks(sensors.real_flight(corpus, "regional-jet"), names)
    assert found.pop("heading") != "named wrongly"  # the flight's own runs from -180 to 180
    assert set(found.values()) == {"right"}
    assert {"pressure_altitude", "airspeed", "ground_speed", "pitch", "roll"} <= found.keys()


@pytest.mark.parametrize("seed", range(6))
def test_a_short_or_damaged_piece_gets_no_wrong_name(seed):
    flown, rng = flight(**LOOKALIKES), np.random.default_rng(seed)
    rows = sensors.frames_of(flown)[rng.integers(400) :][: rng.choice([5, 20, 70, 200])]
    rows[rng.random(len(rows)) < 0.02 * seed, 1, 0] = 0
    found = marks(flown._replace(data=rows.tobytes()))
    assert "named wrongly" not in found.values()


def test_words_that_wander_at_random_get_no_name():
    rows = sensors.frames_of(flight())[:120].reshape(-1, 256)
    pushes = np.random.default_rng(0).normal(0, 0.05, (len(rows), 60))
    rows[:, 2:] = 0
    rows[:, 2:62] = pushes.cumsum(axis=0).cumsum(axis=0).astype(int) % 4096
    guessed = draft(inspect(Dump(rows.tobytes(), "")), "")
    assert [p.name for p in guessed.parameters if p.quantity] == []
