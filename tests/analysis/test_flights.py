"""Flights by a vote of the sources: one that fails changes nothing, and is named."""

import json
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
import pytest

import frcs
from frcs.analysis.flights import flights_in
from frcs.analysis.readings import Readings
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


def with_unlabelled_switch(values):
    readings = {q: [Readings(q, np.arange(float(len(x))), x)] for q, x in values.items()}
    return flights_in(readings, len(values["on_ground"]), [], unlabelled={"on_ground"})


@pytest.mark.parametrize("others", [[], ["airspeed"], ["pressure_altitude"], QUANTITIES[1:]])
@pytest.mark.parametrize("air", [0, 1])
def test_a_switch_without_labels_is_sound_either_way_round(air, others):
    switch = np.abs(AIRLINER.values["on_ground"] - air)
    result = with_unlabelled_switch({"on_ground": switch} | {q: AIRLINER.values[q] for q in others})
    assert moments(result) == AIRLINER.moments
    assert not result.failures
    said = [f"{air} is taken to be the air" in remark for remark in result.remarks]
    assert said == [True] * (air or not others)


@pytest.mark.parametrize(("start", "stop"), [(0, 400), (0, 520), (0, 600), (1500, 2200)])
def test_a_switch_without_labels_in_part_of_a_flight(start, stop):
    switch, speed = (AIRLINER.values[q][start:stop] for q in ("on_ground", "airspeed"))
    result = with_unlabelled_switch({"on_ground": 1 - switch, "airspeed": speed})
    assert not result.failures
    assert moments(result) == {400: [], 2200: [None, None]}.get(stop, [AIRLINER.moments[0], None])


def test_a_switch_without_labels_that_sticks_is_named():
    switch = 1 - AIRLINER.values["on_ground"]
    switch[2000:] = 1
    result = with_unlabelled_switch(AIRLINER.values | {"on_ground": switch})
    assert moments(result) == pytest.approx(AIRLINER.moments, abs=2)
    assert [failure.spans[0][0] > 2000 for failure in result.failures] == [True]


@pytest.mark.parametrize(("before", "after"), [(22, 38), (10, 10), (30, 18)])
@pytest.mark.parametrize("which", [0, 1])
def test_no_speed_gives_a_moment_that_lies_in_a_gap(which, before, after):
    values = {quantity: x.copy() for quantity, x in AIRLINER.values.items()}
    for x in values.values():
        x[AIRLINER.moments[which] - before : AIRLINER.moments[which] + after] = np.nan
    result = found(values)
    assert moments(result) == [None if i == which else t for i, t in enumerate(AIRLINER.moments)]
    assert not result.failures


def test_a_radio_height_that_reads_zero_beyond_its_range_is_sound():
    radio = AIRLINER.values["radio_height"]
    result = found(AIRLINER.values | {"radio_height": np.where(radio < 2500, radio, 0)})
    assert moments(result) == AIRLINER.moments
    assert not result.failures


@pytest.mark.parametrize("stop", [2120, None])
def test_a_switch_alone_does_not_blame_a_radio_height_beyond_its_range(stop):
    switch = AIRLINER.values["on_ground"].copy()
    switch[2000:stop] = 1
    result = found({"on_ground": switch, "radio_height": AIRLINER.values["radio_height"]})
    assert "radio_height" not in failed(result)
    assert ["or else the aircraft is flying" in remark for remark in result.remarks] == [True]


def test_a_hover_is_no_landing():
    t = np.arange(3000.0)
    speed = np.interp(t, [420, 470, 1200, 1260, 1560, 1620, 2400, 2470], [0, 110, 110, 0] * 2)
    height = np.interp(
        t,
        [400, 410, 500, 1100, 1260, 1560, 1700, 2300, 2470, 2490],
        [0, 30, 1200, 1200, 150, 150, 1200, 1200, 30, 0],
    )
    sway = np.sin(t / 9) * (height > 0)
    values = 1.0 * (height == 0), height + sway, height + 500, speed + sway + 1, abs(speed + sway)
    result = found(dict(zip(QUANTITIES, values, strict=True)))
    assert moments(result) == [401, 2490]
    assert not result.failures


def test_a_corrected_altitude_gives_the_phases():
    values = {q: AIRLINER.values[q] for q in ("on_ground", "airspeed")}
    result = found(values | {"baro_altitude": AIRLINER.values["pressure_altitude"]})
    assert names(result.spans[1]) == IN_ORDER


def test_power_that_is_lost_in_flight_makes_no_landing_or_take_off():
    lift, touch = AIRLINER.moments[:2]
    kept = np.r_[:2000, : touch + 400, 2000 : touch + 400]
    result = found({quantity: x[kept] for quantity, x in AIRLINER.values.items()})
    assert moments(result) == [lift, None, 2000 + lift, 2000 + touch, None, 2 * touch + 400]
    assert not result.failures


def test_a_lone_airspeed_that_is_frozen_across_a_turn_round_is_remarked_on():
    speed = failures("airspeed", AIRLINER.values["airspeed"], *AIRLINER.moments[:3])
    (remark,) = found({"airspeed": speed["frozen across a turn-round"]}).remarks
    assert "a landing there is not seen" in remark


def test_the_self_test_of_a_radio_altimeter_is_no_failure():
    radio = AIRLINER.values["radio_height"].copy()
    radio[100:115] = 40
    assert not found(AIRLINER.values | {"radio_height": radio}).failures
