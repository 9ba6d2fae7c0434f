"""Sensor faults are found with their span, and what only rests or wraps is left alone."""

import copy

import numpy as np
import pytest

import frcs
from frcs.analysis.health import Fault, diagnostics, unhealthy
from frcs.model import Conversion
from tests import flights, sensors
from tests.benchmarks import physics
from tests.support import aligned, layout, subframes

SECONDS = 3600
TIME = np.arange(SECONDS)


def wandering(seed=0, middle=2000, swing=900):
    """The counts of a sound sensor with some noise of its own."""
    noise = np.random.default_rng(seed).normal(0, 2, SECONDS)
    return np.round(middle + swing * np.sin(TIME / 130) + noise).astype(int)


def recorded(*parameters):
    """Each is its YAML keys, with those of its part after a semicolon, and its counts."""
    rows = subframes(SECONDS, 64)
    entries = []
    for word, (keys, counts) in enumerate(parameters, 2):
        rows[:, word - 1] = np.round(counts).astype(int) % 4096
        own, _, coding = keys.partition(";")
        entries.append(f"- {{{own}, part: {{word: {word}, {coding}}}}}")
    return layout("\n".join(entries)), aligned(rows)


def found(*parameters):
    faults = sensors.faults_in(*recorded(*parameters))
    return [(name, f.kind, f.start, f.end) for name, own in faults.items() for f in own]


def spoiled(counts, fault, start=1200, end=1800):
    counts = counts.copy()
    counts[start:end] = fault(counts[start:end], 4096, np.random.default_rng(1))
    return counts


def within(seconds, name, kind, start, end):
    return [(name, kind, pytest.approx(start, abs=seconds), pytest.approx(end, abs=seconds))]


@pytest.mark.parametrize(
    ("kind", "fault", "seconds"),
    [
        ("frozen", sensors.frozen, 2),
        ("pegged", sensors.pegged_at(4095), 2),
        ("pegged", sensors.pegged_at(0), 2),
        ("no data", sensors.in_turn, 2),
        ("dropouts", sensors.dropouts, 70),
        ("spikes", sensors.spikes, 60),
        ("noise", sensors.noise, 20),
        ("noise", lambda counts, size, rng: rng.integers(0, size, len(counts)), 20),
        ("stuck bit", sensors.stuck(3), 10),
        ("stuck bit", sensors.stuck(7, 1), 120),
    ],
)
@pytest.mark.parametrize("keys", ["name: X", "name: X; sign: yes, gain: -0.3"])
def test_each_kind_needs_no_quantity(kind, fault, seconds, keys):
    counts = spoiled(wandering(middle=1300, swing=350), fault)
    assert found((keys, counts)) == within(seconds, "X", kind, 1200, 1800)


def test_a_sensor_that_flickers_at_its_stop_is_pegged():
    counts = spoiled(wandering(), lambda own, size, rng: size - rng.integers(1, 4, len(own)))
    assert found(("name: X", counts)) == within(1, "X", "pegged", 1200, 1799)


def test_a_code_between_live_samples_is_no_data():
    counts = wandering()
    counts[1200:1800:4], counts[1202:1800:4] = 0xE00, 0
    assert found(("name: X", counts)) == within(4, "X", "no data", 1200, 1800)


def test_a_discrete_that_alternates():
    which, data = recorded(("name: Shaker", TIME % 2 * (TIME > 3000)))
    for sample in which["Shaker"].samples:
        sample.components[0].bits = (1, 1)
    (fault,) = sensors.faults_in(which, data)["Shaker"]
    assert fault.message == "it shows 0 and 1 in turn for 10 minutes, from 3,001 s to 3,599 s."


