"""Flights by a vote of the sources: one that fails changes nothing, and is named."""

import json
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
import pytest

import frcs
from tests import flights
from tests.analysis.flying import QUANTITIES, failures, flown, found, moments

AIRLINER = flown(("stop", 13_300, 31_000), ("stop", 0, 30_000))
SLOW = flown(("stop", 900, 4500), ("stop", 0, 6500), speed=58, cruise=105)
TRAINING = flown(("go-around", 500, 9000), ("touch", 500, 3000), ("stop", 500, 2000))
IN_ORDER = ["taxi", "take-off", "climb", "cruise", "descent", "approach", "landing", "taxi"]


def failed(result):
    return {failure.name for failure in result.failures}


def names(flight):
    return [phase.phase for phase in flight.phases]


@pytest.mark.parametrize("flying", [AIRLINER, SLOW], ids=["airliner", "slow"])
@pytest.mark.parametrize("quantity", QUANTITIES)
def test_one_failed_source_changes_nothing_and_is_named(flying, quantity):
    for fault, x in failures(quantity, flying.values[quantity], *flying.moments[:3]).items():
        result = found(flying.values | {quantity: x})
        assert moments(result) == pytest.approx(flying.moments, abs=2), fault
        assert failed(result) == {quantity}, fault
        assert not any(flight.touch_and_goes for flight in result.spans), fault


@pytest.mark.parametrize("flying", [AIRLINER, SLOW], ids=["airliner", "slow"])
def test_any_one_or_two_sources_suffice(flying):
    for chosen in [*combinations(QUANTITIES, 1), *combinations(QUANTITIES, 2)]:
        result = found({quantity: flying.values[quantity] for quantity in chosen})
        within = 20 if chosen[0].endswith("speed") else 3
        assert moments(result) == pytest.approx(flying.moments, abs=within), chosen
        assert not result.failures, chosen


@pytest.mark.parametrize("other", ["on_ground", "pressure_altitude", "ground_speed"])
def test_one_sound_source_outvotes_a_failed_airspeed(other):
    values = AIRLINER.values
    for fault, x in failures("airspeed", values["airspeed"], *AIRLINER.moments[:3]).items():
        result = found({"airspeed": x, other: values[other]})
        assert moments(result) == pytest.approx(AIRLINER.moments, abs=20), fault
        assert failed(result) == {"airspeed"}, fault


def test_an_airspeed_alone_makes_no_landing_in_the_cruise():
    faults = failures("airspeed", AIRLINER.values["airspeed"], *AIRLINER.moments[:3])
    assert len(found({"airspeed": faults["iced"]}).spans) == 2
    assert moments(found({"airspeed": faults["dead from the cruise on"]}))[1:] == [None]


def test_phases_follow_the_plan():
    first, second = found(AIRLINER.values).spans
    assert names(first) == names(second) == IN_ORDER
    every = first.phases + second.phases
    assert all(a.end == b.start for a, b in pairwise(every))
    # The roll takes 35 s, the climb 30 s and then 30 ft/s, the cruise 900 s, and the last 3,000 ft
    # 84 s at 25 ft/s and 82 s more.
    lift, touch = AIRLINER.moments[:2]
    top = lift + 30 + (31_000 - 800) / 30
    starts = [0, lift - 35, lift + 10, top, top + 900, touch - 166, touch - 10, touch + 30]
    assert [phase.start for phase in first.phases] == pytest.approx(starts, abs=10)


def test_phases_without_an_altitude():
    values = dict(AIRLINER.values)
    climb = np.gradient(values.pop("pressure_altitude")) * 60
    assert names(found(values | {"vertical_speed": climb}).spans[0]) == IN_ORDER
    assert names(found(values).spans[0]) == [name for name in IN_ORDER if name != "cruise"]
    del values["radio_height"]
    assert names(found(values).spans[0]) == ["taxi", "take-off", "landing", "taxi"]


@pytest.mark.parametrize("without", [None, *QUANTITIES])
def test_a_go_around_and_a_touch_and_go(without):
    result = found({q: x for q, x in TRAINING.values.items() if q != without})
    (flight,) = result.spans
    assert flight.touch_and_goes == pytest.approx(TRAINING.touches, abs=2)
    assert (moments(result), result.failures) == (pytest.approx(TRAINING.moments, abs=2), [])
    low = [name for name in names(flight) if name not in ("cruise", "descent")]
    circuit = ["take-off", "climb", "approach", "landing"]
    assert low == ["taxi", "take-off", "climb", "approach", *circuit[1:], *circuit, "taxi"]


