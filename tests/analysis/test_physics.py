"""Quantities, the relations between them, and naming a recording that has no layout."""

import copy
from pathlib import Path

import numpy as np
import pytest

import frcs
from frcs.analysis.checking import check_recording
from frcs.model import Conversion
from frcs.recording.files.dump import Dump
from frcs.semantics.quantities import of_parameter
from tests import flights, slips
from tests.benchmarks import physics
from tests.support import aligned, layout, subframes


@pytest.fixture(scope="module")
def flown():
    return flights.encoded(flights.simulated())


def findings_of_physics(faulty, data):
    found = flights.checked(faulty, data)
    return [d for d in found if d.code.startswith("D1") or d.code == "D014"]


@pytest.mark.parametrize(
    ("given", "quantity"),
    [
        ("name: LONG, unit: g", "longitudinal_acceleration"),
        ("name: LONG, unit: deg", "longitude"),
        ("name: GS, unit: KTS", "ground_speed"),
        ("name: GS, unit: dots", None),
        ("name: P12, comments: COMPUTED AIRSPEED - CAPT, unit: km/h", "airspeed"),
        ("name: W17, unit: deg, dits: {label: '324'}", "pitch"),
        ("name: Selected Heading, unit: deg", None),
        ("name: PITCH_CPT, comments: Captain pitch command, unit: deg", None),
        ("name: Cabin Altitude, unit: ft", None),
        ("name: Pitch Rate, unit: deg/s", None),
        ("name: Altitude fine, unit: ft", None),
        ("name: Pitch, unit: deg, quantity: none", None),
        ("name: X, quantity: roll", "roll"),
    ],
)
def test_inference(given, quantity):
    found = of_parameter(layout(f"- {{{given}, part: {{word: 2}}}}").parameters[-1])
    assert (found and found.quantity.name) == quantity


def test_a_sound_flight_is_confirmed_in_any_unit(flown):
    metric = copy.deepcopy(flown.layout)
    for name, unit, factor in (("Altitude STD", "metres", 0.3048), ("Airspeed", "km/h", 1.852)):
        metric[name].conversions = [Conversion.linear(metric[name].linear[0] * factor)]
        metric[name].unit = unit
    ours, theirs = (
        check_recording(own, Dump(flown.data, "a.dat"), None, lambda *_: None)
        for own in (metric, flown.layout)
    )
    assert ours.findings == []
    assert ours.verdict == theirs.verdict
    assert "confirms 6, contradicts 0" in ours.verdict


@pytest.mark.parametrize(
    ("name", "plant", "evidence", "change"),
    [
        ("Vertical Speed", slips.rescale(0.5), "half the rate of Altitude STD", "a gain of"),
        ("Altitude STD", slips.rescale(2), "Altitude STD", "a gain of"),
        ("Groundspeed", slips.rescale(0.5), "half", "a gain of"),
        ("Roll", slips.rescale(-1), "the opposite of", "a gain of"),
        ("Acceleration Normal", slips.rescale(1, 0.5), "0.919 to 1.08 g", "an offset of 0"),
        ("Acceleration Normal", slips.invert, "it is -1 g", "a gain of"),
        ("Pitch", slips.next_word, "it", "word"),
        ("Minute", slips.rescale(1, 1 / 64), "its bits give only 1 to 64", "an offset of 0"),
        ("Longitude", slips.rescale(0.5), "position in Latitude and Longitude", "a gain of"),
        ("Gear On Ground", slips.invert_labels, "GROUND for 27 minutes", "the other way round"),
    ],
)
def test_the_right_parameter_is_blamed(flown, tmp_path, name, plant, evidence, change):
    faulty = slips.planted(flown.layout, name, plant)
    (found,) = findings_of_physics(faulty, flown.data)
    assert found.parameter == name
    assert evidence in found.message
    assert change in found.message.partition("; ")[2]
    mended = slips.applied(faulty, found.proposal, tmp_path)
    assert slips.decodes_alike(name, flown.layout, mended, flown.data)
    assert findings_of_physics(mended, flown.data) == []