def test_a_clock_that_turns_to_garbage():
    minutes = np.where(TIME < 3300, TIME // 60 % 60, 165)
    assert found(("name: UTC minute", minutes)) == within(1, "UTC minute", "no data", 3300, 3599)


def ramps(*points):
    return np.interp(TIME, points[::2], points[1::2])


@pytest.mark.parametrize(
    ("keys", "counts"),
    [
        ("name: Sound", wandering()),
        ("name: Dialled", np.repeat([300, 2800, 2810, 2900, 1000, 0], 600)),
        ("name: Selected speed", spoiled(wandering(), sensors.frozen)),
        ("name: Rare warning", (TIME // 3 == 500) * 4095),
        ("name: Level cruise", ramps(0, 20, 900, 3500, 2700, 3500, 3500, 30)),
        ("name: Flap", ramps(300, 0, 320, 900, 700, 900, 730, 0, 3000, 0, 3060, 3500)),
        ("name: Out of range", np.minimum(wandering(swing=1500), 2200)),
        ("name: Wrong sign flag", wandering(middle=0, swing=4)),
        ("name: Fine part", wandering(swing=30_000)),
        ("name: North, unit: deg; gain: 0.125", wandering(middle=0, swing=6) % 2880),
        ("name: Counter", TIME * 6 % 60),
        ("name: Coarse source", wandering() // 50 * 50),
        ("name: Pulses", (TIME % 97 < 3) * 1000 * (TIME // 97 % 3 - 1) * (TIME < 380)),
        ("name: Spoiler", 100 + (TIME % 23 == 0) * (TIME > 3000) * (200 + TIME % 7 * 90)),
        ("name: Turbulence", 2000 + (wandering(swing=0) - 2000) * ramps(900, 1, 1500, 30, 2100, 1)),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_is_no_fault(keys, counts):
    assert found((keys, counts)) == []


GATE_TO_GATE = "name: Ground speed, unit: kt; gain: 0.25"
SPEED = ramps(900, 0, 1000, 800, 2400, 1200, 2500, 0)


def test_a_parked_aircraft_is_no_fault():
    counts = spoiled(wandering(), sensors.frozen, 2700, 3300)
    assert [kind for _, kind, *_ in found(("name: X", counts))] == ["frozen"]
    assert found(("name: X", counts), (GATE_TO_GATE, SPEED)) == []


def test_a_quantity_must_move_in_a_landing():
    counts = spoiled(np.round(ramps(0, 0, 1000, 900, 3600, 2000)), sensors.frozen, 1500, 3600)
    heading = ("name: Heading, unit: deg; gain: 0.088", counts)
    assert found(heading) == []
    assert found(heading, (GATE_TO_GATE, SPEED)) == within(3, "Heading", "frozen", 1500, 3599)


@pytest.mark.parametrize(
    ("name", "is_fault"),
    [("Pressure altitude", True), ("Radio height", True), ("Pressure altitude coarse", False)],
)
def test_a_height_must_move_in_the_last_minutes(name, is_fault):
    counts = spoiled(np.round(ramps(950, 50, 1500, 3000, 2480, 50)), sensors.frozen, 2200, 3600)
    faults = found((f"name: {name}, unit: ft; gain: 4", counts), (GATE_TO_GATE, SPEED))
    assert faults == within(1, name, "frozen", 2200, 3599) * is_fault


@pytest.mark.parametrize(
    ("keys", "count"),
    [
        ("name: Pressure altitude, unit: ft; gain: 16", 15),
        ("name: Heading, unit: deg; gain: 0.088", 4080),
    ],
)
def test_a_jump_at_the_gate_between_two_flights(keys, count):
    """While the recorder is off, the weather changes and the aircraft is towed."""
    counts = np.where(TIME < 2800, wandering(middle=1500, swing=300), count)
    assert found((keys, counts), (GATE_TO_GATE, SPEED)) == []


def test_a_bit_that_flips_in_a_resting_value_is_no_control():
    counts = 100 + 512 * (TIME % 23 == 0) * (TIME > 3000) + TIME // 60
    assert found(("name: X", counts)) == within(23, "X", "spikes", 3000, 3599)


def test_a_frozen_speed_does_not_put_a_parked_aircraft_in_the_air():
    airspeed = spoiled(SPEED + wandering(swing=0) - 1900, sensors.frozen, 2000, 3600)
    faults = found(
        ("name: Airspeed, unit: kt; gain: 0.25", airspeed),
        ("name: X", spoiled(wandering(), sensors.frozen, 2700, 3300)),
        (GATE_TO_GATE, SPEED),
    )
    assert faults == within(2, "Airspeed", "frozen", 2000, 3599)


def test_a_speed_with_a_wrong_layout_is_outvoted():
    parked = ("name: X", spoiled(wandering(), sensors.frozen, 2700, 3300))
    assert found(parked, ("name: Airspeed, unit: kt", wandering(1)), (GATE_TO_GATE, SPEED)) == []


def test_a_step_across_damage_is_no_jump():
    counts = np.round(ramps(0, 0, 1000, 1000, 1500, 1000, 2000, 3000, 3600, 3900))
    rows = np.frombuffer(recorded(("name: X", counts))[1], "<u2").reshape(-1, 64).copy()
    rows[1496:1600, 0] = 0
    assert sensors.faults_in(recorded(("name: X", counts))[0], rows.tobytes()) == {}


@pytest.mark.parametrize("seconds", [4, 8, 40])
def test_a_short_recording(seconds):
    which, data = recorded(("name: Airspeed, unit: kt", wandering()), ("name: X", TIME % 2))
    assert sensors.faults_in(which, data[: seconds * 128]) == {}


def test_only_the_spoiled_samples_are_masked():
    sound = wandering()
    counts = spoiled(spoiled(sound, sensors.dropouts), sensors.pegged_at(4095), 3000, 3600)
    which, data = recorded(("name: X", counts))
    faults, times = sensors.faults_in(which, data)["X"], frcs.decode(which, data)["X"].time
    assert unhealthy(faults, times).tolist() == (counts != sound).tolist()
    assert unhealthy(faults, times[1500::3]).tolist() == (counts != sound)[1500::3].tolist()
    assert unhealthy(faults, times[:0]).tolist() == []


def test_a_dropout_from_near_full_scale_is_masked_with_the_others():
    sound = wandering(middle=3150, swing=900)
    counts = spoiled(sound, sensors.dropouts, 400, 2400)
    which, data = recorded(("name: X", counts))
    faults, times = sensors.faults_in(which, data)["X"], frcs.decode(which, data)["X"].time
    assert unhealthy(faults, times).tolist() == (counts != sound).tolist()


def test_a_finding_for_each_kind():
    faults = [
        Fault("frozen", 10, 140, "it stays at 3 kt"),
        Fault("frozen", 4080, 6120, "it stays at 251 kt"),
        Fault("noise", 300, 410, "it scatters"),
    ]
    parameter = layout("- {name: CAS, part: {word: 2}}")["CAS"]
    assert [(d.code, d.message) for d in diagnostics(parameter, faults)] == [
        (
            "D201",
            "CAS: it stays at 251 kt for 34 minutes, from 4,080 s to 6,120 s. "
            "It does the like in 1 other span.",
        ),
        ("D206", "CAS: it scatters for 110 s, from 300 s to 410 s."),
    ]


def test_a_receiver_with_no_data_gets_only_a_remark():
    which, data = recorded(("name: ILS Localizer", spoiled(wandering(), sensors.in_turn)))
    (found,) = diagnostics(which["ILS Localizer"], sensors.faults_in(which, data)["ILS Localizer"])
    assert (found.code, found.severity) == ("D203", "info")


@pytest.mark.parametrize(("factor", "signed"), [(1, False), (4, False), (-1, False), (1, True)])
def test_a_wrong_layout_is_no_sensor_fault(factor, signed):
    flown = flights.encoded(flights.simulated())
    wrong = copy.deepcopy(flown.layout)
    for p in (p for p in wrong.parameters if p.conversions):
        p.conversions, p.signed = [Conversion.linear(p.linear[0] * factor)], p.signed != signed
    assert sensors.faults_in(wrong, flown.data) == {}


@pytest.fixture(scope="module")
def jet(corpus):
    return sensors.real_flight(corpus, "regional-jet")


def test_the_real_faults_of_a_real_flight(jet):
    faults = sensors.faults_in(jet.layout, jet.data)
    too_small = {"PTRM", "BPGR_2", "BPYR_1"}  # they lie near the bottom of their scale anyway
    assert faults.keys() == sensors.JET_FAULTS.keys() - too_small
    assert all(sensors.JET_FAULTS[name] in {f.kind for f in own} for name, own in faults.items())
    assert {f.kind for f in faults["SPL_1"] + faults["SPL_2"]} == {"dropouts"}
    assert faults["GMT_SEC"][0].start == pytest.approx(6340, abs=1)
    series = frcs.decode(jet.layout, jet.data, ["Acceleration Normal"])["Acceleration Normal"]
    masked = unhealthy(faults["Acceleration Normal"], series.time)
    assert masked.tolist() == (series.values < -3).tolist()


@pytest.mark.parametrize(
    ("name", "fault", "span", "words"),
    [
        ("Airspeed", sensors.frozen, (4520, 6560), "for 34 minutes, from 4,5"),
        ("Heading", sensors.frozen, (4520, 6560), "for 34 minutes, from 4,5"),
        ("Airspeed", sensors.stuck(4), (0, 6560), "bit 4 of its value"),
        ("Airspeed", sensors.stuck(9, 1), (0, 6560), "bit 9 of its value"),
        ("Altitude STD", sensors.in_turn, (3000, 3400), "in turn for 7 minutes, from 3,000 s"),
        ("Pitch", sensors.in_turn, (3000, 3400), "in turn for 7 minutes, from 3,000 s"),
    ],
)
def test_faults_planted_in_a_real_flight(jet, name, fault, span, words):
    frames = sensors.frames_of(jet)
    sensors.plant(frames, jet.layout[name], fault, *span)
    faults = sensors.faults_in(jet.layout, frames.tobytes(), ["Airspeed", "Groundspeed", name])
    assert list(faults) == [name]
    assert [words in fault.message for fault in faults[name]] == [True]


def test_real_recordings(corpus, tmp_path):
    raw = (corpus / "qar-1024/raw.dat").read_bytes()
    assert sensors.faults_in(frcs.load(corpus / "qar-1024/1024.PRM"), raw) == {}
    faults = sensors.faults_in(physics.the_737(tmp_path), raw)
    assert {fault.kind for own in faults.values() for fault in own} == {"no data"}
    assert {"APU EGT (T5)", "V1 SPEED", "RUD CMD - L"} <= faults.keys()
    a330 = frcs.load(corpus / "qar-512/010888.vec")
    assert sensors.faults_in(a330, (corpus / "qar-512/raw.dat").read_bytes()) == {}