def test_a_recording_that_starts_or_ends_anywhere():
    lift, touch = AIRLINER.moments[:2]
    for start in (0, lift - 15, lift + 15, 2000, touch - 40):
        for stop in (lift + 30, 2300, touch - 20, touch + 15, touch + 300):
            if stop - start > 20:
                result = found({q: x[start:stop] for q, x in AIRLINER.values.items()})
                due = [time - start if start < time < stop else None for time in (lift, touch)]
                assert (moments(result), result.failures) == (due, []), (start, stop)
                assert result.spans[0].is_whole == (None not in due)


def test_a_break_or_a_gap_invents_no_landing():
    lift, touch = AIRLINER.moments[:2]
    values = {q: np.append(x[:2000], x[: touch + 300]) for q, x in AIRLINER.values.items()}
    result = found(values, [2000.0])
    assert moments(result) == [lift, None, 2000 + lift, 2000 + touch]
    assert (result.spans[0].end, names(result.spans[0])[-1]) == (2000, "cruise")
    assert not found(AIRLINER.values, [2000.0]).spans[0].is_whole
    lost = np.abs(np.arange(len(AIRLINER.values["airspeed"])) - touch) < 100
    result = found({q: np.where(lost, np.nan, x) for q, x in AIRLINER.values.items()})
    assert moments(result) == [lift, None, *AIRLINER.moments[2:]]


def test_a_rejected_take_off_and_a_fast_taxi_are_no_flights():
    t = np.arange(1500)
    speed = np.interp(t, [100, 140, 180, 600, 620, 700, 720], [0, 140, 0, 0, 55, 55, 0])
    result = found({"airspeed": np.maximum(speed, 45), "ground_speed": speed})
    assert (result.spans, result.failures) == ([], [])


def real_jet(corpus, **changes):
    real = flights.real(corpus, "regional-jet")
    own = {"Airspeed": "CAS", "Groundspeed": "GS", "Altitude STD": "ALT", "Altitude Radio": "RALT"}
    values = {name: (*real[n][:2], "ft" if "Alt" in name else "kt") for name, n in own.items()}
    values["Gear On Ground"] = 1.0 - real["WOW"][0], 1, ""
    for name, (x, rate, unit) in values.items():
        change = changes.get(name.split()[0].lower(), lambda x, _: x)
        values[name] = change(x, np.arange(len(x)) / rate), rate, unit
    flown = flights.encoded(values)
    frcs.dump(flown.layout, "a.yaml")
    Path("a.dat").write_bytes(flown.data)


def slower(x, _):
    return 0.55 * x


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({}, []),
        ({"airspeed": lambda x, t: np.where(np.abs(t - 3000) < 60, 60, x)}, ["Airspeed"]),
        ({"airspeed": lambda x, t: x * (t < 3000)}, ["Airspeed"]),
        ({"airspeed": lambda x, t: np.where(t > 4000, 280, x)}, ["Airspeed"]),
        ({"gear": lambda x, _: 1 - x}, ["Gear On Ground"]),
        ({"airspeed": slower, "groundspeed": slower}, []),
    ],
    ids=["sound", "iced", "dead", "frozen", "inverted", "slow"],
)
def test_the_real_jet(run, corpus, changes, named):
    real_jet(corpus, **changes)
    ran = run("flights", "a.yaml", "a.dat", "--format", "json")
    (flight,) = json.loads(ran.out)
    assert (int(flight["takeoff"]), int(flight["landing"])) == (722, 6110)
    assert (flight["whole"], flight["failed_sources"]) == (True, named)
    assert [phase["phase"] for phase in flight["phases"]] == IN_ORDER
    # The aircraft's own monitoring system has the cruise from 2,023 to 4,779 s.
    cruise = flight["phases"][3]
    assert (cruise["start"], cruise["end"]) == pytest.approx((2023, 4779), abs=20)
    said = run("decode", "a.yaml", "a.dat", "-p", "Airspeed", "--flight", 1, "-o", "a.csv").err
    assert all(f"\n{name} " in ran.err and f"\n{name} " in said for name in named)


def test_the_table_shows_a_touch_and_go(run):
    own = {"on_ground": "Gear On Ground", "airspeed": "Airspeed"}
    flown = flights.encoded({name: (TRAINING.values[q], 1, "") for q, name in own.items()})
    flown.layout["Airspeed"].unit = "kt"
    frcs.dump(flown.layout, "a.yaml")
    Path("a.dat").write_bytes(flown.data)
    titles, *_, row = run("flights", "a.yaml", "a.dat").out.strip().splitlines()
    assert titles.endswith("Touch-and-go (s)")
    assert float(row.split()[-1]) == pytest.approx(TRAINING.touches[0], abs=1)