def test_two_that_changed_places_are_both_named(flown, tmp_path):
    faulty = copy.deepcopy(flown.layout)
    a, b = faulty["Airspeed"], faulty["Vertical Speed"]
    a.samples, b.samples = b.samples, a.samples
    found = findings_of_physics(faulty, flown.data)
    assert {d.parameter: d.message.rpartition("; ")[2] for d in found} == {
        "Airspeed": "the location of Vertical Speed would fit.",
        "Vertical Speed": "the location of Airspeed would fit.",
    }
    mended = slips.applied(faulty, found[0].proposal, tmp_path)
    assert all(slips.decodes_alike(p.name, flown.layout, mended, flown.data) for p in (a, b))


def checked(body, *columns):
    """The warnings on a recording whose words from 10 on are these, in each of 400 subframes."""
    rows = subframes(400)
    rows[:, 1:] = 0
    for word, column in enumerate(columns, 9):
        rows[:, word] = np.resize(column, 400)
    found = flights.checked(layout(body), aligned(rows))
    return [(d.code, d.message.partition(": ")[2]) for d in found if d.severity != "info"]


def test_a_date_of_zero_is_doubted_only_if_a_date_lies_beside_it():
    day = "- {name: Day, part: {word: 11, msb: 5}}\n"
    said = "it stays at 0 in an empty word; the previous word, 10, holds 23, and would fit."
    assert checked(day, 23) == [("D101", said)]
    assert checked(day, 0) == []
    assert checked(day + "- {name: Other, part: {word: 10}}", 23) == []


def test_a_clock_with_too_few_bits_unless_they_are_one_of_its_digits():
    hour = "- {name: UTC hour, part: {word: 10, msb: 4}}\n"
    assert checked(hour, 9) == [
        ("D101", "its bits give only 0 to 15, so it cannot show every hour.")
    ]
    assert checked(hour + "- {name: GMT hour, part: {word: 11, msb: 3}}", 9, 1) == []


