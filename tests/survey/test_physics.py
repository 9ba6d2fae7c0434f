"""Quantities, the relations between them, and naming a recording that has no layout."""

import copy
from pathlib import Path

import pytest

import frcs
from frcs.meaning.quantities import of_parameter
from frcs.model import Conversion
from frcs.recording.dump import Dump
from frcs.survey.checking import check_recording, hear
from tests import flights
from tests.benchmarks import physics
from tests.support import layout


@pytest.fixture(scope="module")
def flown():
    return flights.encoded(flights.simulated())


def heard(faulty, data):
    found = check_recording(faulty, Dump(data, "a.dat"), None, lambda *_: None)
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
    hearing = hear(metric, Dump(flown.data, "a.dat"), None, lambda *_: None)
    assert "confirms 15, contradicts 0" in hearing.verdict


@pytest.mark.parametrize(
    ("name", "plant", "evidence", "mend"),
    [
        ("Vertical Speed", physics.rescale(0.5), "half the rate of Altitude STD", "a gain of"),
        ("Altitude STD", physics.rescale(2), "Altitude STD", "a gain of"),
        ("Groundspeed", physics.rescale(0.5), "half", "a gain of"),
        ("Roll", physics.rescale(-1), "the opposite of", "a gain of"),
        ("Acceleration Normal", physics.rescale(1, 0.5), "averages", "an offset of 0"),
        ("Pitch", physics.next_word, "it", "word"),
        ("Gear On Ground", physics.invert_labels, "it", "labels the other way round"),
    ],
)
def test_the_right_parameter_is_blamed(flown, name, plant, evidence, mend):
    faulty = copy.deepcopy(flown.layout)
    plant(faulty[name], faulty, physics.random.Random(1))
    (found,) = heard(faulty, flown.data)
    assert found.parameter == name
    assert evidence in found.message
    assert mend in found.message.partition("; ")[2]


def test_another_aircraft_is_one_error(flown):
    other = flights.encoded(flights.simulated(), seed=1).layout
    assert [(d.code, d.severity) for d in heard(other, flown.data)] == [("D014", "error")]


def test_the_commands(run, flown):
    frcs.dump(flown.layout, "a.yaml")
    Path("a.dat").write_bytes(flown.data)
    assert "confirms 15" in run("validate", "a.yaml", "--recording", "a.dat").err
    assert 'its name is "Pitch", in deg' in run("show", "a.yaml", "--quantities").out
    page = run("doc", "a.yaml", "--recording", "a.dat").out
    assert (page.count("By the recording: confirmed"), page.count("against time")) == (15, 16)
    assert "latitude" in run("inspect", "a.dat", "--draft", "draft.frcs").err


@pytest.mark.parametrize("seed", [2, 3])
def test_a_draft_names_and_scales(seed):
    flown = flights.encoded(flights.simulated(), seed)
    draft = physics.drafted(flown.data)
    assert flights.marks(draft, *flown[:2]) == dict.fromkeys(flights.QUANTITIES, "right")
    assert all(p.quantity and p.comments for p in draft.parameters[5:18])


@pytest.mark.parametrize("name", ["one-flight", "five-flights"])
def test_real_flights(corpus, name):
    flown = flights.encoded(flights.real(corpus, name))
    assert heard(*flown[:2]) == []
    marks = list(flights.marks(physics.drafted(flown.data), *flown[:2]).values())
    assert marks == ["right"] * (11 if name == "one-flight" else 0)


def test_real_layouts(corpus, tmp_path):
    raw = (corpus / "qar-1024/raw.dat").read_bytes()
    assert heard(frcs.load(corpus / "qar-1024/1024.PRM"), raw) == []
    a330 = frcs.load(corpus / "qar-512/010888.vec")
    assert heard(a330, (corpus / "qar-512/raw.dat").read_bytes()) == []
    found = heard(physics.the_737(tmp_path), raw)
    assert {d.parameter.split()[0] for d in found} == {"VERTICAL", "LATERAL", "LONGITUDINAL"}
    assert "an offset of -3.375 would fit" in found[0].message