def test_midnight_in_a_short_recording_is_no_wavering():
    body = """
        frame_counter: {word: 10, subframe: 1}
        parameters:
        - {name: Day, part: {word: 11, subframe: 1, msb: 5, frame: 1}}
    """
    frames = np.arange(400) // 4
    assert checked(body, frames, np.where(frames < 50, 31, 1)) == []
    assert [code for code, _ in checked(body, frames, 1 + frames // 16 % 2 * 9)] == ["D101"]


def test_a_bit_that_never_takes_the_carry():
    rising = np.arange(400) * 9 % 1024
    ((code, said),) = checked("- {name: Fuel, part: {word: 10}}", rising)
    assert (code, said[:33]) == ("D015", "it leaps by 1,024 counts 3 times,")
    assert checked("- {name: Fuel fine, part: {word: 10}}", rising) == []
    assert checked("- {name: Fuel, part: {word: 10}}", np.arange(400) * 9) == []


def test_neither_a_dropout_nor_a_code_is_a_wrap():
    column, high = (
        "- {name: Column, part: {word: 10}}",
        (3930 + 30 * np.sin(np.arange(400) / 9)).astype(int),
    )
    assert checked(column, np.where(np.arange(400) % 100 == 50, 0, high)) == []
    assert checked(column, np.repeat([0, 3840, 0, 256], 50)) == []
    assert [code for code, _ in checked(column, (high + 160) % 4096)] == ["D004"]


def test_a_pattern_for_no_data_is_no_wrong_location():
    valve = "- {name: Valve, unit: deg, part: {word: 10}}"
    assert [code for code, _ in checked(valve, [0, 200, 3000, 200])] == ["D203"]
    assert [code for code, _ in checked(valve, [200, 200, 3000, 200])] == ["D007"]


@pytest.mark.parametrize(
    ("values", "code"),
    [
        (
            {"Airspeed": (lambda t: 12 + t / 99, "kt"), "Altitude STD": (lambda t: 40 * t, "ft")},
            "D129",
        ),
        ({"N1": (lambda t: 88 + t / 99, "%"), "N2": (lambda t: 60 + t / 40, "%")}, "D130"),
        (
            {
                "SAT": (lambda t: 2 - t / 100, "C"),
                "Mach": (lambda t: 0.2 + t / 1e5, "Mach"),
                "TAT": (lambda t: 1.2 + t / 5000, "C"),
            },
            "D131",
        ),
        (
            {
                "Lateral acceleration 1": (lambda t: 0.008 * np.sin(t / 6), "g"),
                "Lateral acceleration 2": (lambda t: 0.05 * np.sin(t / 6), "g"),
            },
            "D132",
        ),
    ],
)
def test_what_no_flight_does(values, code):
    t = np.arange(600.0)
    flown = flights.encoded({name: (x(t), 1, unit) for name, (x, unit) in values.items()})
    assert {d.code for d in findings_of_physics(*flown[:2])} == {code}


def test_another_aircraft_is_one_error(flown):
    other = flights.encoded(flights.simulated(), seed=1).layout
    assert [(d.code, d.severity) for d in findings_of_physics(other, flown.data)] == [
        ("D014", "error")
    ]


def test_the_commands(run, flown):
    frcs.dump(flown.layout, "a.yaml")
    Path("a.dat").write_bytes(flown.data)
    assert "confirms 6" in run("validate", "a.yaml", "--recording", "a.dat").err
    assert 'its name is "Pitch", in deg' in run("show", "a.yaml", "--quantities").out
    page = run("doc", "a.yaml", "--recording", "a.dat").out
    assert (page.count("By the recording: confirmed"), page.count("against time")) == (6, 16)
    assert "latitude" in run("inspect", "a.dat", "--draft", "draft.frcs").err


@pytest.mark.parametrize("seed", [2, 3])
def test_a_draft_names_and_scales(seed):
    flown = flights.encoded(flights.simulated(), seed)
    draft = physics.drafted(flown.data)
    assert flights.marks(draft, *flown[:2]) == dict.fromkeys(flights.QUANTITIES, "right")
    assert all(p.quantity and p.comments for p in draft.parameters[5:18])


def test_a_coarse_part_is_found_among_words_that_drift_as_it_does():
    flown = flights.encoded(flights.simulated(), 2)
    rows = np.frombuffer(flown.data, "<u2").reshape(-1, 256).copy()
    latitude = flown.values["Latitude"][0][: len(rows)]
    for i, word in enumerate(np.flatnonzero(~rows.any(axis=0))[:40]):
        rows[:, word] = (latitude - latitude.min()) / np.ptp(latitude) * (1500 + 37 * i) + 99
    marks = flights.marks(physics.drafted(data := rows.tobytes()), flown.layout, data)
    assert marks["latitude"] == "right"


@pytest.mark.parametrize("name", ["one-flight", "five-flights"])
def test_real_flights(corpus, name):
    flown = flights.encoded(flights.real(corpus, name))
    found = flights.checked(flown.layout, flown.data)
    assert [d for d in found if d.severity != "info"] == []
    marks = list(flights.marks(physics.drafted(flown.data), *flown[:2]).values())
    assert marks == ["right"] * (11 if name == "one-flight" else 0)


def test_real_layouts(corpus, tmp_path):
    raw = (corpus / "qar-1024/raw.dat").read_bytes()
    assert findings_of_physics(frcs.load(corpus / "qar-1024/1024.PRM"), raw) == []
    a330 = frcs.load(corpus / "qar-512/010888.vec")
    assert findings_of_physics(a330, (corpus / "qar-512/raw.dat").read_bytes()) == []
    found = findings_of_physics(physics.the_737(tmp_path), raw)
    assert {d.parameter.split()[0] for d in found} == {"VERTICAL", "LATERAL", "LONGITUDINAL"}
    assert "as unsigned, with an offset of -3.375, would fit" in found[0].message
